"""The private server's life, seen from outside the programs that start it."""

import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import pytest
from servers import until

from matching_grpc import AccessError, Client, solve
from matching_grpc._notebook import private_server

PRELUDE = """
import os, sys, time
from matching_grpc import solve
from matching_grpc._notebook import private_server
def report():
    assert solve([[1, 5], [1, 2]]).total == 3
    print(private_server._server.process.pid, flush=True)
"""


@contextmanager
def program(code):
    command = [sys.executable, "-c", PRELUDE + code]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True, start_new_session=True) as process:
        try:
            yield process
        finally:
            process.kill()


def runs(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def test_one_server_serves_all_threads_keeps_no_graph_and_needs_its_token():
    solve([[1]])
    own = private_server._server
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda n: solve([[n]]).total, range(12))) == list(range(12))
    assert private_server._server is own and own.address.startswith("http://127.0.0.1:")
    assert own.token not in Path(f"/proc/{own.process.pid}/cmdline").read_text()
    with Client(own.address, token=own.token) as client:
        assert client.list_graphs() == []
    with Client(own.address) as client, pytest.raises(AccessError):
        client.list_graphs()


def test_a_server_that_has_died_is_replaced():
    solve([[1]])
    private_server._server.process.kill()
    private_server._server.process.wait()
    assert solve([[2]]).total == 2


def test_it_outlives_ctrl_c_and_ends_with_the_program():
    code = """
try:
    report()
    while True:
        solve([[u * v % 97 for u in range(150)] for v in range(150)])
except KeyboardInterrupt:
    report()
"""
    with program("import signal; signal.signal(signal.SIGINT, signal.default_int_handler)" + code) as process:
        pid = int(process.stdout.readline())
        os.killpg(process.pid, signal.SIGINT)
        assert int(process.stdout.readline()) == pid
        assert process.wait() == 0
    assert not runs(pid)


def test_a_forked_child_has_its_own_and_each_ends_with_its_program_however_that_ends():
    code = """
report()
if os.fork() == 0:
    report()
    sys.stdin.read()
    sys.exit()
time.sleep(600)
"""
    with program(code) as process:
        parents, childs = int(process.stdout.readline()), int(process.stdout.readline())
        process.kill()
        until(lambda: not runs(parents))
        assert runs(childs)
        process.stdin.close()
        until(lambda: not runs(childs))


def test_a_fork_right_after_a_call_can_call_too(server):
    code = f"""
import signal
for _ in range(10):
    solve([[1]], server={server.address!r})
    if (child := os.fork()) == 0:
        signal.alarm(60)
        os._exit(int(solve([[7]], server={server.address!r}).total))
    print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), flush=True)
"""
    with program(code) as process:
        for _ in range(10):
            assert process.stdout.readline() == "7\n"


def test_a_fork_beside_a_connected_client_gets_an_error_and_does_not_hang(server):
    code = f"""
from matching_grpc import Client, ClosedError
client = Client({server.address!r})
with client._nodes.current._channel():
    pass
if os.fork() == 0:
    for each in (client, Client({server.address!r})):
        try:
            each.list_graphs()
        except ClosedError as error:
            print(error, flush=True)
    os._exit(0)
os.wait()
"""
    with program(code) as process:
        assert "does not survive a fork" in process.stdout.readline()
        assert "'spawn'" in process.stdout.readline()


@pytest.mark.parametrize(
    "script, message",
    [
        (None, "dotnet tool install"),
        ("exit 2", "older than release 0.3.0"),
        ("echo no runtime >&2; exit 131", "status 131 before it was ready: no runtime"),
    ],
)
def test_a_tool_that_does_not_start_is_explained(tmp_path, script, message):
    if script:
        (tmp_path / "matching").write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / "matching").chmod(0o755)
    command = [sys.executable, "-c", PRELUDE + "report()"]
    done = subprocess.run(command, env={**os.environ, "PATH": str(tmp_path)}, capture_output=True, text=True)
    assert "ToolError" in done.stderr and message in done.stderr


def test_a_named_server_keeps_no_graph_either(server, client, monkeypatch):
    before = client.list_graphs()
    assert solve([[4]], server=server.address).total == solve([[4]], server=client).total == 4

    def interrupt_reading(method, *arguments):
        if method == "GetMatching":
            raise KeyboardInterrupt
        return ask(method, *arguments)

    ask = client._nodes.ask
    monkeypatch.setattr(client._nodes, "ask", interrupt_reading)
    with pytest.raises(KeyboardInterrupt):
        solve([[4]], server=client)
    assert [graph.name for graph in client.list_graphs()] == [graph.name for graph in before]
