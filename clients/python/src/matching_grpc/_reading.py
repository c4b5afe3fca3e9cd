"""Turns messages into records, field by field of the same name."""

import dataclasses
from collections.abc import Callable
from functools import cache
from types import NoneType
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

from google.protobuf.message import Message

from ._protocol import enums, pb

Record = TypeVar("Record")
_Reader = Callable[[Any], Any]


def read(record: type[Record], message: Message) -> Record:
    kind: Any = record
    return record(**{name: reader(message) for name, reader in _readers(kind, message.DESCRIPTOR.name)})


@cache
def _readers(record: Any, message: str) -> list[tuple[str, _Reader]]:
    hints = get_type_hints(record)
    fields = pb.DESCRIPTOR.message_types_by_name[message].fields_by_name
    return [(own.name, _reader(own, hints[own.name], fields.get(own.name))) for own in dataclasses.fields(record)]


def _reader(own: "dataclasses.Field[Any]", hint: Any, field: Any) -> _Reader:
    name = own.name
    unset = None if own.default is dataclasses.MISSING else own.default
    if field is None:
        # A conflict is read as a pair, and has no value.
        return lambda _: unset
    if field.enum_type:
        return lambda message: enums.word(field.enum_type, getattr(message, name)) or unset
    if field.message_type and field.message_type.name == "IdList":
        return lambda message: tuple(getattr(message, name).ids)

    def convert(value: Any) -> Any:
        return read(inner, value) if field.message_type else value

    inner = (get_args(hint) or [hint])[0]
    if get_origin(hint) is tuple:
        return lambda message: tuple(map(convert, getattr(message, name)))
    if NoneType in get_args(hint):
        return lambda message: convert(getattr(message, name)) if message.HasField(name) else None
    if unset:
        return lambda message: getattr(message, name) or unset
    return lambda message: convert(getattr(message, name))
