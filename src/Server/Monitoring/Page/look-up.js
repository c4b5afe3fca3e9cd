import { byId, html } from "./dom.js";
import { whole } from "./format.js";
import { explain, read } from "./server.js";

const answer = byId("mate");
let graph = null;
let latest = null;

export function lookUpIn(name) {
  if (name !== graph) {
    graph = name;
    latest = null;
    answer.replaceChildren();
  }
}

/** An id that explains its vertex when it is clicked. */
export function vertexButton(id, side) {
  const button = html("button", { type: "button", class: "vertex", title: id }, html("bdi", {}, id));
  button.addEventListener("click", () => {
    byId("vertex").value = id;
    byId("side").value = side;
    lookUp(id, side);
  });
  return button;
}

byId("look-up").addEventListener("submit", event => {
  event.preventDefault();
  lookUp(byId("vertex").value, byId("side").value);
});

async function lookUp(id, side) {
  const query = latest = { graph, id, side };
  const nodes = await read("explain", query).then(
    why => draw(query, why), failure => [html("p", {}, explain(failure))]);
  if (query === latest) {
    answer.replaceChildren(...nodes);
  }
}

const draw = ({ id, side }, { reason, sentence, lists, revision }) => [
  html("p", { class: `why ${reason}` }, html("bdi", {}, id), ` ${sentence}`),
  ...lists.map(({ title, ids, count, sameSide }) => html(
    "section", {},
    html("h3", {}, title),
    ...ids.map(other => vertexButton(other, (side === "left") === sameSide ? "left" : "right")),
    count > ids.length ? html("span", {}, `and ${whole(count - ids.length)} more`) : "")),
  html("small", {}, `At revision ${whole(revision)}`),
];
