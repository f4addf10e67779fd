// The page's data, and what every part shares. Names are only ever inserted as text.
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const { names, columns, traces } = data;

const STATUS = {
  required: "Required by you",
  selected: "Selected",
  undirected: "Direction unclear",
  unselected: "Not selected",
};
const EMPTY_ROW = { effect: null, confidence: null, forward: null, agreeing: null, measured: null };
const rows = columns.rank.map((_, index) => {
  const row = Object.fromEntries(Object.entries(columns).map(([key, values]) => [key, values[index]]));
  const words = { sourceName: names[row.source], targetName: names[row.target], status: STATUS[row.kind] };
  return { ...EMPTY_ROW, ...row, ...words, index };
});
const links = rows.filter((row) => row.kind !== "unselected");
const linksOf = names.map(() => []);
for (const row of links) for (const node of new Set([row.source, row.target])) linksOf[node].push(row);
const lowerNames = names.map((name) => name.toLowerCase());
const RUN = data.bold ? "subject" : "run";

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const whole = (n) => n.toLocaleString("en");
const counted = (n, noun) => `${whole(n)} ${noun}${n === 1 ? "" : "s"}`;
// Rounded down, so that no confidence is shown above a threshold that it misses.
const probability = (p) => (p > 0.99 ? ">0.99" : p < 0.01 ? "<0.01" : (Math.floor(100 * p + 1e-9) / 100).toFixed(2));
// Two digits at any size, so that a small effect is never shown as zero.
const effectText = (value) => (value === null ? "–" : Math.abs(value) >= 100 ? value.toFixed(0) : value.toPrecision(2)).replace("-", "−");

function signOf(row) {
  if (row.sign === 0) return { symbol: "", word: "–", style: "plain" };
  const up = row.sign > 0;
  const style = up ? "up" : "down";
  if (row.kind === "undirected") return { symbol: up ? "+" : "−", word: up ? "move together" : "move oppositely", style };
  return { symbol: up || data.bold ? "→" : "⊣", word: data.signWords[up ? 0 : 1], style };
}

function claim(row) {
  const { word } = signOf(row);
  if (row.kind === "undirected") return `${row.sourceName} and ${row.targetName} ${word}`;
  if (row.kind === "unselected") return `${row.sourceName} → ${row.targetName}?`;
  return data.bold || !row.sign ? `${row.sourceName} → ${row.targetName} (${word})` : `${row.sourceName} ${word} ${row.targetName}`;
}

function tally(nLinks, nUndirected) {
  const edges = nLinks > nUndirected || !nLinks ? [counted(nLinks - nUndirected, "edge")] : [];
  return [...edges, ...(nUndirected ? [`${counted(nUndirected, "link")} of unclear direction`] : [])].join(" and ");
}

// Says how much of the network a picture of these rows holds.
function coverage(drawn) {
  const all = tally(data.nLinks, data.nUndirected);
  return drawn.length === data.nLinks ? `The whole network: ${all}` : `${whole(drawn.length)} of the network's ${all}`;
}

function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

const button = (className, label, onclick) => Object.assign(element("button", className, label), { type: "button", onclick });
const nodeButton = (node, onClick) => Object.assign(button("name", names[node], () => onClick(node)), { title: names[node] });

// A function from a node to its values, with NaN for a gap, or to null if the page does not hold them.
function unpacked({ nodes, low, high, codes }) {
  const bytes = atob(codes);
  const length = bytes.length / nodes.length;
  return (node) => {
    const k = nodes.indexOf(node);
    if (k < 0) return null;
    return Array.from({ length }, (_, t) => {
      const code = bytes.charCodeAt(k * length + t);
      return code === 255 ? NaN : low[k] + (code / 254) * (high[k] - low[k]);
    });
  };
}

const valuesOf = unpacked(traces.values);
// Every time point in the page, run after run.
const points = traces.times.flatMap((times, run) => times.map((time) => ({ time, run })));
const timeLabel = data.timeUnit ? `time (${data.timeUnit})` : "time";
