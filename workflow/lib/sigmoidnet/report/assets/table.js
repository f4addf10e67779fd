// The table of edges. It sorts and searches all rows, and puts only the first few into the page.
const FIRST_ROWS = 20;
const MORE_ROWS = 100;
const LARGEST_FIRST = ["confidence", "effect", "weight", "sign"];
const collator = new Intl.Collator("en", { numeric: true });
const table = { sorted: rows, node: null, limit: FIRST_ROWS };

function signed(value) {
  if (value === null) return "–";
  const size = Math.abs(value);
  const digits = size !== 0 && (size < 0.001 || size >= 1e5) ? size.toExponential(1) : size < 100 ? size.toPrecision(3) : size;
  return (value < 0 ? "−" : "") + digits;
}

function nameCell(node) {
  if (links.length) return element("td", "", nodeButton(node, revealNode));
  return element("td", "", Object.assign(element("span", "name", names[node]), { title: names[node] }));
}

function confidenceCell(row) {
  if (row.kind === "required") return element("td", "number", "–");
  const cell = element("td", "number", probability(row.confidence));
  if (row.kind === "undirected") {
    const parts = ` (${probability(row.forward)} / ${probability(row.reverse)})`;
    cell.append(element("span", "note", parts));
  }
  return cell;
}

function tableRow(row) {
  const { symbol, word, style } = signOf(row);
  const effect = row.effect === null ? "–" : row.effect.toFixed(2).replace("-", "−");
  return element(
    "tr",
    row.kind,
    nameCell(row.source),
    element("td", style, symbol, element("span", "word", ` ${word}`)),
    nameCell(row.target),
    ...(hasConfidence ? [confidenceCell(row)] : []),
    element("td", "number", row.kind === "undirected" ? `r = ${effect}` : effect),
    element("td", "number", signed(row.weight)),
    element("td", "", row.status),
    element("td", "number", row.rank.toLocaleString("en")),
  );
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
    ? `Showing ${shown.length.toLocaleString("en")} of ${counted(found.length, "row")}${scope}`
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
for (const heading of document.querySelectorAll("#edge-table th")) heading.onclick = () => sortTable(heading);
byId("edge-search").oninput = () => {
  table.node = null;
  drawTable();
};
byId("edge-kind").onchange = () => drawTable();
byId("all-nodes").onclick = () => filterTable(null);
byId("more").onclick = () => drawTable(table.limit + MORE_ROWS);
drawTable();
