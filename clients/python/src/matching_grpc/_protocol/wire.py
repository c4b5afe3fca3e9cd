"""Protobuf's encoding by hand, for the busiest updates. A message object for each would take several times as long."""

import struct

_ONE_BYTE = [bytes([number]) for number in range(0x80)]

double = struct.Struct("<d").pack


def varint(number: int) -> bytes:
    return _ONE_BYTE[number] if number < 0x80 else bytes([number & 0x7F | 0x80]) + varint(number >> 7)


def delimited(field: int, content: bytes) -> bytes:
    """A field that holds a string, a message or packed numbers."""
    return varint(field << 3 | 2) + varint(len(content)) + content


def double_tag(field: int) -> bytes:
    return varint(field << 3 | 1)


def text(field: int, id: str) -> bytes:
    if not isinstance(id, str):
        raise TypeError(f"an id is a str, but {id!r} is of type {type(id).__name__}")
    return delimited(field, id.encode())
