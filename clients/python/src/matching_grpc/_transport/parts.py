"""A large delta or snapshot comes in parts."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

from .._protocol import pb

Response = TypeVar("Response", pb.StreamUpdatesResponse, pb.WatchMatchingResponse)


def whole_responses(encoded: Iterable[bytes], kind: type[Response]) -> Iterator[Response]:
    """Joins the parts of each. Those that are left over when the call ends are dropped."""
    whole = None
    for message in encoded:
        part = kind.FromString(message)
        more = part.delta.more or (isinstance(part, pb.WatchMatchingResponse) and part.snapshot.more)
        if whole is None:
            whole = part
        else:
            whole.MergeFrom(part)
        if not more:
            yield whole
            whole = None
