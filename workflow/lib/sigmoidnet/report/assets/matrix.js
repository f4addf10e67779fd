// Every link as a cell, with sources in rows and targets in columns. An undirected link has two cells.
const [SMALLEST_LABEL, MOST_LABELS] = [7, 160];

// All the cells of one look make one path, which keeps tens of thousands quick.
function cellMarks(row, centres, size) {
  const { style } = signOf(row);
  const round = row.kind === "undirected";
  const look = { class: `cells ${style} ${row.kind}`, opacity: levelOf(row).opacity, "stroke-linecap": round ? "round" : "square" };
  return drawDots(centres, COLOURS[style], round ? Math.max(0.78 * size, 2) : size, look);
}

function drawMatrix(room) {
  const [sources, targets] = data.matrix;
  const [namedRows, namedColumns] = [sources, targets].map((side) => side.length <= MOST_LABELS);
  const margin = (nodes, pitch) => Math.min(Math.max(...nodes.map((node) => textWidth(names[node]))), 120) * Math.min(pitch / 12, 1) + 26;
  const across = (room - (namedRows ? margin(sources, 12) : 26)) / targets.length;
  const dx = namedColumns ? clamp(across, SMALLEST_LABEL, 26) : across;
  const dy = namedRows ? clamp(Math.min(dx, 1100 / sources.length), sources.length > 80 ? SMALLEST_LABEL : 11, 26) : 760 / sources.length;
  const [left, top] = [namedRows ? margin(sources, dy) : 24, namedColumns ? margin(targets, dx) : 24];
  const [width, height] = [dx * targets.length, dy * sources.length];
  const [rowOf, columnOf] = [sources, targets].map((side) => new Map(side.map((node, k) => [node, k])));
  const [x, y] = [(node) => left + (columnOf.get(node) + 0.5) * dx, (node) => top + (rowOf.get(node) + 0.5) * dy];
  const cells = links.flatMap((row) => [
    { row, at: [x(row.target), y(row.source)] },
    ...(row.kind === "undirected" ? [{ row, at: [x(row.source), y(row.target)] }] : []),
  ]);

  const bold = { "font-weight": "bold" };
  const parts = [block(left, top, width, height, "#f4f6f9")];
  if (data.nLinks > data.nUndirected) {
    parts.push(label(left + width / 2, 8, "Target", "middle", bold));
    parts.push(label(0, 0, "Source", "middle", { ...bold, transform: `translate(8 ${top + height / 2}) rotate(-90)` }));
  }
  const name = (node, anchor, pitch, transform) => {
    const text = label(0, 0, shortened(names[node], 120), anchor, { "font-size": Math.min(pitch, 12) });
    return clickable(shape("g", { transform }, text), names[node], () => revealNode(node));
  };
  if (namedRows) {
    parts.push(stroke(sources.map((_, k) => `M${left} ${top + k * dy}h${width}`).join(""), "#fff"));
    parts.push(...sources.map((node) => name(node, "end", dy, `translate(${left - 4} ${y(node)})`)));
  }
  if (namedColumns) {
    parts.push(stroke(targets.map((_, k) => `M${left + k * dx} ${top}v${height}`).join(""), "#fff"));
    parts.push(...targets.map((node) => name(node, "start", dx, `translate(${x(node)} ${top - 4}) rotate(-90)`)));
  }
  const looks = new Map();
  for (const { row, at } of cells) {
    const look = [row.kind, row.sign, levelOf(row).opacity].join();
    if (!looks.has(look)) looks.set(look, [row, []]);
    looks.get(look)[1].push(at);
  }
  for (const [row, centres] of looks.values()) parts.push(cellMarks(row, centres, Math.max(Math.min(dx, dy) - 1, 2)));

  const [tip, cross] = [shape("title", {}), stroke("", COLOURS.ink, 0.6, { "pointer-events": "none" })];
  const cover = shape("rect", { class: "cover", x: left, y: top, width, height, fill: "none", "pointer-events": "all" }, tip);
  function nearest(event) {
    const box = cover.getBoundingClientRect();
    const distance = ({ at }) => Math.hypot(at[0] - left - event.clientX + box.left, at[1] - top - event.clientY + box.top);
    const best = cells.reduce((a, b) => (distance(b) < distance(a) ? b : a));
    return distance(best) <= Math.max(0.75 * dx, 6) ? best : null;
  }
  cover.onmousemove = (event) => {
    const cell = nearest(event);
    tip.textContent = cell ? claim(cell.row) : "";
    cover.style.cursor = cell ? "pointer" : "";
    cross.setAttribute("d", cell ? `M${left} ${cell.at[1]}H${cell.at[0]}V${top}` : "");
  };
  cover.onmouseleave = () => cross.setAttribute("d", "");
  cover.onclick = (event) => nearest(event) && showEdge(nearest(event).row);

  const caption = [
    `${coverage(links)}. Linked nodes are placed together.`,
    links.some((row) => row.kind === "undirected") ? "A link of unclear direction is marked both ways." : "",
    namedRows && namedColumns ? "" : "There are too many nodes to name: point at a mark, or search for a node.",
    unlinked(),
  ];
  return {
    parts: [...parts, cross, cover],
    width: Math.floor(left + width),
    height: top + height + 2,
    keys: linkKeys(links, (row) => cellMarks(row, [[24, 0]], 11)),
    caption: caption.filter(Boolean).join(" "),
  };
}
