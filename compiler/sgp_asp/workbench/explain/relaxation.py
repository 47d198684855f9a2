"""A pattern whose conditions may fail one by one, as clauses for `encodings/nearest_match.lp`."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import combinations, count
from typing import NamedTuple

from sgp_asp.ir.descriptions import ANYTHING, AllOf, Description
from sgp_asp.ir.logic import bound_in_order, moved_into_branches
from sgp_asp.ir.patterns import (
    And,
    Atom,
    Closer,
    Condition,
    Distance,
    Distinct,
    Edge,
    Lookup,
    Not,
    Or,
    Path,
    Pattern,
    Word,
    atoms,
    mentioned,
)

Names = tuple[str, ...]


@dataclass(frozen=True)
class RelaxedCondition:
    """A condition of the pattern, numbered for the solver. `words` are the word variables local to a negation."""

    number: int
    condition: Condition
    parts: tuple["RelaxedCondition", ...] = ()
    words: tuple[str, ...] = ()


class Relaxation:
    """`asked` are the single conditions, and `clauses` say when each holds.

    They read `fits(Number, Values)` for the numbered `atoms`. `index` numbers the variables.
    """

    def __init__(self, pattern: Pattern) -> None:
        whole = And(pattern.conditions)
        every_atom = list(atoms(whole))
        self._edges = {atom.name: atom for atom in every_atom if isinstance(atom, Edge) and atom.name}
        self._rows = {atom.row: atom for atom in every_atom if isinstance(atom, Lookup)}
        self.index = {name: index for index, name in enumerate(mentioned(whole))}
        self._numbers = count()
        self.atoms: list[tuple[int, Atom]] = []
        self.clauses = [f"variable({self.index[name]})." for name in bound_in_order(whole)]
        self.asked = self._conjunction(tuple(_singles(whole)), (), frozenset())
        for part in self.asked:
            self.clauses.append(f"condition({part.number}).")
            if isinstance(part.condition, Distinct):
                self.clauses.append(f"apart({part.number}).")

    def is_word(self, name: str) -> bool:
        return name not in self._edges and name not in self._rows

    def alone(self, atom: Atom) -> Pattern:
        """The atom as a pattern of its own, in which each variable ranges over everything of its kind."""
        ranges: list[Condition] = []
        for name in mentioned(atom):
            if self.is_word(name):
                ranges.append(Word(name))
            elif name in self._edges and not isinstance(atom, Edge):
                ranges.append(Edge(f"head of {name}", f"dependent of {name}", name=name, layer=self._edges[name].layer))
            elif name in self._rows and not (isinstance(atom, Lookup) and atom.row == name):
                ranges.append(Lookup(name, self._rows[name].table, ()))
        return Pattern(tuple(mentioned(atom)), (*ranges, atom), span=atom.span)

    def _conjunction(
        self, parts: tuple[Condition, ...], local: Names, visible: frozenset[str]
    ) -> tuple[RelaxedCondition, ...]:
        parts = moved_into_branches(parts, visible)
        bound = Counter(name for part in parts for name in bound_in_order(part))
        return tuple(self._compile(part, local, visible.union(bound - Counter(bound_in_order(part)))) for part in parts)

    def _compile(self, condition: Condition, local: Names, visible: frozenset[str]) -> RelaxedCondition:
        """Write the clauses of `holds` for one condition.

        The conditions around it bind the `visible` variables, and `local` are those of the negations that it is in.
        """
        if isinstance(condition, Distinct) and len(condition.nodes) > 2:
            return self._compile(And(tuple(_singles(condition)), span=condition.span), local, visible)
        number = next(self._numbers)
        if isinstance(condition, Not):
            return self._negation(number, condition, local, visible)
        head = self._holds(RelaxedCondition(number, condition), local)
        parts: tuple[RelaxedCondition, ...] = ()
        if isinstance(condition, And):
            parts = self._conjunction(tuple(_singles(condition)), local, visible)
            self._add(head, [self._holds(part, local) for part in parts])
        elif isinstance(condition, Or):
            parts = tuple(self._compile(part, local, visible) for part in condition.parts)
            for part in parts:
                self._add(head, [self._holds(part, local), *self._ranges(condition, local)])
        elif isinstance(condition, Closer):
            self._closer(number, condition, head, local)
        elif isinstance(condition, Distinct) and len(set(condition.nodes)) == 2:
            self._distinct(number, condition, head, local)
        elif (chain := _as_chain(condition)) and chain.start != chain.end and not {chain.start, chain.end} <= {*local}:
            self._chain(number, chain, head, local)
        else:
            self.atoms.append((number, condition))
            names = tuple(mentioned(condition))
            self._add(head, [f"fits({number},{self._terms(names)})", *self._bound(n for n in names if n not in local)])
        return RelaxedCondition(number, condition, parts)

    def _distinct(self, number: int, distinct: Distinct, head: str, local: Names) -> None:
        """A sentence has far fewer pairs of equal words than of unequal ones, so this lists the former."""
        same = f"same({number},{self._terms(name for name in distinct.nodes if name in local)})"
        ranges, equal = self._ranges(distinct, local), " = ".join(f"V{self.index[name]}" for name in distinct.nodes)
        self._add(same, [*self._bound(name for name in distinct.nodes if name not in local), *ranges, equal])
        self._add(head, [*ranges, f"not {same}"])

    def _chain(self, number: int, chain: "_Chain", head: str, local: Names) -> None:
        """Follows single steps from the end that is bound, instead of listing all pairs of words that they connect."""
        self.atoms.append((number, chain.step))
        origin, goal = (chain.end, chain.start) if chain.start in local else (chain.start, chain.end)
        here, there = f"V{self.index[origin]}", f"V{self.index[goal]}"
        step = f"fits({number},{self._terms(mentioned(chain.step))})"
        self._add(f"reached({number},{there})", [step, *self._bound([origin])])
        self._add(f"reached({number},{there})", [step, f"reached({number},{here})"])
        if chain.may_be_empty:
            self._add(f"reached({number},{here})", self._bound([origin]))
        self._add(head, [f"reached({number},{there})", *self._bound([goal] if goal not in local else [])])

    def _closer(self, number: int, closer: Closer, head: str, local: Names) -> None:
        """Listing all triples of words would take minutes on a long sentence, so this compares two remotenesses."""

        def ranging(*names: str) -> list[str]:
            return [*self._bound(name for name in names if name not in local), *self._ranges(Distinct(names), local)]

        def remoteness(name: str) -> str:
            # Of two words equally far away, this is less for the one on the left.
            return f"|4*(V{self.index[name]}-V{self.index[closer.anchor]})+1|/2"

        fixed = [name for name in (closer.anchor, closer.far) if name in local]
        within = f"within({number},{self._terms(fixed)}"
        self._add(f"{within},{remoteness(closer.far)}-1)", ranging(closer.anchor, closer.far))
        self._add(head, [*ranging(closer.anchor, closer.near, *fixed), f"{within},{remoteness(closer.near)})"])

    def _negation(self, number: int, negation: Not, local: Names, visible: frozenset[str]) -> RelaxedCondition:
        own = tuple(name for name in bound_in_order(negation.part) if name not in visible)
        inner = self._compile(negation.part, (*local, *own), visible)
        part = RelaxedCondition(number, negation, (inner,), tuple(filter(self.is_word, own)))
        shared = [name for name in mentioned(negation) if name in local and name in visible]
        present = f"present({number},{self._terms(shared)})"
        self._add(present, [self._holds(inner, (*local, *own))])
        self._add(self._holds(part, local), [*self._ranges(negation, local), f"not {present}"])
        if not local:
            self._add(f"witness({number},{self._terms(part.words)})", [self._holds(inner, own)])
        return part

    def _holds(self, part: RelaxedCondition, local: Names) -> str:
        return f"holds({part.number},{self._terms(name for name in mentioned(part.condition) if name in local)})"

    def _ranges(self, condition: Condition, local: Names) -> list[str]:
        indices = (self.index[name] for name in mentioned(condition) if name in local)
        return [f"candidate({index},V{index})" for index in indices]

    def _terms(self, names: Iterable[str]) -> str:
        return term_tuple(f"V{self.index[name]}" for name in names)

    def _bound(self, names: Iterable[str]) -> list[str]:
        return [f"bound({self.index[name]},V{self.index[name]})" for name in names]

    def _add(self, head: str, body: list[str]) -> None:
        self.clauses.append(f"{head} :- {', '.join(body)}." if body else f"{head}.")


class _Chain(NamedTuple):
    """A condition that holds if any number of `step`s lead from one word to another."""

    start: str
    end: str
    step: Edge | Distance
    may_be_empty: bool


def _as_chain(condition: Condition) -> _Chain | None:
    match condition:
        case Path(top, bottom, 0 | 1 as least, None, label, layer):
            return _Chain(top, bottom, Edge(top, bottom, label, layer=layer, span=condition.span), least == 0)
        case Distance(left, right, 1, None, None):
            return _Chain(left, right, replace(condition, most=1), False)
        case Distance(left, right, None, -1, None):
            return _Chain(left, right, replace(condition, least=-1), False)
        case _:
            return None


def _singles(condition: Condition) -> Iterator[Condition]:
    """The condition cut into the smallest pieces that can fail on their own."""
    match condition:
        case And(parts):
            for part in parts:
                yield from _singles(part)
        case Word(node, description):
            yield from (Word(node, piece, span=condition.span) for piece in _pieces(description) or [description])
        case Distinct(nodes):
            yield from (Distinct(pair, span=condition.span) for pair in combinations(nodes, 2))
        case Edge() if condition.label != ANYTHING:
            # A missing edge fails twice, so it is further from a match than an edge with another label.
            yield from (replace(condition, label=ANYTHING), condition)
        case _:
            yield condition


def _pieces(description: Description) -> list[Description]:
    if isinstance(description, AllOf):
        return [piece for part in description.parts for piece in _pieces(part)]
    return [description]


def term_tuple(terms: Iterable[str]) -> str:
    """An ASP tuple of any length."""
    return f"({''.join(f'{term},' for term in terms)})"
