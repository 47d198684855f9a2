"""Making patterns fit for trees in which empty nodes are nodes too.

A tree shows its empty nodes only to a rule set that speaks of them or of enhanced edges. It numbers them after its
words. So two things change in each pattern of such a set: a node that must be a word says so, and the order of a node
that may be empty is read from the attribute `line`.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from sgp_asp.diagnostics import error
from sgp_asp.graphs.graph import BASIC, ENHANCED
from sgp_asp.graphs.tree_columns import EMPTY, LINE
from sgp_asp.ir.descriptions import ANYTHING, AllOf, Description, Has, Unlike
from sgp_asp.ir.patterns import And, Atom, Closer, Condition, Distance, Edge, Not, Or, Path, Pattern, Word, conjuncts
from sgp_asp.ir.patterns import variables as variables_of

A_WORD = Unlike(Has(EMPTY, ANYTHING))


def among_empty_nodes(pattern: Pattern, words: Collection[str] = ()) -> Pattern:
    """`words` are variables that must be words whatever the pattern says."""
    return replace(pattern, conditions=tuple(_Level(pattern.conditions, None, words).conditions))


def surely_empty(pattern: Pattern) -> set[str]:
    return {
        atom.node for atom in conjuncts(*pattern.conditions) if _says(atom, is_empty=True) and isinstance(atom, Word)
    }


class _Level:
    """The conditions of a pattern or of one negation in it. It decides about the variables that first occur there."""

    def __init__(self, conditions: Sequence[Condition], outer: "_Level | None", words: Collection[str] = ()) -> None:
        atoms = [atom for condition in conditions for atom in _not_negated(condition)]
        self._known: set[str] = {name for atom in atoms for name in variables_of(atom)}
        own = self._known - outer._known if outer else set(self._known)
        sure = {name for atom in conjuncts(*conditions) for name in _sure_words(atom)}
        self._free: set[str] = {name for atom in atoms for name in _maybe_empty(atom) if name in own} - {*words, *sure}
        """The variables that may stand for empty nodes."""
        self._unguarded = own - self._free - sure
        if outer:
            self._known |= outer._known
            self._free |= outer._free
        self.conditions = self._all(conditions)

    def _all(self, conditions: Sequence[Condition]) -> list[Condition]:
        return [new for condition in conditions for new in self._one(condition, conditions)]

    def _one(self, condition: Condition, beside: Sequence[Condition]) -> list[Condition]:
        match condition:
            case And(parts):
                return [replace(condition, parts=tuple(self._all(parts)))]
            case Or(parts):
                return [replace(condition, parts=tuple(_joined(self._all([part])) for part in parts))]
            case Not(part):
                return [replace(condition, part=_joined(_Level([part], self).conditions))]
            case Word(node) if node in self._unguarded:
                return [condition, Word(node, A_WORD, span=condition.span)]
            case Distance(left, right) if left in self._free or right in self._free:
                return [_by_lines(condition)]
            case Closer() if not self._free.isdisjoint(variables_of(condition)):
                return [_closer_by_lines(condition, beside)]
            case _:
                return [condition]


def _joined(parts: Sequence[Condition]) -> Condition:
    return parts[0] if len(parts) == 1 else And(tuple(parts))


def _not_negated(condition: Condition) -> Iterator[Atom]:
    if isinstance(condition, And | Or):
        for part in condition.parts:
            yield from _not_negated(part)
    elif not isinstance(condition, Not):
        yield condition


def _sure_words(atom: Condition) -> tuple[str, ...]:
    if isinstance(atom, Edge | Path) and atom.layer == BASIC and (isinstance(atom, Edge) or atom.least):
        return variables_of(atom)
    return (atom.node,) if isinstance(atom, Word) and _says(atom, is_empty=False) else ()


def _maybe_empty(atom: Atom) -> tuple[str, ...]:
    if isinstance(atom, Edge | Path):
        return variables_of(atom)[:2] if atom.layer == ENHANCED else ()
    return (atom.node,) if isinstance(atom, Word) and _asks_for_empty(atom.description) else ()


def _says(atom: Condition, is_empty: bool) -> bool:
    """Whether it is a description with `empty:true`, or else with `empty!:true`, among its own tests."""
    if not isinstance(atom, Word):
        return False
    for test in atom.description.parts if isinstance(atom.description, AllOf) else (atom.description,):
        has = test.part if isinstance(test, Unlike) else test
        if isinstance(has, Has) and has.attribute == EMPTY and has.test.accepts("true") and (has is test) == is_empty:
            return True
    return False


def _asks_for_empty(description: Description, negated: bool = False) -> bool:
    if isinstance(description, Has):
        return description.attribute == EMPTY and not negated
    if isinstance(description, Unlike):
        return _asks_for_empty(description.part, not negated)
    return any(_asks_for_empty(part, negated) for part in description.parts)


def _by_lines(distance: Distance) -> Condition:
    """Two words are also neighbours if only empty nodes stand between them."""
    by_lines, where = replace(distance, scale=LINE), distance.span
    if distance.most is None:
        return by_lines
    words = (Word(node, A_WORD, span=where) for node in (distance.left, distance.right))
    return Or((by_lines, And((*words, distance), span=where)), span=where)


def _closer_by_lines(closer: Closer, beside: Sequence[Condition]) -> Distance:
    """On one side of the anchor, being closer is a matter of order."""
    ends = closer.near, closer.far
    for order in beside:
        if isinstance(order, Distance) and order.left == closer.anchor and order.right in ends:
            return Distance(*ends, scale=LINE, span=closer.span)
        if isinstance(order, Distance) and order.right == closer.anchor and order.left in ends:
            return Distance(closer.far, closer.near, scale=LINE, span=closer.span)
    hint = "look to one side, as with `>++E:conj` or `..`, or write `empty:false` in both nodes"
    raise error(
        "R006", "distances to both sides are counted in words, and this may be an empty node", closer.span, hint
    )
