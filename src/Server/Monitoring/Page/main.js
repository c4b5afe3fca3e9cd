import { byId, setText } from "./dom.js";
import { listStart, onPageTurn, showList } from "./graph-list.js";
import { showGraph } from "./graph-view.js";
import { listIn } from "./listing.js";
import { lookUpIn } from "./look-up.js";
import { explain, read, Refusal, token } from "./server.js";

const pauseMilliseconds = 1000;
let timer;
let round = 0;

const selectedGraph = () => new URLSearchParams(location.hash.slice(1)).get("graph");

/** One round at a time: the next is due only after this one ends, and a hidden tab asks for nothing. */
async function refresh() {
  clearTimeout(timer);
  const mine = ++round;
  const draw = await load().catch(failure => () => showFailure(failure));
  if (mine === round) {
    draw();
    if (!document.hidden && byId("sign-in").hidden) {
      timer = setTimeout(refresh, pauseMilliseconds);
    }
  }
}

/** Reads from the server, and returns the step that shows what it read. */
async function load() {
  const page = await read("graphs", { after: listStart() });
  const name = selectedGraph() ?? page.graphs[0]?.name;
  const graph = name === undefined ? null : await read("graph", { name }).catch(failure => failure);
  return () => {
    // The list was read a moment earlier, and must not contradict the headline.
    page.graphs = page.graphs.map(listed => (listed.name === name && graph.figures ? graph : listed));
    showList(page, name);
    byId("navigation").hidden = graph === null;
    byId("sign-out").hidden = token.get() === null;
    if (graph instanceof Error) {
      showFailure(graph);
      return;
    }

    showState("Live", "");
    showView(graph === null ? "empty" : "graph");
    if (graph !== null) {
      // Pins the first graph, which a new one could otherwise displace.
      if (selectedGraph() === null) {
        history.replaceState(null, "", `#${new URLSearchParams({ graph: name })}`);
      }
      document.title = `${name} · MatchingGrpc`;
      showGraph(graph);
      lookUpIn(name);
      listIn(graph);
    }
  };
}

function showFailure(failure) {
  if (failure.status === 401) {
    byId("refusal").hidden = token.get() === null;
    token.forget();
    byId("navigation").hidden = byId("sign-out").hidden = true;
    showState("Locked", "");
    showView("sign-in");
    byId("token").focus();
    return;
  }

  showState(failure instanceof Refusal ? "Live" : "Offline", explain(failure));
  if (failure.status === 404 || byId("name").textContent !== selectedGraph()) {
    showView(null);
  }
}

function showState(connection, problem) {
  setText(byId("connection"), connection);
  byId("connection").className = connection.toLowerCase();
  setText(byId("problem"), problem);
  byId("problem").hidden = !problem;
  byId("graph").classList.toggle("stale", Boolean(problem));
}

function showView(view) {
  ["sign-in", "empty", "graph"].forEach(id => (byId(id).hidden = id !== view));
}

byId("sign-in").addEventListener("submit", event => {
  event.preventDefault();
  token.set(byId("token").value.trim());
  byId("token").value = "";
  refresh();
});
byId("sign-out").addEventListener("click", () => {
  token.forget();
  location.reload();
});
document.addEventListener("visibilitychange", () => document.hidden || refresh());
addEventListener("hashchange", refresh);
onPageTurn(refresh);
refresh();
