// Figures as SVG. Styles are attributes and the key is part of the picture, so a saved figure stands alone.
// Blue and vermilion are from Okabe and Ito's palette for colour-blind readers.
const COLOURS = { up: "#0072b2", down: "#d55e00", plain: "#566070", ink: "#1c2430", rule: "#aab3bf", gap: "#e0218a", pulse: "#e69f00" };
const FONT = "Helvetica, Arial, sans-serif";
const ruler = Object.assign(document.createElement("canvas").getContext("2d"), { font: `12px ${FONT}` });
const textWidth = (text) => ruler.measureText(text).width;

function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  for (const child of children.flat()) made.append(child);
  return made;
}

const label = (x, y, text, anchor = "middle", more = {}) => shape("text", { x, y, dy: "0.35em", "text-anchor": anchor, ...more }, text);
const note = (x, y, text, anchor, more) => label(x, y, text, anchor, { fill: COLOURS.plain, "font-size": 11, ...more });
const stroke = (d, colour, width = 1, more = {}) => shape("path", { d, fill: "none", stroke: colour, "stroke-width": width, ...more });
const block = (x, y, width, height, fill, more = {}) => shape("rect", { x, y, width, height, fill, ...more });

// Long names lose their middle, since both ends tend to tell them apart.
function shortened(name, width) {
  const letters = [...name];
  let text = name;
  for (let kept = Math.min(letters.length - 1, 60); kept > 1 && textWidth(text) > width; kept--) {
    text = `${letters.slice(0, kept >> 1).join("")}…${letters.slice((kept >> 1) - kept).join("")}`;
  }
  return text;
}

// A key is a mark, about 30 wide and centred on y = 0, and what it means.
function drawKeys(keys, width) {
  let [x, y] = [2, 11];
  const items = keys.map(([mark, meaning]) => {
    const size = 36 + textWidth(meaning);
    if (x > 2 && x + size > width) [x, y] = [2, y + 20];
    const item = shape("g", { class: "key", transform: `translate(${x} ${y})` }, mark, label(36, 0, meaning, "start"));
    x += size + 18;
    return item;
  });
  return { items, height: keys.length ? y + 15 : 0 };
}

// Fill `host` with what `draw(width)` gives: parts, a height, and perhaps keys, a caption and a greater width.
function showFigure(host, name, draw) {
  host.redraw = () => {
    const room = host.clientWidth;
    if (!room) return;
    const { parts, height, keys = [], caption = "", width = room } = draw(room);
    const legend = drawKeys(keys, Math.max(width, room));
    const size = { width: Math.max(width, room), height: height + legend.height };
    const picture = shape(
      "svg",
      { ...size, viewBox: `0 0 ${size.width} ${size.height}`, "font-family": FONT, "font-size": 12, fill: COLOURS.ink, role: "group", "aria-label": name },
      legend.items,
      shape("g", { class: "marks", transform: `translate(${Math.max(room - width, 0) / 2} ${legend.height})` }, parts),
    );
    const words = element("span", "", caption, width > room ? " Scroll sideways for the rest." : "");
    const save = button("save", "Save SVG", () => saveFigure(picture, name));
    host.replaceChildren(element("div", "scroll", picture), element("figcaption", "", words, save));
  };
  host.redraw();
}

function saveFigure(picture, name) {
  // XML cannot hold control characters, which a name may.
  const text = new XMLSerializer().serializeToString(picture).replace(/[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g, "\ufffd");
  const href = URL.createObjectURL(new Blob([text], { type: "image/svg+xml" }));
  Object.assign(document.createElement("a"), { href, download: `${name}.svg` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

let drawnWidth = innerWidth;
addEventListener("resize", () => {
  if (innerWidth !== drawnWidth) for (const host of document.querySelectorAll("figure")) host.redraw?.();
  drawnWidth = innerWidth;
});

function extent(values) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) if (Number.isFinite(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  return low > high ? [0, 0] : [low, high];
}

function scale([low, high], from, to) {
  const place = (value) => (high > low ? from + ((value - low) / (high - low)) * (to - from) : (from + to) / 2);
  return Object.assign(place, { low, high, from, to });
}

// With enough digits to tell values that lie `span` apart.
function numberText(value, span) {
  const digits = 2 + Math.ceil(Math.log10(Math.max(Math.abs(value) / (span || 1), 1)));
  const near = Number(value.toPrecision(Math.min(digits, 12)));
  return (near && (Math.abs(near) < 1e-4 || Math.abs(near) >= 1e7) ? near.toExponential() : String(near)).replace("-", "−");
}

// Round values along a scale, as [place, text]. A node's logarithms are labelled in the user's units.
function ticks(place, node) {
  const { low, high } = place;
  const shift = traces.shifts[node];
  if (shift !== undefined) {
    const span = Math.exp(high) - Math.exp(low);
    return [0.05, 0.5, 0.95].map((share) => low + share * (high - low)).map((value) => [place(value), numberText(Math.exp(value) - shift, span)]);
  }
  if (!(high > low)) return [[place(low), numberText(low, 0)]];
  const rough = (high - low) / clamp(Math.abs(place.to - place.from) / (place.to > place.from ? 70 : 28), 3.2, 10);
  const step = [1, 2, 5, 10].map((k) => k * 10 ** Math.floor(Math.log10(rough))).find((size) => size >= 0.8 * rough);
  const first = Math.ceil(low / step);
  const values = Array.from({ length: Math.floor(high / step) - first + 1 }, (_, k) => (first + k) * step);
  return values.map((value) => [place(value), numberText(value, step)]);
}

function xAxis(x, y, title, node) {
  const all = ticks(x, node);
  const crowded = all.length > 3 && all.some(([, text]) => textWidth(text) > all[1][0] - all[0][0]);
  const marks = all.filter((_, k) => !crowded || k % 2);
  const lines = `M${x.from} ${y}H${x.to}${marks.map(([at]) => `M${at} ${y}v4`).join("")}`;
  return [stroke(lines, COLOURS.rule), ...marks.map(([at, text]) => note(at, y + 12, text)), note((x.from + x.to) / 2, y + 27, title)];
}

function yAxis(y, x, node) {
  const marks = ticks(y, node);
  const lines = `M${x} ${y.from}V${y.to}${marks.map(([at]) => `M${x} ${at}h-4`).join("")}`;
  return [stroke(lines, COLOURS.rule), ...marks.map(([at, text]) => note(x - 6, at, text, "end"))];
}

// A path through [x, y] pairs that breaks at each gap. With round caps, a lone point is a dot.
function through(pairs) {
  const known = (pair) => pair && Number.isFinite(pair[0] + pair[1]);
  return pairs.map((pair, k) => (known(pair) ? `${known(pairs[k - 1]) ? "L" : "M"}${pair[0].toFixed(1)} ${pair[1].toFixed(1)}h0` : "")).join("");
}

const ROUND = { "stroke-linecap": "round", "stroke-linejoin": "round" };
const drawLine = (pairs, colour, width, more) => stroke(through(pairs), colour, width, { ...ROUND, ...more });
const drawDots = (pairs, colour, size, more) => stroke(pairs.map((pair) => through([pair])).join(""), colour, size, { ...ROUND, ...more });
