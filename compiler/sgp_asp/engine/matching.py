"""Matching rules in the sentences of a batch, within the limits."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from sgp_asp import limits
from sgp_asp.asp.matcher import Match, Matcher, TooManyMatches
from sgp_asp.diagnostics import Span
from sgp_asp.engine.sentence_run import Work
from sgp_asp.graphs.graph import Graph
from sgp_asp.ir.rules import Forbid, Rule

if TYPE_CHECKING:
    from sgp_asp.asp.operations import Operations


class RuleMatcher:
    """A `Matcher` whose refusals name the rule and the sentence."""

    def __init__(
        self, rules: Sequence[Rule | Forbid], prune: bool = False, operations: "Operations | None" = None
    ) -> None:
        """With the `operations` of these rules, each match ends in the list of those that it proposes."""
        self._rules = rules
        self._matcher = operations or Matcher([rule.pattern for rule in rules], prune)

    def matches(
        self, works: Sequence[Work], graphs: Sequence[Graph] | None = None, among: Sequence[int] = ()
    ) -> list[list[Match]]:
        """The sorted matches in each sentence's graph, or in the given graph for each sentence.

        `among` can give, for each sentence, the indices of the only rules to match, as bits.
        """

        def blame(graph: int, pattern: int) -> tuple[str, Span]:
            rule, sentence = self._rules[pattern], works[graph].sentence
            return f"{rule.title} on {sentence.title} at {sentence.place()}", rule.span

        try:
            return self._matcher.matches([work.graph for work in works] if graphs is None else graphs, blame, among)
        except TooManyMatches as problem:
            rule, sentence = self._rules[problem.pattern], works[problem.graph].sentence
            what = f"{rule.title} has too many matches in {sentence.title} at {sentence.place()}"
            raise limits.exceeded("matches", what, rule.span, "give its nodes tags or its edges labels") from None
