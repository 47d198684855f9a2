"""The measures of the Semgrex-Plus paper, coverage and error rate, and the rules that the errors come from."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from sgp_asp.analysis.scores import Verdict, percent
from sgp_asp.analysis.trace import ATTACHMENT, Trace
from sgp_asp.ir.rules import RuleSet

_TAGS = frozenset({"upos", "xpos"})
_EXAMPLES_KEPT = 3


class ConversionErrors:
    """A relation is converted if a rule changed its head or label, and is charged to the last rule that did."""

    def __init__(self, rule_set: RuleSet) -> None:
        self._rule_set = rule_set
        self._relations = 0
        self._foreign = 0
        self._by_rule: dict[int, Counter[str]] = {}
        self._examples: dict[int, list[dict[str, Any]]] = {}

    def add(self, trace: Trace, verdicts: Sequence[Verdict]) -> None:
        result = trace.by_id()
        self._relations += len(verdicts)
        for word, gold, correct in verdicts:
            node, row = result.get(word.id, (None, None))
            if row is None or (row.head, row.deprel) != (word.head, word.deprel):
                self._foreign += 1
                continue
            for rule in trace.authors(node, ATTACHMENT)[-1:]:
                self._count(rule, trace, word.id, converted=1, wrong=not correct)
            for rule in trace.authors(node, _TAGS)[-1:]:
                written = [tag for tag in _TAGS if trace.authors(node, frozenset({tag}))]
                wrong = gold is None or any(getattr(gold, tag) != getattr(row, tag) for tag in written)
                self._count(rule, trace, word.id, retagged=1, wrong_tags=wrong)

    def _count(self, rule: int, trace: Trace, word: str, **counts: int) -> None:
        self._by_rule.setdefault(rule, Counter()).update({name: int(count) for name, count in counts.items()})
        examples = self._examples.setdefault(rule, [])
        if all(counts.values()) and len(examples) < _EXAMPLES_KEPT:
            sentence = trace.work.sentence
            examples.append({"sentence": sentence.number, "sent_id": sentence.sent_id, "word": word})

    def summary(self) -> dict[str, Any]:
        """The keys that `eval --format json` gains from rules. `not_from_rules` counts edges that they do not give."""
        total = sum(self._by_rule.values(), Counter[str]())
        rules = [self._rule_summary(number, counts) for number, counts in self._by_rule.items()]
        return {
            "relations": self._relations,
            "converted": total["converted"],
            "wrong": total["wrong"],
            "coverage": percent(total["converted"], self._relations),
            "error_rate": percent(total["wrong"], total["converted"]),
            "not_from_rules": self._foreign,
            "rules": sorted(rules, key=lambda rule: (-rule["wrong"] - rule["wrong_tags"], rule["rule"])),
        }

    def _rule_summary(self, number: int, counts: Counter[str]) -> dict[str, Any]:
        rule = self._rule_set.rules[number - 1]
        return {
            "rule": number,
            "name": rule.name,
            "file": rule.span.source.name,
            "line": rule.span.line,
            **{name: counts[name] for name in ("converted", "wrong", "retagged", "wrong_tags")},
            "error_rate": percent(counts["wrong"], counts["converted"]),
            "examples": self._examples[number],
        }
