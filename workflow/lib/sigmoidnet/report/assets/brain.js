// The network on a glass brain, from the side, the back and above.
const FIRST_BRAIN_LINKS = 80;
const brainLinks = links.filter((row) => row.source !== row.target && data.brain?.places[row.source] && data.brain.places[row.target]);
brainLinks.sort((a, b) => (a.kind === "undirected") - (b.kind === "undirected") || Math.abs(b.effect) - Math.abs(a.effect));

function drawBrain(room) {
  const { places, views } = data.brain;
  const drawn = brainLinks.slice(0, byId("brain-count").valueAsNumber);
  const ends = [...new Set(drawn.flatMap((row) => [row.source, row.target]))];
  const size = (view, axis) => view.high[axis] - view.low[axis] + 8;
  const width = Math.max(room, 720);
  const zoom = width / views.reduce((sum, view) => sum + size(view, 0), 0);
  const height = zoom * Math.max(...views.map((view) => size(view, 1)));
  const [parts, nodes, lines] = [[], [], []];
  let left = 0;
  for (const view of views) {
    const [x0, y0] = [left + zoom * (4 - view.low[0]), height / 2 + (zoom * (view.low[1] + view.high[1])) / 2];
    const box = (node) => ({ x: x0 + zoom * places[node][view.plane[0]], y: y0 - zoom * places[node][view.plane[1]], w: 2, h: 2 });
    const right = left + zoom * size(view, 0);
    const sides = view.plane[0] === 0 ? ["L", "R"] : ["back", "front"];
    parts.push(stroke(view.outline, "#c3cad4", 0.8 / zoom, { class: "outline", transform: `translate(${x0} ${y0}) scale(${zoom} ${-zoom})` }));
    parts.push(note(left + 22, 10, sides[0]), note(right - 22, 10, sides[1]));
    for (const row of drawn.toReversed()) {
      const [from, to] = [box(row.source), box(row.target)];
      const [dx, dy] = [to.x - from.x, to.y - from.y];
      // The bend parts an edge from its reverse. Ends that meet in this view are apart in another.
      const via = { x: from.x + dx / 2 - dy / 10, y: from.y + dy / 2 + dx / 10 };
      if (Math.hypot(dx, dy) > 9) lines.push([row, drawLink(row, border(from, via), via, border(to, via))]);
    }
    for (const node of ends) {
      const dot = shape("g", { class: "node" }, shape("circle", { cx: box(node).x, cy: box(node).y, r: 3.2 }));
      nodes.push([node, clickable(dot, names[node], () => revealNode(node))]);
    }
    left = right;
  }
  highlightNeighbours(nodes, lines);
  const order = drawn.length < brainLinks.length ? `: those with the largest effects${data.nUndirected % data.nLinks ? ", edges first" : ""}` : "";
  const lost = links.filter((row) => !places[row.source] || !places[row.target]).length;
  const caption = `${coverage(drawn)}${order}.${lost ? ` ${counted(lost, "link")} cannot be drawn, for lack of coordinates.` : ""} Point at a node for its name.`;
  return { parts: [...parts, ...[...lines, ...nodes].map(([, part]) => part)], width, height, keys: linkKeys(lines.map(([row]) => row), lineKey), caption };
}

if (data.brain) {
  Object.assign(byId("brain-count"), { max: brainLinks.length, value: FIRST_BRAIN_LINKS, oninput: () => byId("brain").redraw() });
  showFigure(byId("brain"), "brain", drawBrain);
}
