"""A sentence as the matcher and the engine see it."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import NamedTuple

from sgp_asp.treebank.flaws import Flaw
from sgp_asp.treebank.rows import Row
from sgp_asp.treebank.sentence import Sentence, Sieve

BASIC = "basic"
"""The layer of the edges that HEAD and DEPREL give."""

ENHANCED = "enhanced"
"""The layer of a tree's edges that DEPS gives."""


NeededWord = Mapping[str, frozenset[str]]
"""Attributes, each with the values of which the word has one; and layers, with the labels of an edge into it."""


class Forms(NamedTuple):
    """The IDs and the forms of a sentence's nodes, each between tabs: two texts are quick to send from a worker."""

    ids: str = ""
    forms: str = ""

    def by_id(self) -> dict[str, str]:
        return dict(zip(self.ids.split("\t"), self.forms.split("\t"), strict=True))


class Graph(ABC):
    """Nodes are consecutive numbers, in word order."""

    __slots__ = ()

    @abstractmethod
    def nodes(self) -> range: ...

    @abstractmethod
    def column(self, attribute: str) -> Sequence[str | None]:
        """One attribute of every node, indexed by node number; None where it is absent."""

    @abstractmethod
    def edges(self, layer: str) -> Iterable[tuple[int, int, str]]:
        """Head, dependent and label. A match gives a named edge as its index in this listing."""

    def scale(self) -> str | None:
        """If some nodes have no place in the word order, the attribute that gives the place of the others."""
        return None

    @abstractmethod
    def set(self, node: int, attribute: str, value: str | None) -> None: ...

    @abstractmethod
    def node_id(self, node: int) -> str:
        """What the ID column says for this node."""

    @abstractmethod
    def snapshot(self) -> dict[Hashable, Row]:
        """The nodes in order, each under a key that it keeps while others are added and removed."""

    def forms(self) -> Forms:
        """Those of the rows of the `snapshot`."""
        rows = self.snapshot().values()
        return Forms("\t".join([row.id for row in rows]), "\t".join([row.form for row in rows]))

    @abstractmethod
    def text(self) -> str:
        """The sentence as it is now, with the blank line after it."""

    @abstractmethod
    def coverage(self) -> tuple[int, int]:
        """How many of the input's relations have been converted, and how many there were."""

    def flaws(self) -> Iterable[Flaw]:
        """What the edits have made invalid. The faults that the input had are not among them."""
        return ()


class GraphModel(ABC):
    """How a rule set sees a sentence: which lines are nodes, and what their attributes and edges are."""

    @abstractmethod
    def open(self, sentence: Sentence, compat: bool) -> Graph:
        """Raises `InputError` if the sentence is no graph of this kind."""

    def sieve(self, needed: Iterable[NeededWord]) -> Sieve | None:
        """A quick way to leave out sentences that `open` would accept, but that lack a word that is `needed`."""
        return None

    def preamble(self, compat: bool) -> str:
        """What the output starts with."""
        return ""
