"""The asyncio client."""

import asyncio
import inspect
import threading

import pytest
from servers import Server, until

import matching_grpc as mg
from matching_grpc import AsyncClient, Batch, Options


@pytest.mark.parametrize("name", ["Client", "Writer", "Mirror", "Watch"])
def test_it_has_the_methods_and_arguments_of_the_blocking_one(name):
    def surface(kind):
        members = inspect.getmembers(kind, inspect.isfunction)
        return {key: inspect.signature(member).parameters for key, member in members if not key.startswith("_")}

    assert surface(getattr(mg, f"Async{name}")) == surface(getattr(mg, name))
    assert inspect.signature(AsyncClient) == inspect.signature(mg.Client)


def test_it_writes_watches_claims_and_offers(server, graph):
    async def main():
        async with AsyncClient(server.address, max_batches_in_flight=4) as client:
            await client.create_graph(graph, Options(bipartite=True))
            async with await client.writer(graph) as writer, await client.mirror(graph) as mirror:
                batches = [Batch().insert_edge(f"a{n}", f"b{n}") for n in range(50)]
                deltas = await asyncio.gather(*map(writer.apply, batches))
                assert [delta.added for delta in deltas] == [((f"a{n}", f"b{n}"),) for n in range(50)]
                assert [delta.revision for delta in deltas] == list(range(1, 51))
                claim = Batch().pin("a0", "b0", if_paired=True)
                claims = await asyncio.gather(writer.try_claim(claim), writer.try_claim(claim))
                assert claims[0].revision == 51 and claims[1] is None
                first, second = await writer.offer(max=2)
                assert await writer.accept(first) and await writer.decline(second) and not await writer.accept(second)
                await mirror.wait_for(55)
                assert mirror.matching == 48
                with pytest.raises(mg.RefusedError):
                    await writer.apply(Batch().set_value("a", "b", 1))
            async with client.watch(graph, after=deltas[-1].position) as watch:
                async for delta in watch:
                    if delta.revision == 55:
                        await watch.close()
            assert delta.late_answers == (second.number,)

    asyncio.run(main())


def test_an_outage_does_not_block_the_loop_and_timeouts_lose_nothing(tmp_path, graph):
    def calls():
        return [thread for thread in threading.enumerate() if thread.name == "matching call"]

    async def main(server):
        async with AsyncClient(server.address) as client:
            await client.create_graph(graph)
            async with await client.writer(graph) as writer, await client.mirror(graph) as mirror:
                watch = client.watch(graph)
                await anext(watch)
                server.kill()
                for call in (client.get_graph(graph), client.mirror(graph), mirror.wait_for(1), writer.apply(Batch())):
                    with pytest.raises(asyncio.TimeoutError):
                        await asyncio.wait_for(call, 0.1)
                until(lambda: not calls())
                with pytest.raises(asyncio.TimeoutError):
                    await asyncio.wait_for(anext(watch), 0.1)
                second = await writer.send(Batch())
                await asyncio.to_thread(server.start)
                assert (await second).revision == 2
                assert [(await anext(watch)).revision for _ in range(2)] == [1, 2]

    with Server(tmp_path) as server:
        asyncio.run(main(server))
