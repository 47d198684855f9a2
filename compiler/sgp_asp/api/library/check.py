"""`sgp_asp.check`. The fields are the keys of `check --format json`."""

from dataclasses import dataclass, field

from sgp_asp.api.check import find
from sgp_asp.api.library.records import typed
from sgp_asp.api.listener import Listener
from sgp_asp.api.rules import Rules, rule_set_of
from sgp_asp.api.treebanks import Treebank, input_of
from sgp_asp.report.findings_json import as_json
from sgp_asp.report.findings_text import as_text
from sgp_asp.treebank.decoding import declared_encoding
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


@dataclass(frozen=True, kw_only=True)
class RuleWarning:
    rules: list[int]
    kind: str
    code: str
    message: str
    place: str | None
    hint: str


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
class StageReach:
    stage: str
    cycles: int | None
    attachments: int | None


@dataclass(frozen=True, kw_only=True)
class RuleText:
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
    conflicts: list[Finding]
    order: list[Finding]
    undecided: list[OpenQuestion]
    lints: list[RuleWarning]
    assumptions: list[AssumedForbid]
    reach: list[StageReach]
    corpus_sentences: int | None
    overlaps: list[RuleGroup] = field(repr=False)
    rules: list[RuleText] = field(repr=False)
    _text: str = field(default="", repr=False)

    def __str__(self) -> str:
        return self._text


def check(rules: Rules, *, corpus: "Treebank | None" = None, encoding: str | None = None) -> CheckResult:
    """Prove which rules can interfere, as `sgp-asp check` does, and count that in the `corpus`."""
    with declared_encoding(encoding):
        findings = find(rule_set_of(rules), None if corpus is None else input_of(corpus), Listener())
    return typed(CheckResult, as_json(findings) | {"_text": as_text(findings, False, False)})
