import { byId, html, setText } from "./dom.js";
import { exact, whole } from "./format.js";
import { vertexButton } from "./look-up.js";
import { explain, read } from "./server.js";

const kinds = ["pairs", "unmatched"];
let graph = null;
let latest = null;
let pageSize = 0;

/** A page costs the graph work, so only the first is read unasked, and only from a graph that is in memory. */
export function listIn({ name, idle, options, figures }) {
  if (name !== graph?.name) {
    latest = null;
    show({ rows: [], note: "Choose a list to read it." });
  }

  graph = { name, bipartite: options?.bipartite };
  setText(byId("list-unmatched"), options?.capacities ? "With room left" : "Unmatched");
  if (latest === null && !idle && figures?.matching > 0) {
    turn("pairs", 0);
  }
}

kinds.forEach(kind => byId(`list-${kind}`).addEventListener("click", () => turn(kind, 0)));
byId("list-previous").addEventListener("click", () => turn(latest.kind, Math.max(0, latest.skip - pageSize)));
byId("list-next").addEventListener("click", () => turn(latest.kind, latest.skip + pageSize));

async function turn(kind, skip) {
  const query = latest = { graph: graph.name, kind, skip };
  const page = await read("list", query).then(
    found => draw(skip, found), failure => ({ rows: [], note: explain(failure) }));
  if (query === latest) {
    show(page);
  }
}

function draw(skip, { pairs, vertices, count, size, revision }) {
  pageSize = size;
  const rows = [
    ...pairs.map(({ u, v, value }) =>
      [vertexButton(u, "left"), vertexButton(v, "right"), value === null ? "" : exact(value)]),
    ...vertices.map(({ id, side }) => [vertexButton(id, side), "", graph.bipartite ? side : ""]),
  ];
  const range = rows.length > 0 ? `${whole(skip + 1)} to ${whole(skip + rows.length)} of ${whole(count)}`
    : count > 0 ? `Only ${whole(count)}` : "None";
  return { rows, note: `${range} at revision ${whole(revision)}`, before: skip > 0, after: skip + size < count };
}

function show({ rows, note, before = false, after = false }) {
  byId("rows").replaceChildren(...rows.map(cells => html("li", {}, ...cells.map(cell => html("span", {}, cell)))));
  setText(byId("list-note"), note);
  byId("list-previous").disabled = !before;
  byId("list-next").disabled = !after;
  kinds.forEach(kind => byId(`list-${kind}`).setAttribute("aria-pressed", kind === latest?.kind));
}
