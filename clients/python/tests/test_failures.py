"""Servers that are killed, and connections that break or fall silent."""

import random
import time
from concurrent.futures import ThreadPoolExecutor

import grpc
import pytest
from servers import Relay, Server, until

import matching_grpc as mg
from matching_grpc import Batch, Client
from matching_grpc._protocol import pb


def churn(rng):
    batch = Batch()
    for _ in range(20):
        change = batch.insert_edge if rng.random() < 0.3 else batch.delete_edge
        change(str(rng.randrange(30)), str(rng.randrange(30)))
    return batch


def test_batches_apply_once_through_kill_9(tmp_path, graph):
    rng = random.Random(1)
    with Server(tmp_path) as server, Client(server.address) as client, ThreadPoolExecutor() as pool:
        client.create_graph(graph)
        with client.writer(graph) as writer, client.mirror(graph) as mirror, client.watch(graph) as watch:
            next(watch)
            watched = pool.submit(lambda: [next(watch) for _ in range(600)])
            sent = []
            for _ in range(2):
                sent += [writer.send(churn(rng)) for _ in range(250)]
                server.kill()
                restart = pool.submit(server.start)
                sent += [writer.send(churn(rng)) for _ in range(50)]
                restart.result()
            deltas = [delta.result() for delta in sent]
            assert [delta.revision for delta in deltas] == list(range(1, 601))
            assert [(d.revision, d.added) for d in watched.result()] == [(d.revision, d.added) for d in deltas]

            pairs = set()
            for delta in deltas:
                pairs = pairs - set(map(frozenset, delta.removed)) | set(map(frozenset, delta.added))
            stored = client.get_matching(graph)
            mirror.wait_for(600)
            assert pairs and pairs == {frozenset((pair.u, pair.v)) for pair in stored.pairs}
            assert pairs == set(map(frozenset, mirror.pairs()))
            assert stored.graph.figures.updates == 600 * 20

        with Client(server.address, retry_for=0.2) as hasty, hasty.writer(graph) as writer:
            server.kill()
            with pytest.raises(mg.UnavailableError, match="gave up after 0.2 s"):
                writer.apply(Batch())


def test_an_address_that_has_never_answered_fails_at_once_or_is_passed_over(server, dead_address):
    with Client(dead_address, retry_for=1e9) as client, pytest.raises(mg.UnavailableError, match=dead_address):
        client.list_graphs()
    with Client(f"{dead_address}, {server.address}", retry_for=0) as client:
        assert mg.solve([[1]], server=client).total == 1


def test_a_node_that_falls_silent_is_left_for_the_next(server, graph):
    with Relay(server) as relay, Client([relay.address, server.address]) as client:
        client.create_graph(graph)
        with client.writer(graph) as writer, client.mirror(graph) as mirror:
            writer.apply(Batch())
            relay.loses_answers = True
            assert writer.apply(Batch().insert_edge("a", "b")).revision == 2
            mirror.wait_for(2)
            assert mirror.mate_of("b") == "a" and client.get_graph(graph).figures.revision == 2


@pytest.mark.parametrize("others", [0, 1000])
def test_a_batch_whose_answer_was_lost_gets_its_delta_while_the_history_has_it(server, client, graph, others):
    client.create_graph(graph)
    with Relay(server) as relay, Client(relay.address) as relayed, relayed.writer(graph) as writer:
        writer.apply(Batch().insert_edge("a", "b"))
        relay.loses_answers = True
        lost = writer.send(Batch().offer())
        until(lambda: client.get_graph(graph).figures.revision == 2)
        with client.writer(graph) as other:
            for _ in range(others):
                other.send(Batch())
        relay.reset()
        if others:
            assert isinstance(lost.exception(), mg.DeltaLostError)
        else:
            assert len(lost.result().offers) == 1
        assert writer.apply(Batch()).revision == 3 + others


def test_a_stale_claim_that_was_resent_uses_up_its_number(server, graph):
    with Relay(server) as relay, Client(relay.address) as client, ThreadPoolExecutor() as pool:
        client.create_graph(graph)
        with client.writer(graph) as writer:
            writer.apply(Batch())
            relay.loses_requests = True
            claim = pool.submit(writer.try_claim, Batch().pin("never", "paired", if_paired=True))
            until(lambda: b"paired" in relay.lost)
            relay.reset()
            assert claim.result() is None
            assert writer.apply(Batch()).revision == 3


def test_a_refusal_that_overtakes_earlier_answers_is_not_blamed_on_their_batches():
    def stream_updates(requests, context):
        """Refuses batch 3, and the first time drops the answers before it."""
        calls.append(context)
        for index, request in enumerate(map(pb.StreamUpdatesRequest.FromString, requests)):
            if request.sequence == 3:
                detail = pb.ErrorDetail(reason=pb.ERROR_REASON_BAD_UPDATE, batch_index=index)
                context.set_trailing_metadata([("matching-error-bin", detail.SerializeToString())])
                context.abort(grpc.StatusCode.INVALID_ARGUMENT, "bad")
            if len(calls) > 1:
                answer = pb.StreamUpdatesResponse(sequence=request.sequence, delta={"revision": request.sequence})
                yield answer.SerializeToString()

    calls = []
    handlers = {
        "GetGraph": grpc.unary_unary_rpc_method_handler(lambda *_: b""),
        "StreamUpdates": grpc.stream_stream_rpc_method_handler(stream_updates),
    }
    service = grpc.method_handlers_generic_handler("matching.v1.MatchingService", handlers)
    stub = grpc.server(ThreadPoolExecutor(), [service])
    port = stub.add_insecure_port("127.0.0.1:0")
    stub.start()
    try:
        with Client(f"127.0.0.1:{port}") as client:
            writer = client.writer("g")
            sent = [writer.send(Batch()) for _ in range(3)]
            assert [delta.result().revision for delta in sent[:2]] == [1, 2]
            assert type(sent[2].exception()) is mg.RefusedError
    finally:
        stub.stop(0).wait()


def test_claims_and_batches_apply_once_while_connections_keep_breaking(server, graph):
    rng = random.Random(2)
    with Relay(server) as relay, Client(relay.address) as client, ThreadPoolExecutor(4) as pool:
        client.create_graph(graph, mg.Options(bipartite=True))
        with client.writer(graph) as writer:

            def race(n):
                writer.apply(Batch().insert_edge(f"a{n // 3}", f"b{n // 3}"))
                return writer.try_claim(Batch().pin(f"a{n // 3}", f"b{n // 3}", if_paired=True))

            claims = [pool.submit(race, n) for n in range(120)]
            for claim in claims[::6]:
                claim.result()
                time.sleep(rng.random() / 100)
                relay.reset()
            assert sum(claim.result() is not None for claim in claims) == 40
        figures = client.get_graph(graph).figures
        assert (figures.updates, figures.pins) == (120 + 40, 40)
