"""The solver's search for the binding that comes closest to matching a pattern.

The engine's own matcher lists where each single atom of the pattern holds, so that an explanation agrees
with a run. A `Relaxation` puts the atoms together, and `encodings/nearest_match.lp` chooses the binding.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from difflib import SequenceMatcher

from sgp_asp import limits, resources
from sgp_asp.asp import solver
from sgp_asp.asp.matcher import Matcher, TooManyMatches
from sgp_asp.graphs.graph import Graph
from sgp_asp.ir.descriptions import ANYTHING, Has
from sgp_asp.ir.patterns import Edge, Pattern, Word
from sgp_asp.workbench.explain.relaxation import Relaxation, RelaxedCondition, term_tuple

UNBOUND = -1
# On its own, an atom such as `precedes` holds far more often than any rule matches.
_MOST_TUPLES = 2_000_000
_SEARCH_BOUND = "--solve-limit=100000"


@dataclass(frozen=True)
class PartialMatch:
    """`words` is the part of `binding` that is about words.

    `met` numbers the parts that hold, and `witnesses` gives the words that make a negation fail.
    """

    binding: dict[str, int]
    words: dict[str, int]
    failed: tuple[RelaxedCondition, ...]
    met: frozenset[int]
    witnesses: dict[int, tuple[int, ...]]


class NearestMatch:
    """One pattern, compiled once and tried on any number of graphs."""

    def __init__(self, pattern: Pattern) -> None:
        self._span = pattern.span
        self._relaxed = Relaxation(pattern)
        self._alone = [self._relaxed.alone(atom) for _, atom in self._relaxed.atoms]
        self._matcher = Matcher(self._alone)

    def find(self, graph: Graph, what: str = "the search for the nearest match") -> PartialMatch | None:
        """None if the graph has no node to bind. `what` names the search if it goes past a limit."""
        program = "\n".join([resources.encoding("nearest_match"), *self._relaxed.clauses, *self._likeness(graph)])
        suspect = limits.Suspect(what, self._span)
        try:
            facts = self._facts(graph, suspect)
            with limits.watched(lambda: suspect):
                answer = solver.solve(program, facts, [_SEARCH_BOUND])
        except TooManyMatches:
            raise suspect.refusal("matches") from None
        return None if answer is None else self._read(answer)

    def _read(self, answer: list[solver.Atom]) -> PartialMatch:
        names = list(self._relaxed.index)
        binding, met, witnesses = {}, set(), dict[int, tuple[int, ...]]()
        for name, arguments in answer:
            first, *rest = _numbers(arguments)
            if name == "bound":
                binding[names[first]] = rest[0]
            elif name == "met":
                met.add(first)
            else:
                witnesses.setdefault(first, tuple(rest))
        words = {name: node for name, node in binding.items() if self._relaxed.is_word(name)}
        failed = tuple(part for part in self._relaxed.asked if part.number not in met)
        return PartialMatch(binding, words, failed, frozenset(met), witnesses)

    def _facts(self, graph: Graph, suspect: limits.Suspect) -> solver.Facts:
        with limits.applied(replace(limits.current(), matches=max(_MOST_TUPLES, limits.current().matches))):
            (matches,) = self._matcher.matches([graph], lambda *_: suspect[:2])
        values = {name: {*graph.nodes()} if self._relaxed.is_word(name) else {UNBOUND} for name in self._relaxed.index}
        fits = []
        for which, *bindings in matches:
            fits.append(f"({self._relaxed.atoms[which][0]},{term_tuple(map(str, bindings))})")
            for name, value in zip(self._alone[which].names, bindings, strict=True):
                values[name].add(value)
        candidates = [f"({self._relaxed.index[name]},{value})" for name in values for value in sorted(values[name])]
        return {("fits", 2): fits, ("candidate", 2): candidates}

    def _likeness(self, graph: Graph) -> Iterator[str]:
        for part in self._relaxed.asked:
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
                    body = ", ".join(f"bound({self._relaxed.index[name]},{value})" for name, value in binding.items())
                    yield f"resembles({part.number},{likeness}) :- {body}."


def _numbers(terms: Iterable[solver.Term]) -> Iterator[int]:
    for term in terms:
        if isinstance(term, tuple):
            yield from _numbers(term)
        else:
            yield int(term)
