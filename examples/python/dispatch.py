"""Dispatch by distance, with two services that write to one graph. Usage: dispatch.py [HOST:PORT]"""

import sys
import time
import uuid
from concurrent.futures import ThreadPoolExecutor
from random import random

from matching_grpc import Batch, Client, Offer, Options, Space, Writer


def serve_riders(writer: Writer) -> None:
    for n in range(100):
        writer.apply(Batch().place(f"rider {n}", (random(), random()), ttl=60))
        if n % 7 == 6:  # One cancels, which also ends any offer that it is in.
            writer.apply(Batch().remove_vertex(f"rider {n - 3}"))
        time.sleep(0.01)


def serve_drivers(writer: Writer) -> list[Offer]:
    free = {f"driver {n}" for n in range(40)}
    rides = []
    for turn in range(15):
        offers = writer.offer(max=2, ttl=3)
        for driver in free:  # All move, and the offers stand.
            writer.send(Batch().place(driver, (random(), random()), side="right", ttl=30))
        time.sleep(3.1 if turn == 5 else 0.1)  # Some answers come too late.
        for offer in offers:
            if random() < 0.2:
                writer.decline(offer, forbid_for=10)
            elif writer.accept(offer):
                free.remove(offer.v)
                rides.append(offer)
    return rides


city = f"dispatch-{uuid.uuid4()}"
with Client(*sys.argv[1:]) as client, ThreadPoolExecutor() as pool:
    client.create_graph(city, Options(bipartite=True, objective="cost", space=Space(reach=0.4), clock="server"))
    with client.writer(city) as riders, client.writer(city) as drivers:
        serving = pool.submit(serve_riders, riders)
        booked = serve_drivers(drivers)
        serving.result()
    client.delete_graph(city)
if not booked or len({ride.u for ride in booked}) < len(booked):
    sys.exit("no rider was booked, or one was twice")
print(f"{len(booked)} rides, none given twice.")
