// The series as they were read: a few as lines, and many as rows of shades.
const MOST_LINES = 12;

// Runs lie side by side, each as wide as it is long.
function runScales(left, right) {
  const space = Math.min(6, (right - left) / traces.times.length / 5);
  const lengths = traces.times.map((times) => times.at(-1) - times[0] + traces.step);
  const unit = (right - left - space * (lengths.length - 1)) / lengths.reduce((a, b) => a + b);
  let from = left;
  return traces.times.map((times, run) => {
    const x = scale([times[0] - traces.step / 2, times.at(-1) + traces.step / 2], from, from + lengths[run] * unit);
    from = x.to + space;
    return x;
  });
}

function drawShades(nodes, scales, top, height) {
  const [left, width] = [scales[0].from, Math.ceil(scales.at(-1).to - scales[0].from)];
  // A time point reaches halfway to the next, but not across a long pause.
  const spans = points.map(({ time, run }, k) => {
    const reach = (other) => (other?.run === run ? Math.min(Math.abs(other.time - time), 2 * traces.step) : traces.step) / 2;
    const [from, to] = [time - reach(points[k - 1]), time + reach(points[k + 1])].map((t) => Math.round(scales[run](t) - left));
    return [from, Math.min(Math.max(to, from + 1), width)];
  });
  const image = new ImageData(width, nodes.length);
  nodes.forEach((node, row) => {
    const values = valuesOf(node);
    const sorted = Float64Array.from(values.filter(Number.isFinite)).sort();
    const share = scale([0.02, 0.98].map((q) => sorted[Math.round(q * (sorted.length - 1))]), 0, 1);
    const paint = (k, colour) => {
      for (let x = spans[k][0]; x < spans[k][1]; x++) image.data.set(colour, 4 * (row * width + x));
    };
    values.forEach((value, k) => {
      const dark = clamp(share(value), 0, 1);
      if (value === value) paint(k, [226 - 198 * dark, 232 - 188 * dark, 240 - 170 * dark, 255]);
    });
    values.forEach((value, k) => value !== value && paint(k, [224, 33, 138, 255])); // last, so that none is hidden
  });
  const canvas = Object.assign(document.createElement("canvas"), { width, height: nodes.length });
  canvas.getContext("2d").putImageData(image, 0, 0);
  const box = { x: left, y: top, width, height, preserveAspectRatio: "none", style: "image-rendering:pixelated" };
  return shape("image", { ...box, href: canvas.toDataURL() });
}

function drawInput(room) {
  const many = names.length > MOST_LINES;
  const lined = many ? [0, names.length - 1] : traces.surveyed;
  const left = clamp(Math.max(...lined.map((node) => textWidth(names[node]))) + 10, 62, Math.min(130, room / 4));
  const right = room - 88;
  const scales = runScales(left, right);
  const pitch = many || lined.length > 6 ? 27 : 40;
  const name = (node, y) => label(left - 8, y, shortened(names[node], left - 8), "end");
  const [parts, keys] = [[], []];
  let top = data.perturbedUntil ? 9 : 2;
  for (const node of lined) {
    const values = valuesOf(node);
    const y = scale(extent(values), top + pitch - 6, top + 2);
    const pairs = points.map(({ time, run }, k) => [scales[run](time), y(values[k]), run]);
    const runs = scales.map((_, run) => through(pairs.filter((pair) => pair[2] === run)));
    const gaps = pairs.filter((_, k) => Number.isNaN(values[k])).map(([x]) => `M${x.toFixed(1)} ${y.to}V${y.from}`);
    const given = (value) => (node in traces.shifts ? Math.exp(value) - traces.shifts[node] : value);
    const span = given(y.high) - given(y.low);
    const ends = [y.low, y.high].map((value) => numberText(Math.abs(given(value)) < 1e-9 * span ? 0 : given(value), span));
    parts.push(name(node, top + pitch / 2 - 2), stroke(runs.join(""), COLOURS.ink, points.length > room ? 0.6 : 1.1, ROUND));
    parts.push(note(right + 6, top + pitch / 2 - 2, ends.join(" to "), "start", { "font-size": 10 }));
    if (points.length < room / 8) parts.push(drawDots(pairs, COLOURS.ink, 4));
    if (gaps.length) parts.push(stroke(gaps.join(""), COLOURS.gap, 2, { class: "gaps" }));
    top += pitch;
  }
  if (many) {
    const height = traces.surveyed.length * Math.max(Math.floor(120 / traces.surveyed.length), 1);
    parts.push(drawShades(traces.surveyed, scales, top, height), note(left - 8, top + height / 2, counted(traces.surveyed.length, "node"), "end"));
    keys.push([["#e2e8f0", "#7f8a9b", "#1c2c46"].map((fill, k) => block(10 * k, -5, 10, 10, fill)), "low to high, within each node"]);
    top += height + 2;
  }
  if (traces.surveyed.some((node) => valuesOf(node).some(Number.isNaN))) keys.push([block(20, -5, 10, 10, COLOURS.gap), data.bold ? "gap, or too short or flat to use" : "gap"]);
  if (data.perturbedUntil) {
    const bars = scales.map((x, run) => `M${x.from} 3H${Math.min(x(traces.times[run][0] + data.perturbedUntil), x.to)}`);
    parts.push(stroke(bars.join(""), COLOURS.pulse, 4));
    keys.push([stroke("M4 0H30", COLOURS.pulse, 4), "perturbation, found by the fit"]);
  }
  if (scales.length === 1) parts.push(...xAxis(scales[0], top, timeLabel));
  else {
    const every = Math.ceil((26 * scales.length) / (right - left));
    parts.push(note(left - 8, top + 10, RUN, "end"), stroke(scales.map((x) => `M${x.from} ${top}H${x.to}`).join(""), COLOURS.rule));
    parts.push(...scales.flatMap((x, run) => (run % every ? [] : note((x.from + x.to) / 2, top + 10, run + 1))));
  }
  const sample = traces.surveyed.length < names.length ? `${traces.surveyed.length} of the ${whole(names.length)} nodes, evenly spaced` : "all nodes";
  const caption = [
    many ? `The first and last node, then ${sample}.` : "Each node, with its range on the right.",
    points.length < data.nPoints ? `These are the first ${whole(points.length)} of ${counted(data.nPoints, "time point")}.` : "",
    data.bold ? "Each subject is detrended, standardised and cut at ±4, as the fit sees it." : Object.keys(traces.shifts).length ? "The scale is logarithmic." : "",
    data.nGaps ? `The data have ${counted(data.nGaps, "gap")}.` : "No gaps.",
  ];
  return { parts, keys, height: top + (scales.length === 1 ? 35 : 18), caption: caption.filter(Boolean).join(" ") };
}

showFigure(byId("series"), "input", drawInput);
