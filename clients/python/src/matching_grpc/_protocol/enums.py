"""The protocol's enum values as lower-case words: SIDE_LEFT is "left"."""

from functools import cache

from google.protobuf.descriptor import EnumDescriptor

from . import pb


@cache
def _words(enum: str) -> dict[int, str]:
    values = pb.DESCRIPTOR.enum_types_by_name[enum].values
    prefix = values[0].name.removesuffix("UNSPECIFIED")

    # An objective is spelt as the tool's flag spells it.
    joint = "-" if enum == "Objective" else "_"
    return {value.number: value.name.removeprefix(prefix).lower().replace("_", joint) for value in values[1:]}


def word(enum: EnumDescriptor | str, number: int) -> str | None:
    """None for the unspecified value, and the number in digits for one that a later release has added."""
    return _words(enum if isinstance(enum, str) else enum.name).get(number, str(number)) if number else None


def number(enum: str, word: str) -> int:
    for candidate, spelt in _words(enum).items():
        if spelt == word:
            return candidate
    raise ValueError(f"{word!r} is no {enum}; choose from {', '.join(map(repr, _words(enum).values()))}")
