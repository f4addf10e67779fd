// The choice between the network's views, and the search for a node.
const byDegree = names.map((_, node) => node).sort((a, b) => linksOf[b].length - linksOf[a].length);
const isSparse = data.graph.links.length === data.nLinks;
const VIEWS = isSparse ? { Graph: drawGraph, Matrix: drawMatrix } : { Matrix: drawMatrix, Graph: drawGraph };

function showView(name, draw = VIEWS[name]) {
  for (const tab of byId("views").children) tab.setAttribute("aria-pressed", tab.textContent === name);
  showFigure(byId("canvas"), name.toLowerCase(), draw);
}

function focusNode(node) {
  showView("Neighbours", (room) => drawNeighbourhood(node, room));
  filterTable(node);
}

function revealNode(node) {
  focusNode(node);
  byId("canvas").scrollIntoView({ block: "nearest" });
}

// Offer the nodes that match the search, an exact match first and then the best connected. Returns them.
function suggest() {
  const typed = byId("node-search").value.trim();
  const query = typed.toLowerCase();
  const closeness = (node) => (names[node] === typed) + (lowerNames[node] === query);
  const found = byDegree.filter((node) => (query ? lowerNames[node].includes(query) : linksOf[node].length));
  found.sort((a, b) => closeness(b) - closeness(a));
  const lead = !query ? "Most connected:" : found.length ? `${counted(found.length, "node")} found:` : "No node has that name.";
  byId("suggestions").replaceChildren(element("span", "note", lead), ...found.slice(0, 6).map((node) => nodeButton(node, focusNode)));
  return query ? found : [];
}

if (links.length) {
  byId("node-search").oninput = () => {
    const found = suggest();
    if (found.length === 1) focusNode(found[0]);
  };
  byId("node-search").onkeydown = (event) => {
    if (event.key === "Enter" && suggest().length) focusNode(suggest()[0]);
  };
  for (const name of Object.keys(VIEWS)) {
    const choose = () => {
      byId("node-search").value = "";
      suggest();
      filterTable(null);
      showView(name);
    };
    byId("views").append(button("", name, choose));
  }
  suggest();
  showView(Object.keys(VIEWS)[0]);
}
