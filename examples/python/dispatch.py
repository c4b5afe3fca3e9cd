"""Dispatch by distance with two services that write to one graph. Usage: dispatch.py [HOST:PORT]

The rider service adds and cancels riders. The driver service moves drivers, and offers each the rider that it is paired
with. Neither waits for the other, so each acts on news that may be old, and the server's rules keep that safe.
"""

import math
import random
import sys
import time
import uuid
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor

import grpc
from matching.v1 import matching_pb2 as pb
from matching.v1.matching_pb2_grpc import MatchingServiceStub

Place = tuple[float, float]
REACH_KM = 4.0
ROUNDS = 40
RETRY_SECONDS = 120
# After these a batch may or may not have been applied. Its number makes it safe to send again.
RETRIED = (grpc.StatusCode.UNAVAILABLE, grpc.StatusCode.DEADLINE_EXCEEDED)


def pause_or_raise(error: grpc.RpcError, since: float) -> None:
    waited = time.monotonic() - since
    if error.code() not in RETRIED or waited > RETRY_SECONDS:
        raise error
    time.sleep(min(0.05 + waited, 1))


def reason(error: grpc.RpcError) -> int:
    trailers = dict(error.trailing_metadata() or ())
    return int(pb.ErrorDetail.FromString(trailers.get("matching-error-bin", b"")).reason)


class Writer:
    """Applies each batch exactly once."""

    def __init__(self, stub: MatchingServiceStub, graph: pb.Graph) -> None:
        self.stub, self.graph, self.id, self.applied = stub, graph, str(uuid.uuid4()), 0

    def apply(self, updates: Iterable[pb.Update]) -> pb.Delta | None:
        """Returns None if the batch holds a stale claim. Nothing of it is applied then, and its number is unused."""
        request = pb.ApplyUpdatesRequest(
            graph=self.graph.name,
            incarnation=self.graph.incarnation,
            writer_id=self.id,
            sequence=self.applied + 1,
            batch=pb.Batch(updates=updates),
        )
        since = time.monotonic()
        while True:
            try:
                delta: pb.Delta = self.stub.ApplyUpdates(request, timeout=10).delta
                self.applied += 1
                return delta
            except grpc.RpcError as error:
                if reason(error) == pb.ERROR_REASON_STALE_CLAIM:
                    return None
                pause_or_raise(error, since)


class Follower:
    """Holds the pairs of one revision, and resumes its watch from there."""

    def __init__(self, stub: MatchingServiceStub, graph: pb.Graph) -> None:
        self.stub, self.name = stub, graph.name
        self.position = pb.Position(incarnation=graph.incarnation, revision=0)
        self.pairs: set[tuple[str, str]] = set()

    def reach(self, revision: int) -> None:
        since = time.monotonic()
        while self.position.revision < revision:
            watch = self.stub.WatchMatching(pb.WatchMatchingRequest(graph=self.name, after=self.position), timeout=10)
            try:
                parts = []  # A large delta or snapshot comes in parts, and counts only when it is whole.
                for event in watch:
                    parts.append(event)
                    if not (event.delta.more or event.snapshot.more):
                        self.take(parts)
                        parts = []
                    if self.position.revision >= revision:
                        break
            except grpc.RpcError as error:
                pause_or_raise(error, since)
            finally:
                watch.cancel()

    def take(self, parts: list[pb.WatchMatchingResponse]) -> None:
        if parts[0].HasField("snapshot"):
            graph = parts[0].snapshot.graph
            self.pairs = {(pair.u, pair.v) for part in parts for pair in part.snapshot.pairs}
            self.position = pb.Position(incarnation=graph.incarnation, revision=graph.figures.revision)
        else:
            self.pairs -= {(pair.u, pair.v) for part in parts for pair in part.delta.changes.removed}
            self.pairs |= {(pair.u, pair.v) for part in parts for pair in part.delta.changes.added}
            self.position.revision = parts[0].delta.revision


def rider(name: str) -> pb.Vertex:
    return pb.Vertex(id=name, side=pb.SIDE_LEFT)


def driver(name: str) -> pb.Vertex:
    return pb.Vertex(id=name, side=pb.SIDE_RIGHT)


def is_at(vertex: pb.Vertex, place: Place, others: dict[str, Place]) -> pb.Update:
    """Replaces all edges of a vertex. Those to someone who has left meanwhile are ignored."""
    distances = ((other, math.dist(place, there)) for other, there in others.copy().items())
    near = [pb.Neighbour(id=other, value=km) for other, km in distances if km <= REACH_KM]
    return pb.Update(set_edges=pb.VertexEdges(vertex=vertex, neighbours=near))


def somewhere(rng: random.Random) -> Place:
    return 10 * rng.random(), 10 * rng.random()


def serve_riders(writer: Writer, riders: dict[str, Place], drivers: dict[str, Place]) -> set[str]:
    """Returns those who cancelled. They stay in `riders`, as news does that has not reached the other service."""
    rng, cancelled = random.Random(1), set()
    for number in range(3 * ROUNDS):
        name = f"rider {number}"
        riders[name] = somewhere(rng)
        updates = [pb.Update(add_vertex=rider(name)), is_at(rider(name), riders[name], drivers)]
        if number % 4 == 3:
            cancelled.add(leaving := f"rider {number - 2}")
            updates.append(pb.Update(remove_vertex=rider(leaving)))
        writer.apply(updates)
    return cancelled


def serve_drivers(writer: Writer, follower: Follower, riders: dict[str, Place], drivers: dict[str, Place]) -> list[str]:
    """Returns the riders who were picked up."""
    rng, rides = random.Random(2), []
    for _ in range(ROUNDS):
        moved = []
        for name in (f"driver {number}" for number in rng.sample(range(30), 5)):
            drivers[name] = somewhere(rng)
            moved += [pb.Update(add_vertex=driver(name)), is_at(driver(name), drivers[name], riders)]
        delta = writer.apply(moved)
        assert delta is not None
        follower.reach(delta.revision)

        for u, v in sorted(follower.pairs)[:2]:
            # The pin holds the pair while the driver decides. If it is no pair any more, there is no offer.
            if writer.apply([pb.Update(pin=pb.Pin(u=u, v=v, if_paired=True))]) is None:
                continue
            if rng.random() < 0.8:
                writer.apply([pb.Update(remove_vertex=rider(u)), pb.Update(remove_vertex=driver(v))])
                rides.append(u)
            else:
                writer.apply([pb.Update(delete_edge=pb.Edge(u=u, v=v))])
    return rides


def main(address: str) -> None:
    stub = MatchingServiceStub(grpc.insecure_channel(address, [("grpc.max_reconnect_backoff_ms", 1000)]))
    options = pb.GraphOptions(
        bipartite=True, objective=pb.OBJECTIVE_COST, decimals=3, stickiness=0.2, declared_vertices=True
    )
    graph = stub.CreateGraph(pb.CreateGraphRequest(graph=f"dispatch-{uuid.uuid4()}", options=options), timeout=60).graph
    try:
        if graph.options.objective != options.objective:
            sys.exit("the server is too old for values")

        riders: dict[str, Place] = {}
        drivers: dict[str, Place] = {}
        follower = Follower(stub, graph)
        writers = Writer(stub, graph), Writer(stub, graph)
        with ThreadPoolExecutor() as pool:
            rider_service = pool.submit(serve_riders, writers[0], riders, drivers)
            driver_service = pool.submit(serve_drivers, writers[1], follower, riders, drivers)
        cancelled, rides = rider_service.result(), driver_service.result()

        batches = sum(writer.applied for writer in writers)
        follower.reach(batches)
        [served] = stub.GetMatching(pb.GetMatchingRequest(graph=graph.name), wait_for_ready=True, timeout=60)
    finally:
        stub.DeleteGraph(pb.DeleteGraphRequest(graph=graph.name), wait_for_ready=True, timeout=60)

    figures = served.graph.figures
    if figures.revision != batches or follower.pairs != {(pair.u, pair.v) for pair in served.pairs}:
        sys.exit("a batch or a delta was lost, or taken twice")
    if not rides or len(set(rides)) < len(rides) or any(pair.u in {*cancelled, *rides} for pair in served.pairs):
        sys.exit("a rider who had left came back")
    print(f"{len(rides)} rides, none given twice. {figures.matching} more pairs are {figures.total} km apart in all.")


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "localhost:5050")
