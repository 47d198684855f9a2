"""Proving which rules can interfere."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import fields, replace
from functools import partial
from pathlib import Path
from typing import Any, get_args

from sgp_asp.api.listener import Listener
from sgp_asp.api.rules import parse_rules
from sgp_asp.api.treebanks import Input
from sgp_asp.diagnostics import InputError, error
from sgp_asp.engine.modes import mode_of
from sgp_asp.ir.rules import RuleSet
from sgp_asp.proofs import conflicts
from sgp_asp.proofs.baseline import Baseline, baseline_text
from sgp_asp.proofs.conflicts.corpus import consult
from sgp_asp.proofs.conflicts.oddities import with_forbid_lines
from sgp_asp.proofs.features import Features
from sgp_asp.proofs.findings import FailOn, Findings
from sgp_asp.treebank.output import output
from sgp_asp.treebank.overwriting import refuse_baseline_over_treebank
from sgp_asp.treebank.sentence import Batch, Bundle, sentences
from sgp_asp.workers.guarded import guarded, streamed


def find(
    rule_set: RuleSet,
    corpus: Input | None,
    listener: Listener,
    baseline: Path | None = None,
    skip_invalid: bool = False,
) -> Findings:
    """Run the prover that suits the rules, count its findings in the `corpus`, and set aside those of `baseline`."""
    accepted = None if baseline is None else Baseline(baseline)
    if corpus is None:
        findings = _proved(rule_set, None, lambda size: None)
    else:
        features = Features(rule_set)
        batches = _valid(corpus.batches(), rule_set, listener) if skip_invalid else corpus.batches()
        with listener.progress(corpus.size()) as advance, _offering_to_skip(not skip_invalid):
            findings = _proved(rule_set, features.watching(batches), advance)
        features.report(findings)
    findings.lints.sort(key=lambda lint: (not lint.meant, lint.kind != "broken-assumption"))
    if accepted:
        accepted.excuse(findings)
    return findings


def refuse_misuse(fail_on: str, has_corpus: bool, baseline: Path | None, write_baseline: str | Path | None) -> None:
    if fail_on not in get_args(FailOn):
        raise ValueError(f"fail_on is 'any' or 'attested', not {fail_on!r}")
    if fail_on == "attested" and not has_corpus:
        raise error("C033", "--fail-on attested needs a treebank to look in", hint="name one with --corpus")
    if baseline and write_baseline:
        raise error("C030", "--write-baseline lists every finding anew", hint="leave out --baseline")
    refuse_baseline_over_treebank(write_baseline)


def save_baseline(findings: Findings, path: str | Path) -> None:
    with output(path) as writer:
        writer.write(baseline_text(findings))


def _proved(rule_set: RuleSet, corpus: Iterator[Batch] | None, advance: Callable[[int], None]) -> Findings:
    what = "checking these rules"
    if mode_of(rule_set) != "together":
        task = partial(_in_order, rule_set, corpus is not None)
        (parts,) = streamed(task, _announced(corpus or iter(()), advance), rule_set.name, what)
        return Findings(rule_set, **parts)
    findings = Findings(rule_set, **guarded(partial(_at_once, rule_set), rule_set.name, what))
    if corpus is not None:
        seen = consult(findings, conflicts.stages(rule_set.strategy) or [], corpus, advance)
        if not all(conflict.occurrences for conflict in findings.conflicts):
            findings.conflicts = guarded(partial(with_forbid_lines, findings, seen, parse_rules), rule_set.name, what)
    return findings


def _valid(corpus: Iterator[Batch], rule_set: RuleSet, listener: Listener) -> Iterator[Batch]:
    """Without the malformed sentences, of which the listener is warned. The others keep their numbers and lines."""
    for batch in corpus:
        given, kept = list(sentences(batch)), []
        for each in given:
            try:
                if each.text != each.lead:
                    rule_set.model.open(each, False)
            except InputError as problem:
                listener.on_warnings(replace(said, severity="warning") for said in problem.diagnostics)
            else:
                kept.append(
                    Batch(each.file, each.line - each.lead.count("\n"), each.number, each.text, 0, each.columns)
                )
        yield batch if len(kept) == len(given) else Bundle(batch.file, 0, 0, "", batch.size, members=tuple(kept))


@contextmanager
def _offering_to_skip(wanted: bool) -> Iterator[None]:
    try:
        yield
    except InputError as problem:
        first = problem.diagnostics[0]
        if not (wanted and first.code.startswith("T") and first.message.startswith("sentence ")):
            raise
        hint = "; or ".join(filter(None, (first.hint, "pass over such sentences with --skip-invalid")))
        raise InputError(replace(first, hint=hint)) from None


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
