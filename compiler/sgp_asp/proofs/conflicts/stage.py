"""Checking the rules of one stage against one another."""

from collections.abc import Sequence

from sgp_asp.ir.rules import Together
from sgp_asp.proofs.conflicts import lints
from sgp_asp.proofs.conflicts.cases import MOST_CASES, Case, cases
from sgp_asp.proofs.conflicts.confirm import Confirmer
from sgp_asp.proofs.conflicts.decide import Decider
from sgp_asp.proofs.conflicts.overlaps import overlaps, repeated
from sgp_asp.proofs.conflicts.rule_index import IndexedCase
from sgp_asp.proofs.conflicts.screening import CONFLICTS, Screening
from sgp_asp.proofs.findings import Findings, Interference, Undecided


def check_stage(findings: Findings, earlier: Sequence[Together], stage: Together) -> None:
    """Adds what there is to find in a stage that runs after the `earlier` ones."""
    rule_set = findings.rule_set
    by_rule = cases(stage.rules)
    known = [own for own in by_rule.values() if own]
    for number in (number for number, own in by_rule.items() if own is None):
        reason = (
            f"it writes from optional parts that combine in over {MOST_CASES} ways, so it was checked against no rule"
        )
        findings.undecided += [Undecided((number, number), kind, reason) for kind in CONFLICTS]
    screening = Screening(_live(findings, known))
    before = {rule.number: rule for step in earlier for rule in step.rules}
    verdicts = list(Decider(Confirmer(rule_set, earlier, stage), before).decide(screening))
    conflicts = [verdict for verdict in verdicts if isinstance(verdict, Interference)]
    repeats = repeated(known)
    findings.conflicts += conflicts
    findings.undecided += [verdict for verdict in verdicts if isinstance(verdict, Undecided)]
    findings.overlaps += overlaps(screening, conflicts, repeats)
    findings.lints += lints.always_loses(screening, verdicts, by_rule)
    for numbers in repeats:
        findings.lints += lints.repeats([rule_set.rules[number - 1] for number in numbers])


def _live(findings: Findings, by_rule: list[list[Case]]) -> list[IndexedCase]:
    """The cases that may match. Rules that cannot, or that change nothing, are noted on the way."""
    fillings = lints.matching([IndexedCase(case) for own in by_rule for case in own])
    live = {filling.case for filling in fillings}
    for own in by_rule:
        matching = [case for case in own if case in live]
        findings.lints += lints.changes_nothing(matching) if matching else [lints.never_matches(own[0])]
    return fillings
