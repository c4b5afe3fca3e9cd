"""Turns gRPC's failures into the package's errors."""

import textwrap
from contextlib import suppress
from typing import Any

import grpc
from google.protobuf import text_format
from google.protobuf.message import DecodeError

from .. import _errors as errors
from .._protocol import enums, pb

_CODES = grpc.StatusCode
_BY_CODE: dict[Any, type[errors.MatchingError]] = {
    _CODES.INVALID_ARGUMENT: errors.RefusedError,
    _CODES.FAILED_PRECONDITION: errors.RefusedError,
    _CODES.NOT_FOUND: errors.GraphNotFoundError,
    _CODES.ALREADY_EXISTS: errors.GraphExistsError,
    _CODES.RESOURCE_EXHAUSTED: errors.LimitError,
    _CODES.UNAUTHENTICATED: errors.AccessError,
    _CODES.PERMISSION_DENIED: errors.AccessError,
    _CODES.UNIMPLEMENTED: errors.ServerTooOldError,
    _CODES.UNAVAILABLE: errors.UnavailableError,
}

# What an older server says to an update of an unknown kind, and to a preview, which has a writer and no number.
_OLDER_ANSWERS = {
    "set one of insert_edge": "this kind of update",
    "a writer's sequence numbers start at 1": "previews",
}


def is_broken(failure: Any) -> bool:
    """Whether the connection or the stream broke, for which gRPC has several codes."""
    if _detail(failure).reason:
        return False
    if failure.code() in (_CODES.UNKNOWN, _CODES.INTERNAL):
        return any(sign in (failure.details() or "") for sign in ("RST_STREAM", "Stream removed", "Socket closed"))
    return failure.code() in (_CODES.UNAVAILABLE, _CODES.CANCELLED)


def translate(failure: Any, method: str, address: str) -> errors.MatchingError:
    detail = _detail(failure)
    message = failure.details() or f"the server answered {failure.code().name}"
    if is_broken(failure):
        return errors.UnavailableError(f"cannot reach {address}: {message}")

    kind = _BY_CODE.get(failure.code(), errors.MatchingError)
    unknown = f"the call {method}" if kind is errors.ServerTooOldError and not detail.reason else None
    for answer, feature in _OLDER_ANSWERS.items():
        if message.startswith(answer) or message.partition(": ")[2].startswith(answer):
            unknown = feature
    if unknown:
        kind, message = errors.ServerTooOldError, f"the server is too old: it does not know {unknown}; upgrade it"
    elif detail.reason in (pb.ERROR_REASON_STALE_CLAIM, pb.ERROR_REASON_STALE_PREVIEW):
        kind = errors.StaleError

    error = kind(message)
    error.reason = enums.word("ErrorReason", detail.reason)
    if isinstance(error, errors.RefusedError):
        error.update_index = detail.update_index if detail.HasField("update_index") else None
        error.batch_index = detail.batch_index if detail.HasField("batch_index") else None
    return error


def name_update(refusal: errors.RefusedError, batch: bytes) -> None:
    """Adds the faulty update of this encoded batch to the refusal."""
    if refusal.update_index is None:
        return
    for update in pb.Batch.FromString(batch).updates[refusal.update_index:refusal.update_index + 1]:
        refusal.update = text = text_format.MessageToString(update, as_utf8=True, as_one_line=True)
        refusal.args = (f"{refusal} [{textwrap.shorten(text, 200, placeholder=' ...')}]",)


def ended_early() -> errors.UnavailableError:
    return errors.UnavailableError("the server ended the stream")


def delta_lost() -> errors.DeltaLostError:
    return errors.DeltaLostError("the batch was applied, but the server's history no longer holds its delta")


def _detail(failure: Any) -> pb.ErrorDetail:
    detail = pb.ErrorDetail()

    # Without it, the status and its message still say what went wrong.
    with suppress(DecodeError):
        detail.ParseFromString(dict(failure.trailing_metadata() or ()).get("matching-error-bin", b""))
    return detail
