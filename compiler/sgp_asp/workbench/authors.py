"""Which rules are behind each changed line, for a diff."""

from collections.abc import Sequence

from sgp_asp.engine.sentence_run import Work
from sgp_asp.ir.rules import RuleSet
from sgp_asp.workbench.trace import Trace

Authors = dict[int, dict[str, list[int]]]
"""Rule numbers by sentence number and line. `+3` is word 3 of the result, `-3` a deleted word, and `` any other."""


def authors(rule_set: RuleSet, compat: bool, works: Sequence[Work]) -> Authors:
    """An observer for a traced `Job`."""
    return {work.sentence.number: _of(Trace(work, rule_set, compat)) for work in works if work.fired}


def _of(trace: Trace) -> dict[str, list[int]]:
    lines = {f"-{row.id}": trace.authors(node) for node, row in trace.before.items() if node not in trace.after}
    lines |= {f"+{row.id}": trace.authors(node) for node, row in trace.after.items()}
    return lines | {"": sorted(set(trace.work.fired))}
