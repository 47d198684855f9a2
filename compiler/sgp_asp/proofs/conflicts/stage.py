"""Checking the rules of one stage against one another."""

from collections.abc import Sequence
from dataclasses import replace

from sgp_asp.ir.rules import Together
from sgp_asp.proofs.conflicts import lints
from sgp_asp.proofs.conflicts.cases import MOST_CASES, Case, cases
from sgp_asp.proofs.conflicts.confirm import Confirmer, StageJobs
from sgp_asp.proofs.conflicts.decide import Decider
from sgp_asp.proofs.conflicts.lasting import still_forbidden
from sgp_asp.proofs.conflicts.overlaps import overlaps, repeated
from sgp_asp.proofs.conflicts.rule_index import IndexedCase
from sgp_asp.proofs.conflicts.screening import Screening
from sgp_asp.proofs.conflicts.search import WitnessSearch
from sgp_asp.proofs.conflicts.threats import Threats
from sgp_asp.proofs.conflicts.triples import Triples
from sgp_asp.proofs.findings import CONFLICTS, Assumption, Findings, Interference, Reach, Undecided


def check_stage(findings: Findings, jobs: StageJobs, earlier: Sequence[Together], stage: Together) -> None:
    """Adds what there is to find in a stage that runs after the `earlier` ones."""
    rule_set = findings.rule_set
    stage = replace(stage, forbidden=(*still_forbidden(earlier, stage), *stage.forbidden))
    by_rule = cases(stage.rules)
    known = [own for own in by_rule.values() if own]
    for number in (number for number, own in by_rule.items() if own is None):
        reason = (
            f"it writes from optional parts that combine in over {MOST_CASES} ways, so it was checked against no rule"
        )
        findings.undecided += [Undecided((number, number), kind, reason) for kind in CONFLICTS[:3]]
    live = lints.matching([IndexedCase(case) for own in known for case in own])
    screening = Screening(live, stage.ordered)
    threats, confirmer = Threats(screening, by_rule, stage.ordered), Confirmer(jobs, earlier, stage)
    decider = Decider(confirmer, WitnessSearch(confirmer, earlier, threats), threats)
    decider.pairs(screening)
    of_pairs = [verdict for verdict in decider.verdicts if isinstance(verdict, Interference)]
    triples = Triples(screening, decider, stage.ordered)
    reach = triples.cycles(), triples.attachments(), triples.deletions()
    findings.reach.append(Reach(stage.name or "", *(reach if len(known) == len(by_rule) else (2, 2, 2))))
    findings.conflicts += [verdict for verdict in decider.verdicts if isinstance(verdict, Interference)]
    findings.undecided += [verdict for verdict in decider.verdicts if isinstance(verdict, Undecided)]
    findings.assumptions += [Assumption(it.name, it.span, tuple(asked)) for it, asked in decider.assumed.items()]
    repeats = repeated(known)
    # The rules of an ordered stage are meant to overlap.
    findings.overlaps += [] if stage.ordered else overlaps(screening, of_pairs, repeats)
    _note_useless(findings, known, screening, stage.ordered)
    rivalries = [(each.rules, each.kind) for each in of_pairs]
    if stage.ordered:
        rivalries = sorted((pair, kind) for kind in CONFLICTS for pair in screening.suspects[kind])
    findings.lints += lints.always_loses(screening, rivalries, by_rule, threats)
    for numbers in repeats:
        findings.lints += lints.repeats([rule_set.rules[number - 1] for number in numbers])


def _note_useless(findings: Findings, by_rule: list[list[Case]], screening: Screening, ordered: bool) -> None:
    """In an ordered stage, a rule that changes nothing is of use if it may keep a later one from changing something."""
    live = {each.case for shape in screening.shapes for each in shape.fillings}
    pairs = (pair for kind in CONFLICTS for pair in screening.suspects[kind]) if ordered else ()
    shielding = {first for first, second in pairs if first < second}
    for own in by_rule:
        if not (matching := [case for case in own if case in live]):
            findings.lints.append(lints.never_matches(own[0]))
        elif own[0].rule.number not in shielding:
            findings.lints += lints.changes_nothing(matching)
