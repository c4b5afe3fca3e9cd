import { html, svg } from "./dom.js";
import { ago } from "./format.js";

const margins = { left: 54, right: 6, top: 6, bottom: 20 };
const labelDigitWidth = 6.5;

/**
 * Lines over the last seconds. A series is { name, style, value, fill }: `value` reads a second and may give null,
 * and `fill` is "floor", or the `value` of the line to shade up to.
 */
export class Chart {
  #seconds = [];
  #pointerX = null;

  constructor(box, series, { axis, reading = axis, fromZero = true, signed = false, leastStep = 1, ceiling = 0 }) {
    Object.assign(this, { box, series, axis, reading, fromZero, signed, leastStep, ceiling });
    new ResizeObserver(() => this.#draw()).observe(box);
    box.addEventListener("pointermove", event => this.#point(event.clientX - box.getBoundingClientRect().left));
    box.addEventListener("pointerleave", () => this.#point(null));
  }

  /** Takes one entry for each second, the latest last. */
  show(seconds) {
    this.#seconds = seconds;
    this.#draw();
  }

  #point(x) {
    this.#pointerX = x;
    this.#draw();
  }

  #draw() {
    const right = this.box.clientWidth - margins.right;
    const floor = this.box.clientHeight - margins.bottom;
    const last = this.#seconds.length - 1;
    if (last < 1 || right <= margins.left) {
      return;
    }

    const ticks = this.#ticks(Math.round(floor / 45));
    const widest = Math.max(...ticks.map(tick => this.axis(tick).length));
    const margin = { ...margins, left: Math.min(Math.max(margins.left, 8 + labelDigitWidth * widest), right / 2) };
    const x = index => margin.left + (right - margin.left) * index / last;
    const y = value => floor - (floor - margin.top) * (value - ticks[0]) / (ticks.at(-1) - ticks[0]);
    const plot = svg("svg", { role: "img", "aria-label": `${this.series[0].name} over the last ${last} seconds` });
    for (const tick of ticks) {
      plot.append(
        svg("line", { class: "grid", x1: margin.left, x2: right, y1: y(tick), y2: y(tick) }),
        svg("text", { x: margin.left - 8, y: y(tick) + 4, "text-anchor": "end" }, this.axis(tick)));
    }

    const labelStep = [5, 10, 15, 30].find(step => x(step) - x(0) > 90) ?? 60;
    for (let age = 0; age <= last; age += labelStep) {
      const anchor = age === 0 ? "end" : age === last ? "start" : "middle";
      plot.append(svg("text", { x: x(last - age), y: floor + 17, "text-anchor": anchor }, ago(age)));
    }

    const pointed = Math.round((this.#pointerX - margin.left) / (x(1) - x(0)));
    const pointing = this.#pointerX !== null && pointed >= 0 && pointed <= last;
    for (const series of this.series.toReversed()) {
      plot.append(...this.#shapes(series, x, y, floor, pointing ? pointed : last));
    }

    this.box.replaceChildren(plot);
    if (pointing) {
      plot.prepend(svg("line", { class: "cursor", x1: x(pointed), x2: x(pointed), y1: margin.top, y2: floor }));
      this.#showReading(this.#seconds[pointed], last - pointed, x(pointed));
    }
  }

  *#shapes({ style, value, fill }, x, y, floor, marked) {
    const values = this.#seconds.map(value);
    for (const run of unbrokenRuns(values)) {
      const line = run.map(index => `${x(index)},${y(values[index])}`);
      if (fill) {
        const back = run.map(index => `${x(index)},${fill === "floor" ? floor : y(fill(this.#seconds[index]))}`);
        yield svg("polygon", { class: `area ${style}`, points: [...line, ...back.reverse()].join(" ") });
      }

      // The first point stands twice, so that a lone one shows as a dot.
      yield svg("polyline", { class: `line ${style}`, points: [line[0], ...line].join(" ") });
    }

    if (values[marked] !== null) {
      yield svg("circle", { class: style, cx: x(marked), cy: y(values[marked]), r: 4 });
    }
  }

  #showReading(second, age, x) {
    const rows = this.series
      .filter(({ value }) => value(second) !== null)
      .map(({ name, style, value }) => html("li", { class: style }, `${name}: ${this.reading(value(second))}`));
    const reading = html("ul", { class: "reading" }, html("li", {}, ago(age)), ...rows);
    this.box.append(reading);
    reading.style.left = `${x > this.box.clientWidth / 2 ? x - reading.offsetWidth - 10 : x + 10}px`;
  }

  /** Round values that enclose every line, in about this many steps. */
  #ticks(steps) {
    const values = this.series.flatMap(({ value }) => this.#seconds.map(value)).filter(value => value !== null);
    const most = this.signed && values.length > 0 ? Math.max(...values) : Math.max(this.ceiling, ...values);
    const leastStep = this.signed ? Math.max(this.leastStep, Math.abs(most) / 1e4) : this.leastStep;
    const lowest = Math.min(most - 4 * leastStep, ...values);
    const least = this.fromZero ? 0 : this.signed ? lowest : Math.max(0, lowest);
    const rough = Math.max((most - least) / (steps + 1), leastStep);
    const power = 10 ** Math.floor(Math.log10(rough));
    const step = power * [1, 2, 5, 10].find(factor => factor * power >= rough);
    const first = Math.floor(least / step);
    const length = Math.max(Math.ceil(most / step) - first, 1) + 1;
    return Array.from({ length }, (_, index) => (first + index) * step);
  }
}

/** The indices of the values, split wherever one is null. */
function unbrokenRuns(values) {
  const runs = [[]];
  values.forEach((value, index) => (value === null ? runs.push([]) : runs.at(-1).push(index)));
  return runs.filter(run => run.length > 0);
}
