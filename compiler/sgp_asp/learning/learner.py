"""`learn`: from two treebanks to a rule file, and what to expect of it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from sgp_asp.diagnostics import Place, error
from sgp_asp.learning import review
from sgp_asp.learning.examples import examples
from sgp_asp.learning.fitting import fit
from sgp_asp.learning.pairing import Gold, Paired, TrainingPair, Unpaired, align, obstacle, pair_sentences, read
from sgp_asp.learning.results import LearningProgress, Learnt
from sgp_asp.learning.rule_file import RuleFile
from sgp_asp.learning.rules import LearntStage
from sgp_asp.learning.running import Rules, run, run_on_trees
from sgp_asp.learning.support import uses_of
from sgp_asp.learning.trees import Pair, tree_of
from sgp_asp.treebank.rows import word_rows
from sgp_asp.treebank.sentence import Batch, Sentence

MAX_RULES = 60
FOLDS = 3
_ENOUGH_WORDS = 5000
"""The cross-validation ends with the fold that brings it to this many words. More would hardly change its score."""


def learn(
    source: Iterable[Batch], gold: Gold, given: Rules, max_rules: int, folds: int
) -> Iterator[LearningProgress | Learnt]:
    """Each step as it begins, and then the result. Raises `InputError` if no gold sentence is found in the source."""
    steps = folds + 3
    yield LearningProgress("pairing sentences", 0, steps)
    paired, prepared, sample, unpaired = sample_of(read(source), gold, given)
    golds = [each.gold for each in paired]
    pairs = [Pair(each.tree, each.goal) for each in sample]

    yield LearningProgress("learning", 1, steps)
    stages = fit(sample, max_rules)

    held_out: dict[int, TrainingPair] = {}
    for fold in range(folds if len(sample) >= folds else 0):
        yield LearningProgress("cross-validating", 2 + fold, steps)
        rest = [each for index, each in enumerate(sample) if index % folds != fold]
        tested = _converted(fit(rest, max_rules, for_las=True), prepared[fold::folds], golds[fold::folds])
        held_out.update(zip(range(fold, len(sample), folds), tested, strict=True))
        if sum(len(each.gold.words) for each in held_out.values()) >= _ENOUGH_WORDS:
            break
    validated = [held_out[index] for index in sorted(held_out)]

    yield LearningProgress("finding examples", steps - 1, steps)
    converted, uses = _converted(stages, prepared, golds), uses_of(stages, pairs)
    originals = [tree_of(word_rows(each.source)) for each in paired]
    file = RuleFile(stages, given.text, uses, examples(stages, uses, originals, partial(run_on_trees, given)))
    names = {
        rule: name
        for stage, its in zip(stages, file.names, strict=True)
        for rule, name in zip(stage.rules, its, strict=True)
    }
    words = sum(len(each.gold.words) for each in sample)
    result = Learnt(
        text="",
        rules=sum(len(stage.rules) for stage in stages),
        sentences=len(sample),
        words=words,
        las_before=review.las(sample),
        las=review.las(converted),
        cross_validated_las=review.las(validated) if validated else None,
        errors=tuple(review.mistakes(validated or converted, [golds[index] for index in sorted(held_out)] or golds)),
        contradictions=tuple(review.contradictions(uses, names, sample, golds)),
        unpaired=tuple(unpaired),
        unaligned_words=words - sum(len(s.source) == len(s.gold) == 1 for each in sample for s in each.stretches),
    )
    yield LearningProgress("done", steps, steps)
    yield replace(result, text=file.text(_summary(result)))


def sample_of(
    source: Iterable[Sentence], gold: Gold, given: Rules
) -> tuple[list[Paired], list[Sentence], list[TrainingPair], list[Unpaired]]:
    """The usable pairs, their source sentences after the given rules, those aligned with the gold, and the rest."""
    found, unpaired = pair_sentences(source, read(gold.batches))
    sound = []
    for each in found:
        if reason := obstacle(align(*each)):
            unpaired.append(Unpaired(each.gold.title, each.gold.place(), reason))
        else:
            sound.append(each)
    unpaired.sort(key=lambda each: each.place[:2])
    if not sound:
        hint = "give the same sentences in both schemes, with the same `# sent_id` or the same text"
        if not unpaired:
            raise error("B050", "the gold treebank has no sentences", Place(gold.name), hint)
        title, place, reason = unpaired[0]
        raise error("B050", f"there is no gold sentence to learn from; for {title}, {reason}", place, hint)
    prepared = run(given, [each.source for each in sound])
    return sound, prepared, [align(now, each.gold) for now, each in zip(prepared, sound, strict=True)], unpaired


def _converted(
    stages: Sequence[LearntStage], sentences: Sequence[Sentence], golds: Sequence[Sentence]
) -> list[TrainingPair]:
    converted = run(Rules(RuleFile(stages).text()), sentences)
    return [align(sentence, gold) for sentence, gold in zip(converted, golds, strict=True)]


def _summary(learnt: Learnt) -> list[str]:
    expected = "" if learnt.cross_validated_las is None else f"; {learnt.cross_validated_las:.1f} cross-validated"
    return [
        f"Learnt by sgp-asp. Sentences: {learnt.sentences:,}. Words: {learnt.words:,}. Rules: {learnt.rules}.",
        f"LAS on them: {learnt.las_before:.1f} before, {learnt.las:.1f} after{expected}.",
        "A rule's support and errors count its words that end as in the corrected sentences, and those that do not.",
    ]
