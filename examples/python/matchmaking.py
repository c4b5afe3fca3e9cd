"""Games of two, by rating and region, handed to racing game servers. Usage: matchmaking.py [HOST:PORT]"""

import random
import sys
import time
import uuid
from concurrent.futures import ThreadPoolExecutor

from matching_grpc import Batch, Client, Later, Options, Space

GRAPH = f"matchmaking-{uuid.uuid4()}"
WIDER = [Later(after=0.5, reach=100), Later(after=1, reach=400)]
PLAYERS = {f"player {n}": (random.gauss(1500, 200), random.choice(["eu", "us"])) for n in range(60)}
PLAYERS["champion"] = (9000, "eu")  # Nobody comes within reach, so this ticket times out.


def host_games(client: Client) -> list[tuple[str, str]]:
    """Takes matches until every ticket is in a game or has timed out."""
    games = []
    with client.writer(GRAPH) as writer:
        while client.get_graph(GRAPH).figures.vertices:
            offers = writer.offer(max=5, min_wait=0.2, ttl=10)
            games += [(min(offer.u, offer.v), max(offer.u, offer.v)) for offer in offers if writer.accept(offer)]
            time.sleep(0.1)
    return games


with Client(*sys.argv[1:]) as client, ThreadPoolExecutor() as pool:
    client.create_graph(GRAPH, Options(objective="cost", space=Space(dimensions=1), clock="server", solve_every=0.5))
    lobby = client.writer(GRAPH)
    last: list[tuple[str, str]] = []
    for _ in range(2):
        tickets = Batch()
        for player, (rating, region) in PLAYERS.items():
            tickets.place(player, [rating], reach=20, tags=[region], needs=[region], later=WIDER, ttl=3)
        for u, v in last:
            tickets.forbid(u, v, ttl=600)
        lobby.apply(tickets)
        played = [game for games in pool.map(host_games, [client] * 3) for game in games]
        seated = [player for game in played for player in game]
        if not played or len(set(seated)) < len(seated) or set(played) & set(last) or "champion" in seated:
            sys.exit("a player is in two games, in a rematch, or out of its depth")
        if any(PLAYERS[u][1] != PLAYERS[v][1] for u, v in played):
            sys.exit("a game spans two regions")
        print(f"{len(played)} games, each hosted once; {len(PLAYERS) - len(seated)} tickets timed out.")
        last = played
    client.delete_graph(GRAPH)
