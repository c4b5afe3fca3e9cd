"""Against the released servers, which drop the fields that they do not know."""

import os
from pathlib import Path

import pytest
from servers import Server

from matching_grpc import Batch, Client, Options, ServerTooOldError, Space, solve


@pytest.fixture(scope="module", params=["aa52cb5", "1a8dfdd"])
def old(request, tmp_path_factory):
    if not os.environ.get("MATCHING_TESTS_RELEASES"):
        pytest.skip("This test needs the released tools in MATCHING_TESTS_RELEASES.")
    tool = "dotnet", str(Path(os.environ["MATCHING_TESTS_RELEASES"], request.param, "tool", "matching.dll"))
    with Server(tmp_path_factory.mktemp("old"), tool=tool) as server, Client(server.address) as client:
        yield client


def test_what_it_knows_works(old, graph):
    old.create_graph(graph, Options(bipartite=True, gap=0))
    with old.writer(graph) as writer, old.mirror(graph) as mirror:
        mirror.wait_for(writer.apply(Batch().insert_edge("a", "b")).revision)
        assert mirror.pairs() == [("a", "b")]
    assert old.get_mates(graph, ["b", "c"], side="right") == {"b": ["a"], "c": []}


def test_an_unknown_option_leaves_no_graph(old, graph):
    with pytest.raises(ServerTooOldError, match="options space, clock"):
        old.create_graph(graph, Options(space=Space(), clock="server"))
    assert graph not in [each.name for each in old.list_graphs()]


def test_nothing_that_it_does_not_know_is_applied(old, graph):
    old.create_graph(graph)
    with pytest.raises(ServerTooOldError, match="previews"):
        old.preview(graph, Batch().insert_edge("a", "b"))
    with old.writer(graph) as writer, pytest.raises(ServerTooOldError, match="kind of update.*forbid"):
        writer.apply(Batch().insert_edge("a", "b").forbid("a", "b"))
    with pytest.raises(ServerTooOldError, match="GetAllocation"):
        old.get_allocation(graph)
    with pytest.raises(ServerTooOldError, match="BuildGraph"):
        solve([[1] * 300] * 300, server=old)
    assert old.get_graph(graph).figures.revision == 0
