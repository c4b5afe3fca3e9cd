"""Tokens and TLS."""

import subprocess

import pytest
from servers import Server

from matching_grpc import AccessError, Batch, Client, UnavailableError, solve

WRITE, READ = "w" * 20, "r" * 20


@pytest.fixture(scope="module")
def secured(tmp_path_factory):
    """An address, and the certificate to trust."""
    folder = tmp_path_factory.mktemp("secured")
    command = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    subprocess.run([*command.split(), "-keyout", "key", "-out", "cert"], cwd=folder, check=True, capture_output=True)
    flags = "--tls-cert", folder / "cert", "--tls-key", folder / "key"
    tokens = {"MATCHING_WRITE_TOKENS": WRITE, "MATCHING_READ_TOKENS": READ}
    with Server(folder / "data", *flags, environment=tokens) as server:
        yield f"https://{server.address}", folder / "cert"


def test_each_token_has_its_rights(secured, graph):
    address, cert = secured
    with Client(address, token=WRITE, ca_cert=cert) as client:
        client.create_graph(graph)
        assert solve([[3]], server=client).total == 3
    with Client(address, token=READ, ca_cert=cert) as client, client.mirror(graph) as mirror:
        assert mirror.revision == 0
        with client.writer(graph) as writer, pytest.raises(AccessError):
            writer.apply(Batch())
        with pytest.raises(AccessError):
            solve([[3] * 300] * 300, server=client)
    for token in (None, "unknown"):
        with Client(address, token=token, ca_cert=cert) as client, pytest.raises(AccessError):
            client.get_graph(graph)


def test_a_certificate_that_is_not_trusted_fails_at_once(secured):
    with Client(secured[0], token=WRITE, retry_for=1e9) as client, pytest.raises(UnavailableError):
        client.list_graphs()


def test_settings_that_would_not_protect_are_refused(secured):
    address, cert = secured
    with pytest.raises(ValueError, match="https"):
        Client(address.removeprefix("https://"), ca_cert=cert)
    with pytest.raises(ValueError, match="no PEM certificate"):
        Client(address, ca_cert=cert.with_name("key"))
    with pytest.raises(ValueError, match="visible ASCII"):
        Client(address, token=WRITE + "\n")
