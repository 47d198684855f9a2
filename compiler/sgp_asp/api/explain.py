"""What the rules do to one sentence, or why one of them does not fire."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from sgp_asp.api.rules import Rules, rule_set_of
from sgp_asp.api.treebanks import Input, Treebank, input_of
from sgp_asp.diagnostics import Diagnostic, InputError, Place, error, nearest
from sgp_asp.engine.sentence_run import Options
from sgp_asp.ir.rules import Rule, RuleSet
from sgp_asp.report import explanation_text
from sgp_asp.treebank.decoding import declared_encoding
from sgp_asp.treebank.rows import Row
from sgp_asp.treebank.sentence import Sentence, sentences
from sgp_asp.workbench.explain import Explainer, Story, find_rule
from sgp_asp.workers.guarded import guarded

_IDS_FOR_SPELLING = 20_000


class ChangedCell(NamedTuple):
    """`word` is the ID before the step, or after it for a new word. The field `node` is a word that came or went."""

    word: str
    field: str
    before: str
    after: str


class RuleStep(NamedTuple):
    """What a rule did at one go. Each match has the ID of each named word. Steps of one `round` are simultaneous."""

    rule: int
    round: int
    matches: tuple[dict[str, str], ...]
    changes: list[ChangedCell]


@dataclass(frozen=True, kw_only=True)
class Explanation:
    """The steps that were taken, up to the `problem` if the rules stopped with one."""

    sentence: int
    sent_id: str | None
    before: list[Row] = field(repr=False)
    after: list[Row] = field(repr=False)
    steps: list[RuleStep]
    why_not: list[str] | None
    """If the rule that was asked about did not fire, the conditions that its nearest match fails."""
    warnings: list[Diagnostic]
    problem: InputError | None
    text: str = field(repr=False)

    def __str__(self) -> str:
        return self.text


def explain(
    rules: Rules,
    treebank: Treebank,
    *,
    sentence: str | int | None = None,
    rule: str | int | None = None,
    compat: bool = False,
    encoding: str | None = None,
) -> Explanation:
    """What the rules do to the `sentence` (a sent_id or a number), or what one `rule` (a name or a number) does."""
    with declared_encoding(encoding):
        rule_set = rule_set_of(rules)
        asked = None if rule is None else find_rule(rule_set, str(rule))
        chosen = _find_sentence(input_of(treebank), None if sentence is None else str(sentence))
    return guarded(partial(_explain, rule_set, Options(compat), chosen, asked), chosen.file)


def _explain(rule_set: RuleSet, options: Options, sentence: Sentence, rule: Rule | None) -> Explanation:
    explainer = Explainer(rule_set, options)
    story, why_not = explainer.story(sentence), None
    trace, lines = story.trace, list(explanation_text.story(story, rule_set, rule))
    if rule and not story.problem and rule.number not in trace.work.fired:
        found = explainer.why_not(sentence, rule)
        lines += ["", *explanation_text.why_not(found, rule_set)]
        why_not = [text for text, _ in found.best.failures] if found.best else []
    return Explanation(
        sentence=sentence.number,
        sent_id=sentence.sent_id,
        before=list(trace.before.values()),
        after=list(trace.after.values()),
        steps=[step for step in _steps(story) if rule is None or step.rule == rule.number],
        why_not=why_not,
        warnings=trace.work.warnings,
        problem=story.problem,
        text="\n".join(lines) + "\n",
    )


def _steps(story: Story) -> Iterator[RuleStep]:
    ids: dict[Hashable, str] = {}
    round = None
    for step, (before, after) in zip(story.trace.steps, story.numberings, strict=False):
        if step.round != round:
            round, ids = step.round, {node: word for numbering in (after, before) for word, node in numbering.items()}
        changes = [ChangedCell(ids.get(each.node, ""), each.field, each.before, each.after) for each in step.changes]
        yield RuleStep(step.rule, step.round, step.matches, changes)


def _find_sentence(treebank: Input, wanted: str | None) -> Sentence:
    """The sentence with that `sent_id`; failing that, the one that is numbered so by a `# N` line or by its place."""
    numbered: dict[str, Sentence] = {}
    known: list[str] = []
    count = 0
    for sentence in (each for batch in treebank.batches() for each in sentences(batch)):
        count, sent_id = sentence.number, sentence.sent_id
        if wanted in (None, sent_id):
            return sentence
        if wanted == str(sentence.command_id):
            numbered.setdefault("line", sentence)
        if wanted == str(count):
            numbered["place"] = sentence
        if sent_id and len(known) < _IDS_FOR_SPELLING:
            known.append(sent_id)
    if numbered:
        return numbered.get("line") or numbered["place"]
    if wanted is None or not count:
        raise error("B021", "there is no sentence in the input", Place(treebank.name), "check the name of the file")
    close = None if wanted.isdigit() else nearest(wanted, known)
    hint = f"did you mean {close}?" if close else f"give a sent_id, or a number from 1 to {count:,}"
    raise error("B021", f"there is no sentence `{wanted}`", Place(treebank.name), hint)
