"""`sgp_asp.check`. The fields are the keys of `check --format json`."""

from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

from sgp_asp.api.check import find, refuse_misuse, save_baseline
from sgp_asp.api.library.records import typed
from sgp_asp.api.listener import Listener
from sgp_asp.api.rules import Rules, rule_set_of
from sgp_asp.api.treebanks import Treebank, input_of
from sgp_asp.diagnostics import Diagnostic
from sgp_asp.proofs.findings import FailOn
from sgp_asp.report.findings_json import as_json
from sgp_asp.report.findings_text import as_text
from sgp_asp.treebank.decoding import declared_encoding
from sgp_asp.treebank.overwriting import refuse_overwriting
from sgp_asp.treebank.rows import parse_rows


@dataclass(frozen=True, kw_only=True)
class WitnessEffect:
    rule: int
    word: int
    text: str


@dataclass(frozen=True, kw_only=True)
class CorpusExample:
    title: str
    place: str
    text: str
    words: list[int]


@dataclass(frozen=True, kw_only=True)
class Finding:
    """Rules that get in each other's way on the CoNLL-U sentence `witness`. A corpus fills the last two fields."""

    rules: list[int]
    kind: str
    witness: str
    effects: list[WitnessEffect]
    hint: str
    note: str
    claim: str
    forbid: list[str]
    occurrences: int | None = None
    example: CorpusExample | None = None

    def _repr_html_(self) -> str:
        from sgp_asp.report.svg_tree import figure, tree

        said = "; ".join(f"rule {effect.rule} {effect.text}" for effect in self.effects)
        lead = self.claim or f"{self.kind}, rules {' and '.join(map(str, self.rules))}"
        marked = {str(effect.word) for effect in self.effects}
        return figure(f"{lead}: {said}" if said else lead, tree(parse_rows(self.witness), marked))


@dataclass(frozen=True, kw_only=True)
class OpenQuestion:
    rules: list[int]
    kind: str
    reason: str
    claim: str
    witness: str
    hint: str


@dataclass(frozen=True, kw_only=True)
class RuleWarning:
    rules: list[int]
    kind: str
    code: str
    message: str
    place: str | None
    hint: str
    meant: str


@dataclass(frozen=True, kw_only=True)
class UnneededEntry:
    code: str
    message: str
    place: str | None
    hint: str


@dataclass(frozen=True, kw_only=True)
class KnownFinding:
    rules: list[int]
    kind: str
    group: str


@dataclass(frozen=True, kw_only=True)
class StageReach:
    stage: str
    cycles: int | None
    attachments: int | None
    deletions: int | None


@dataclass(frozen=True, kw_only=True)
class RuleGroup:
    rules: list[int]
    kind: str


@dataclass(frozen=True, kw_only=True)
class AssumedForbid:
    name: str
    place: str
    needed_by: list[RuleGroup]


@dataclass(frozen=True, kw_only=True)
class CitedRule:
    number: int
    name: str | None
    file: str
    line: int
    text: str


@dataclass(frozen=True, kw_only=True)
class CheckResult:
    """`conflicts` are faults. `order` is where the result of rules that run in turn depends on their order."""

    version: int
    rule_set: str
    summary: str
    passed: bool
    """Whether the command would exit with 0."""
    conflicts: list[Finding]
    order: list[Finding]
    undecided: list[OpenQuestion]
    lints: list[RuleWarning]
    assumptions: list[AssumedForbid]
    reach: list[StageReach]
    known: list[KnownFinding]
    unneeded: list[UnneededEntry]
    corpus_sentences: int | None
    overlaps: list[RuleGroup] = field(repr=False)
    rules: list[CitedRule] = field(repr=False)
    _warnings: tuple[Diagnostic, ...] = field(default=(), repr=False)
    _text: str = field(default="", repr=False)

    @property
    def skipped(self) -> tuple[Diagnostic, ...]:
        """What is wrong with the sentences that `skip_invalid` passed over."""
        return self._warnings

    def __str__(self) -> str:
        return self._text


def check(
    rules: Rules,
    *,
    corpus: "Treebank | None" = None,
    fail_on: FailOn = "any",
    strict: bool = False,
    baseline: str | PathLike[str] | None = None,
    write_baseline: str | PathLike[str] | None = None,
    skip_invalid: bool = False,
    encoding: str | None = None,
) -> CheckResult:
    """Prove which rules can interfere, as `sgp-asp check` does, and count that in the `corpus`."""
    read, written = (None if path is None else Path(path) for path in (baseline, write_baseline))
    refuse_misuse(fail_on, corpus is not None, read, written)
    heard = Listener()
    with declared_encoding(encoding):
        rule_set, source = rule_set_of(rules), None if corpus is None else input_of(corpus)
        if written:
            refuse_overwriting({"write_baseline": written}, rule_set.files, source.names if source else ())
        findings = find(rule_set, source, heard, read, skip_invalid)
        if written:
            save_baseline(findings, written)
    data = as_json(findings, bool(written) or not findings.fails(fail_on, strict))
    return typed(CheckResult, data | {"_text": as_text(findings), "_warnings": tuple(heard.warnings)})
