from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

ALGORITHM_BANDS: Algorithm
ALGORITHM_DECREMENTAL: Algorithm
ALGORITHM_LEVELS: Algorithm
ALGORITHM_SUPPLIED: Algorithm
ALGORITHM_UNSPECIFIED: Algorithm
CLOCK_BATCHES: Clock
CLOCK_SERVER: Clock
CLOCK_UNSPECIFIED: Clock
DESCRIPTOR: _descriptor.FileDescriptor
ERROR_REASON_BAD_REQUEST: ErrorReason
ERROR_REASON_BAD_UPDATE: ErrorReason
ERROR_REASON_GRAPH_EXISTS: ErrorReason
ERROR_REASON_GRAPH_NOT_FOUND: ErrorReason
ERROR_REASON_GRAPH_UNAVAILABLE: ErrorReason
ERROR_REASON_INSERTION_AFTER_DELETION: ErrorReason
ERROR_REASON_LIMIT_EXCEEDED: ErrorReason
ERROR_REASON_OPTIONS_DIFFER: ErrorReason
ERROR_REASON_PIN_CONFLICT: ErrorReason
ERROR_REASON_RULE_CONFLICT: ErrorReason
ERROR_REASON_SEQUENCE_HOLE: ErrorReason
ERROR_REASON_STALE_CLAIM: ErrorReason
ERROR_REASON_STALE_PREVIEW: ErrorReason
ERROR_REASON_STORE_DAMAGED: ErrorReason
ERROR_REASON_STORE_UNAVAILABLE: ErrorReason
ERROR_REASON_UNSPECIFIED: ErrorReason
ERROR_REASON_UNSUPPORTED: ErrorReason
EXPLAIN_REASON_FORBIDDEN: ExplainReason
EXPLAIN_REASON_FULL: ExplainReason
EXPLAIN_REASON_LABEL_FULL: ExplainReason
EXPLAIN_REASON_MINIMUMS_FIRST: ExplainReason
EXPLAIN_REASON_NOBODY_WITHIN_REACH: ExplainReason
EXPLAIN_REASON_NOT_WORTH_IT: ExplainReason
EXPLAIN_REASON_NO_TAGS_FIT: ExplainReason
EXPLAIN_REASON_OUTNUMBERED: ExplainReason
EXPLAIN_REASON_POOL_FULL: ExplainReason
EXPLAIN_REASON_TOO_FEW_EDGES: ExplainReason
EXPLAIN_REASON_UNKNOWN: ExplainReason
EXPLAIN_REASON_UNSPECIFIED: ExplainReason
EXPLAIN_REASON_WITHIN_GAP: ExplainReason
GRAPH_OPTION_LEFT_BALANCE: GraphOption
GRAPH_OPTION_LEFT_CAPACITY: GraphOption
GRAPH_OPTION_LEFT_MINIMUM: GraphOption
GRAPH_OPTION_PER_LABEL: GraphOption
GRAPH_OPTION_RIGHT_BALANCE: GraphOption
GRAPH_OPTION_RIGHT_CAPACITY: GraphOption
GRAPH_OPTION_RIGHT_MINIMUM: GraphOption
GRAPH_OPTION_STICKINESS: GraphOption
GRAPH_OPTION_UNSPECIFIED: GraphOption
OBJECTIVE_COST: Objective
OBJECTIVE_PAIRS: Objective
OBJECTIVE_PAIRS_THEN_VALUE: Objective
OBJECTIVE_UNSPECIFIED: Objective
OBJECTIVE_VALUE: Objective
OFFER_END_ACCEPTED: OfferEnd
OFFER_END_DECLINED: OfferEnd
OFFER_END_EXPIRED: OfferEnd
OFFER_END_REMOVED: OfferEnd
OFFER_END_UNSPECIFIED: OfferEnd
SIDE_LEFT: Side
SIDE_RIGHT: Side
SIDE_UNSPECIFIED: Side
SNAPSHOT_CAUSE_FELL_BEHIND: SnapshotCause
SNAPSHOT_CAUSE_OTHER_GRAPH: SnapshotCause
SNAPSHOT_CAUSE_START: SnapshotCause
SNAPSHOT_CAUSE_UNSPECIFIED: SnapshotCause

class AcceptOffer(_message.Message):
    __slots__ = ["offer"]
    OFFER_FIELD_NUMBER: _ClassVar[int]
    offer: int
    def __init__(self, offer: _Optional[int] = ...) -> None: ...

class ApplyUpdatesRequest(_message.Message):
    __slots__ = ["batch", "graph", "incarnation", "preview", "preview_token", "sequence", "writer_id"]
    BATCH_FIELD_NUMBER: _ClassVar[int]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    INCARNATION_FIELD_NUMBER: _ClassVar[int]
    PREVIEW_FIELD_NUMBER: _ClassVar[int]
    PREVIEW_TOKEN_FIELD_NUMBER: _ClassVar[int]
    SEQUENCE_FIELD_NUMBER: _ClassVar[int]
    WRITER_ID_FIELD_NUMBER: _ClassVar[int]
    batch: Batch
    graph: str
    incarnation: str
    preview: bool
    preview_token: str
    sequence: int
    writer_id: str
    def __init__(self, graph: _Optional[str] = ..., batch: _Optional[_Union[Batch, _Mapping]] = ..., writer_id: _Optional[str] = ..., sequence: _Optional[int] = ..., incarnation: _Optional[str] = ..., preview: bool = ..., preview_token: _Optional[str] = ...) -> None: ...

class ApplyUpdatesResponse(_message.Message):
    __slots__ = ["delta", "incarnation", "repeat", "sequence"]
    DELTA_FIELD_NUMBER: _ClassVar[int]
    INCARNATION_FIELD_NUMBER: _ClassVar[int]
    REPEAT_FIELD_NUMBER: _ClassVar[int]
    SEQUENCE_FIELD_NUMBER: _ClassVar[int]
    delta: Delta
    incarnation: str
    repeat: bool
    sequence: int
    def __init__(self, delta: _Optional[_Union[Delta, _Mapping]] = ..., sequence: _Optional[int] = ..., repeat: bool = ..., incarnation: _Optional[str] = ...) -> None: ...

class Batch(_message.Message):
    __slots__ = ["list_ignored", "time", "updates"]
    LIST_IGNORED_FIELD_NUMBER: _ClassVar[int]
    TIME_FIELD_NUMBER: _ClassVar[int]
    UPDATES_FIELD_NUMBER: _ClassVar[int]
    list_ignored: bool
    time: float
    updates: _containers.RepeatedCompositeFieldContainer[Update]
    def __init__(self, updates: _Optional[_Iterable[_Union[Update, _Mapping]]] = ..., list_ignored: bool = ..., time: _Optional[float] = ...) -> None: ...

class BuildGraphRequest(_message.Message):
    __slots__ = ["batch", "graph", "options", "sides"]
    BATCH_FIELD_NUMBER: _ClassVar[int]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    SIDES_FIELD_NUMBER: _ClassVar[int]
    batch: Batch
    graph: str
    options: GraphOptions
    sides: SideNames
    def __init__(self, graph: _Optional[str] = ..., batch: _Optional[_Union[Batch, _Mapping]] = ..., options: _Optional[_Union[GraphOptions, _Mapping]] = ..., sides: _Optional[_Union[SideNames, _Mapping]] = ...) -> None: ...

class BuildGraphResponse(_message.Message):
    __slots__ = ["graph"]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    graph: Graph
    def __init__(self, graph: _Optional[_Union[Graph, _Mapping]] = ...) -> None: ...

class Changes(_message.Message):
    __slots__ = ["added", "removed"]
    ADDED_FIELD_NUMBER: _ClassVar[int]
    REMOVED_FIELD_NUMBER: _ClassVar[int]
    added: _containers.RepeatedCompositeFieldContainer[Pair]
    removed: _containers.RepeatedCompositeFieldContainer[Pair]
    def __init__(self, removed: _Optional[_Iterable[_Union[Pair, _Mapping]]] = ..., added: _Optional[_Iterable[_Union[Pair, _Mapping]]] = ...) -> None: ...

class CreateGraphRequest(_message.Message):
    __slots__ = ["allow_existing", "graph", "options", "sides"]
    ALLOW_EXISTING_FIELD_NUMBER: _ClassVar[int]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    SIDES_FIELD_NUMBER: _ClassVar[int]
    allow_existing: bool
    graph: str
    options: GraphOptions
    sides: SideNames
    def __init__(self, graph: _Optional[str] = ..., options: _Optional[_Union[GraphOptions, _Mapping]] = ..., allow_existing: bool = ..., sides: _Optional[_Union[SideNames, _Mapping]] = ...) -> None: ...

class CreateGraphResponse(_message.Message):
    __slots__ = ["created", "graph"]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    created: bool
    graph: Graph
    def __init__(self, graph: _Optional[_Union[Graph, _Mapping]] = ..., created: bool = ...) -> None: ...

class DeclineOffer(_message.Message):
    __slots__ = ["forbid_for", "offer"]
    FORBID_FOR_FIELD_NUMBER: _ClassVar[int]
    OFFER_FIELD_NUMBER: _ClassVar[int]
    forbid_for: float
    offer: int
    def __init__(self, offer: _Optional[int] = ..., forbid_for: _Optional[float] = ...) -> None: ...

class DeleteGraphRequest(_message.Message):
    __slots__ = ["graph", "incarnation"]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    INCARNATION_FIELD_NUMBER: _ClassVar[int]
    graph: str
    incarnation: str
    def __init__(self, graph: _Optional[str] = ..., incarnation: _Optional[str] = ...) -> None: ...

class DeleteGraphResponse(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class Delta(_message.Message):
    __slots__ = ["changes", "ended_offers", "exact_total", "expired", "ignored", "ignored_updates", "late_answers", "lost_pins", "matching", "missing", "more", "offers", "revision", "settled", "time", "token", "total", "updates", "upper_bound"]
    CHANGES_FIELD_NUMBER: _ClassVar[int]
    ENDED_OFFERS_FIELD_NUMBER: _ClassVar[int]
    EXACT_TOTAL_FIELD_NUMBER: _ClassVar[int]
    EXPIRED_FIELD_NUMBER: _ClassVar[int]
    IGNORED_FIELD_NUMBER: _ClassVar[int]
    IGNORED_UPDATES_FIELD_NUMBER: _ClassVar[int]
    LATE_ANSWERS_FIELD_NUMBER: _ClassVar[int]
    LOST_PINS_FIELD_NUMBER: _ClassVar[int]
    MATCHING_FIELD_NUMBER: _ClassVar[int]
    MISSING_FIELD_NUMBER: _ClassVar[int]
    MORE_FIELD_NUMBER: _ClassVar[int]
    OFFERS_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    SETTLED_FIELD_NUMBER: _ClassVar[int]
    TIME_FIELD_NUMBER: _ClassVar[int]
    TOKEN_FIELD_NUMBER: _ClassVar[int]
    TOTAL_FIELD_NUMBER: _ClassVar[int]
    UPDATES_FIELD_NUMBER: _ClassVar[int]
    UPPER_BOUND_FIELD_NUMBER: _ClassVar[int]
    changes: Changes
    ended_offers: _containers.RepeatedCompositeFieldContainer[EndedOffer]
    exact_total: str
    expired: _containers.RepeatedCompositeFieldContainer[Vertex]
    ignored: int
    ignored_updates: _containers.RepeatedScalarFieldContainer[int]
    late_answers: _containers.RepeatedScalarFieldContainer[int]
    lost_pins: _containers.RepeatedCompositeFieldContainer[Pair]
    matching: int
    missing: int
    more: bool
    offers: _containers.RepeatedCompositeFieldContainer[Offer]
    revision: int
    settled: bool
    time: float
    token: str
    total: float
    updates: int
    upper_bound: int
    def __init__(self, revision: _Optional[int] = ..., updates: _Optional[int] = ..., ignored: _Optional[int] = ..., matching: _Optional[int] = ..., upper_bound: _Optional[int] = ..., changes: _Optional[_Union[Changes, _Mapping]] = ..., more: bool = ..., total: _Optional[float] = ..., exact_total: _Optional[str] = ..., ignored_updates: _Optional[_Iterable[int]] = ..., missing: _Optional[int] = ..., token: _Optional[str] = ..., time: _Optional[float] = ..., settled: bool = ..., offers: _Optional[_Iterable[_Union[Offer, _Mapping]]] = ..., ended_offers: _Optional[_Iterable[_Union[EndedOffer, _Mapping]]] = ..., late_answers: _Optional[_Iterable[int]] = ..., expired: _Optional[_Iterable[_Union[Vertex, _Mapping]]] = ..., lost_pins: _Optional[_Iterable[_Union[Pair, _Mapping]]] = ...) -> None: ...

class Edge(_message.Message):
    __slots__ = ["u", "v"]
    U_FIELD_NUMBER: _ClassVar[int]
    V_FIELD_NUMBER: _ClassVar[int]
    u: str
    v: str
    def __init__(self, u: _Optional[str] = ..., v: _Optional[str] = ...) -> None: ...

class EndedOffer(_message.Message):
    __slots__ = ["cause", "offer"]
    CAUSE_FIELD_NUMBER: _ClassVar[int]
    OFFER_FIELD_NUMBER: _ClassVar[int]
    cause: OfferEnd
    offer: Offer
    def __init__(self, offer: _Optional[_Union[Offer, _Mapping]] = ..., cause: _Optional[_Union[OfferEnd, str]] = ...) -> None: ...

class ErrorDetail(_message.Message):
    __slots__ = ["batch_index", "expected_sequence", "limit", "limit_value", "reason", "update_index"]
    BATCH_INDEX_FIELD_NUMBER: _ClassVar[int]
    EXPECTED_SEQUENCE_FIELD_NUMBER: _ClassVar[int]
    LIMIT_FIELD_NUMBER: _ClassVar[int]
    LIMIT_VALUE_FIELD_NUMBER: _ClassVar[int]
    REASON_FIELD_NUMBER: _ClassVar[int]
    UPDATE_INDEX_FIELD_NUMBER: _ClassVar[int]
    batch_index: int
    expected_sequence: int
    limit: str
    limit_value: int
    reason: ErrorReason
    update_index: int
    def __init__(self, reason: _Optional[_Union[ErrorReason, str]] = ..., update_index: _Optional[int] = ..., batch_index: _Optional[int] = ..., expected_sequence: _Optional[int] = ..., limit: _Optional[str] = ..., limit_value: _Optional[int] = ...) -> None: ...

class ExplainRequest(_message.Message):
    __slots__ = ["graph", "max_ids", "vertex"]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    MAX_IDS_FIELD_NUMBER: _ClassVar[int]
    VERTEX_FIELD_NUMBER: _ClassVar[int]
    graph: str
    max_ids: int
    vertex: Vertex
    def __init__(self, graph: _Optional[str] = ..., vertex: _Optional[_Union[Vertex, _Mapping]] = ..., max_ids: _Optional[int] = ...) -> None: ...

class ExplainResponse(_message.Message):
    __slots__ = ["best_edge", "capacity", "competitors", "contested", "cut", "forbidden", "labels", "mates", "minimum", "nearest", "pinned", "pools", "reason", "revision", "shortfall"]
    BEST_EDGE_FIELD_NUMBER: _ClassVar[int]
    CAPACITY_FIELD_NUMBER: _ClassVar[int]
    COMPETITORS_FIELD_NUMBER: _ClassVar[int]
    CONTESTED_FIELD_NUMBER: _ClassVar[int]
    CUT_FIELD_NUMBER: _ClassVar[int]
    FORBIDDEN_FIELD_NUMBER: _ClassVar[int]
    LABELS_FIELD_NUMBER: _ClassVar[int]
    MATES_FIELD_NUMBER: _ClassVar[int]
    MINIMUM_FIELD_NUMBER: _ClassVar[int]
    NEAREST_FIELD_NUMBER: _ClassVar[int]
    PINNED_FIELD_NUMBER: _ClassVar[int]
    POOLS_FIELD_NUMBER: _ClassVar[int]
    REASON_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    SHORTFALL_FIELD_NUMBER: _ClassVar[int]
    best_edge: Neighbour
    capacity: int
    competitors: IdList
    contested: IdList
    cut: bool
    forbidden: IdList
    labels: _containers.RepeatedCompositeFieldContainer[FullLabel]
    mates: IdList
    minimum: int
    nearest: Neighbour
    pinned: IdList
    pools: IdList
    reason: ExplainReason
    revision: int
    shortfall: float
    def __init__(self, revision: _Optional[int] = ..., reason: _Optional[_Union[ExplainReason, str]] = ..., capacity: _Optional[int] = ..., mates: _Optional[_Union[IdList, _Mapping]] = ..., competitors: _Optional[_Union[IdList, _Mapping]] = ..., contested: _Optional[_Union[IdList, _Mapping]] = ..., pinned: _Optional[_Union[IdList, _Mapping]] = ..., best_edge: _Optional[_Union[Neighbour, _Mapping]] = ..., shortfall: _Optional[float] = ..., cut: bool = ..., minimum: _Optional[int] = ..., forbidden: _Optional[_Union[IdList, _Mapping]] = ..., pools: _Optional[_Union[IdList, _Mapping]] = ..., labels: _Optional[_Iterable[_Union[FullLabel, _Mapping]]] = ..., nearest: _Optional[_Union[Neighbour, _Mapping]] = ...) -> None: ...

class ExportGraphRequest(_message.Message):
    __slots__ = ["graph"]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    graph: str
    def __init__(self, graph: _Optional[str] = ...) -> None: ...

class ExportGraphResponse(_message.Message):
    __slots__ = ["chunk"]
    CHUNK_FIELD_NUMBER: _ClassVar[int]
    chunk: GraphChunk
    def __init__(self, chunk: _Optional[_Union[GraphChunk, _Mapping]] = ...) -> None: ...

class Figures(_message.Message):
    __slots__ = ["edges", "exact_total", "favoured_vertices", "forbidden", "fractional", "ignored", "matching", "missing", "next_due", "offers", "pins", "revision", "short_vertices", "sparsifier_edges", "time", "total", "unsettled", "updates", "upper_bound", "vertices"]
    EDGES_FIELD_NUMBER: _ClassVar[int]
    EXACT_TOTAL_FIELD_NUMBER: _ClassVar[int]
    FAVOURED_VERTICES_FIELD_NUMBER: _ClassVar[int]
    FORBIDDEN_FIELD_NUMBER: _ClassVar[int]
    FRACTIONAL_FIELD_NUMBER: _ClassVar[int]
    IGNORED_FIELD_NUMBER: _ClassVar[int]
    MATCHING_FIELD_NUMBER: _ClassVar[int]
    MISSING_FIELD_NUMBER: _ClassVar[int]
    NEXT_DUE_FIELD_NUMBER: _ClassVar[int]
    OFFERS_FIELD_NUMBER: _ClassVar[int]
    PINS_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    SHORT_VERTICES_FIELD_NUMBER: _ClassVar[int]
    SPARSIFIER_EDGES_FIELD_NUMBER: _ClassVar[int]
    TIME_FIELD_NUMBER: _ClassVar[int]
    TOTAL_FIELD_NUMBER: _ClassVar[int]
    UNSETTLED_FIELD_NUMBER: _ClassVar[int]
    UPDATES_FIELD_NUMBER: _ClassVar[int]
    UPPER_BOUND_FIELD_NUMBER: _ClassVar[int]
    VERTICES_FIELD_NUMBER: _ClassVar[int]
    edges: int
    exact_total: str
    favoured_vertices: int
    forbidden: int
    fractional: float
    ignored: int
    matching: int
    missing: int
    next_due: float
    offers: int
    pins: int
    revision: int
    short_vertices: int
    sparsifier_edges: int
    time: float
    total: float
    unsettled: bool
    updates: int
    upper_bound: int
    vertices: int
    def __init__(self, revision: _Optional[int] = ..., updates: _Optional[int] = ..., ignored: _Optional[int] = ..., vertices: _Optional[int] = ..., edges: _Optional[int] = ..., matching: _Optional[int] = ..., upper_bound: _Optional[int] = ..., fractional: _Optional[float] = ..., sparsifier_edges: _Optional[int] = ..., total: _Optional[float] = ..., exact_total: _Optional[str] = ..., pins: _Optional[int] = ..., missing: _Optional[int] = ..., short_vertices: _Optional[int] = ..., forbidden: _Optional[int] = ..., favoured_vertices: _Optional[int] = ..., offers: _Optional[int] = ..., time: _Optional[float] = ..., next_due: _Optional[float] = ..., unsettled: bool = ...) -> None: ...

class ForbiddenPair(_message.Message):
    __slots__ = ["ttl", "u", "v"]
    TTL_FIELD_NUMBER: _ClassVar[int]
    U_FIELD_NUMBER: _ClassVar[int]
    V_FIELD_NUMBER: _ClassVar[int]
    ttl: float
    u: str
    v: str
    def __init__(self, u: _Optional[str] = ..., v: _Optional[str] = ..., ttl: _Optional[float] = ...) -> None: ...

class FullLabel(_message.Message):
    __slots__ = ["label", "vertex"]
    LABEL_FIELD_NUMBER: _ClassVar[int]
    VERTEX_FIELD_NUMBER: _ClassVar[int]
    label: str
    vertex: Vertex
    def __init__(self, vertex: _Optional[_Union[Vertex, _Mapping]] = ..., label: _Optional[str] = ...) -> None: ...

class GetAllocationRequest(_message.Message):
    __slots__ = ["graph"]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    graph: str
    def __init__(self, graph: _Optional[str] = ...) -> None: ...

class GetAllocationResponse(_message.Message):
    __slots__ = ["forbidden", "graph", "labels", "offers", "pairs", "pins", "pools", "vertices"]
    FORBIDDEN_FIELD_NUMBER: _ClassVar[int]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    LABELS_FIELD_NUMBER: _ClassVar[int]
    OFFERS_FIELD_NUMBER: _ClassVar[int]
    PAIRS_FIELD_NUMBER: _ClassVar[int]
    PINS_FIELD_NUMBER: _ClassVar[int]
    POOLS_FIELD_NUMBER: _ClassVar[int]
    VERTICES_FIELD_NUMBER: _ClassVar[int]
    forbidden: _containers.RepeatedCompositeFieldContainer[Edge]
    graph: Graph
    labels: _containers.RepeatedCompositeFieldContainer[LabelLimit]
    offers: _containers.RepeatedCompositeFieldContainer[Offer]
    pairs: _containers.RepeatedCompositeFieldContainer[Pair]
    pins: _containers.RepeatedCompositeFieldContainer[Pair]
    pools: _containers.RepeatedCompositeFieldContainer[PoolState]
    vertices: _containers.RepeatedCompositeFieldContainer[VertexState]
    def __init__(self, graph: _Optional[_Union[Graph, _Mapping]] = ..., pairs: _Optional[_Iterable[_Union[Pair, _Mapping]]] = ..., pins: _Optional[_Iterable[_Union[Pair, _Mapping]]] = ..., vertices: _Optional[_Iterable[_Union[VertexState, _Mapping]]] = ..., pools: _Optional[_Iterable[_Union[PoolState, _Mapping]]] = ..., labels: _Optional[_Iterable[_Union[LabelLimit, _Mapping]]] = ..., forbidden: _Optional[_Iterable[_Union[Edge, _Mapping]]] = ..., offers: _Optional[_Iterable[_Union[Offer, _Mapping]]] = ...) -> None: ...

class GetCertificateRequest(_message.Message):
    __slots__ = ["graph", "with_edges_and_pairs"]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    WITH_EDGES_AND_PAIRS_FIELD_NUMBER: _ClassVar[int]
    graph: str
    with_edges_and_pairs: bool
    def __init__(self, graph: _Optional[str] = ..., with_edges_and_pairs: bool = ...) -> None: ...

class GetCertificateResponse(_message.Message):
    __slots__ = ["bonus", "capacities", "edges", "forbidden", "graph", "label_prices", "labels", "minimum_bonus", "odd_sets", "pairs", "parts", "pins", "places", "pool_prices", "pools", "prices", "separator", "stickiness", "valued_edges", "vertices"]
    BONUS_FIELD_NUMBER: _ClassVar[int]
    CAPACITIES_FIELD_NUMBER: _ClassVar[int]
    EDGES_FIELD_NUMBER: _ClassVar[int]
    FORBIDDEN_FIELD_NUMBER: _ClassVar[int]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    LABELS_FIELD_NUMBER: _ClassVar[int]
    LABEL_PRICES_FIELD_NUMBER: _ClassVar[int]
    MINIMUM_BONUS_FIELD_NUMBER: _ClassVar[int]
    ODD_SETS_FIELD_NUMBER: _ClassVar[int]
    PAIRS_FIELD_NUMBER: _ClassVar[int]
    PARTS_FIELD_NUMBER: _ClassVar[int]
    PINS_FIELD_NUMBER: _ClassVar[int]
    PLACES_FIELD_NUMBER: _ClassVar[int]
    POOLS_FIELD_NUMBER: _ClassVar[int]
    POOL_PRICES_FIELD_NUMBER: _ClassVar[int]
    PRICES_FIELD_NUMBER: _ClassVar[int]
    SEPARATOR_FIELD_NUMBER: _ClassVar[int]
    STICKINESS_FIELD_NUMBER: _ClassVar[int]
    VALUED_EDGES_FIELD_NUMBER: _ClassVar[int]
    VERTICES_FIELD_NUMBER: _ClassVar[int]
    bonus: str
    capacities: _containers.RepeatedCompositeFieldContainer[VertexCapacity]
    edges: _containers.RepeatedCompositeFieldContainer[Edge]
    forbidden: _containers.RepeatedCompositeFieldContainer[Edge]
    graph: Graph
    label_prices: _containers.RepeatedCompositeFieldContainer[LabelPrice]
    labels: _containers.RepeatedCompositeFieldContainer[LabelLimit]
    minimum_bonus: str
    odd_sets: _containers.RepeatedCompositeFieldContainer[OddSet]
    pairs: _containers.RepeatedCompositeFieldContainer[Pair]
    parts: _containers.RepeatedCompositeFieldContainer[Part]
    pins: _containers.RepeatedCompositeFieldContainer[Pair]
    places: _containers.RepeatedCompositeFieldContainer[Place]
    pool_prices: _containers.RepeatedCompositeFieldContainer[PoolPrice]
    pools: _containers.RepeatedCompositeFieldContainer[PoolState]
    prices: _containers.RepeatedCompositeFieldContainer[VertexPrice]
    separator: _containers.RepeatedCompositeFieldContainer[Vertex]
    stickiness: str
    valued_edges: _containers.RepeatedCompositeFieldContainer[ValuedEdge]
    vertices: _containers.RepeatedCompositeFieldContainer[VertexState]
    def __init__(self, graph: _Optional[_Union[Graph, _Mapping]] = ..., separator: _Optional[_Iterable[_Union[Vertex, _Mapping]]] = ..., parts: _Optional[_Iterable[_Union[Part, _Mapping]]] = ..., edges: _Optional[_Iterable[_Union[Edge, _Mapping]]] = ..., pairs: _Optional[_Iterable[_Union[Pair, _Mapping]]] = ..., pins: _Optional[_Iterable[_Union[Pair, _Mapping]]] = ..., bonus: _Optional[str] = ..., prices: _Optional[_Iterable[_Union[VertexPrice, _Mapping]]] = ..., odd_sets: _Optional[_Iterable[_Union[OddSet, _Mapping]]] = ..., capacities: _Optional[_Iterable[_Union[VertexCapacity, _Mapping]]] = ..., valued_edges: _Optional[_Iterable[_Union[ValuedEdge, _Mapping]]] = ..., minimum_bonus: _Optional[str] = ..., stickiness: _Optional[str] = ..., pool_prices: _Optional[_Iterable[_Union[PoolPrice, _Mapping]]] = ..., label_prices: _Optional[_Iterable[_Union[LabelPrice, _Mapping]]] = ..., vertices: _Optional[_Iterable[_Union[VertexState, _Mapping]]] = ..., pools: _Optional[_Iterable[_Union[PoolState, _Mapping]]] = ..., labels: _Optional[_Iterable[_Union[LabelLimit, _Mapping]]] = ..., forbidden: _Optional[_Iterable[_Union[Edge, _Mapping]]] = ..., places: _Optional[_Iterable[_Union[Place, _Mapping]]] = ...) -> None: ...

class GetGraphRequest(_message.Message):
    __slots__ = ["graph", "without_loading"]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    WITHOUT_LOADING_FIELD_NUMBER: _ClassVar[int]
    graph: str
    without_loading: bool
    def __init__(self, graph: _Optional[str] = ..., without_loading: bool = ...) -> None: ...

class GetGraphResponse(_message.Message):
    __slots__ = ["classes", "graph"]
    CLASSES_FIELD_NUMBER: _ClassVar[int]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    classes: _containers.RepeatedCompositeFieldContainer[WeightClass]
    graph: Graph
    def __init__(self, graph: _Optional[_Union[Graph, _Mapping]] = ..., classes: _Optional[_Iterable[_Union[WeightClass, _Mapping]]] = ...) -> None: ...

class GetMatchingRequest(_message.Message):
    __slots__ = ["graph"]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    graph: str
    def __init__(self, graph: _Optional[str] = ...) -> None: ...

class GetMatchingResponse(_message.Message):
    __slots__ = ["graph", "offers", "pairs", "pins"]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    OFFERS_FIELD_NUMBER: _ClassVar[int]
    PAIRS_FIELD_NUMBER: _ClassVar[int]
    PINS_FIELD_NUMBER: _ClassVar[int]
    graph: Graph
    offers: _containers.RepeatedCompositeFieldContainer[Offer]
    pairs: _containers.RepeatedCompositeFieldContainer[Pair]
    pins: _containers.RepeatedCompositeFieldContainer[Pair]
    def __init__(self, graph: _Optional[_Union[Graph, _Mapping]] = ..., pairs: _Optional[_Iterable[_Union[Pair, _Mapping]]] = ..., pins: _Optional[_Iterable[_Union[Pair, _Mapping]]] = ..., offers: _Optional[_Iterable[_Union[Offer, _Mapping]]] = ...) -> None: ...

class GetMatesRequest(_message.Message):
    __slots__ = ["graph", "vertices"]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    VERTICES_FIELD_NUMBER: _ClassVar[int]
    graph: str
    vertices: _containers.RepeatedCompositeFieldContainer[Vertex]
    def __init__(self, graph: _Optional[str] = ..., vertices: _Optional[_Iterable[_Union[Vertex, _Mapping]]] = ...) -> None: ...

class GetMatesResponse(_message.Message):
    __slots__ = ["mates", "revision"]
    MATES_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    mates: _containers.RepeatedCompositeFieldContainer[Mate]
    revision: int
    def __init__(self, revision: _Optional[int] = ..., mates: _Optional[_Iterable[_Union[Mate, _Mapping]]] = ...) -> None: ...

class GetSparsifierRequest(_message.Message):
    __slots__ = ["graph"]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    graph: str
    def __init__(self, graph: _Optional[str] = ...) -> None: ...

class GetSparsifierResponse(_message.Message):
    __slots__ = ["edges", "graph"]
    EDGES_FIELD_NUMBER: _ClassVar[int]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    edges: _containers.RepeatedCompositeFieldContainer[Edge]
    graph: Graph
    def __init__(self, graph: _Optional[_Union[Graph, _Mapping]] = ..., edges: _Optional[_Iterable[_Union[Edge, _Mapping]]] = ...) -> None: ...

class Graph(_message.Message):
    __slots__ = ["current_options", "damage", "figures", "incarnation", "name", "options", "sides"]
    CURRENT_OPTIONS_FIELD_NUMBER: _ClassVar[int]
    DAMAGE_FIELD_NUMBER: _ClassVar[int]
    FIGURES_FIELD_NUMBER: _ClassVar[int]
    INCARNATION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    SIDES_FIELD_NUMBER: _ClassVar[int]
    current_options: GraphOptions
    damage: str
    figures: Figures
    incarnation: str
    name: str
    options: GraphOptions
    sides: SideNames
    def __init__(self, name: _Optional[str] = ..., incarnation: _Optional[str] = ..., options: _Optional[_Union[GraphOptions, _Mapping]] = ..., figures: _Optional[_Union[Figures, _Mapping]] = ..., damage: _Optional[str] = ..., current_options: _Optional[_Union[GraphOptions, _Mapping]] = ..., sides: _Optional[_Union[SideNames, _Mapping]] = ...) -> None: ...

class GraphChunk(_message.Message):
    __slots__ = ["edges", "graph", "has_deleted", "pairs"]
    EDGES_FIELD_NUMBER: _ClassVar[int]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    HAS_DELETED_FIELD_NUMBER: _ClassVar[int]
    PAIRS_FIELD_NUMBER: _ClassVar[int]
    edges: Batch
    graph: Graph
    has_deleted: bool
    pairs: _containers.RepeatedCompositeFieldContainer[Pair]
    def __init__(self, graph: _Optional[_Union[Graph, _Mapping]] = ..., edges: _Optional[_Union[Batch, _Mapping]] = ..., pairs: _Optional[_Iterable[_Union[Pair, _Mapping]]] = ..., has_deleted: bool = ...) -> None: ...

class GraphOptions(_message.Message):
    __slots__ = ["algorithm", "bands", "beta", "bipartite", "class_ratio", "clock", "decimals", "declared_vertices", "degree_threshold", "delta", "gap", "gap_none", "laziness", "left_balance", "left_capacity", "left_minimum", "objective", "per_label", "priorities", "right_balance", "right_capacity", "right_minimum", "solve_every", "space", "stickiness"]
    ALGORITHM_FIELD_NUMBER: _ClassVar[int]
    BANDS_FIELD_NUMBER: _ClassVar[int]
    BETA_FIELD_NUMBER: _ClassVar[int]
    BIPARTITE_FIELD_NUMBER: _ClassVar[int]
    CLASS_RATIO_FIELD_NUMBER: _ClassVar[int]
    CLOCK_FIELD_NUMBER: _ClassVar[int]
    DECIMALS_FIELD_NUMBER: _ClassVar[int]
    DECLARED_VERTICES_FIELD_NUMBER: _ClassVar[int]
    DEGREE_THRESHOLD_FIELD_NUMBER: _ClassVar[int]
    DELTA_FIELD_NUMBER: _ClassVar[int]
    GAP_FIELD_NUMBER: _ClassVar[int]
    GAP_NONE_FIELD_NUMBER: _ClassVar[int]
    LAZINESS_FIELD_NUMBER: _ClassVar[int]
    LEFT_BALANCE_FIELD_NUMBER: _ClassVar[int]
    LEFT_CAPACITY_FIELD_NUMBER: _ClassVar[int]
    LEFT_MINIMUM_FIELD_NUMBER: _ClassVar[int]
    OBJECTIVE_FIELD_NUMBER: _ClassVar[int]
    PER_LABEL_FIELD_NUMBER: _ClassVar[int]
    PRIORITIES_FIELD_NUMBER: _ClassVar[int]
    RIGHT_BALANCE_FIELD_NUMBER: _ClassVar[int]
    RIGHT_CAPACITY_FIELD_NUMBER: _ClassVar[int]
    RIGHT_MINIMUM_FIELD_NUMBER: _ClassVar[int]
    SOLVE_EVERY_FIELD_NUMBER: _ClassVar[int]
    SPACE_FIELD_NUMBER: _ClassVar[int]
    STICKINESS_FIELD_NUMBER: _ClassVar[int]
    algorithm: Algorithm
    bands: int
    beta: float
    bipartite: bool
    class_ratio: float
    clock: Clock
    decimals: int
    declared_vertices: bool
    degree_threshold: int
    delta: float
    gap: float
    gap_none: bool
    laziness: float
    left_balance: float
    left_capacity: int
    left_minimum: int
    objective: Objective
    per_label: int
    priorities: bool
    right_balance: float
    right_capacity: int
    right_minimum: int
    solve_every: float
    space: Space
    stickiness: float
    def __init__(self, bipartite: bool = ..., algorithm: _Optional[_Union[Algorithm, str]] = ..., gap: _Optional[float] = ..., gap_none: bool = ..., delta: _Optional[float] = ..., class_ratio: _Optional[float] = ..., beta: _Optional[float] = ..., degree_threshold: _Optional[int] = ..., laziness: _Optional[float] = ..., bands: _Optional[int] = ..., objective: _Optional[_Union[Objective, str]] = ..., decimals: _Optional[int] = ..., stickiness: _Optional[float] = ..., left_capacity: _Optional[int] = ..., right_capacity: _Optional[int] = ..., declared_vertices: bool = ..., left_minimum: _Optional[int] = ..., right_minimum: _Optional[int] = ..., left_balance: _Optional[float] = ..., right_balance: _Optional[float] = ..., per_label: _Optional[int] = ..., priorities: bool = ..., space: _Optional[_Union[Space, _Mapping]] = ..., clock: _Optional[_Union[Clock, str]] = ..., solve_every: _Optional[float] = ...) -> None: ...

class IdList(_message.Message):
    __slots__ = ["count", "ids"]
    COUNT_FIELD_NUMBER: _ClassVar[int]
    IDS_FIELD_NUMBER: _ClassVar[int]
    count: int
    ids: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, ids: _Optional[_Iterable[str]] = ..., count: _Optional[int] = ...) -> None: ...

class ImportGraphRequest(_message.Message):
    __slots__ = ["chunk", "graph"]
    CHUNK_FIELD_NUMBER: _ClassVar[int]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    chunk: GraphChunk
    graph: str
    def __init__(self, graph: _Optional[str] = ..., chunk: _Optional[_Union[GraphChunk, _Mapping]] = ...) -> None: ...

class ImportGraphResponse(_message.Message):
    __slots__ = ["graph"]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    graph: Graph
    def __init__(self, graph: _Optional[_Union[Graph, _Mapping]] = ...) -> None: ...

class LabelLimit(_message.Message):
    __slots__ = ["label", "limit"]
    LABEL_FIELD_NUMBER: _ClassVar[int]
    LIMIT_FIELD_NUMBER: _ClassVar[int]
    label: str
    limit: int
    def __init__(self, label: _Optional[str] = ..., limit: _Optional[int] = ...) -> None: ...

class LabelPrice(_message.Message):
    __slots__ = ["label", "price", "vertex"]
    LABEL_FIELD_NUMBER: _ClassVar[int]
    PRICE_FIELD_NUMBER: _ClassVar[int]
    VERTEX_FIELD_NUMBER: _ClassVar[int]
    label: str
    price: str
    vertex: Vertex
    def __init__(self, vertex: _Optional[_Union[Vertex, _Mapping]] = ..., label: _Optional[str] = ..., price: _Optional[str] = ...) -> None: ...

class Later(_message.Message):
    __slots__ = ["after", "priority", "reach"]
    AFTER_FIELD_NUMBER: _ClassVar[int]
    PRIORITY_FIELD_NUMBER: _ClassVar[int]
    REACH_FIELD_NUMBER: _ClassVar[int]
    after: float
    priority: float
    reach: float
    def __init__(self, after: _Optional[float] = ..., reach: _Optional[float] = ..., priority: _Optional[float] = ...) -> None: ...

class ListGraphsRequest(_message.Message):
    __slots__ = ["page_size", "page_token"]
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    def __init__(self, page_size: _Optional[int] = ..., page_token: _Optional[str] = ...) -> None: ...

class ListGraphsResponse(_message.Message):
    __slots__ = ["graphs", "next_page_token"]
    GRAPHS_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    graphs: _containers.RepeatedCompositeFieldContainer[Graph]
    next_page_token: str
    def __init__(self, graphs: _Optional[_Iterable[_Union[Graph, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class LoadUpdatesRequest(_message.Message):
    __slots__ = ["batch", "graph", "incarnation", "sequence", "writer_id"]
    BATCH_FIELD_NUMBER: _ClassVar[int]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    INCARNATION_FIELD_NUMBER: _ClassVar[int]
    SEQUENCE_FIELD_NUMBER: _ClassVar[int]
    WRITER_ID_FIELD_NUMBER: _ClassVar[int]
    batch: Batch
    graph: str
    incarnation: str
    sequence: int
    writer_id: str
    def __init__(self, graph: _Optional[str] = ..., batch: _Optional[_Union[Batch, _Mapping]] = ..., writer_id: _Optional[str] = ..., sequence: _Optional[int] = ..., incarnation: _Optional[str] = ...) -> None: ...

class LoadUpdatesResponse(_message.Message):
    __slots__ = ["batches", "graph", "ignored", "repeats", "updates"]
    BATCHES_FIELD_NUMBER: _ClassVar[int]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    IGNORED_FIELD_NUMBER: _ClassVar[int]
    REPEATS_FIELD_NUMBER: _ClassVar[int]
    UPDATES_FIELD_NUMBER: _ClassVar[int]
    batches: int
    graph: Graph
    ignored: int
    repeats: int
    updates: int
    def __init__(self, graph: _Optional[_Union[Graph, _Mapping]] = ..., batches: _Optional[int] = ..., updates: _Optional[int] = ..., ignored: _Optional[int] = ..., repeats: _Optional[int] = ...) -> None: ...

class MakeOffers(_message.Message):
    __slots__ = ["max", "min_wait", "ttl"]
    MAX_FIELD_NUMBER: _ClassVar[int]
    MIN_WAIT_FIELD_NUMBER: _ClassVar[int]
    TTL_FIELD_NUMBER: _ClassVar[int]
    max: int
    min_wait: float
    ttl: float
    def __init__(self, max: _Optional[int] = ..., min_wait: _Optional[float] = ..., ttl: _Optional[float] = ...) -> None: ...

class Mate(_message.Message):
    __slots__ = ["cut", "id", "ids"]
    CUT_FIELD_NUMBER: _ClassVar[int]
    IDS_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    cut: bool
    id: str
    ids: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, id: _Optional[str] = ..., ids: _Optional[_Iterable[str]] = ..., cut: bool = ...) -> None: ...

class Neighbour(_message.Message):
    __slots__ = ["id", "value"]
    ID_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    id: str
    value: float
    def __init__(self, id: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...

class OddSet(_message.Message):
    __slots__ = ["index", "parent", "price", "vertices"]
    INDEX_FIELD_NUMBER: _ClassVar[int]
    PARENT_FIELD_NUMBER: _ClassVar[int]
    PRICE_FIELD_NUMBER: _ClassVar[int]
    VERTICES_FIELD_NUMBER: _ClassVar[int]
    index: int
    parent: int
    price: str
    vertices: _containers.RepeatedCompositeFieldContainer[Vertex]
    def __init__(self, index: _Optional[int] = ..., parent: _Optional[int] = ..., price: _Optional[str] = ..., vertices: _Optional[_Iterable[_Union[Vertex, _Mapping]]] = ...) -> None: ...

class Offer(_message.Message):
    __slots__ = ["deadline", "number", "u", "v", "waiting_since"]
    DEADLINE_FIELD_NUMBER: _ClassVar[int]
    NUMBER_FIELD_NUMBER: _ClassVar[int]
    U_FIELD_NUMBER: _ClassVar[int]
    V_FIELD_NUMBER: _ClassVar[int]
    WAITING_SINCE_FIELD_NUMBER: _ClassVar[int]
    deadline: float
    number: int
    u: str
    v: str
    waiting_since: float
    def __init__(self, number: _Optional[int] = ..., u: _Optional[str] = ..., v: _Optional[str] = ..., deadline: _Optional[float] = ..., waiting_since: _Optional[float] = ...) -> None: ...

class OptionValue(_message.Message):
    __slots__ = ["option", "value"]
    OPTION_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    option: GraphOption
    value: float
    def __init__(self, option: _Optional[_Union[GraphOption, str]] = ..., value: _Optional[float] = ...) -> None: ...

class Pair(_message.Message):
    __slots__ = ["u", "v", "value"]
    U_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    V_FIELD_NUMBER: _ClassVar[int]
    u: str
    v: str
    value: float
    def __init__(self, u: _Optional[str] = ..., v: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...

class Part(_message.Message):
    __slots__ = ["index", "vertices"]
    INDEX_FIELD_NUMBER: _ClassVar[int]
    VERTICES_FIELD_NUMBER: _ClassVar[int]
    index: int
    vertices: _containers.RepeatedCompositeFieldContainer[Vertex]
    def __init__(self, index: _Optional[int] = ..., vertices: _Optional[_Iterable[_Union[Vertex, _Mapping]]] = ...) -> None: ...

class Pin(_message.Message):
    __slots__ = ["if_paired", "u", "v"]
    IF_PAIRED_FIELD_NUMBER: _ClassVar[int]
    U_FIELD_NUMBER: _ClassVar[int]
    V_FIELD_NUMBER: _ClassVar[int]
    if_paired: bool
    u: str
    v: str
    def __init__(self, u: _Optional[str] = ..., v: _Optional[str] = ..., if_paired: bool = ...) -> None: ...

class Place(_message.Message):
    __slots__ = ["later", "needs", "position", "reach", "tags", "ttl", "vertex"]
    LATER_FIELD_NUMBER: _ClassVar[int]
    NEEDS_FIELD_NUMBER: _ClassVar[int]
    POSITION_FIELD_NUMBER: _ClassVar[int]
    REACH_FIELD_NUMBER: _ClassVar[int]
    TAGS_FIELD_NUMBER: _ClassVar[int]
    TTL_FIELD_NUMBER: _ClassVar[int]
    VERTEX_FIELD_NUMBER: _ClassVar[int]
    later: _containers.RepeatedCompositeFieldContainer[Later]
    needs: _containers.RepeatedScalarFieldContainer[str]
    position: _containers.RepeatedScalarFieldContainer[float]
    reach: float
    tags: _containers.RepeatedScalarFieldContainer[str]
    ttl: float
    vertex: Vertex
    def __init__(self, vertex: _Optional[_Union[Vertex, _Mapping]] = ..., position: _Optional[_Iterable[float]] = ..., reach: _Optional[float] = ..., tags: _Optional[_Iterable[str]] = ..., needs: _Optional[_Iterable[str]] = ..., ttl: _Optional[float] = ..., later: _Optional[_Iterable[_Union[Later, _Mapping]]] = ...) -> None: ...

class PoolCapacity(_message.Message):
    __slots__ = ["capacity", "pool"]
    CAPACITY_FIELD_NUMBER: _ClassVar[int]
    POOL_FIELD_NUMBER: _ClassVar[int]
    capacity: int
    pool: str
    def __init__(self, pool: _Optional[str] = ..., capacity: _Optional[int] = ...) -> None: ...

class PoolPrice(_message.Message):
    __slots__ = ["pool", "price"]
    POOL_FIELD_NUMBER: _ClassVar[int]
    PRICE_FIELD_NUMBER: _ClassVar[int]
    pool: str
    price: str
    def __init__(self, pool: _Optional[str] = ..., price: _Optional[str] = ...) -> None: ...

class PoolState(_message.Message):
    __slots__ = ["capacity", "mates", "members", "pool"]
    CAPACITY_FIELD_NUMBER: _ClassVar[int]
    MATES_FIELD_NUMBER: _ClassVar[int]
    MEMBERS_FIELD_NUMBER: _ClassVar[int]
    POOL_FIELD_NUMBER: _ClassVar[int]
    capacity: int
    mates: int
    members: int
    pool: str
    def __init__(self, pool: _Optional[str] = ..., capacity: _Optional[int] = ..., mates: _Optional[int] = ..., members: _Optional[int] = ...) -> None: ...

class Position(_message.Message):
    __slots__ = ["incarnation", "revision"]
    INCARNATION_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    incarnation: str
    revision: int
    def __init__(self, incarnation: _Optional[str] = ..., revision: _Optional[int] = ...) -> None: ...

class SideNames(_message.Message):
    __slots__ = ["left", "right"]
    LEFT_FIELD_NUMBER: _ClassVar[int]
    RIGHT_FIELD_NUMBER: _ClassVar[int]
    left: str
    right: str
    def __init__(self, left: _Optional[str] = ..., right: _Optional[str] = ...) -> None: ...

class Snapshot(_message.Message):
    __slots__ = ["cause", "graph", "more", "offers", "pairs"]
    CAUSE_FIELD_NUMBER: _ClassVar[int]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    MORE_FIELD_NUMBER: _ClassVar[int]
    OFFERS_FIELD_NUMBER: _ClassVar[int]
    PAIRS_FIELD_NUMBER: _ClassVar[int]
    cause: SnapshotCause
    graph: Graph
    more: bool
    offers: _containers.RepeatedCompositeFieldContainer[Offer]
    pairs: _containers.RepeatedCompositeFieldContainer[Pair]
    def __init__(self, graph: _Optional[_Union[Graph, _Mapping]] = ..., cause: _Optional[_Union[SnapshotCause, str]] = ..., pairs: _Optional[_Iterable[_Union[Pair, _Mapping]]] = ..., more: bool = ..., offers: _Optional[_Iterable[_Union[Offer, _Mapping]]] = ...) -> None: ...

class Space(_message.Message):
    __slots__ = ["dimensions", "earth", "reach"]
    DIMENSIONS_FIELD_NUMBER: _ClassVar[int]
    EARTH_FIELD_NUMBER: _ClassVar[int]
    REACH_FIELD_NUMBER: _ClassVar[int]
    dimensions: int
    earth: bool
    reach: float
    def __init__(self, dimensions: _Optional[int] = ..., earth: bool = ..., reach: _Optional[float] = ...) -> None: ...

class StoredOffer(_message.Message):
    __slots__ = ["offer", "outlives_edge"]
    OFFER_FIELD_NUMBER: _ClassVar[int]
    OUTLIVES_EDGE_FIELD_NUMBER: _ClassVar[int]
    offer: Offer
    outlives_edge: bool
    def __init__(self, offer: _Optional[_Union[Offer, _Mapping]] = ..., outlives_edge: bool = ...) -> None: ...

class StoredProgress(_message.Message):
    __slots__ = ["last_offer", "time_ms"]
    LAST_OFFER_FIELD_NUMBER: _ClassVar[int]
    TIME_MS_FIELD_NUMBER: _ClassVar[int]
    last_offer: int
    time_ms: int
    def __init__(self, time_ms: _Optional[int] = ..., last_offer: _Optional[int] = ...) -> None: ...

class StoredWait(_message.Message):
    __slots__ = ["expires_ms", "later", "overdue", "since_ms", "vertex"]
    EXPIRES_MS_FIELD_NUMBER: _ClassVar[int]
    LATER_FIELD_NUMBER: _ClassVar[int]
    OVERDUE_FIELD_NUMBER: _ClassVar[int]
    SINCE_MS_FIELD_NUMBER: _ClassVar[int]
    VERTEX_FIELD_NUMBER: _ClassVar[int]
    expires_ms: int
    later: _containers.RepeatedCompositeFieldContainer[Later]
    overdue: bool
    since_ms: int
    vertex: Vertex
    def __init__(self, vertex: _Optional[_Union[Vertex, _Mapping]] = ..., since_ms: _Optional[int] = ..., expires_ms: _Optional[int] = ..., overdue: bool = ..., later: _Optional[_Iterable[_Union[Later, _Mapping]]] = ...) -> None: ...

class StreamUpdatesRequest(_message.Message):
    __slots__ = ["batch", "graph", "incarnation", "preview", "preview_token", "sequence", "writer_id"]
    BATCH_FIELD_NUMBER: _ClassVar[int]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    INCARNATION_FIELD_NUMBER: _ClassVar[int]
    PREVIEW_FIELD_NUMBER: _ClassVar[int]
    PREVIEW_TOKEN_FIELD_NUMBER: _ClassVar[int]
    SEQUENCE_FIELD_NUMBER: _ClassVar[int]
    WRITER_ID_FIELD_NUMBER: _ClassVar[int]
    batch: Batch
    graph: str
    incarnation: str
    preview: bool
    preview_token: str
    sequence: int
    writer_id: str
    def __init__(self, graph: _Optional[str] = ..., batch: _Optional[_Union[Batch, _Mapping]] = ..., writer_id: _Optional[str] = ..., sequence: _Optional[int] = ..., incarnation: _Optional[str] = ..., preview: bool = ..., preview_token: _Optional[str] = ...) -> None: ...

class StreamUpdatesResponse(_message.Message):
    __slots__ = ["delta", "repeat", "sequence"]
    DELTA_FIELD_NUMBER: _ClassVar[int]
    REPEAT_FIELD_NUMBER: _ClassVar[int]
    SEQUENCE_FIELD_NUMBER: _ClassVar[int]
    delta: Delta
    repeat: bool
    sequence: int
    def __init__(self, delta: _Optional[_Union[Delta, _Mapping]] = ..., sequence: _Optional[int] = ..., repeat: bool = ...) -> None: ...

class Update(_message.Message):
    __slots__ = ["accept", "add_vertex", "allow", "decline", "delete_edge", "forbid", "insert_edge", "offer", "pin", "place", "remove_vertex", "restore_offer", "restore_progress", "restore_wait", "set_capacity", "set_edges", "set_label", "set_option", "set_pool", "set_value", "set_vertex", "set_weight", "unpin"]
    ACCEPT_FIELD_NUMBER: _ClassVar[int]
    ADD_VERTEX_FIELD_NUMBER: _ClassVar[int]
    ALLOW_FIELD_NUMBER: _ClassVar[int]
    DECLINE_FIELD_NUMBER: _ClassVar[int]
    DELETE_EDGE_FIELD_NUMBER: _ClassVar[int]
    FORBID_FIELD_NUMBER: _ClassVar[int]
    INSERT_EDGE_FIELD_NUMBER: _ClassVar[int]
    OFFER_FIELD_NUMBER: _ClassVar[int]
    PIN_FIELD_NUMBER: _ClassVar[int]
    PLACE_FIELD_NUMBER: _ClassVar[int]
    REMOVE_VERTEX_FIELD_NUMBER: _ClassVar[int]
    RESTORE_OFFER_FIELD_NUMBER: _ClassVar[int]
    RESTORE_PROGRESS_FIELD_NUMBER: _ClassVar[int]
    RESTORE_WAIT_FIELD_NUMBER: _ClassVar[int]
    SET_CAPACITY_FIELD_NUMBER: _ClassVar[int]
    SET_EDGES_FIELD_NUMBER: _ClassVar[int]
    SET_LABEL_FIELD_NUMBER: _ClassVar[int]
    SET_OPTION_FIELD_NUMBER: _ClassVar[int]
    SET_POOL_FIELD_NUMBER: _ClassVar[int]
    SET_VALUE_FIELD_NUMBER: _ClassVar[int]
    SET_VERTEX_FIELD_NUMBER: _ClassVar[int]
    SET_WEIGHT_FIELD_NUMBER: _ClassVar[int]
    UNPIN_FIELD_NUMBER: _ClassVar[int]
    accept: AcceptOffer
    add_vertex: Vertex
    allow: Edge
    decline: DeclineOffer
    delete_edge: Edge
    forbid: ForbiddenPair
    insert_edge: Edge
    offer: MakeOffers
    pin: Pin
    place: Place
    remove_vertex: Vertex
    restore_offer: StoredOffer
    restore_progress: StoredProgress
    restore_wait: StoredWait
    set_capacity: VertexCapacity
    set_edges: VertexEdges
    set_label: LabelLimit
    set_option: OptionValue
    set_pool: PoolCapacity
    set_value: ValuedEdge
    set_vertex: VertexSettings
    set_weight: WeightedEdge
    unpin: Edge
    def __init__(self, insert_edge: _Optional[_Union[Edge, _Mapping]] = ..., delete_edge: _Optional[_Union[Edge, _Mapping]] = ..., remove_vertex: _Optional[_Union[Vertex, _Mapping]] = ..., set_weight: _Optional[_Union[WeightedEdge, _Mapping]] = ..., set_value: _Optional[_Union[ValuedEdge, _Mapping]] = ..., pin: _Optional[_Union[Pin, _Mapping]] = ..., unpin: _Optional[_Union[Edge, _Mapping]] = ..., set_capacity: _Optional[_Union[VertexCapacity, _Mapping]] = ..., set_edges: _Optional[_Union[VertexEdges, _Mapping]] = ..., add_vertex: _Optional[_Union[Vertex, _Mapping]] = ..., set_vertex: _Optional[_Union[VertexSettings, _Mapping]] = ..., set_pool: _Optional[_Union[PoolCapacity, _Mapping]] = ..., set_label: _Optional[_Union[LabelLimit, _Mapping]] = ..., forbid: _Optional[_Union[ForbiddenPair, _Mapping]] = ..., allow: _Optional[_Union[Edge, _Mapping]] = ..., set_option: _Optional[_Union[OptionValue, _Mapping]] = ..., place: _Optional[_Union[Place, _Mapping]] = ..., offer: _Optional[_Union[MakeOffers, _Mapping]] = ..., accept: _Optional[_Union[AcceptOffer, _Mapping]] = ..., decline: _Optional[_Union[DeclineOffer, _Mapping]] = ..., restore_progress: _Optional[_Union[StoredProgress, _Mapping]] = ..., restore_wait: _Optional[_Union[StoredWait, _Mapping]] = ..., restore_offer: _Optional[_Union[StoredOffer, _Mapping]] = ...) -> None: ...

class ValuedEdge(_message.Message):
    __slots__ = ["u", "v", "value"]
    U_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    V_FIELD_NUMBER: _ClassVar[int]
    u: str
    v: str
    value: float
    def __init__(self, u: _Optional[str] = ..., v: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...

class Vertex(_message.Message):
    __slots__ = ["id", "side", "ttl"]
    ID_FIELD_NUMBER: _ClassVar[int]
    SIDE_FIELD_NUMBER: _ClassVar[int]
    TTL_FIELD_NUMBER: _ClassVar[int]
    id: str
    side: Side
    ttl: float
    def __init__(self, id: _Optional[str] = ..., side: _Optional[_Union[Side, str]] = ..., ttl: _Optional[float] = ...) -> None: ...

class VertexCapacity(_message.Message):
    __slots__ = ["capacity", "vertex"]
    CAPACITY_FIELD_NUMBER: _ClassVar[int]
    VERTEX_FIELD_NUMBER: _ClassVar[int]
    capacity: int
    vertex: Vertex
    def __init__(self, vertex: _Optional[_Union[Vertex, _Mapping]] = ..., capacity: _Optional[int] = ...) -> None: ...

class VertexEdges(_message.Message):
    __slots__ = ["neighbours", "vertex"]
    NEIGHBOURS_FIELD_NUMBER: _ClassVar[int]
    VERTEX_FIELD_NUMBER: _ClassVar[int]
    neighbours: _containers.RepeatedCompositeFieldContainer[Neighbour]
    vertex: Vertex
    def __init__(self, vertex: _Optional[_Union[Vertex, _Mapping]] = ..., neighbours: _Optional[_Iterable[_Union[Neighbour, _Mapping]]] = ...) -> None: ...

class VertexPrice(_message.Message):
    __slots__ = ["price", "vertex"]
    PRICE_FIELD_NUMBER: _ClassVar[int]
    VERTEX_FIELD_NUMBER: _ClassVar[int]
    price: str
    vertex: Vertex
    def __init__(self, vertex: _Optional[_Union[Vertex, _Mapping]] = ..., price: _Optional[str] = ...) -> None: ...

class VertexSettings(_message.Message):
    __slots__ = ["capacity", "label", "later", "minimum", "pool", "priority", "ttl", "vertex"]
    CAPACITY_FIELD_NUMBER: _ClassVar[int]
    LABEL_FIELD_NUMBER: _ClassVar[int]
    LATER_FIELD_NUMBER: _ClassVar[int]
    MINIMUM_FIELD_NUMBER: _ClassVar[int]
    POOL_FIELD_NUMBER: _ClassVar[int]
    PRIORITY_FIELD_NUMBER: _ClassVar[int]
    TTL_FIELD_NUMBER: _ClassVar[int]
    VERTEX_FIELD_NUMBER: _ClassVar[int]
    capacity: int
    label: str
    later: _containers.RepeatedCompositeFieldContainer[Later]
    minimum: int
    pool: str
    priority: float
    ttl: float
    vertex: Vertex
    def __init__(self, vertex: _Optional[_Union[Vertex, _Mapping]] = ..., capacity: _Optional[int] = ..., minimum: _Optional[int] = ..., priority: _Optional[float] = ..., pool: _Optional[str] = ..., label: _Optional[str] = ..., ttl: _Optional[float] = ..., later: _Optional[_Iterable[_Union[Later, _Mapping]]] = ...) -> None: ...

class VertexState(_message.Message):
    __slots__ = ["capacity", "edges", "label", "mates", "minimum", "pins", "pool", "priority", "vertex"]
    CAPACITY_FIELD_NUMBER: _ClassVar[int]
    EDGES_FIELD_NUMBER: _ClassVar[int]
    LABEL_FIELD_NUMBER: _ClassVar[int]
    MATES_FIELD_NUMBER: _ClassVar[int]
    MINIMUM_FIELD_NUMBER: _ClassVar[int]
    PINS_FIELD_NUMBER: _ClassVar[int]
    POOL_FIELD_NUMBER: _ClassVar[int]
    PRIORITY_FIELD_NUMBER: _ClassVar[int]
    VERTEX_FIELD_NUMBER: _ClassVar[int]
    capacity: int
    edges: int
    label: str
    mates: int
    minimum: int
    pins: int
    pool: str
    priority: float
    vertex: Vertex
    def __init__(self, vertex: _Optional[_Union[Vertex, _Mapping]] = ..., mates: _Optional[int] = ..., pins: _Optional[int] = ..., edges: _Optional[int] = ..., capacity: _Optional[int] = ..., minimum: _Optional[int] = ..., priority: _Optional[float] = ..., pool: _Optional[str] = ..., label: _Optional[str] = ...) -> None: ...

class WatchMatchingRequest(_message.Message):
    __slots__ = ["after", "graph"]
    AFTER_FIELD_NUMBER: _ClassVar[int]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    after: Position
    graph: str
    def __init__(self, graph: _Optional[str] = ..., after: _Optional[_Union[Position, _Mapping]] = ...) -> None: ...

class WatchMatchingResponse(_message.Message):
    __slots__ = ["delta", "snapshot"]
    DELTA_FIELD_NUMBER: _ClassVar[int]
    SNAPSHOT_FIELD_NUMBER: _ClassVar[int]
    delta: Delta
    snapshot: Snapshot
    def __init__(self, snapshot: _Optional[_Union[Snapshot, _Mapping]] = ..., delta: _Optional[_Union[Delta, _Mapping]] = ...) -> None: ...

class WeightClass(_message.Message):
    __slots__ = ["edges", "heavy", "kept", "weight"]
    EDGES_FIELD_NUMBER: _ClassVar[int]
    HEAVY_FIELD_NUMBER: _ClassVar[int]
    KEPT_FIELD_NUMBER: _ClassVar[int]
    WEIGHT_FIELD_NUMBER: _ClassVar[int]
    edges: int
    heavy: bool
    kept: int
    weight: float
    def __init__(self, weight: _Optional[float] = ..., heavy: bool = ..., edges: _Optional[int] = ..., kept: _Optional[int] = ...) -> None: ...

class WeightedEdge(_message.Message):
    __slots__ = ["u", "v", "weight"]
    U_FIELD_NUMBER: _ClassVar[int]
    V_FIELD_NUMBER: _ClassVar[int]
    WEIGHT_FIELD_NUMBER: _ClassVar[int]
    u: str
    v: str
    weight: float
    def __init__(self, u: _Optional[str] = ..., v: _Optional[str] = ..., weight: _Optional[float] = ...) -> None: ...

class Algorithm(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class Objective(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class GraphOption(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class Side(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class Clock(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class OfferEnd(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class SnapshotCause(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class ExplainReason(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class ErrorReason(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []
