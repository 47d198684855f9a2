"""`sgp_asp.evaluate`. The fields are the keys of `eval --format json`, and scores are in percent."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from sgp_asp.api.evaluate import score
from sgp_asp.api.library.records import typed
from sgp_asp.api.listener import Listener
from sgp_asp.api.rules import Rules, rule_set_of
from sgp_asp.api.treebanks import Treebank, input_of
from sgp_asp.diagnostics import Diagnostic
from sgp_asp.report import scores_text
from sgp_asp.treebank.decoding import declared_encoding


@dataclass(frozen=True, kw_only=True)
class Measured:
    gold: int
    system: int
    correct: int
    precision: float
    recall: float
    f1: float


@dataclass(frozen=True, kw_only=True)
class Confusion:
    gold: str
    system: str
    count: int
    column: str = "deprel"


@dataclass(frozen=True, kw_only=True)
class WrongWord:
    sentence: int
    sent_id: str | None
    word: str


@dataclass(frozen=True, kw_only=True)
class RuleScore:
    rule: int
    name: str | None
    file: str
    line: int
    converted: int
    wrong: int
    retagged: int
    wrong_tags: int
    error_rate: float
    examples: list[WrongWord]


@dataclass(frozen=True, kw_only=True)
class Evaluation:
    """The fields from `relations` to `rules` are None unless rules and their source were given."""

    version: int
    sentences: int
    words: int
    left_out: int
    attached: int
    correct: int
    uas: float
    las: float
    las_without_subtypes: float
    precision: float
    recall: float
    f1: float
    exact_match: float
    upos: float
    xpos: float
    feats: float
    lemma: float
    ud: dict[str, Measured] = field(repr=False)
    labels: dict[str, Measured] = field(repr=False)
    confusions: list[Confusion] = field(repr=False)
    tag_confusions: list[Confusion] = field(repr=False)
    relations: int | None = None
    converted: int | None = None
    wrong: int | None = None
    coverage: float | None = None
    error_rate: float | None = None
    not_from_rules: int | None = None
    rules: list[RuleScore] | None = field(default=None, repr=False)
    warnings: tuple[Diagnostic, ...] = ()
    _text: str = field(default="", repr=False)

    def __str__(self) -> str:
        return self._text


def evaluate(
    gold: Treebank,
    system: "Treebank | None" = None,
    *,
    source: "Treebank | None" = None,
    rules: Rules | None = None,
    punct: bool = True,
    subtypes: bool = True,
    ignore: str | Iterable[str] = (),
    encoding: str | None = None,
) -> Evaluation:
    """Score `system`, or what the `rules` make of `source`, against `gold`, as `sgp-asp eval` does."""
    heard, labels = Listener(), [ignore] if isinstance(ignore, str) else ignore
    with declared_encoding(encoding):
        scored, before = (None if given is None else input_of(given) for given in (system, source))
        rule_set = None if rules is None else rule_set_of(rules)
        summary = score(input_of(gold), scored, before, rule_set, labels, punct, subtypes, heard)
    text = "\n".join(scores_text.lines(summary)) + "\n"
    return typed(Evaluation, summary | {"warnings": tuple(heard.warnings), "_text": text})
