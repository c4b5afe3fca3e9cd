import socket
import uuid

import pytest
from servers import Server

from matching_grpc import Client


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("shared"), "--history-revisions", 200) as started:
        yield started


@pytest.fixture
def client(server):
    with Client(server.address) as opened:
        yield opened


@pytest.fixture
def graph():
    """A name that no graph has."""
    return f"test-{uuid.uuid4()}"


@pytest.fixture
def dead_address():
    """A port of our own, on which nobody listens."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"127.0.0.1:{held.getsockname()[1]}"
