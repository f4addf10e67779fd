// Nodes and arrows: the network, or one node with its neighbours. A box is a centre and half a width and height.
const NODE_HEIGHT = 20;
const MAX_NEIGHBOURS = 25;
const LEVELS = [
  { from: 0.9, width: 2.2, opacity: 1, meaning: "confidence 0.9 or more" },
  { from: 0.7, width: 1.3, opacity: 0.6, meaning: "confidence 0.7 to 0.9" },
  { from: 0, width: 0.6, opacity: 0.3, meaning: "confidence below 0.7" },
];
const UNRATED = { width: 1.7, opacity: 1 };
const levelOf = (row) => (row.confidence === null ? UNRATED : LEVELS.find((level) => row.confidence >= level.from));

// Keys for the marks that these rows have, and for no others. `mark` draws a row.
function linkKeys(drawn, mark) {
  const keys = [];
  for (const kind of ["selected", "undirected"]) {
    for (const sign of [1, -1]) {
      const row = { kind, sign, confidence: null };
      const present = drawn.some((other) => other.sign === sign && (other.kind === "undirected") === (kind === "undirected"));
      if (present) keys.push([mark(row), signOf(row).word + (kind === "undirected" ? ", direction unclear" : "")]);
    }
  }
  const levels = LEVELS.filter((level) => drawn.some((row) => levelOf(row) === level));
  // One level alone tells no links apart.
  for (const level of levels.length > 1 ? levels : []) {
    keys.push([mark({ ...drawn.find((row) => levelOf(row) === level), sign: 0 }), level.meaning]);
  }
  return keys;
}

function nodeBox(node, x, y, maxWidth) {
  const text = shortened(names[node], maxWidth - 10);
  return { node, text, x, y, w: Math.max(textWidth(text) / 2 + 5, 13), h: NODE_HEIGHT / 2 };
}

function clickable(group, title, onclick) {
  group.prepend(shape("title", {}, title));
  for (const [name, value] of [["tabindex", 0], ["role", "button"]]) group.setAttribute(name, value);
  return Object.assign(group, { onclick, onkeydown: (event) => event.key === "Enter" && onclick() });
}

function drawNode({ node, text, x, y, w, h }, fill = "#fff") {
  const group = shape("g", { class: "node" }, block(x - w, y - h, 2 * w, 2 * h, fill, { rx: 7, stroke: "#7d8897" }), label(x, y, text));
  return clickable(group, names[node], () => revealNode(node));
}

// Where the line from a box's centre to a point leaves the box, with a small gap.
function border(box, point) {
  const [dx, dy] = [point.x - box.x, point.y - box.y];
  const share = Math.min((box.w + 2) / Math.abs(dx), (box.h + 2) / Math.abs(dy));
  return { x: box.x + share * dx, y: box.y + share * dy };
}

// A curve from `start` to `end` that is pulled towards `via`.
function linkMark(row, start, via, end) {
  const { style, symbol } = signOf(row);
  const head = { "→": "M0 0L-9 -4.5V4.5Z", "⊣": "M-1 -7h-3v14h3Z" }[symbol];
  const angle = Math.atan2(end.y - via.y, end.x - via.x);
  const inset = { "→": 7, "⊣": 2 }[symbol] ?? 0;
  const d = `M${start.x} ${start.y}Q${via.x} ${via.y} ${end.x - inset * Math.cos(angle)} ${end.y - inset * Math.sin(angle)}`;
  const dashes = row.kind !== "undirected" ? {} : { "stroke-dasharray": row.sign < 0 ? "2 3" : "7 3" };
  const group = shape("g", { class: `link ${style} ${row.kind}` }, stroke(d, COLOURS[style], levelOf(row).width, { class: "line", ...dashes }));
  const transform = `translate(${end.x} ${end.y}) rotate(${(angle * 180) / Math.PI})`;
  if (head) group.append(shape("path", { class: "head", d: head, fill: COLOURS[style], transform }));
  return group;
}

const lineKey = (row) => linkMark(row, { x: 0, y: 0 }, { x: 15, y: 0 }, { x: 30, y: 0 });

function drawLink(row, start, via, end) {
  const group = linkMark(row, start, via, end);
  group.append(stroke(group.firstChild.getAttribute("d"), "none", 9, { "pointer-events": "stroke" })); // easier to hit
  return clickable(group, claim(row), () => showEdge(row));
}

// Bend a link as little as keeps it from under other nodes, where it would seem to end.
function routeLink(row, boxes, width, height) {
  const [from, to] = [boxes.get(row.source), boxes.get(row.target)];
  if (from === to) {
    const y = from.y - from.h;
    return drawLink(row, { x: from.x - 10, y }, { x: from.x, y: y - 40 }, { x: from.x + 10, y: y - 1 });
  }
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const length = Math.hypot(dx, dy);
  // Opposite edges bend to opposite sides, so both stay visible.
  const mutual = linksOf[row.source].some((other) => other.source === row.target);
  // Between close neighbours a straight link would be all head and no line.
  const cramped = dy === 0 && length - from.w - to.w < 26;
  const bends = [0, 20, -20, 45, -45, 75, -75, 105, -105].filter((b) => (!mutual || b > 0) && (!cramped || Math.abs(b) > 20));
  let best = { hits: Infinity };
  for (const bend of bends) {
    const via = { x: from.x + dx / 2 - (dy / length) * bend, y: from.y + dy / 2 + (dx / length) * bend };
    const along = (t, axis) => (1 - t) ** 2 * from[axis] + 2 * t * (1 - t) * via[axis] + t ** 2 * to[axis];
    const samples = Math.ceil(length / 10);
    const points = Array.from({ length: samples }, (_, k) => [along(k / samples, "x"), along(k / samples, "y")]);
    const covers = (box) => points.some(([x, y]) => Math.abs(x - box.x) < box.w + 4 && Math.abs(y - box.y) < box.h + 4);
    const cutOff = points.some(([x, y]) => x < 2 || y < 2 || x > width - 2 || y > height - 2);
    const hits = 10 * cutOff + [...boxes.values()].filter((box) => box !== from && box !== to && covers(box)).length;
    if (hits < best.hits) best = { hits, via };
    if (hits === 0) break;
  }
  return drawLink(row, border(from, best.via), best.via, border(to, best.via));
}

// While the pointer is on a node, fade all but its links. `nodes` holds [node, group], and `lines` [row, group].
function highlightNeighbours(nodes, lines) {
  for (const [node, group] of nodes) {
    const highlight = (on) => {
      const near = lines.filter(([row]) => row.source === node || row.target === node);
      const ends = nodes.filter(([other]) => near.some(([row]) => row.source === other || row.target === other));
      group.ownerSVGElement.classList.toggle("dimmed", on);
      for (const [, part] of [...near, ...ends]) part.classList.toggle("near", on);
    };
    group.onmouseenter = group.onfocus = () => highlight(true);
    group.onmouseleave = group.onblur = () => highlight(false);
  }
}

function drawGraph(room) {
  const { places, byHubs } = data.graph;
  const drawn = data.graph.links.map((k) => links[k]);
  const cells = (axis) => Math.max(...places.map((place) => place[axis])) + 1;
  const [cellHeight, margin] = [46, 8];
  const widest = Math.max(...places.map(([node]) => textWidth(names[node])));
  const cellWidth = clamp((room - 2 * margin) / cells(1), clamp(widest + 20, 56, 86), 150);
  const [width, height] = [Math.floor(cells(1) * cellWidth + 2 * margin), cells(2) * cellHeight + 2 * margin];
  const boxes = new Map(
    places.map(([node, column, row]) => [
      node,
      nodeBox(node, margin + (column + 0.5) * cellWidth, margin + (row + 0.5) * cellHeight, cellWidth - 8),
    ]),
  );
  const lines = drawn.map((row) => [row, routeLink(row, boxes, width, height)]);
  const nodes = [...boxes].map(([node, box]) => [node, drawNode(box)]);
  highlightNeighbours(nodes, lines);
  const rest = drawn.length < data.nLinks ? `: ${byHubs ? "those around the most connected nodes" : "the best ranked"}.` : `. ${unlinked()}`;
  return { parts: [...lines, ...nodes].map(([, part]) => part), width, height, keys: linkKeys(drawn, lineKey), caption: coverage(drawn) + rest };
}

function unlinked() {
  const alone = linksOf.filter((own) => !own.length).length;
  return alone && links.length === data.nLinks ? `Not drawn: ${counted(alone, "node")} with no link.` : "";
}

function drawNeighbourhood(node, room) {
  const directed = linksOf[node].filter((row) => row.kind !== "undirected");
  const undirected = linksOf[node].filter((row) => row.kind === "undirected");
  const regulators = directed.filter((row) => row.target === node);
  const targets = directed.filter((row) => row.source === node);
  const width = Math.min(room, 760);
  const [middle, half, side, pitch] = [width / 2, width * 0.115, width * 0.26, 28];
  const [parts, drawn] = [[], []];

  // One heading and its rows, to the left (-1) or right (1) of the node. Returns where they end.
  function stack(heading, members, direction, top) {
    if (!members.length) return top;
    const x = middle + direction * (middle - side / 2 - 1);
    parts.push(label(x, top + 12, heading, "middle", { "font-weight": "bold" }));
    members.slice(0, MAX_NEIGHBOURS).forEach((row, k) => {
      const y = top + 12 + (k + 1) * pitch;
      const box = { ...nodeBox(row.source === node ? row.target : row.source, x, y, side), w: side / 2 };
      const ends = [{ x: x - direction * (box.w + 2), y }, { x: middle + direction * (half + 2), y }];
      const via = { x: (ends[0].x + ends[1].x) / 2, y };
      if (direction > 0) ends.reverse();
      parts.push(drawLink(row, ends[0], via, ends[1]), drawNode(box));
      drawn.push(row);
    });
    return top + 4 + (Math.min(members.length, MAX_NEIGHBOURS) + 1) * pitch;
  }

  const top = Math.max(stack("Sources", regulators, -1, 0), stack("Targets", targets, 1, 0));
  const [left, right] = [0, 1].map((parity) => undirected.filter((_, k) => k % 2 === parity));
  const height = Math.max(stack("Linked", left, -1, top), stack("Linked", right, 1, top), 60);
  parts.push(drawNode({ ...nodeBox(node, middle, height / 2 + 10, 2 * half), w: half, h: height / 2 - 14 }, "#e9eef5"));

  const counts = [counted(regulators.length, "source"), counted(targets.length, "target")];
  if (undirected.length) counts.push(`${counted(undirected.length, "link")} of unclear direction`);
  const partial = links.length < data.nLinks ? ` among the best ${counted(links.length, "link")}` : "";
  const hidden = linksOf[node].length - new Set(drawn).size;
  const caption = `${names[node]}: ${counts.join(", ")}${partial}.${hidden ? ` The table below has ${hidden} more.` : ""}`;
  return { parts, width, height: height + 4, keys: linkKeys(drawn, lineKey), caption };
}
