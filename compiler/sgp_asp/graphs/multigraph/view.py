"""What the modules that write a graph need to know of it. `Multigraph` has all of this, and the edits too."""

from collections.abc import Sequence
from typing import Protocol

from sgp_asp.graphs.multigraph.features import Features
from sgp_asp.graphs.multigraph.reading import Link, Origin


class GraphView(Protocol):
    origin: Origin
    features: list[Features]
    links: dict[Link, None]
    identities: list[int]
    ordered: int
    variant: int | None

    def nodes(self) -> range: ...

    def column(self, attribute: str) -> Sequence[str | None]: ...

    def labels(self) -> tuple[str, ...]: ...

    def expressions(self) -> dict[int, str]: ...

    def describe(self, node: int) -> str: ...

    def as_read(self) -> "GraphView": ...
