"""Which words and edges a pattern can use, so that the others need give no facts."""

from collections.abc import Iterable

from sgp_asp.asp.matcher.symbols import EdgeUse, LinkKind, Role, Vocabulary, WantedFacts, WordUse
from sgp_asp.ir.patterns import Atom, Distance, Edge, Path

_NOTHING = WantedFacts()


class Needs:
    """The uses that a pattern makes of words, edges and tables. Without a `required` one it cannot match."""

    def __init__(self) -> None:
        self.required = 0
        self.uses = 0
        self.branches: list[tuple[int, int]] = []
        """If pruning: the `required` and the `uses` of each conjunction inside the pattern, which it can do without."""
        self.tables: set[tuple[int, tuple[tuple[int, int] | None, ...]]] = set()
        """For each `Rows`, the record and position that each of its columns is joined with."""


def link_of(atom: Edge | Path, vocabulary: Vocabulary, dependent: int = 0) -> int:
    return vocabulary.links(
        LinkKind(atom.layer, atom.label, isinstance(atom, Edge) and atom.name is not None, dependent)
    )


class Uses:
    """The uses of one conjunction. What is known further out, in `outer`, narrows them."""

    def __init__(self, vocabulary: Vocabulary, needs: Needs, outer: "Uses | None" = None) -> None:
        self.vocabulary = vocabulary
        self.needs = needs
        self.known: dict[str, int] = dict(outer.known) if outer else {}
        """A description that each word is known to fit."""
        self._required = outer is None
        self._named: dict[str, tuple[Edge, int]] = dict(outer._named) if outer else {}
        self._first = len(vocabulary.uses.items)
        self._roles: dict[str, tuple[Role, ...]] = dict(outer._roles) if outer else {}
        self._order: frozenset[tuple[str, str]] = outer._order if outer else frozenset()
        """For pruning: the edges that each word is known to be an end of, and which words precede which."""

    def learn(self, node: str, description: int) -> None:
        known = self.known.get(node)
        self.known[node] = self.vocabulary.both(known, description) if known else description

    def note(self, atoms: list[Atom], edges: list[tuple[Edge, int]], wanted: dict[str, WantedFacts]) -> None:
        """`edges` come with their links. What is `wanted` of an edge's end is needed only where such an edge is."""
        if self.vocabulary.prune:
            self._order = _with_order(self._order, atoms)
        # The label of an edge that was named further out comes with that edge, not with any word.
        edges = edges + [named for name, named in self._named.items() if name in wanted]
        known, uses = self.known, 0
        for edge, link in edges:
            if edge.name:
                self._named[edge.name] = edge, link
            use = EdgeUse(
                link,
                known.get(edge.head, 0),
                known.get(edge.dependent, 0),
                wanted.pop(edge.head, _NOTHING),
                wanted.pop(edge.dependent, _NOTHING),
                wanted.pop(edge.name, _NOTHING).record if edge.name else None,
            )
            uses |= 1 << self._use(use, edge.head, edge.dependent)
        for name in sorted(wanted):
            uses |= 1 << self._use(WordUse(known.get(name, 0), wanted[name]), name)
        required = uses
        for atom in atoms:
            if isinstance(atom, Path):
                uses |= 1 << self.vocabulary.uses(EdgeUse(link_of(atom, self.vocabulary), 0, 0))
        if self._required:
            self.needs.required = required
        elif self.vocabulary.prune:
            self.needs.branches.append((required, uses))
        self.needs.uses |= uses

    def _use(self, use: EdgeUse | WordUse, *ends: str) -> int:
        vocabulary = self.vocabulary
        if not vocabulary.prune:
            return vocabulary.uses(use)
        if isinstance(use, EdgeUse) and (ends in self._order or ends[::-1] in self._order):
            use = use._replace(rightward=ends in self._order)
        number = vocabulary.uses(use._replace(owner=len(vocabulary.uses.items) + 1))
        for end, name in enumerate(ends):
            role, others = (number, end), self._roles.get(name, ())
            vocabulary.meetings += [(role, other) for other in others]
            if isinstance(use, EdgeUse):
                # What is further out must hold for this conjunction to matter, but not the other way round.
                vocabulary.meetings += [(other, role) for other in others if other[0] >= self._first]
                self._roles[name] = (*others, role)
        return number


def _with_order(order: frozenset[tuple[str, str]], atoms: Iterable[Atom]) -> frozenset[tuple[str, str]]:
    """The pairs of words of which the first is known to precede the second, with all that the atoms add."""
    for atom in atoms:
        if isinstance(atom, Distance) and atom.scale is None and (atom.least or 0) > 0:
            lefts = {atom.left, *(left for left, right in order if right == atom.left)}
            rights = {atom.right, *(right for left, right in order if left == atom.right)}
            order |= {(left, right) for left in lefts for right in rights}
    return order
