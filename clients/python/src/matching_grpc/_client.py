"""Talks to a server or a cluster."""

import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from ._batch import Batch, encode_batch, vertex_message
from ._delta import Delta
from ._errors import GraphNotFoundError, LimitError
from ._mirror import Mirror, Replica
from ._options import Options, dropped_options, encode_options
from ._protocol import pb
from ._reading import read
from ._records import Allocation, Explanation, Graph, Matching, Position, Side
from ._transport import lone
from ._transport.node import Node
from ._transport.nodes import Nodes, Retry
from ._transport.writing import WriterSession
from ._watch import Watch
from ._writer import Writer

_GRAPHS_PER_PAGE = 200


class Client:
    """Talks to a server or a cluster. One client serves any number of graphs and threads.

    While the server is away, every call tries again over all addresses for `retry_for` seconds. Only if no address has
    ever answered does it fail at once.
    """

    def __init__(
        self,
        address: str | Iterable[str] = "127.0.0.1:5050",
        *,
        token: str | None = None,
        ca_cert: str | os.PathLike[str] | None = None,
        retry_for: float = 120,
        max_batches_in_flight: int = 128,
    ) -> None:
        """Connects at the first call.

        `address` is HOST:PORT or a URL with http or https, or several for the nodes of one cluster. `ca_cert` is a PEM
        file of the authorities to trust for https. `max_batches_in_flight` bounds each writer's unanswered batches.
        """
        addresses = address.split(",") if isinstance(address, str) else list(address)
        if not addresses:
            raise ValueError("a client needs at least one address")
        if not retry_for >= 0 or max_batches_in_flight < 1:
            raise ValueError("retry_for must be at least 0, and max_batches_in_flight at least 1")
        if token and not all("!" <= character <= "~" for character in token):
            raise ValueError("a token may hold only visible ASCII characters")
        if ca_cert is not None and not all(each.strip().lower().startswith("https://") for each in addresses):
            raise ValueError("ca_cert needs addresses that start with https://")
        roots = None if ca_cert is None else Path(ca_cert).read_bytes()
        if roots is not None and b"-----BEGIN CERTIFICATE-----" not in roots:
            raise ValueError(f"{ca_cert} holds no PEM certificate")
        self._nodes = Nodes([Node(each.strip(), token, roots) for each in addresses], retry_for)
        self._max_batches_in_flight = max_batches_in_flight

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def create_graph(self, graph: str, options: Options = Options()) -> Graph:
        """Creates a graph, unless it exists with the same options. Other options raise GraphExistsError."""
        request = pb.CreateGraphRequest(graph=graph, options=encode_options(options), allow_existing=True)

        def attempt(retry: Retry) -> tuple[pb.Graph, bool]:
            answer = retry.ask("CreateGraph", request.SerializeToString(), pb.CreateGraphResponse)

            # An attempt whose answer was lost may have created it.
            return answer.graph, answer.created or (retry.failures > 0 and answer.graph.figures.revision == 0)

        found, created = self._nodes.repeat(attempt)
        if too_old := dropped_options(request.options, found.options):
            if created:
                self._delete(found)
            raise too_old
        return read(Graph, found)

    def build_graph(self, graph: str, options: Options, batches: Iterable[Batch]) -> Graph:
        """Creates a graph from any number of batches, and solves it once. It appears whole or not at all."""
        return read(Graph, lone.build(self._nodes, graph, encode_options(options), list(map(encode_batch, batches))))

    def get_graph(self, graph: str) -> Graph:
        """A graph's options and figures."""
        return read(Graph, self._find(graph))

    def list_graphs(self) -> list[Graph]:
        """All graphs, in the order of their names."""
        graphs: list[Graph] = []
        request = pb.ListGraphsRequest(page_size=_GRAPHS_PER_PAGE)
        while True:
            page = self._nodes.ask("ListGraphs", request, pb.ListGraphsResponse)
            graphs += (read(Graph, graph) for graph in page.graphs)
            request.page_token = page.next_page_token
            if not request.page_token:
                return graphs

    def delete_graph(self, graph: str) -> None:
        """Deletes a graph and all that is stored of it."""
        self._delete(self._find(graph, without_loading=True))

    def writer(self, graph: str) -> Writer:
        """Opens a writer to a graph that exists. Keep it for many batches, and close it."""
        return Writer(WriterSession(self._nodes, self._find(graph), self._max_batches_in_flight))

    def watch(self, graph: str, *, after: Position | None = None) -> Watch:
        """Follows a graph from a snapshot, or from a delta's `position`. It starts when it is first read."""
        self._nodes.check_open()
        return Watch(self._nodes, graph, after)

    def mirror(self, graph: str) -> Mirror:
        """Starts a live copy of a graph's pairs, and returns it once it holds the current ones."""
        return Mirror(Replica(self.watch(graph)))

    def preview(self, graph: str, batch: Batch) -> Delta:
        """The delta that a batch would have, with a `token`. Nothing is stored, and the pairs stay."""
        request = pb.StreamUpdatesRequest(graph=graph, incarnation=self._find(graph).incarnation, preview=True)
        return lone.send_alone(self._nodes, request, encode_batch(batch))

    def apply_previewed(self, graph: str, batch: Batch, token: str) -> Delta:
        """Applies a batch once, with exactly the delta of its preview. Raises StaleError if the graph has moved on."""
        if not token:
            raise ValueError("the token is empty; only the delta of a preview has one")
        incarnation = self._find(graph).incarnation
        request = pb.StreamUpdatesRequest(graph=graph, incarnation=incarnation, preview_token=token, sequence=1)
        return lone.send_alone(self._nodes, request, encode_batch(batch))

    def get_mates(self, graph: str, ids: Iterable[str], *, side: Side | None = None) -> dict[str, list[str]]:
        """The mates of up to 2,000 vertices of one side, all at one revision."""
        if isinstance(ids, str):
            raise TypeError(f"ids takes a list of strings, such as [{ids!r}]")
        request = pb.GetMatesRequest(graph=graph, vertices=[vertex_message(id, side) for id in ids])
        mates = self._nodes.ask("GetMates", request, pb.GetMatesResponse).mates
        if any(mate.cut for mate in mates):
            raise LimitError("the mates do not fit one response; ask for fewer vertices, or use get_matching")

        # An older server knows one mate for each vertex, and no list.
        lists = (list(mate.ids) or ([mate.id] if mate.id else []) for mate in mates)
        return {vertex.id: ids for vertex, ids in zip(request.vertices, lists)}

    def get_matching(self, graph: str) -> Matching:
        """All pairs of one revision with their values, and the pins and open offers among them."""
        request = pb.GetMatchingRequest(graph=graph)
        return read(Matching, self._nodes.ask("GetMatching", request, pb.GetMatchingResponse))

    def get_allocation(self, graph: str) -> Allocation:
        """What `get_matching` gives, and every vertex with its rules, the pools and the conflicts."""
        request = pb.GetAllocationRequest(graph=graph)
        return read(Allocation, self._nodes.ask("GetAllocation", request, pb.GetAllocationResponse))

    def explain(self, graph: str, id: str, *, side: Side | None = None, max_ids: int = 100) -> Explanation:
        """Says why a vertex has no mate, or fewer than it may. Each list has up to `max_ids` ids."""
        request = pb.ExplainRequest(graph=graph, vertex=vertex_message(id, side), max_ids=max_ids)
        return read(Explanation, self._nodes.ask("Explain", request, pb.ExplainResponse))

    def close(self) -> None:
        """Ends all calls, watches and mirrors. Close the writers first, or their batches may be lost."""
        self._nodes.close()

    def _find(self, graph: str, without_loading: bool = False) -> pb.Graph:
        request = pb.GetGraphRequest(graph=graph, without_loading=without_loading)
        return self._nodes.ask("GetGraph", request, pb.GetGraphResponse).graph

    def _delete(self, graph: pb.Graph) -> None:
        """With its incarnation, a repeated call cannot delete a later graph of the same name."""
        request = pb.DeleteGraphRequest(graph=graph.name, incarnation=graph.incarnation)

        # An attempt whose answer was lost may have deleted it.
        with suppress(GraphNotFoundError):
            self._nodes.ask("DeleteGraph", request, pb.DeleteGraphResponse)
