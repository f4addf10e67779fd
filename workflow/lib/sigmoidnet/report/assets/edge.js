// One edge, close up: its two series, the fitted response, and in a group each subject's slope.
const STRETCH = 300; // time points that one plot can show
const MAX_DOTS = 2000;
const PLOT = { left: 54, top: 22, bottom: 160, height: 196 };
const responses = traces.responses.map(({ residuals, curves }) => ({ residualsOf: unpacked(residuals), curves }));

// Whole runs while they fit, as ranges of `points`.
const stretches = [];
for (let from = 0, run = 0; run < traces.times.length; from += traces.times[run++].length) {
  const { length } = traces.times[run];
  const size = Math.ceil(length / Math.ceil(length / STRETCH));
  for (let start = 0; start < length; start += size) {
    const part = size < length ? `, points ${start + 1} to ${Math.min(start + size, length)}` : "";
    stretches.push({ from: from + start, to: from + Math.min(start + size, length), name: `${RUN} ${run + 1}${part}` });
  }
}

const scaleNote = (node) => (data.bold ? " (z score)" : node in traces.shifts ? " (log scale)" : "");
const heading = (text) => label(0, 8, text, "start", { "font-weight": "bold" });

function drawPair(row, width) {
  const { from, to } = stretches[byId("stretch").selectedIndex];
  const times = points.slice(from, to).map((point) => point.time);
  const x = scale(extent(times), PLOT.left + 6, width - 12);
  const pitch = (PLOT.bottom + 2) / 2;
  const parts = [row.source, row.target].flatMap((node, k) => {
    const values = valuesOf(node).slice(from, to);
    const y = scale(extent(values), (k + 1) * pitch - 6, k * pitch + 20);
    const pairs = values.map((value, t) => [x(times[t]), y(value)]);
    const colour = k ? COLOURS[signOf(row).style] : COLOURS.ink;
    const name = label(PLOT.left + 6, k * pitch + 8, shortened(names[node], width - 140) + scaleNote(node), "start", { "font-weight": "bold" });
    return [name, ...yAxis(y, PLOT.left, node), drawLine(pairs, colour, 1.3), ...(times.length < 60 ? [drawDots(pairs, colour, 4)] : [])];
  });
  return { parts: [...parts, ...xAxis(x, PLOT.bottom, timeLabel)], height: PLOT.height, caption: `The two series${stretches.length > 1 ? ` in ${stretches[byId("stretch").selectedIndex].name}` : ""}.` };
}

function responseOf(row) {
  const [source, target] = [valuesOf(row.source), valuesOf(row.target)];
  const fitted = responses.find(({ curves }) => row.rank in curves);
  const name = (node) => shortened(names[node], 110);
  if (!fitted) {
    const changes = (values) => values.map((value, k) => (points[k + 1]?.run === points[k].run ? values[k + 1] - value : NaN));
    const caption = "This pair is not in the model, so it has no fitted response. Dots are the data as measured.";
    if (data.bold) return { xs: source, ys: target, xTitle: name(row.source), yTitle: name(row.target), caption };
    return { xs: changes(source), ys: changes(target), xTitle: `change in ${name(row.source)} over the same step`, yTitle: `Change in ${name(row.target)}`, caption };
  }
  const { y: levels, faint } = fitted.curves[row.rank];
  const position = scale(extent(source), 0, levels.length - 1);
  const curve = levels.map((level, k) => [position.low + (k / (levels.length - 1)) * (position.high - position.low), level]);
  const ys = fitted.residualsOf(row.target).map((residual, t) => {
    const k = Math.min(Math.floor(position(source[t])), levels.length - 2);
    return residual + levels[k] + (position(source[t]) - k) * (levels[k + 1] - levels[k]);
  });
  const caption = data.bold
    ? "The line is the slope within a volume. Dots are volumes, with the target's other links taken out. It shows no direction."
    : `The line is the fitted response. Dots are steps, with decay and other sources taken out.${faint ? " The forecasting model, which sees only the start of each step, makes little use of this edge." : ""}`;
  const yTitle = data.bold ? name(row.target) : `Next change in ${row.target in traces.shifts ? "log " : ""}${name(row.target)}`;
  return { xs: source, ys, curve, xNode: row.source, xTitle: name(row.source) + scaleNote(row.source), yTitle, caption };
}

function drawResponse(row, width) {
  const { xs, ys, curve = [], xNode, xTitle, yTitle, caption } = responseOf(row);
  const x = scale(extent(xs), PLOT.left + 6, width - 16);
  const y = scale(extent([...ys, ...curve.map(([, level]) => level)]), PLOT.bottom - 4, PLOT.top);
  const every = Math.ceil(xs.length / MAX_DOTS);
  const dots = xs.map((value, k) => [x(value), y(ys[k])]).filter((_, k) => k % every === 0);
  const parts = [heading(yTitle), ...xAxis(x, PLOT.bottom, xTitle, xNode), ...yAxis(y, PLOT.left), drawDots(dots, "#8a94a2", dots.length > 500 ? 1.6 : 3.2, { class: "dots" })];
  if (curve.length) parts.push(drawLine(curve.map(([a, b]) => [x(a), y(b)]), COLOURS[signOf(row).style], 2.5, { class: "response" }));
  return { parts, height: PLOT.height, caption };
}

function drawSubjects(row, width) {
  const slopes = data.subjectSlopes[row.index];
  const y = scale(extent([0, ...slopes]), PLOT.bottom - 4, PLOT.top + 4);
  const x = scale([-0.5, slopes.length - 0.5], PLOT.left, width - 8);
  const dots = (sign) => slopes.map((slope, k) => [x(k), Math.sign(slope) === sign ? y(slope) : NaN]);
  const parts = [heading("Slope in each subject"), ...yAxis(y, PLOT.left), stroke(`M${x.from} ${y(0)}H${x.to}`, COLOURS.rule)];
  parts.push(drawDots(dots(1), COLOURS.up, 7), drawDots(dots(-1), COLOURS.down, 7), note((x.from + x.to) / 2, PLOT.bottom + 27, "subjects, from lowest to highest"));
  const sample = slopes.length < row.measured ? ` Dots are ${slopes.length} quantiles.` : "";
  return { parts, height: PLOT.height, caption: `The sign is the group's in ${whole(row.agreeing)} of ${counted(row.measured, "subject")}.${sample}` };
}

function edgeFacts(row) {
  const facts = [row.status];
  if (row.confidence !== null) facts.push(`confidence ${probability(row.confidence)}${row.kind === "undirected" ? " in a link either way" : ""}`);
  if (row.confidence !== null && row.forward !== null) {
    const share = Math.round(100 * row.forward);
    facts.push(`odds of ${share} to ${100 - share} that ${row.sourceName} is the source`);
  }
  if (row.effect !== null) facts.push(`${data.bold ? "partial correlation" : "effect"} ${effectText(row.effect)}`);
  return [...facts, `rank ${whole(row.rank)}`].join(" · ");
}

function showEdge(row) {
  const held = valuesOf(row.source) && valuesOf(row.target);
  const inModel = row.kind === "selected" || row.kind === "required";
  const plots = {
    series: held && drawPair,
    response: held && (!inModel || responses.some(({ curves }) => row.rank in curves)) && drawResponse,
    subjects: data.subjectSlopes[row.index]?.length && drawSubjects,
  };
  const shown = Object.entries(plots).filter(([, draw]) => draw).map(([name, draw]) => [element("figure", name), name, draw]);
  byId("edge").hidden = false;
  byId("edge-claim").textContent = claim(row);
  byId("edge-facts").textContent = edgeFacts(row);
  byId("stretch").hidden = !held || stretches.length < 2;
  byId("edge-plots").replaceChildren(...shown.map(([host]) => host));
  if (!held) byId("edge-plots").append(element("p", "note", "To stay small, this page holds the series of the best links only."));
  for (const [host, name, draw] of shown) showFigure(host, `edge-${name}`, (width) => draw(row, width));
}

for (const { name } of stretches) byId("stretch").add(new Option(name));
byId("stretch").onchange = () => document.querySelector("#edge figure").redraw();
byId("edge-close").onclick = () => (byId("edge").hidden = true);
addEventListener("keydown", (event) => event.key === "Escape" && byId("edge-close").click());
