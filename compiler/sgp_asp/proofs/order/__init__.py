"""`check` for rules that apply one after another (DepEdit and Grew): where their order matters.

Each question, such as "can rule 1 feed rule 2?", goes through these steps:

1. `rule_summary` lists what each rule reads and writes, and `pairing` finds the rules that can meet at all.
2. `critical_pairs` lists the ways in which a write of one rule can land on something that the other reads or writes.
3. `refute` unifies the two patterns at that place. If no critical pair is satisfiable, the answer is a proved no.
   `tidy` adds the proofs that hold for well-formed lists only.
4. `guess_witness` builds sentences from the others, and `in_turn` or `packages` runs the engine on them. If the
   effect shows, the answer is yes. If not, the question is undecided.

`decide` drives steps 3 and 4, within a budget.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace

from sgp_asp.graphs.multigraph.graph import MultigraphModel
from sgp_asp.ir.rules import InTurn, RuleSet
from sgp_asp.ir.strategies import Rewriting
from sgp_asp.proofs.findings import Findings, lints_of_loading
from sgp_asp.proofs.order import lints
from sgp_asp.proofs.order.corpus import consult
from sgp_asp.proofs.order.decide import OrderDecider, OrderQuestion
from sgp_asp.proofs.order.in_turn import Turns
from sgp_asp.proofs.order.in_turn.corpus import TurnSurveyor
from sgp_asp.proofs.order.packages import PoolCheck
from sgp_asp.proofs.order.packages.corpus import PackageSurveyor
from sgp_asp.proofs.order.packages.pools import pools, unrelated_parts
from sgp_asp.proofs.order.unifier.values import Values
from sgp_asp.treebank.sentence import Batch


def check(
    rule_set: RuleSet, corpus: Iterable[Batch] | None = None, advance: Callable[[int], None] | None = None
) -> Findings:
    """With a `corpus`, the findings are counted in it, and `advance` is told the size of each batch that is done."""
    strategy, model = rule_set.strategy, rule_set.model
    decider = OrderDecider(Values(model.scheme if isinstance(model, MultigraphModel) else None, rule_set.rules))
    if isinstance(strategy, InTurn):
        questions = _strongest(Turns(strategy.rules, model).questions(decider))
    elif isinstance(strategy, Rewriting) and isinstance(model, MultigraphModel):
        parts = (part for pool in pools(strategy) for part in unrelated_parts(pool, model.scheme))
        checks = (PoolCheck(pool, model, rule_set.wording.guard, decider) for pool in parts)
        questions = _strongest(it for each in checks for it in each.questions())
    else:
        raise TypeError(f"the order of rules does not matter under {type(strategy).__name__}")
    findings = Findings(rule_set, lints=[*lints_of_loading(rule_set), *lints.tidy_lists(decider.if_tidy, rule_set)])
    if corpus is not None:
        surveyor = TurnSurveyor if isinstance(strategy, InTurn) else PackageSurveyor
        consult(findings, questions, surveyor, corpus, advance)
    for question in questions:
        if evidence := question.evidence:
            finding = replace(evidence.finding, claim=evidence.finding.claim or question.claim(evidence.finding.kind))
            (findings.conflicts if evidence.is_hazard else findings.order).append(finding)
        elif undecided := question.undecided():
            findings.undecided.append(undecided)
    for found in (findings.conflicts, findings.order):
        found.sort(key=lambda finding: (-(finding.occurrences or 0), finding.rules))
    known = {question.rules for question in questions if question.evidence}
    findings.undecided.sort(key=lambda question: question.rules in known)
    return findings


def _strongest(questions: Iterable[OrderQuestion]) -> list[OrderQuestion]:
    """A pair that meets in several packages is listed once, with its strongest evidence."""
    ranked = sorted(questions, key=lambda it: (it.rules, it.kind, it.evidence.rank if it.evidence else -1))
    return list({(question.rules, question.kind): question for question in ranked}.values())
