"""`check` for rules that apply one after another: where their order matters, with a sentence that shows it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from sgp_asp.analysis.findings import Findings, Lint
from sgp_asp.analysis.order.packages import PoolCheck, pools
from sgp_asp.analysis.order.search import Question, Search
from sgp_asp.analysis.order.turns import Turns
from sgp_asp.analysis.order.values import Values
from sgp_asp.diagnostics import Diagnostic
from sgp_asp.ir.actions import SetAttribute
from sgp_asp.ir.items import EditPairs
from sgp_asp.ir.rewriting import Rewriting
from sgp_asp.ir.rules import InTurn, Rule, RuleSet
from sgp_asp.ir.values import Text
from sgp_asp.treebank.multigraph.graph import MultigraphModel


def check(rule_set: RuleSet, corpus: Sequence[str] = ()) -> Findings:
    """`corpus` names treebank files in which to count the findings."""
    strategy, model = rule_set.strategy, rule_set.model
    findings = Findings(rule_set, lints=[_lint(warning, rule_set.rules) for warning in rule_set.warnings])
    if isinstance(strategy, InTurn):
        turns = Turns(strategy.rules, model)
        _record(findings, turns.questions(Search(Values(None, _stock(rule_set.rules)))))
    else:
        assert isinstance(strategy, Rewriting) and isinstance(model, MultigraphModel)
        search = Search(Values(model.scheme, _stock(rule_set.rules)))
        checks = [PoolCheck(pool, model) for pool in pools(strategy)]
        _record(findings, [question for each in checks for question in each.questions(search)])
    return findings


def _record(findings: Findings, questions: Iterable[Question]) -> None:
    """A pair that meets in several packages is listed once, with its strongest evidence."""
    ranked = sorted(questions, key=lambda it: (it.rules, it.kind, -it.evidence.rank if it.evidence else 1))
    seen = set()
    for question in ranked:
        if (question.rules, question.kind) in seen:
            continue
        seen.add((question.rules, question.kind))
        if evidence := question.evidence:
            finding = replace(evidence.finding, claim=question.claim(evidence.finding.kind))
            (findings.conflicts if evidence.is_hazard else findings.order).append(finding)
        elif undecided := question.undecided():
            findings.undecided.append(undecided)


def _lint(warning: Diagnostic, rules: Iterable[Rule]) -> Lint:
    place = warning.place
    around = (rule.number for rule in rules if place and _covers(rule, place.file, place.line))
    return Lint(tuple(around), "warning", warning)


def _covers(rule: Rule, file: str, line: int) -> bool:
    return rule.span.source.name == file and 0 <= line - rule.span.line <= rule.span.text.count("\n")


def _stock(rules: Iterable[Rule]) -> dict[str, list[str]]:
    """The values that the rules write, which make more natural witnesses than made-up ones."""
    stock: dict[str, dict[str, None]] = {}
    for action in (action for rule in rules for action in rule.actions):
        if isinstance(action, SetAttribute | EditPairs) and isinstance(action.value, Text):
            stock.setdefault(action.attribute, {}).update(dict.fromkeys(_pieces(action.value.text)))
    return {attribute: sorted(values, key=lambda text: text.count("|")) for attribute, values in stock.items()}


def _pieces(text: str) -> Iterator[str]:
    items = sorted(text.split("|"), key=str.lower)
    yield from items
    yield "|".join(items)
