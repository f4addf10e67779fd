// Held-out points of a few nodes, each forecast from the point before.
function drawExample({ node, role, times, observed, forecasts }, width) {
  const numbers = (values) => values.map((value) => value ?? NaN);
  const [low, high] = extent(numbers(observed));
  // A forecast that runs far away leaves the plot rather than flatten the data.
  const near = (values) => numbers(values).map((value) => (Math.abs(value - (low + high) / 2) <= 2.5 * (high - low) ? value : NaN));
  const x = scale(extent(times), PLOT.left + 6, width - 16);
  const y = scale(extent([low, high, ...forecasts.flatMap(([, values]) => near(values))]), PLOT.bottom - 4, PLOT.top);
  const pairs = (values) => values.map((value, k) => [x(times[k]), y(value)]);
  const parts = [heading(shortened(node, width)), ...xAxis(x, PLOT.bottom, timeLabel), ...yAxis(y, PLOT.left)];
  const keys = [[drawDots([[26, 0]], COLOURS.ink, 4.5), "measured"]];
  forecasts.forEach(([name, values], k) => {
    const look = k ? ["#8a94a2", 1.4, { "stroke-dasharray": "4 4" }] : ["#009e73", 2];
    if (!near(values).some(Number.isFinite)) return;
    parts.push(drawLine(pairs(near(values)), ...look));
    keys.push([stroke("M8 0H30", ...look), k ? name : "model"]);
  });
  parts.push(drawDots(pairs(numbers(observed)), COLOURS.ink, 4.5));
  return { parts, keys, height: PLOT.height, caption: `The ${role} case.` };
}

const exampleHosts = data.examples.map(() => byId("examples").appendChild(element("figure", "")));
data.examples.forEach((example, k) => showFigure(exampleHosts[k], `forecast-${example.role}`, (width) => drawExample(example, width)));
