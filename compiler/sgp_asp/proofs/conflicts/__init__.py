"""Whether rules that are carried out at once can disagree, and on what sentence.

Each stage is checked in four steps:

1. `cases` splits each rule on its optional parts, and `skeletons` takes from each case what every match of it has.
2. `screening` lays the skeletons of two cases over one another in every way that a tree allows (these are the critical
   pairs), and keeps those whose tests can hold together and whose claims may differ. All other pairs are independent.
3. `decide` finds a witness for each that is left: the overlaid skeletons themselves (`quick_witness`), or else what the
   solver builds (`questions`). If the solver shows that no sentence will do, that is a proof too.
4. `confirm` converts the witness, so that only what `convert` really does is reported.
"""

from sgp_asp.ir.rules import RuleSet, Stages, Strategy, Together
from sgp_asp.proofs.conflicts.confirm import StageJobs
from sgp_asp.proofs.conflicts.export import stage_files
from sgp_asp.proofs.conflicts.stage import check_stage
from sgp_asp.proofs.findings import Findings, lints_of_loading

__all__ = ["check", "export_files", "stages"]


def stages(strategy: Strategy) -> list[Together] | None:
    """The stages of a strategy, if all its rules are of the kind that are carried out at once."""
    if isinstance(strategy, Together):
        return [strategy]
    inner = [stages(step) for step in strategy.steps] if isinstance(strategy, Stages) else [None]
    return None if None in inner else [stage for found in inner for stage in found or ()]


def check(rule_set: RuleSet) -> Findings:
    """The conflicts, overlaps and useless rules of a rule set that has `stages`."""
    steps = stages(rule_set.strategy)
    if steps is None:
        raise ValueError(f"the rules of {rule_set.name} are not carried out at once")
    findings, jobs = Findings(rule_set), StageJobs(rule_set)
    for position, stage in enumerate(steps):
        if stage.rules:
            check_stage(findings, jobs, steps[:position], stage)
    findings.lints.sort(key=lambda lint: (lint.rules[-1], lint.diagnostic.code))
    findings.lints[:0] = lints_of_loading(rule_set)
    return findings


def export_files(rule_set: RuleSet) -> dict[str, str]:
    """The checker's encoding and each stage's rules as facts, by file name; nothing for rules that run in turn."""
    steps = stages(rule_set.strategy)
    return stage_files(steps) if steps else {}
