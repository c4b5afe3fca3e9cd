"""What a call can fail with. A wrong argument that needs no server to be noticed is a ValueError or a TypeError."""


class MatchingError(Exception):
    """The base of the package's errors. The message names the cause."""

    reason: str | None = None
    """The server's reason, such as "bad_update" or "stale_claim", if it gave one."""


class RefusedError(MatchingError):
    """The server refused a request, and nothing of it was applied."""

    update_index: int | None = None
    """The position of the faulty update in its batch, from 0."""

    update: str | None = None
    """That update, in the protocol's text form."""

    batch_index: int | None = None
    """From `build_graph`: the position of the faulty batch, from 0."""


class GraphNotFoundError(RefusedError):
    """No graph has this name, or the graph was deleted and another has taken the name."""


class GraphExistsError(RefusedError):
    """The name is taken, or taken by a graph with other options."""


class StaleError(RefusedError):
    """A claim or a preview's token has been overtaken by another batch."""


class LimitError(RefusedError):
    """A limit of the server was passed."""


class AccessError(RefusedError):
    """The token is missing or unknown, or may only read."""


class ServerTooOldError(RefusedError):
    """The server does not know a call, an option or a kind of update."""


class UnavailableError(MatchingError):
    """The server could not be reached in time. A batch may or may not have been applied."""


class AbortedError(MatchingError):
    """The batch was not applied, because an earlier one has ended the writer."""


class DeltaLostError(MatchingError):
    """The batch was applied, but its answer was lost and the server's history no longer holds its delta."""


class ClosedError(MatchingError):
    """The client, writer, watch or mirror is closed. A batch that was in flight may or may not have been applied."""


class ToolError(MatchingError):
    """The private server did not start, as when `matching` is not on the PATH."""
