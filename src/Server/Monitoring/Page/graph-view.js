import { Chart } from "./chart.js";
import { byId, html, setShare, setText } from "./dom.js";
import { brief, compact, count, duration, exact, percent, plain, whole } from "./format.js";

const shortestSpanSeconds = 20;
const longestSpanSeconds = 120;

// Shares are drawn in whole hundredths of a percent, which floating point holds exactly.
const pointsInOne = 10_000;
let promisedPoints = null;

const provenShare = ({ matching, upperBound }) => (matching === upperBound ? 1 : matching / upperBound);
const provenPoints = second => (second.matching === null ? null : Math.floor(pointsInOne * provenShare(second)));

const optimum = {
  value: "Proven to have the greatest total",
  cost: "Proven to be the most, and at the least total",
  "pairs-then-value": "Proven to be the most, and with the greatest total",
};

const totalChart = new Chart(byId("total-chart"), [
  { name: "Total", style: "total", value: second => second.total, fill: "floor" },
], { axis: plain, reading: exact, fromZero: false, signed: true });

const charts = [
  totalChart,
  new Chart(byId("pairs-chart"), [
    { name: "Pairs", style: "pairs", value: second => second.matching, fill: "floor" },
    { name: "Upper bound", style: "bound", value: second => second.upperBound, fill: second => second.matching },
  ], { axis: whole, fromZero: false }),
  new Chart(byId("share-chart"), [
    { name: "Proven", style: "share", value: provenPoints, fill: "floor" },
    { name: "Promised", style: "promise", value: () => promisedPoints },
  ], { axis: points => percent(points / pointsInOne), fromZero: false, leastStep: 50, ceiling: pointsInOne }),
  new Chart(byId("rate-chart"), [
    { name: "Updates", style: "rate", value: second => second.updates, fill: "floor" },
  ], { axis: compact, reading: whole }),
  new Chart(byId("latency-chart"), [
    { name: "Mean", style: "mean", value: second => second.meanMilliseconds, fill: "floor" },
    { name: "Slowest", style: "slowest", value: second => second.slowestMilliseconds },
  ], { axis: duration, leastStep: 0.1 }),
];

export function showGraph({ name, options, figures, damage, idle, classes, samples }) {
  setText(byId("name"), name);
  byId("options").replaceChildren(...(options ? describe(options) : []).map(word => html("li", {}, word)));
  setText(byId("revision"), figures ? `Revision ${whole(figures.revision)}` : "");
  setText(byId("idle"), damage ? `This graph cannot be loaded: ${damage}` : figures
    ? "This graph is stored, but not in memory. Its next call loads it, and so does a look-up below."
    : "The store holds no readable figures of this graph.");
  byId("idle").hidden = !idle && Boolean(figures);
  byId("live").hidden = !figures;
  byId("graph").classList.toggle("idle", idle || !figures);
  byId("graph").classList.toggle("damaged", Boolean(damage));
  if (figures) {
    promisedPoints = options.gap === null ? null : Math.round(pointsInOne * (1 - options.gap));
    byId("promise").hidden = promisedPoints === null;
    byId("graph").classList.toggle("valued", options.objective !== "pairs");
    byId("graph").classList.toggle("priced", options.algorithm === null);
    byId("pins-figure").hidden = options.algorithm !== null && figures.pins === 0;
    byId("offers-figure").hidden = options.clock === null && figures.offers === 0;
    totalChart.leastStep = 10 ** -options.decimals;
    showFigures(figures, options);
    showSeconds(everySecond(samples, figures));
    showClasses(classes);
  }
}

const describe = ({ bipartite, algorithm, gap, objective, stickiness, declaredVertices, ...rules }) => [
  bipartite ? "bipartite" : "general",
  ...(algorithm === null ? [objective, "exact"] : [algorithm, gap === null ? "gap none" : `gap ${brief(100 * gap)}%`]),
  rules.loads,
  rules.balance.some(Boolean) && `balance ${rules.balance.map(exact).join(" and ")}`,
  rules.perLabel !== null && `${whole(rules.perLabel)} per label`,
  stickiness !== 0 && `stickiness ${stickiness === "max" ? stickiness : exact(stickiness)}`,
  declaredVertices && "declared vertices",
  rules.clock !== null && `clock ${rules.clock}`,
  rules.solveEvery !== null && `solved every ${exact(rules.solveEvery)} s`,
].filter(Boolean);

function showFigures(figures, { objective, stickiness, hasMinimums, balance }) {
  const { matching, upperBound, pins } = figures;
  const valued = objective !== "pairs";
  const proven = valued ? 1 : provenShare(figures);
  const ruled = hasMinimums || balance.some(Boolean) || figures.favouredVertices > 0;
  const claim = ruled ? "Proven to be the best under the rules" : valued ? optimum[objective] ?? "Proven to be optimal"
    : proven === 1 ? "Proven to be the maximum" : `Proven to be at least ${percent(proven)} of the maximum`;
  const given = [pins > 0 && count(pins, "pin"), stickiness !== 0 && "the stickiness"].filter(Boolean).join(" and ");
  const texts = {
    pairs: whole(matching),
    "pairs-noun": matching === 1 ? "pair" : "pairs",
    bound: valued
      ? `with a total ${objective === "cost" ? "cost" : "value"} of ${exact(figures.exactTotal)}`
      : `At most ${whole(upperBound)} ${upperBound === 1 ? "is" : "are"} possible`,
    proven: figures.unsettled ? "Not settled: the optimum is restored once per period"
      : given ? `${claim}, given ${given}` : claim,
    pins: whole(pins),
    offers: whole(figures.offers),
    "missing-mates": whole(figures.missing),
    vertices: whole(figures.vertices),
    edges: whole(figures.edges),
    updates: whole(figures.updates),
    fractional: figures.fractional < 100 ? brief(figures.fractional) : whole(figures.fractional),
    sparsifier: whole(figures.sparsifierEdges),
    ignored: whole(figures.ignored),
  };
  Object.entries(texts).forEach(([id, text]) => setText(byId(id), text));
  byId("missing-figure").hidden = !ruled;
  setShare(byId("proven-bar"), ruled ? 1 : proven);
}

/** The server has a sample for each past second with a batch, oldest first. In the others the pairs stood still. */
function everySecond(samples, figures) {
  const span = Math.min(Math.max((samples[0]?.age ?? Infinity) - 1, shortestSpanSeconds), longestSpanSeconds);
  return Array.from({ length: span + 1 }, (_, index) => {
    const age = span + 1 - index;
    const before = samples.findLast(sample => sample.age >= age);
    const { matching = null, upperBound = null, total = null } = before ?? (samples.length === 0 ? figures : {});
    return before?.age === age
      ? before
      : { matching, upperBound, total, updates: 0, meanMilliseconds: null, slowestMilliseconds: null };
  });
}

function showSeconds(seconds) {
  const { updates, meanMilliseconds } = seconds.at(-1);
  setText(byId("rate"), whole(updates));
  setText(byId("latency"), meanMilliseconds === null ? "–" : duration(meanMilliseconds));
  charts.forEach(chart => chart.show(seconds));
}

function showClasses(classes) {
  const most = Math.max(...classes.map(({ edges }) => edges));
  byId("classes").replaceChildren(...classes.map(({ weight, heavy, edges, kept }) => {
    const bar = setShare(html("div", { class: "bar" }, setShare(html("span", {}), kept / edges)), edges / most);
    const cells = [heavy ? `${brief(weight)} (heavy)` : brief(weight), bar, whole(kept), whole(edges)];
    const title = `${percent(kept / edges)} of ${count(edges, "edge")} kept`;
    return html("tr", { title }, ...cells.map(cell => html("td", {}, cell)));
  }));
}
