"""What `check` finds out about a rule set."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from sgp_asp.diagnostics import Diagnostic, Span
from sgp_asp.ir.rules import Rule, RuleSet

_KINDS = {"D010": "anchoring-trap", "D012": "never-matches"}
_NOUNS = {"xpos": "tag", "deprel": "label"}

Pair = tuple[int, int]
"""Two rule numbers."""

Question = tuple[Pair, str]
"""Two rules and a kind of interference, such as `((3, 7), "attachment")`."""

CONFLICTS = ("attachment", "attribute", "cycle", "word", "enhanced")
"""The kinds of conflict between rules that are carried out at once."""

FailOn = Literal["any", "attested"]
"""Which conflicts make a check fail: all, or those that the corpus shows."""

OverlapKind = Literal["full", "partial", "double"]


class Overlap(NamedTuple):
    rules: Pair
    kind: OverlapKind


class Effect(NamedTuple):
    """What a rule does to a word of a witness. `text` follows the rule's title: "gives word 2 the tag N"."""

    rule: int
    word: int
    text: str
    span: Span


class AttestedSentence(NamedTuple):
    """A sentence of the user's corpus, as CoNLL text, and the words that are at stake in it."""

    title: str
    place: str
    text: str
    words: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Interference:
    """Two rules, or two matches of one, that get in each other's way on the CoNLL-U sentence `witness`.

    `occurrences` counts the sentences of a corpus in which that happens; it is None without a corpus.
    """

    rules: Pair
    kind: str
    witness: str
    effects: tuple[Effect, ...] = ()
    hint: str = ""
    note: str = ""
    occurrences: int | None = None
    example: AttestedSentence | None = None
    claim: str = ""
    """The finding in one line, where `kind` does not say which rule does what."""
    third: int | None = None
    """A rule between the two, if the conflict takes matches of three."""
    forbid: tuple[str, ...] = ()
    """Lines that hold in the corpus, and with which it is proved that there is no such conflict."""

    @property
    def involved(self) -> tuple[int, ...]:
        return self.rules if self.third is None else (self.rules[0], self.third, self.rules[1])


class Undecided(NamedTuple):
    """A question that was neither proved nor refuted."""

    rules: Pair
    kind: str
    reason: str
    claim: str = ""
    witness: str = ""
    """A sentence that has the conflict as the stage receives it, if no input was found that leads to it."""
    hint: str = ""


class Assumption(NamedTuple):
    """A `forbid`, and the questions that were settled only because it holds."""

    name: str
    span: Span
    questions: tuple[Question, ...]


class Reach(NamedTuple):
    """For a stage, by its name: among how many matches every cycle, and every conflict of attachment, was looked for.

    None means that it is proved for any number: none is possible but those that two matches show.
    """

    stage: str
    cycles: int | None
    attachments: int | None
    deletions: int | None = None
    """Likewise for deletions that together leave no word."""


class Lint(NamedTuple):
    """`kind` is a stable name, such as `never-matches`."""

    rules: tuple[int, ...]
    kind: str
    diagnostic: Diagnostic
    subject: str = ""
    """What it is about, if that is not its rules, such as `tag NUON`."""
    meant: str = ""
    """The right spelling, if this is likely a typo."""


class Known(NamedTuple):
    """A finding that the baseline lists. `group` is `conflict`, `undecided` or `warning`."""

    rules: tuple[int, ...]
    kind: str
    group: str


@dataclass(slots=True)
class Findings:
    """`conflicts` are faults. `order` is where the result of rules that run in turn depends on their order."""

    rule_set: RuleSet
    conflicts: list[Interference] = field(default_factory=list)
    order: list[Interference] = field(default_factory=list)
    overlaps: list[Overlap] = field(default_factory=list)
    undecided: list[Undecided] = field(default_factory=list)
    lints: list[Lint] = field(default_factory=list)
    assumptions: list[Assumption] = field(default_factory=list)
    reach: list[Reach] = field(default_factory=list)
    corpus_sentences: int | None = None
    known: list[Known] = field(default_factory=list)
    unneeded: list[Diagnostic] = field(default_factory=list)
    """The entries of the baseline that excuse nothing."""

    def fails(self, fail_on: FailOn, strict: bool) -> bool:
        conflicts = any(fail_on == "any" or conflict.occurrences for conflict in self.conflicts)
        return conflicts or (strict and bool(self.undecided or self.lints))


def noun(attribute: str) -> str:
    """What a rule writer calls an attribute."""
    return _NOUNS.get(attribute, attribute.removeprefix("feats."))


def lints_of_loading(rule_set: RuleSet) -> Iterator[Lint]:
    """What the dialect warned of."""
    for warning in rule_set.warnings:
        place = warning.place
        around = (rule.number for rule in rule_set.rules if place and _covers(rule, place.file, place.line))
        yield Lint(tuple(around), _KINDS.get(warning.code, "warning"), warning)


def _covers(rule: Rule, file: str, line: int) -> bool:
    return rule.span.source.name == file and 0 <= line - rule.span.line <= rule.span.text.count("\n")
