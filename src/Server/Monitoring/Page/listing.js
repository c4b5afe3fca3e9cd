import { byId, html, setText } from "./dom.js";
import { exact, whole } from "./format.js";
import { sideTitle, vertexButton } from "./look-up.js";
import { Reading } from "./reading.js";

const kinds = ["pairs", "pins", "offers", "unmatched"];
const reading = new Reading(byId("listing"), "list", draw);

// The rows at the ends of the page. The next page is what follows the last, however the list changes meanwhile.
let first = null;
let last = null;

/** A page costs the graph work, so only the first is read unasked, and only from a graph that is in memory. */
export function showListing(graph) {
  reading.follow(graph);
  setText(byId("list-unmatched"), graph.options?.capacities ? "With room left" : "Unmatched");
  byId("list-pins").hidden = !graph.figures?.pins && reading.query?.kind !== "pins";
  byId("list-offers").hidden = !graph.figures?.offers && reading.query?.kind !== "offers";
  if (reading.query === null && !graph.idle && graph.figures?.matching > 0) {
    reading.ask({ kind: "pairs" });
  }
}

kinds.forEach(kind => byId(`list-${kind}`).addEventListener("click", () => reading.ask({ kind })));
byId("list-previous").addEventListener("click", () => reading.ask({ ...first, backwards: true }));
byId("list-next").addEventListener("click", () => reading.ask(last));

function draw(page, query) {
  const { pairs = [], offers = [], vertices = [], waited = [], start = 0, count = 0 } = page ?? {};
  const { kind } = query ?? {};
  const rows = kind === "unmatched" ? vertices : pairs.map((pair, index) => ({ ...pair, offer: offers[index] }));
  const columns = rows.length === 0 ? [] : [
    ...(kind === "unmatched" ? vertexColumns() : pairColumns(rows)),
    ...(waited.length > 0 ? [{ title: "Waited", style: "brief", cell: (_, index) => seconds(waited[index]) }] : []),
  ];
  byId("headings").replaceChildren(
    ...columns.map(({ title, style = "" }) => html("th", { scope: "col", class: style }, title)));
  byId("rows").replaceChildren(...rows.map((row, index) =>
    html("tr", {}, ...columns.map(({ cell, style = "" }) => html("td", { class: style }, cell(row, index))))));

  // A page is empty if its rows have gone meanwhile. Without a row, a query names an end of the list.
  const cursor = row => ({ kind, ...(row?.u ? { id: row.u, mate: row.v } : row) });
  [first, last] = [cursor(rows[0]), cursor(rows.at(-1))];
  byId("list-previous").disabled = start === 0;
  byId("list-next").disabled = start + rows.length >= count;
  kinds.forEach(each => byId(`list-${each}`).setAttribute("aria-pressed", each === kind));
  setText(byId("list-note"), query === null ? "Choose a list to read it."
    : page === null ? ""
      : rows.length > 0 ? `${whole(start + 1)} to ${whole(start + rows.length)} of ${whole(count)}`
        : count > 0 ? `No more of the ${whole(count)}` : "None");
}

const seconds = span => (span === null ? "–"
  : span < 1000 ? `${whole(span)} s` : span < 60_000 ? `${whole(span / 60)} min` : `${whole(span / 3600)} h`);

const offerColumns = [
  { title: "Offer", style: "brief", cell: ({ offer }) => `${offer.number}` },
  { title: "Ends in", style: "brief", cell: ({ offer }) => seconds(offer.left) },
];

function pairColumns(pairs) {
  const { bipartite, objective } = reading.graph.options ?? {};
  const title = (side, general) => (bipartite ? sideTitle(reading.graph, side) : general);
  return [
    { title: title("left", "Vertex"), cell: ({ u }) => vertexButton(u, "left") },
    { title: title("right", "Mate"), cell: ({ v }) => vertexButton(v, bipartite ? "right" : "left") },
    pairs[0].value !== null
      && { title: objective === "cost" ? "Cost" : "Value", style: "value", cell: ({ value }) => exact(value) },
    ...(pairs[0].offer ? offerColumns : []),
    !pairs[0].offer && pairs.some(({ pinned }) => pinned)
      && { title: "Pin", style: "pin", cell: ({ pinned }) => (pinned ? "pinned" : "") },
  ].filter(Boolean);
}

const vertexColumns = () => [
  { title: "Vertex", cell: ({ id, side }) => vertexButton(id, side) },
  reading.graph.options?.bipartite
    && { title: "Side", cell: ({ side }) => reading.graph.options.names[side] ?? side },
].filter(Boolean);
