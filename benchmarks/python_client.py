"""Measures the Python package, which must be installed, with the `matching` on the PATH. It needs NumPy."""

import argparse
import random
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy

from matching_grpc import Batch, Client, Options, Space, solve

DRIVERS = 10_000
MOVES_PER_BATCH = 1_000
CITY = Options(bipartite=True, objective="cost", decimals=0, space=Space(reach=2_000))


def timed(work: Callable[[], object], runs: int) -> tuple[float, float]:
    """The medians of the time that passes, and of this process's processor time."""
    passed, own = [], []
    for _ in range(runs):
        start, start_own = time.perf_counter(), time.process_time()
        work()
        passed.append(time.perf_counter() - start)
        own.append(time.process_time() - start_own)
    return statistics.median(passed), statistics.median(own)


@contextmanager
def serving(data: str, address: str = "http://127.0.0.1:0") -> Iterator[str]:
    """Gives the address once the server has printed Ready, and ends the server with SIGKILL."""
    command = ["matching", "serve", "--data", data, "--port", address.rpartition(":")[2], "--http-port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            for line in server.stdout or ():
                if line.startswith("gRPC: "):
                    address = line.split()[1]
                if line.strip() == "Ready":
                    break
            yield address
        finally:
            server.kill()


def measure_solving(size: int) -> None:
    rng = numpy.random.default_rng(1)
    small, large = rng.random((10, 10)), rng.random((size, size))
    passed, own = timed(lambda: solve(small), 1)
    print(f"| the first `solve`, which starts the server | {passed:.1f} s | {own:.2f} s |")
    passed, own = timed(lambda: solve(small), 51)
    print(f"| `solve`, 10 by 10 | {passed * 1000:.0f} ms | {own * 1000:.0f} ms |")
    passed, own = timed(lambda: solve(large), 5)
    print(f"| `solve`, {size:,} by {size:,} | {passed:.2f} s | {own:.2f} s |")


def measure_moves(client: Client, riders: int, batches: int) -> None:
    """Drivers move by up to 20 m each way, in a city of 20 km by 20."""
    rng = random.Random(1)
    homes = [(f"driver {n}", rng.uniform(0, 20_000), rng.uniform(0, 20_000)) for n in range(DRIVERS)]
    first = Batch()
    for driver, x, y in homes:
        first.place(driver, (x, y), side="right")
    for n in range(riders):
        first.place(f"rider {n}", (rng.uniform(0, 20_000), rng.uniform(0, 20_000)))
    graph = client.build_graph(f"city of {riders}", CITY, [first]).name

    def move() -> None:
        with client.writer(graph) as writer:
            for _ in range(batches):
                batch = Batch()
                start = rng.randrange(DRIVERS - MOVES_PER_BATCH)
                for driver, x, y in homes[start:start + MOVES_PER_BATCH]:
                    batch.place(driver, (x + 20 * rng.random(), y + 20 * rng.random()), side="right")
                writer.send(batch)

    passed, own = timed(move, 3)
    moves = f"{batches * MOVES_PER_BATCH:,} moves of {DRIVERS:,} drivers, with {riders:,} riders"
    rate = round(batches * MOVES_PER_BATCH / passed, -3)
    print(f"| {moves} | {passed:.1f} s, or {rate:,.0f} a second | {own:.1f} s |")


def measure_restarts(data: str, outages: list[float]) -> None:
    with serving(data) as address:
        client = Client(address)
        writer = client.writer(client.create_graph("restarts").name)
        writer.apply(Batch())
    delays = []
    for outage in outages:
        waiting = writer.send(Batch().insert_edge("a", "b"))
        time.sleep(outage)
        with serving(data, address):
            delays.append(timed(waiting.result, 1)[0])
    client.close()
    print(f"| from `Ready` to a waiting writer's delta, the worst of {len(delays)} restarts | {max(delays):.1f} s | |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="use small sizes, to try the benchmark itself")
    quick = parser.parse_args().quick
    print("| what | time | Python's processor time |\n| --- | --- | --- |")
    measure_solving(200 if quick else 1_000)
    with tempfile.TemporaryDirectory() as data, serving(data) as address, Client(address) as client:
        for riders in (0, 3_000):
            measure_moves(client, riders, 50 if quick else 1_000)
    with tempfile.TemporaryDirectory() as data:
        measure_restarts(data, [3] if quick else [0, 1, 3, 10, 30])


if __name__ == "__main__":
    main()
