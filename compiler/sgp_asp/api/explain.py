"""What the rules do to one sentence, or why one of them does not fire."""

from functools import partial
from typing import NamedTuple

from sgp_asp.api.treebanks import Input
from sgp_asp.diagnostics import Diagnostic, InputError, Place, error, nearest
from sgp_asp.engine.sentence_run import Options
from sgp_asp.ir.rules import Rule, RuleSet
from sgp_asp.report import explanation_text
from sgp_asp.treebank.sentence import Sentence, sentences
from sgp_asp.workbench.explain import Explainer, find_rule
from sgp_asp.workers.guarded import guarded

_IDS_FOR_SPELLING = 20_000


class Explanation(NamedTuple):
    """The steps that were taken, up to the `problem` if the rules stopped with one."""

    text: str
    warnings: list[Diagnostic]
    problem: InputError | None


def explain(rule_set: RuleSet, treebank: Input, *, sentence: str | None, rule: str | None, compat: bool) -> Explanation:
    asked = None if rule is None else find_rule(rule_set, rule)
    chosen = _find_sentence(treebank, sentence)
    return guarded(partial(_explain, rule_set, Options(compat), chosen, asked), chosen.file)


def _explain(rule_set: RuleSet, options: Options, sentence: Sentence, rule: Rule | None) -> Explanation:
    explainer = Explainer(rule_set, options)
    story = explainer.story(sentence)
    lines = list(explanation_text.story(story, rule_set, rule))
    if rule and not story.problem and rule.number not in story.trace.work.fired:
        lines += ["", *explanation_text.why_not(explainer.why_not(sentence, rule), rule_set)]
    return Explanation("\n".join(lines) + "\n", story.trace.work.warnings, story.problem)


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
