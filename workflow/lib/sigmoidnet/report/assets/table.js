// The table of edges. It sorts and searches all rows, and puts only the first few into the page.
const FIRST_ROWS = 15;
const MORE_ROWS = 100;
const LARGEST_FIRST = ["confidence", "effect", "agreeing", "sign"];
const collator = new Intl.Collator("en", { numeric: true });
const table = { sorted: rows, node: null, limit: FIRST_ROWS };
const headings = [...document.querySelectorAll("#edge-table th")];

function nameCell(node) {
  return Object.assign(element("span", "name", names[node]), { title: names[node] });
}

const CELLS = {
  sourceName: (row) => [nameCell(row.source)],
  sign: (row) => [element("span", signOf(row).style, signOf(row).symbol, element("span", "word", ` ${signOf(row).word}`))],
  targetName: (row) => [nameCell(row.target)],
  confidence: (row) => [row.confidence === null ? "–" : probability(row.confidence)],
  effect: (row) => [effectText(row.effect)],
  agreeing: (row) => [row.agreeing === null ? "–" : `${whole(row.agreeing)} of ${whole(row.measured)}`],
  status: (row) => [row.status],
  rank: (row) => [whole(row.rank)],
};

function tableRow(row) {
  const line = element("tr", row.kind, ...headings.map((heading) => element("td", heading.className, ...CELLS[heading.dataset.key](row))));
  return Object.assign(line, { tabIndex: 0, onclick: () => showEdge(row), onkeydown: (event) => event.key === "Enter" && showEdge(row) });
}

function drawTable(limit = FIRST_ROWS) {
  const query = byId("edge-search").value.trim().toLowerCase();
  const kind = byId("edge-kind").value;
  const wanted = (node) => (table.node === null ? lowerNames[node].includes(query) : node === table.node);
  const found = table.sorted.filter((row) => (!kind || row.kind === kind) && (wanted(row.source) || wanted(row.target)));
  const shown = found.slice(0, (table.limit = limit));
  document.querySelector("#edge-table tbody").replaceChildren(...shown.map(tableRow));
  const scope = table.node === null ? "" : ` for ${names[table.node]}`;
  byId("edge-count").textContent = found.length
    ? `Showing ${whole(shown.length)} of ${counted(found.length, "row")}${scope}`
    : `No row here${scope || " matches"}; edges.tsv has the rest`;
  byId("more").hidden = shown.length === found.length;
  byId("all-nodes").hidden = table.node === null;
}

function filterTable(node) {
  table.node = node;
  byId("edge-search").value = byId("edge-kind").value = "";
  drawTable();
}

function sortTable(heading) {
  const key = heading.dataset.key;
  const before = heading.getAttribute("aria-sort");
  const descending = before ? before === "ascending" : LARGEST_FIRST.includes(key);
  for (const other of heading.parentNode.children) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", descending ? "descending" : "ascending");
  const compare = (a, b) => (typeof a === "string" ? collator.compare(a, b) : a - b);
  // Rows without a value go last either way.
  table.sorted = [...rows].sort(({ [key]: a }, { [key]: b }) =>
    a === null || b === null ? (a === null) - (b === null) : descending ? compare(b, a) : compare(a, b),
  );
  drawTable(table.limit);
}

for (const [kind, label] of Object.entries(STATUS)) {
  if (columns.kind.includes(kind)) byId("edge-kind").add(new Option(label, kind));
}
for (const heading of headings) heading.onclick = () => sortTable(heading);
byId("edge-search").oninput = () => {
  table.node = null;
  drawTable();
};
byId("edge-kind").onchange = () => drawTable();
byId("all-nodes").onclick = () => filterTable(null);
byId("more").onclick = () => drawTable(table.limit + MORE_ROWS);
drawTable();
