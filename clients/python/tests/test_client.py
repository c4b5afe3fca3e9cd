"""The blocking client against a server that stays up."""

import dataclasses
import pickle
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import pytest

import matching_grpc as mg
from matching_grpc import Batch, Options, Space

COST = Options(bipartite=True, objective="cost")


def test_a_graph_is_created_listed_and_deleted(client, graph):
    options = Options(bipartite=True, objective="pairs-then-value", decimals=2, gap=0, space=Space(), clock="batches")
    created = client.create_graph(graph, options)
    assert created.options == options and created.figures.revision == 0
    assert client.create_graph(graph, created.options).incarnation == created.incarnation
    with pytest.raises(mg.GraphExistsError):
        client.create_graph(graph, dataclasses.replace(options, decimals=3))
    assert graph in [each.name for each in client.list_graphs()]
    client.delete_graph(graph)
    for call in (client.get_graph, client.delete_graph, client.writer, client.mirror, lambda g: next(client.watch(g))):
        with pytest.raises(mg.GraphNotFoundError):
            call(graph)


def test_the_list_of_graphs_has_all_pages(client, graph, monkeypatch):
    monkeypatch.setattr("matching_grpc._client._GRAPHS_PER_PAGE", 2)
    names = [client.create_graph(f"{graph}-{n}").name for n in range(5)]
    assert [each.name for each in client.list_graphs() if each.name.startswith(graph)] == names


def test_deltas_and_reads_tell_the_same(client, graph):
    client.create_graph(graph, dataclasses.replace(COST, left_minimum=1, right_capacity=2))
    batch = Batch(list_ignored=True).set_pool("vans", 2).set_vertex("car", side="right", pool="vans")
    batch.set_value("ann", "car", 0.1).set_value("bo", "car", 0.2).set_value("cy", "car", 5).unpin("cy", "car")
    with client.writer(graph) as writer, client.mirror(graph) as mirror:
        delta = writer.apply(batch.forbid("cy", "bus"))
        assert sorted(delta.added) == [("ann", "car"), ("bo", "car")] and delta.removed == ()
        assert (delta.exact_total, delta.missing, delta.ignored_updates) == (Decimal("0.3"), 1, (5,))
        mirror.wait_for(delta.revision)
        assert (mirror.total, mirror.missing, mirror.matching, mirror.upper_bound) == (0.3, 1, 2, 2)
        assert mirror.mates_of("car", side="right") == ["ann", "bo"] and mirror.mate_of("car") is None
        with pytest.raises(TimeoutError):
            mirror.wait_for(99, timeout=0.01)
    assert client.get_mates(graph, ["ann", "cy"]) == {"ann": ["car"], "cy": []}
    assert mg.Pair(u="bo", v="car", value=0.2) in client.get_matching(graph).pairs
    allocation = client.get_allocation(graph)
    assert allocation.pools == (mg.PoolState(pool="vans", capacity=2, mates=2, members=1),)
    assert allocation.forbidden == (mg.Pair(u="cy", v="bus", value=None),)
    short = [state.vertex for state in allocation.vertices if state.mates < state.minimum]
    assert short == [mg.Vertex(id="cy", side="left")]
    why = client.explain(graph, "cy")
    assert (why.reason, why.competitors[0], why.forbidden) == ("outnumbered", "cy", ("bus",))


def test_a_refusal_names_its_update_and_ends_the_writer(client, graph):
    client.create_graph(graph, COST)
    writer = client.writer(graph)
    before = [writer.send(Batch().set_value(f"a{n}", "b", n)) for n in range(30)]
    refused = writer.send(Batch().set_value("x", "y", 1).insert_edge("ann", "car"))
    with pytest.raises(mg.AbortedError):
        writer.apply(Batch().set_value("p", "q", 1))
    error = pickle.loads(pickle.dumps(refused.exception()))
    assert (type(error), error.reason, error.update_index) == (mg.RefusedError, "bad_update", 1)
    assert error.update == 'insert_edge { u: "ann" v: "car" }' and error.update in str(error)
    assert [delta.result().revision for delta in before] == list(range(1, 31))
    assert client.get_graph(graph).figures.revision == 30
    with pytest.raises(mg.RefusedError):
        writer.close()


def test_closing_repeats_no_refusal_that_apply_has_raised(client, graph):
    client.create_graph(graph)
    with client.writer(graph) as writer, pytest.raises(mg.LimitError, match="max-id-bytes"):
        writer.apply(Batch().insert_edge("a", "b" * 2000))


@pytest.mark.parametrize("has_written", [False, True])
def test_a_writer_does_not_write_to_a_later_graph_of_the_same_name(client, graph, has_written):
    client.create_graph(graph)
    with client.writer(graph) as writer, client.mirror(graph) as mirror:
        if has_written:
            writer.apply(Batch())
        client.delete_graph(graph)
        client.create_graph(graph)
        with pytest.raises(mg.GraphNotFoundError):
            writer.apply(Batch())
        with pytest.raises(mg.GraphNotFoundError):
            mirror.wait_for(2)


def test_threads_share_a_writer_and_of_their_claims_one_wins(server, graph):
    with mg.Client(server.address, max_batches_in_flight=3) as client:
        client.create_graph(graph, COST)
        with client.writer(graph) as writer, ThreadPoolExecutor(6) as pool:
            list(pool.map(lambda n: writer.apply(Batch().set_value(f"a{n}", f"b{n}", 1)), range(10)))
            claims = [Batch().pin(f"a{n // 4}", f"b{n // 4}", if_paired=True) for n in range(40)]
            won = [delta.revision for delta in pool.map(writer.try_claim, claims) if delta]
        assert sorted(won) == list(range(11, 21)) and len(client.get_matching(graph).pins) == 10


def test_a_preview_changes_nothing_and_its_token_holds_once(client, graph):
    client.build_graph(graph, COST, [Batch().set_value("ann", "car", 2), Batch().set_value("bo", "car", 3)])
    batch = Batch().remove_vertex("ann")
    preview = client.preview(graph, batch)
    assert preview.added == (("bo", "car"),) and client.get_graph(graph).figures.revision == 1
    assert client.apply_previewed(graph, batch, preview.token).added == preview.added
    with pytest.raises(mg.StaleError):
        client.apply_previewed(graph, batch, preview.token)
    with pytest.raises(mg.RefusedError, match="pin { u: "):
        client.preview(graph, Batch().pin("no", "edge"))


def test_a_refused_build_names_its_batch_and_leaves_no_graph(client, graph):
    with pytest.raises(mg.RefusedError) as caught:
        client.build_graph(graph, COST, [Batch(), Batch().set_value("a", "b", 1).insert_edge("c", "d"), Batch()])
    assert (caught.value.batch_index, caught.value.update) == (1, 'insert_edge { u: "c" v: "d" }')
    with pytest.raises(mg.GraphNotFoundError):
        client.get_graph(graph)


def test_places_time_and_offers(client, graph):
    client.create_graph(graph, dataclasses.replace(COST, space=Space(dimensions=1, reach=2), clock="batches"))
    batch = Batch(time=1).place("far", [99], ttl=5)
    for n in range(3):
        batch.place(f"rider {n}", [10 * n], needs=["van"]).place(f"car {n}", [10 * n + 1], side="right", tags=["van"])
    with client.writer(graph) as writer, client.mirror(graph) as early:
        assert writer.apply(batch).total == 3
        assert client.explain(graph, "far").nearest == mg.Neighbour(id="car 2", value=78)
        first, second, third = offers = writer.offer(ttl=10)
        with client.mirror(graph) as late:
            assert late.offers() == list(client.get_matching(graph).offers) == list(offers)
        assert writer.accept(first) and not writer.accept(first.number)
        assert writer.decline(second, forbid_for=100)
        early.wait_for(client.get_graph(graph).figures.revision)
        assert early.offers() == [third] and third.deadline == 11
        delta = writer.apply(Batch(time=11))
        assert delta.ended_offers == (mg.EndedOffer(offer=third, cause="expired"),)
        assert (delta.time, delta.settled, delta.expired) == (11, True, (mg.Vertex(id="far", side="left"),))


def test_a_watch_resumes_or_starts_anew(client, graph):
    client.create_graph(graph)
    with client.writer(graph) as writer:
        position = writer.apply(Batch().insert_edge("a", "b")).position
        writer.apply(Batch().delete_edge("a", "b").insert_edge("c", "d"))
        with client.watch(graph, after=position) as watch:
            delta = next(watch)
            assert (delta.revision, delta.is_snapshot, len(delta.removed)) == (2, False, 1)
        assert list(watch) == []
        for _ in range(1000):
            writer.send(Batch())
    with client.watch(graph, after=position) as watch:
        snapshot = next(watch)
    assert (snapshot.snapshot_cause, snapshot.revision, sorted(*snapshot.added)) == ("fell_behind", 1002, ["c", "d"])


def test_large_deltas_and_snapshots_come_whole(client, graph):
    pairs = {(f"{n}".ljust(1000, "u"), f"{n}".ljust(1000, "v")) for n in range(2500)}
    batch = Batch()
    for pair in pairs:
        batch.insert_edge(*pair)
    client.create_graph(graph, Options(bipartite=True))
    assert set(client.preview(graph, batch).added) == pairs
    with client.writer(graph) as writer, client.mirror(graph) as early:
        assert set(writer.apply(batch).added) == pairs
        early.wait_for(1)
        with client.mirror(graph) as late:
            assert set(early.pairs()) == set(late.pairs()) == pairs
    assert {(pair.u, pair.v) for pair in client.get_matching(graph).pairs} == pairs


def test_closing_the_client_ends_what_it_has_opened(client, graph):
    client.create_graph(graph)
    writer, mirror, watch = client.writer(graph), client.mirror(graph), client.watch(graph)
    writer.apply(Batch())
    next(watch)
    with ThreadPoolExecutor() as pool:
        watched, waited = pool.submit(list, watch), pool.submit(mirror.wait_for, 9)
        client.close()
        assert watched.result() == [] and isinstance(waited.exception(), mg.ClosedError)
    for call in (lambda: writer.apply(Batch()), mirror.pairs, client.list_graphs):
        with pytest.raises(mg.ClosedError):
            call()
    writer.close()
