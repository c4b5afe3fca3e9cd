"""The encoding by hand against protobuf's own, and the package against the protocol."""

import dataclasses
import math
import subprocess
import sys

import pytest
from google.protobuf import text_format

from matching_grpc import Batch, Client, Later, Options
from matching_grpc._protocol import pb

LONG = "é" * 10_000
UPDATES = [
    (Batch().insert_edge("a", LONG), f'insert_edge {{ u: "a" v: "{LONG}" }}'),
    (Batch().delete_edge("a", "x" * 128), f'delete_edge {{ u: "a" v: "{"x" * 128}" }}'),
    (Batch().set_value("a", "b", 0), 'set_value { u: "a" v: "b" value: 0 }'),
    (Batch().set_weight("a", "b", 0.5), 'set_weight { u: "a" v: "b" weight: 0.5 }'),
    (Batch().set_edges("a", {"b": 0}), 'set_edges { vertex { id: "a" } neighbours { id: "b" value: 0 } }'),
    (Batch().set_edges("a", ["b"], side="right"), 'set_edges { vertex { id: "a" side: 2 } neighbours { id: "b" } }'),
    (Batch().add_vertex("a", ttl=3), 'add_vertex { id: "a" ttl: 3 }'),
    (Batch().remove_vertex("a", side="right"), 'remove_vertex { id: "a" side: 2 }'),
    (Batch().place("a", [1, 2.5], ttl=0), 'place { vertex { id: "a" } position: [1, 2.5] ttl: 0 }'),
    (
        Batch().place("a", (1,), reach=0, tags=[], needs=["x"], later=[Later(after=1, reach=2)]),
        'place { vertex { id: "a" } position: 1 reach: 0 tags: "" needs: "x" later { after: 1 reach: 2 } }',
    ),
    (
        Batch().set_vertex("a", capacity=0, minimum=0, priority=-1, pool="", label="x", ttl=math.inf),
        'set_vertex { vertex { id: "a" } capacity: 0 minimum: 0 priority: -1 pool: "" label: "x" ttl: inf }',
    ),
    (Batch().set_capacity("a", 0), 'set_capacity { vertex { id: "a" } capacity: 0 }'),
    (Batch().set_pool("p", 2), 'set_pool { pool: "p" capacity: 2 }'),
    (Batch().set_label("x", 2), 'set_label { label: "x" limit: 2 }'),
    (Batch().set_option("per_label", 2), "set_option { option: GRAPH_OPTION_PER_LABEL value: 2 }"),
    (Batch().pin("a", "b", if_paired=True), 'pin { u: "a" v: "b" if_paired: true }'),
    (Batch().unpin("a", "b"), 'unpin { u: "a" v: "b" }'),
    (Batch().forbid("a", "b", ttl=2), 'forbid { u: "a" v: "b" ttl: 2 }'),
    (Batch().allow("a", "b"), 'allow { u: "a" v: "b" }'),
    (Batch().offer(max=0, min_wait=1, ttl=2), "offer { max: 0 min_wait: 1 ttl: 2 }"),
    (Batch().accept(2**40), f"accept {{ offer: {2**40} }}"),
    (Batch().decline(1, forbid_for=0), "decline { offer: 1 forbid_for: 0 }"),
]


@pytest.mark.parametrize("batch, text", UPDATES, ids=[text.split()[0] for _, text in UPDATES])
def test_an_update_is_encoded_as_protobuf_does(batch, text):
    assert pb.Batch.FromString(bytes(batch)) == text_format.Parse(f"updates {{ {text} }}", pb.Batch())


def test_every_update_and_option_of_the_protocol_is_there():
    kinds = {field.name for field in pb.Update.DESCRIPTOR.fields if not field.name.startswith("restore_")}
    assert {text.split()[0] for _, text in UPDATES} == kinds
    assert {field.name for field in dataclasses.fields(Options)} == set(pb.GraphOptions.DESCRIPTOR.fields_by_name)


@pytest.mark.parametrize(
    "add, message",
    [
        (lambda batch: batch.set_value("a", "b", math.nan), "'a', 'b' must be finite"),
        (lambda batch: batch.place("a", [0, math.inf]), "'a' must be finite"),
        (lambda batch: batch.insert_edge("a", 7), "7 is of type int"),
        (lambda batch: batch.remove_vertex("a", side="driver"), "'left' or 'right'"),
        (lambda batch: batch.place("a", [0], tags="van"), r"\['van'\]"),
        (lambda batch: batch.set_option("gap", 1), "choose from 'stickiness'"),
    ],
)
def test_a_bad_argument_is_named_and_leaves_the_batch_as_it_was(add, message):
    batch = Batch()
    with pytest.raises((ValueError, TypeError), match=message):
        add(batch)
    assert bytes(batch) == b""


@pytest.mark.parametrize("address", ["", "localhost", "ftp://h:1", "http://u:secret@h:1", "h:1/path", "h:port", []])
def test_a_bad_address_is_refused(address):
    with pytest.raises(ValueError, match="address") as caught:
        Client(address)
    assert "secret" not in str(caught.value)


@pytest.mark.parametrize("ours_first", [True, False])
def test_the_package_needs_no_optional_one_and_leaves_room_for_a_users_stubs(ours_first):
    theirs = """
from google.protobuf import descriptor_pb2, descriptor_pool
file = descriptor_pb2.FileDescriptorProto(name="matching/v1/matching.proto", package="matching.v1")
file.message_type.add(name="Batch")
descriptor_pool.Default().AddSerializedFile(file.SerializeToString())
"""
    ours = """
import sys
sys.modules.update(dict.fromkeys(["numpy", "pandas", "scipy", "networkx"]))
import matching_grpc
assert bytes(matching_grpc.Batch().set_pool("p", 1))
"""
    code = ours + theirs if ours_first else theirs + ours + "assert matching_grpc.solve([[1, 5], [1, 2]]).total == 3"
    subprocess.run([sys.executable, "-c", code], check=True)
