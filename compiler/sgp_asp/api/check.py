"""Proving which rules can interfere."""

from collections.abc import Callable, Iterator
from dataclasses import fields
from functools import partial
from typing import Any

from sgp_asp.api.listener import Listener
from sgp_asp.api.treebanks import Input
from sgp_asp.engine.modes import mode_of
from sgp_asp.ir.rules import RuleSet
from sgp_asp.proofs import conflicts
from sgp_asp.proofs.conflicts.corpus import consult
from sgp_asp.proofs.findings import Findings
from sgp_asp.treebank.sentence import Batch
from sgp_asp.workers.guarded import guarded, streamed


def find(rule_set: RuleSet, corpus: Input | None, listener: Listener) -> Findings:
    """Run the prover that suits the rules, and count its findings in the `corpus`."""
    source = corpus or Input()
    what = "checking these rules"
    with listener.progress(source.size()) as advance:
        if mode_of(rule_set) != "together":
            task = partial(_in_order, rule_set, bool(corpus))
            (parts,) = streamed(task, _announced(source.batches(), advance), rule_set.name, what)
            return Findings(rule_set, **parts)
        findings = Findings(rule_set, **guarded(partial(_at_once, rule_set), rule_set.name, what))
        if corpus:
            consult(findings, conflicts.stages(rule_set.strategy) or [], source.batches(), advance)
        return findings


def _parts(findings: Findings) -> dict[str, Any]:
    """All but the rules, which the parent has, and which are slow to send."""
    return {part.name: getattr(findings, part.name) for part in fields(findings) if part.name != "rule_set"}


def _at_once(rule_set: RuleSet) -> dict[str, Any]:
    return _parts(conflicts.check(rule_set))


def _in_order(rule_set: RuleSet, has_corpus: bool, corpus: Iterator[Batch]) -> list[dict[str, Any]]:
    from sgp_asp.proofs import order

    return [_parts(order.check(rule_set, corpus if has_corpus else None))]


def _announced(corpus: Iterator[Batch], advance: Callable[[int], None]) -> Iterator[Batch]:
    for batch in corpus:
        yield batch
        advance(batch.size)
