"""The summary of `convert --validate`."""

from collections import Counter
from collections.abc import Iterable, Iterator

from sgp_asp.diagnostics import printable
from sgp_asp.ir.rules import RuleSet
from sgp_asp.report.columns import counted
from sgp_asp.workbench.validation import AddedError

_EXAMPLES = 3
_RULES_NAMED = 5


class ValidationSummary:
    """Added errors, grouped by the validator's test: how many, which rules, and the first few."""

    def __init__(self, rule_set: RuleSet) -> None:
        self._rule_set = rule_set
        self.counts: Counter[str] = Counter()
        self._rules: dict[str, Counter[int]] = {}
        self._examples: dict[str, list[AddedError]] = {}

    def add(self, errors: Iterable[AddedError]) -> None:
        for added in errors:
            self.counts[added.test] += 1
            self._rules.setdefault(added.test, Counter()).update(added.rules)
            if self.counts[added.test] <= _EXAMPLES:
                self._examples.setdefault(added.test, []).append(added)

    def __str__(self) -> str:
        total = self.counts.total()
        lead = f"UD validation: the conversion added {counted(total, 'error') if total else 'no errors'}"
        return "\n".join(
            [lead, *(printable(line) for test, _ in self.counts.most_common() for line in self._group(test))]
        )

    def _group(self, test: str) -> Iterator[str]:
        rules = self._rules[test]
        named = [f"{self._located(rule)} ({count:,})" for rule, count in rules.most_common(_RULES_NAMED)]
        more = f", and {len(rules) - _RULES_NAMED:,} more" if len(rules) > _RULES_NAMED else ""
        yield ""
        yield f"{test}: {counted(self.counts[test], 'error')}"
        yield f"  rules that touched these words: {', '.join(named)}{more}"
        for added in self._examples[test]:
            word = f", word {added.word}" if added.word else ""
            yield f"  {added.place}: {added.sentence}{word}: {added.message}"

    def _located(self, number: int) -> str:
        rule = self._rule_set.rules[number - 1]
        return f"{rule.title} at {rule.span.source.name}:{rule.span.line}"
