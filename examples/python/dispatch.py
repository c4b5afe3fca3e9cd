"""Dispatch by distance, with two services that write to one graph. Usage: dispatch.py [HOST:PORT]"""

import asyncio
import random
import sys
import uuid

from matching_grpc import AsyncClient, AsyncWriter, Batch, Offer, Options, Space

CITY = Options(bipartite=True, objective="cost", space=Space(reach=4), clock="server")


def somewhere() -> list[float]:
    return [random.uniform(0, 10), random.uniform(0, 10)]


async def serve_riders(writer: AsyncWriter) -> None:
    for n in range(100):
        await writer.apply(Batch().place(f"rider {n}", somewhere(), ttl=60))
        if n % 7 == 6:  # One cancels, which also ends any offer that it is in.
            await writer.apply(Batch().remove_vertex(f"rider {n - 3}"))
        await asyncio.sleep(0.01)


async def serve_drivers(writer: AsyncWriter) -> list[Offer]:
    free = {f"driver {n}" for n in range(40)}
    rides = []
    for turn in range(15):
        offers = await writer.offer(max=2, ttl=3)
        moves = Batch()
        for driver in free:  # All move, and the offers stand.
            moves.place(driver, somewhere(), side="right", ttl=30)
        await writer.apply(moves)
        await asyncio.sleep(3.1 if turn == 5 else 0.1)  # Some answers come too late.
        for offer in offers:
            if random.random() < 0.2:
                await writer.decline(offer, forbid_for=10)
            elif await writer.accept(offer):
                free.remove(offer.v)
                rides.append(offer)
    return rides


async def main(graph: str) -> None:
    async with AsyncClient(*sys.argv[1:]) as client:
        await client.create_graph(graph, CITY)
        async with await client.writer(graph) as riders, await client.writer(graph) as drivers:
            _, booked = await asyncio.gather(serve_riders(riders), serve_drivers(drivers))
        await client.delete_graph(graph)
    if not booked or len({ride.u for ride in booked}) < len(booked):
        sys.exit("no rider was booked, or one was twice")
    print(f"{len(booked)} rides, none given twice.")


asyncio.run(main(f"dispatch-{uuid.uuid4()}"))
