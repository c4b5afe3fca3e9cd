import { byId, html, setText } from "./dom.js";
import { compact, count } from "./format.js";

const list = byId("graphs");
const starts = [""];
let lastName = "";

/** The name after which the shown part of the list starts. */
export const listStart = () => starts.at(-1);

export function onPageTurn(refresh) {
  const turn = (id, move) => byId(id).addEventListener("click", () => {
    byId("next-page").hidden = byId("previous-page").hidden = true;
    move();
    refresh();
  });
  turn("next-page", () => starts.push(lastName));
  turn("previous-page", () => starts.pop());
}

export function showList(page, selected) {
  lastName = page.graphs.at(-1)?.name;
  byId("next-page").hidden = !page.more;
  byId("previous-page").hidden = starts.length === 1;

  // Links are kept while the names are the same, or a refresh would take the focus and swallow clicks.
  const shown = [...list.querySelectorAll("bdi")].map(name => name.textContent);
  if (shown.length !== page.graphs.length || page.graphs.some(({ name }, index) => name !== shown[index])) {
    list.replaceChildren(...page.graphs.map(({ name }) => html("li", {}, link(name))));
  }

  list.querySelectorAll("a").forEach((entry, index) => {
    const { name, figures, damage } = page.graphs[index];
    entry.setAttribute("aria-current", name === selected);
    setText(entry.lastChild, damage ? "Damaged"
      : figures ? `${count(figures.matching, "pair")} · ${edges(figures)}` : "No figures");
  });
}

const edges = figures => (figures.edges === 1 ? "1 edge" : `${compact(figures.edges)} edges`);

const link = name => html(
  "a", { href: `#${new URLSearchParams({ graph: name })}`, title: name }, html("bdi", {}, name), html("small", {}));
