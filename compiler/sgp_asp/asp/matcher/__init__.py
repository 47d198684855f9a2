"""Finding all matches of many patterns in many graphs with one call to the solver."""

from collections.abc import Callable, Mapping, Sequence

from sgp_asp import limits
from sgp_asp.asp.matcher.facts import FactWriter
from sgp_asp.asp.matcher.plan import plan
from sgp_asp.asp.matcher.program import FOUND, MatchArguments, Program
from sgp_asp.asp.matcher.symbols import Vocabulary
from sgp_asp.asp.solver import Facts, solve_numbers
from sgp_asp.diagnostics import Place, Span
from sgp_asp.graphs.graph import Graph
from sgp_asp.ir.logic import on_scale
from sgp_asp.ir.patterns import Pattern

Match = list[int]
"""The index of the pattern, then what each of its names stands for: a node, an edge's index or a row; or -1."""

Blame = Callable[[int, int], tuple[str, Span | Place | None]]
"""Given the indices of a graph and a pattern that pass a limit: what to call the two, and where to point."""


class TooManyMatches(Exception):
    """The arguments are the index of the graph, and of the pattern that matches most often in it."""

    def __init__(self, graph: int, pattern: int) -> None:
        super().__init__(graph, pattern)
        self.graph = graph
        self.pattern = pattern


class Matcher:
    def __init__(
        self,
        patterns: Sequence[Pattern],
        prune: bool = False,
        endings: Sequence[MatchArguments] = (),
        terms: Mapping[str, str] | None = None,
    ) -> None:
        """With `prune`, more time goes into leaving out edges that cannot take part. The matches are the same.

        `endings` give each pattern's matches other arguments, and `terms` says how `solve_numbers` reads them.
        """
        self._patterns, self._prune, self._terms = patterns, prune, terms
        self._on_scale: dict[str, Matcher] = {}
        self._numbers = [ending.constants[0] for ending in endings] or range(len(patterns))
        self.vocabulary = Vocabulary(prune)
        planned = [plan(pattern, self.vocabulary) for pattern in patterns]
        self._plans = [steps for steps, _ in planned]
        self.program = Program(self._plans, endings)
        self.writer = FactWriter(self.vocabulary, [needs for _, needs in planned])

    def matches(
        self, graphs: Sequence[Graph], blame: Blame = lambda *_: ("a pattern", None), among: Sequence[int] = ()
    ) -> list[list[Match]]:
        """The sorted matches in each graph: of all patterns, or of those that `among` gives for it as bits."""
        # Comparing node numbers is quicker than reading positions, and is right as long as every node has one.
        scale = next(filter(None, (graph.scale() for graph in graphs)), None)
        if scale is None:
            return self._matches(graphs, blame, among)
        if scale not in self._on_scale:
            self._on_scale[scale] = Matcher([on_scale(pattern, scale) for pattern in self._patterns], self._prune)
        return self._on_scale[scale]._matches(graphs, blame, among)

    def _matches(self, graphs: Sequence[Graph], blame: Blame, among: Sequence[int]) -> list[list[Match]]:
        found: list[list[Match]] = [[] for _ in graphs]
        facts, live = self.writer.facts(enumerate(graphs), among)
        if not live:
            return found
        facts.update((signature, rows) for serves, signature, rows in self.program.tables if serves & live)
        clauses = "".join(clause for serves, clause in self.program.clauses if serves & live)
        read = {signature: rows for signature, rows in facts.items() if f"{signature[0]}(" in clauses}
        with limits.watched(lambda: self._suspect(facts, blame)):
            for match in solve_numbers(clauses + self.program.shows, read, FOUND, terms=self._terms):
                found[match.pop(0)].append(match)
        most = limits.current().matches
        for index, matches in enumerate(found):
            if among:
                matches[:] = [match for match in matches if among[index] >> match[0] & 1]
            if len(matches) > most:
                patterns = [match[0] for match in matches]
                raise TooManyMatches(index, max(sorted(set(patterns)), key=patterns.count))
            matches.sort()
        return found

    def _suspect(self, facts: Facts, blame: Blame) -> limits.Suspect:
        from sgp_asp.asp.matcher.blame import heaviest

        worst = heaviest(self._plans, facts)
        return limits.Suspect(*blame(worst.graph, self._numbers[worst.pattern]), worst.hopeless)
