"""The solver's search for the binding that comes closest to matching a pattern.

The engine's own matcher lists where each single atom of the pattern holds, so an explanation cannot disagree
with a run. The clauses written here put the atoms together, and `encodings/nearest_match.lp` chooses the binding.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from itertools import combinations, count

from sgp_asp import limits, resources
from sgp_asp.asp import solver
from sgp_asp.asp.matcher import Matcher
from sgp_asp.asp.scopes import mentioned, surely_bound
from sgp_asp.ir.descriptions import ANYTHING, AllOf, Description, Has
from sgp_asp.ir.patterns import (
    And,
    Atom,
    Condition,
    Distinct,
    Edge,
    Lookup,
    Not,
    Or,
    Pattern,
    Word,
    atoms,
)
from sgp_asp.treebank.graph import Graph

Names = tuple[str, ...]

UNBOUND = -1
# An atom over three words holds in about half of all triples, far more often than any rule matches.
_MOST_TUPLES = 2_000_000
_SEARCH_BOUND = "--solve-limit=100000"


@dataclass(frozen=True)
class Part:
    """A condition of the pattern, numbered for the solver. `words` are the word variables local to a negation."""

    number: int
    condition: Condition
    parts: tuple["Part", ...] = ()
    words: tuple[str, ...] = ()


@dataclass(frozen=True)
class Nearest:
    """`met` numbers the parts that hold; `witnesses` gives the words that make a negation fail."""

    binding: dict[str, int]
    failed: tuple[Part, ...]
    met: frozenset[int]
    witnesses: dict[int, tuple[int, ...]]


class NearestMatch:
    """One pattern, compiled once and tried on any number of graphs."""

    def __init__(self, pattern: Pattern) -> None:
        whole = And(pattern.conditions)
        every_atom = list(atoms(whole))
        self._edges = {atom.name: atom for atom in every_atom if isinstance(atom, Edge) and atom.name}
        self._rows = {atom.row: atom for atom in every_atom if isinstance(atom, Lookup)}
        self._index = {name: index for index, name in enumerate(_mentioned(whole))}
        self._numbers = count()
        self._atoms: list[tuple[int, Atom]] = []
        self._clauses = [f"variable({self._index[name]})." for name in _outside_negations(whole)]
        self._asked = self._conjunction(tuple(_singles(whole)), (), frozenset())
        for part in self._asked:
            self._clauses.append(f"condition({part.number}).")
            if isinstance(part.condition, Distinct):
                self._clauses.append(f"apart({part.number}).")
        self._matcher = Matcher([self._alone(atom) for _, atom in self._atoms])

    def is_word(self, name: str) -> bool:
        return name not in self._edges and name not in self._rows

    def find(self, graph: Graph) -> Nearest | None:
        """None if the graph has no node to bind."""
        program = "\n".join([resources.encoding("nearest_match"), *self._clauses, *self._likeness(graph)])
        answer = solver.solve(program, self._facts(graph), [_SEARCH_BOUND])
        if answer is None:
            return None
        names = list(self._index)
        binding, met, witnesses = {}, set(), dict[int, tuple[int, ...]]()
        for name, arguments in answer:
            first, *rest = _numbers(arguments)
            if name == "bound":
                binding[names[first]] = rest[0]
            elif name == "met":
                met.add(first)
            else:
                witnesses.setdefault(first, tuple(rest))
        return Nearest(
            binding, tuple(part for part in self._asked if part.number not in met), frozenset(met), witnesses
        )

    def _facts(self, graph: Graph) -> solver.Facts:
        with limits.applied(replace(limits.current(), matches=max(_MOST_TUPLES, limits.current().matches))):
            (matches,) = self._matcher.matches([graph])
        values = {name: {*graph.nodes()} if self.is_word(name) else {UNBOUND} for name in self._index}
        names = [_mentioned(atom) for _, atom in self._atoms]
        fits = []
        for which, *bindings in matches:
            fits.append(f"({self._atoms[which][0]},{_tuple(map(str, bindings))})")
            for name, value in zip(names[which], bindings, strict=True):
                values[name].add(value)
        candidates = [f"({self._index[name]},{value})" for name in values for value in sorted(values[name])]
        return {("fits", 2): fits, ("candidate", 2): candidates}

    def _alone(self, atom: Atom) -> Pattern:
        """The atom as a pattern of its own, in which each variable ranges over everything of its kind."""
        ranges: list[Condition] = []
        for name in _mentioned(atom):
            if self.is_word(name):
                ranges.append(Word(name))
            elif name in self._edges and not isinstance(atom, Edge):
                ranges.append(Edge(f"head of {name}", f"dependent of {name}", name=name, layer=self._edges[name].layer))
            elif name in self._rows and not (isinstance(atom, Lookup) and atom.row == name):
                ranges.append(Lookup(name, self._rows[name].table, ()))
        return Pattern(_mentioned(atom), (*ranges, atom), span=atom.span)

    def _conjunction(self, parts: tuple[Condition, ...], local: Names, visible: frozenset[str]) -> tuple[Part, ...]:
        parts = _branch_by_branch(parts, visible)
        bound = Counter(name for part in parts for name in _outside_negations(part))
        return tuple(
            self._compile(part, local, visible.union(bound - Counter(_outside_negations(part)))) for part in parts
        )

    def _compile(self, condition: Condition, local: Names, visible: frozenset[str]) -> Part:
        """Write the clauses of `holds` for one condition.

        The conditions around it bind the `visible` variables, and `local` are those of the negations that it is in.
        """
        if isinstance(condition, Distinct) and len(condition.nodes) > 2:
            return self._compile(And(tuple(_singles(condition)), span=condition.span), local, visible)
        number = next(self._numbers)
        if isinstance(condition, Not):
            return self._negation(number, condition, local, visible)
        head = self._holds(Part(number, condition), local)
        parts: tuple[Part, ...] = ()
        if isinstance(condition, And):
            parts = self._conjunction(tuple(_singles(condition)), local, visible)
            self._add(head, [self._holds(part, local) for part in parts])
        elif isinstance(condition, Or):
            parts = tuple(self._compile(part, local, visible) for part in condition.parts)
            for part in parts:
                self._add(head, [self._holds(part, local), *self._ranges(condition, local)])
        else:
            self._atoms.append((number, condition))
            names = _mentioned(condition)
            self._add(head, [f"fits({number},{self._terms(names)})", *self._bound(n for n in names if n not in local)])
        return Part(number, condition, parts)

    def _negation(self, number: int, negation: Not, local: Names, visible: frozenset[str]) -> Part:
        own = tuple(name for name in _outside_negations(negation.part) if name not in visible)
        inner = self._compile(negation.part, (*local, *own), visible)
        part = Part(number, negation, (inner,), tuple(filter(self.is_word, own)))
        shared = [name for name in _mentioned(negation) if name in local and name in visible]
        present = f"present({number},{self._terms(shared)})"
        self._add(present, [self._holds(inner, (*local, *own))])
        self._add(self._holds(part, local), [*self._ranges(negation, local), f"not {present}"])
        if not local:
            self._add(f"witness({number},{self._terms(part.words)})", [self._holds(inner, own)])
        return part

    def _holds(self, part: Part, local: Names) -> str:
        return f"holds({part.number},{self._terms(name for name in _mentioned(part.condition) if name in local)})"

    def _ranges(self, condition: Condition, local: Names) -> list[str]:
        indices = (self._index[name] for name in _mentioned(condition) if name in local)
        return [f"candidate({index},V{index})" for index in indices]

    def _terms(self, names: Iterable[str]) -> str:
        return _tuple(f"V{self._index[name]}" for name in names)

    def _bound(self, names: Iterable[str]) -> list[str]:
        return [f"bound({self._index[name]},V{self._index[name]})" for name in names]

    def _add(self, head: str, body: list[str]) -> None:
        self._clauses.append(f"{head} :- {', '.join(body)}." if body else f"{head}.")

    def _likeness(self, graph: Graph) -> Iterator[str]:
        for part in self._asked:
            match part.condition:
                case Word(node, Has(attribute, test)):
                    column = graph.column(attribute)
                    found = [({node: index}, column[index] or "") for index in graph.nodes()]
                case Edge(head, dependent, test, _, layer) if test != ANYTHING:
                    found = [({head: top, dependent: bottom}, label) for top, bottom, label in graph.edges(layer)]
                case _:
                    continue
            for binding, text in found:
                if likeness := round(100 * SequenceMatcher(None, text.lower(), str(test).lower()[:200]).ratio()):
                    body = ", ".join(f"bound({self._index[name]},{value})" for name, value in binding.items())
                    yield f"resembles({part.number},{likeness}) :- {body}."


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


def _branch_by_branch(parts: tuple[Condition, ...], visible: frozenset[str]) -> tuple[Condition, ...]:
    """Where only some branches of a choice bind a variable, what else mentions it moves into each branch.

    A negation shares such a variable after some branches, and has it to itself after the others.
    """
    unsettled = set(_negated(And(parts))) - visible - surely_bound(And(parts))
    for choice in parts:
        unsure = unsettled.intersection(_outside_negations(choice))
        tied = [part for part in parts if part is not choice and unsure.intersection(_mentioned(part))]
        if isinstance(choice, Or) and tied:
            merged = Or(tuple(And((branch, *tied)) for branch in choice.parts), span=choice.span)
            rest = (part for part in parts if part is not choice and part not in tied)
            return _branch_by_branch((*rest, merged), visible)
    return parts


def _negated(condition: Condition) -> Names:
    if isinstance(condition, And | Or):
        return tuple(name for part in condition.parts for name in _negated(part))
    return _mentioned(condition) if isinstance(condition, Not) else ()


def _pieces(description: Description) -> list[Description]:
    if isinstance(description, AllOf):
        return [piece for part in description.parts for piece in _pieces(part)]
    return [description]


def _mentioned(condition: Condition) -> tuple[str, ...]:
    return tuple(mentioned([condition]))


def _outside_negations(condition: Condition) -> tuple[str, ...]:
    if isinstance(condition, And | Or):
        return tuple(dict.fromkeys(name for part in condition.parts for name in _outside_negations(part)))
    return () if isinstance(condition, Not) else _mentioned(condition)


def _tuple(terms: Iterable[str]) -> str:
    return f"({''.join(f'{term},' for term in terms)})"


def _numbers(terms: Iterable[solver.Term]) -> Iterator[int]:
    for term in terms:
        if isinstance(term, tuple):
            yield from _numbers(term)
        else:
            yield int(term)
