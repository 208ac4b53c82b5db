// The live chart, and a run's diagrams.

import { el, svg } from "./dom.js";
import { fresh } from "./gauges.js";
import { number, t, unit } from "./words.js";

/** @import {Diagram, Live} from "./types.js" */

const liveSpanS = 120;
const legendPx = 34;
const font = "14px system-ui, sans-serif";

/** @param {string} name */
const colour = (name) => () => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);

/** @param {uPlot.Axis} own */
const axis = (own) => ({ stroke: colour("dim"), font, labelFont: font, grid: { stroke: colour("line"), width: 0.5 }, ticks: { show: false },
  values: (/** @type {uPlot} */ _, /** @type {number[]} */ ticks) => ticks.map(number), ...own });

/**
 * @param {string} label
 * @param {number} rank
 */
const curve = (label, rank, scale = "y") => ({ label, scale, stroke: colour(rank ? "second" : "accent"), width: rank ? 2 : 3, dash: rank ? [7, 4] : [], points: { show: false } });

/** @type {{timeS: number, values: (?number)[]}[]} */
let samples = [];
/** @type {?uPlot} */
let liveChart = null;
let liveLook = "";

/**
 * Shows the helm and the rate of turn, or while the vessel loses way its speed and shaft.
 * @param {HTMLElement} box
 * @param {Live} live
 */
export function drawLive(box, live) {
  const timeS = (live.utc ? Date.parse(live.utc) : Date.now()) / 1000;
  samples = samples.filter((s) => s.timeS > timeS - liveSpanS && s.timeS < timeS);
  if (timeS - (samples[samples.length - 1]?.timeS ?? timeS) > 5) {
    samples.push({ timeS: timeS - 0.1, values: [null, null, null, null] });
  }
  samples.push({ timeS, values: [live.rate_of_turn_deg_min, live.rudder_deg, live.water_speed_kmh, live.shaft_rpm].map(fresh) });
  if (box.clientHeight <= legendPx) {
    return;
  }
  const way = live.run?.meters.some((m) => m.unit === "m" || m.unit === "km/h") ?? false;
  const look = [way, box.clientWidth, box.clientHeight, document.documentElement.dataset.theme].join();
  if (!liveChart || look !== liveLook) {
    liveLook = look;
    liveChart?.destroy();
    liveChart = new uPlot({
      width: box.clientWidth, height: box.clientHeight - legendPx, cursor: { show: false },
      scales: { x: { time: false, range: [-liveSpanS, 0] }, y: { range: (_, low, high) => (way ? [0, Math.max(16, high)] : [Math.min(-30, low), Math.max(30, high)]) } },
      axes: [axis({ size: 26, values: (_, ticks) => ticks.map((s) => (s ? `${s} ${unit("s")}` : t("now"))) }), axis({ size: 42 })],
      series: way ? [{}, curve(`${t("speed")}, ${unit("km/h")}`, 0), curve(t("shaft"), 1, "rpm")] : [{}, curve(`${t("rate-of-turn")}, ${unit("°/min")}`, 0), curve(`${t("rudder")}, ${unit("°")}`, 1)],
      legend: { live: false },
    }, [[], [], []], box);
  }
  const first = way ? 2 : 0;
  liveChart.setData([samples.map((s) => s.timeS - timeS), samples.map((s) => s.values[first]), samples.map((s) => s.values[first + 1])]);
}

/**
 * Keeps the last picture within its box while no values come.
 * @param {HTMLElement} box
 */
export function fitLive(box) {
  liveChart?.setSize({ width: box.clientWidth, height: Math.max(0, box.clientHeight - legendPx) });
}

/**
 * @param {uPlot} chart
 * @param {Diagram} diagram
 */
function annotate(chart, { levels, points }) {
  const { ctx, bbox } = chart;
  const px = devicePixelRatio;
  ctx.save();
  Object.assign(ctx, { font: `bold ${15 * px}px system-ui, sans-serif`, textAlign: "left", textBaseline: "bottom", fillStyle: colour("ink")(), strokeStyle: colour("dim")(), lineWidth: px });
  ctx.setLineDash([3 * px, 3 * px]);
  for (const level of levels) {
    const y = chart.valToPos(level.y ?? NaN, "y", true);
    ctx.stroke(new Path2D(`M${bbox.left} ${y}h${bbox.width}`));
    ctx.fillText(level.name, bbox.left + 4 * px, y);
  }
  for (const point of points) {
    const [x, y] = [chart.valToPos(point.x ?? NaN, "x", true), chart.valToPos(point.y ?? NaN, "y", true)];
    ctx.beginPath();
    ctx.arc(x, y, 5 * px, 0, 2 * Math.PI);
    ctx.fill();
    ctx.fillText(point.name, x + 3 * px, y - 5 * px);
  }
  ctx.restore();
}

/** @param {Diagram | undefined} diagram */
export const timesOf = (diagram) => (diagram?.t_s ?? []).map((timeS) => timeS ?? NaN);

/**
 * The place in a diagram's lists that is nearest to a moment.
 * @param {Diagram | undefined} diagram
 * @param {number} timeS
 */
export const indexAt = (diagram, timeS) => timesOf(diagram).reduce((best, own, i, all) => (best < 0 || Math.abs(own - timeS) < Math.abs(all[best] - timeS) ? i : best), -1);

/**
 * @param {Diagram[]} diagrams the second is laid over the first
 * @param {number} width
 */
function map(diagrams, width) {
  const [{ points, section }] = diagrams;
  const height = section ? 200 : 280;
  const [xs, ys] = [diagrams.flatMap((d) => d.x), diagrams.flatMap((d) => d.curves[0].y)].map((values) => values.filter((v) => v !== null));
  const [left, right, bottom, top] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const scale = Math.min((width - (section ? 170 : 90)) / (right - left + 1), (height - 80) / (top - bottom + 1));
  /** @type {(x: number, y: number) => number[]} */
  const place = (x, y) => [width / 2 + (x - (left + right) / 2) * scale, height / 2 - 8 - (y - (bottom + top) / 2) * scale];
  const paths = diagrams.map(({ x: east, curves: [{ y: north }] }, rank) => svg("path", { class: rank ? "other" : "",
    d: east.map((x, i) => (x === null || north[i] === null ? "" : `${(east[i - 1] ?? null) === null ? "M" : "L"}${place(x, north[i])}`)).join("") }));
  const vessels = diagrams.map(() => svg("circle", { class: "vessel", r: 0 }));
  const rulerM = 10 ** Math.floor(Math.log10(width / 2.5 / scale));
  const drawing = svg("svg", { class: "map", viewBox: `0 0 ${width} ${height}` },
    section && svg("rect", { class: "water", x: 0, y: place(0, 0)[1], width, height }), ...paths,
    ...points.flatMap((p) => {
      const [x, y] = place(p.x ?? NaN, p.y ?? NaN);
      return [svg("circle", { cx: x, cy: y, r: 5 }), svg("text", { x: x + 4, y: y - 9 }, p.name)];
    }), ...vessels,
    svg("line", { x1: 12, x2: 12 + rulerM * scale, y1: height - 14, y2: height - 14 }),
    svg("text", { x: 20 + rulerM * scale, y: height - 9 }, section ? `${number(rulerM)} ${unit("m")}` : t("m-north-up", { length_m: rulerM })));
  /** @param {number} timeS */
  const mark = (timeS) => diagrams.forEach((d, rank) => {
    const i = indexAt(d, timeS);
    const [east, north] = [d.x[i] ?? null, d.curves[0].y[i] ?? null];
    const [cx, cy] = place(east ?? 0, north ?? 0);
    Object.entries({ cx, cy, r: east === null || north === null ? 0 : 9 }).forEach(([name, value]) => vessels[rank].setAttribute(name, String(value)));
  });
  return { drawing, mark };
}

/** @typedef {{free: () => void, mark: (timeS: number) => void}} Charts */

/** @type {Charts} */
export const noCharts = { free() {}, mark() {} };

/**
 * @param {HTMLElement} box
 * @param {Diagram[]} diagrams
 * @param {Diagram[]} others those of another run, each laid over the one with its title
 * @returns {Charts}
 */
export function drawDiagrams(box, diagrams, others = []) {
  /** @type {uPlot[]} */
  const charts = [];
  /** @type {((timeS: number) => void)[]} */
  const marks = [];
  for (const d of diagrams) {
    const pair = [d, ...others.filter((other) => other.title === d.title)];
    box.append(el("h3", {}, d.of ? `${d.title}: ${d.of}` : d.title));
    if (d.map) {
      const { drawing, mark } = map(pair, box.clientWidth);
      box.append(drawing);
      marks.push(mark);
      continue;
    }
    const levels = d.levels.flatMap((level) => level.y ?? []);
    const series = pair.flatMap((own, n) => own.curves.map((c, rank) =>
      (n ? { ...curve(t("the-other-run", { name: c.name }), rank), stroke: colour("other"), width: 2 } : curve(c.name, rank))));
    const chart = new uPlot({
      width: box.clientWidth, height: 260, cursor: { show: false }, legend: { show: series.length > 1, live: false }, padding: [20, 24, 0, 0],
      scales: { x: { time: false }, y: { range: (_, low, high) => uPlot.rangeNum(Math.min(low, ...levels), Math.max(high, ...levels), 0.1, true) } },
      axes: [axis({ label: d.x_label, size: 26 }), axis({ label: d.y_label })], series: [{}, ...series],
      hooks: { draw: [(own) => annotate(own, d)] },
    }, uPlot.join(pair.map((own) => [/** @type {number[]} */ (own.x), ...own.curves.map((c) => c.y)])), box);
    const line = chart.over.appendChild(el("i", { className: "moment", hidden: true }));
    charts.push(chart);
    marks.push((timeS) => (Object.assign(line, { hidden: false }).style.left = `${chart.valToPos(timeS, "x")}px`));
  }
  return { free: () => charts.forEach((chart) => chart.destroy()), mark: (timeS) => marks.forEach((mark) => mark(timeS)) };
}
