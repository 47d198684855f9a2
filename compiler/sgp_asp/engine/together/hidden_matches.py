"""Counting the matches that rules miss only because of the order in which their siblings are written."""

from collections.abc import Sequence

from sgp_asp.asp.matcher import Matcher, TooManyMatches
from sgp_asp.diagnostics import Span
from sgp_asp.engine.sentence_run import Work
from sgp_asp.ir.rules import Rule


class HiddenMatches:
    """A runner that edits nothing. It goes before a stage, and so counts in the trees that the stage receives."""

    def __init__(self, rules: Sequence[Rule]) -> None:
        self._rules = [rule for rule in rules if rule.unordered]
        self._matcher = Matcher([each for rule in self._rules for each in (rule.pattern, rule.unordered) if each])

    def __call__(self, works: Sequence[Work]) -> None:
        def blame(graph: int, pattern: int) -> tuple[str, Span]:
            rule, sentence = self._rules[pattern // 2], works[graph].sentence
            return f"{rule.title}, also tried `unordered`, on {sentence.title} at {sentence.place()}", rule.span

        try:
            found = self._matcher.matches([work.graph for work in works], blame)
        except TooManyMatches as many:
            # A count is no reason to stop a conversion, so that sentence goes uncounted.
            self([*works[: many.graph], *works[many.graph + 1 :]])
            return
        for work, matches in zip(works, found, strict=True):
            written = {(pattern // 2, *words) for pattern, *words in matches if pattern % 2 == 0}
            more = (pattern // 2 for pattern, *words in matches if (pattern // 2, *words) not in written)
            work.hidden += tuple(self._rules[index].number for index in more)
