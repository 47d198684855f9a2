"""`learn`: from two treebanks to a rule file, and what to expect of it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from os import PathLike

from sgp_asp.diagnostics import Place, error
from sgp_asp.learning import review
from sgp_asp.learning.examples import examples
from sgp_asp.learning.fitting import fit
from sgp_asp.learning.pairing import Aligned, Paired, Treebank, Unpaired, align, obstacle, pair_sentences, read
from sgp_asp.learning.review import Contradiction, Mistake
from sgp_asp.learning.rule_file import RuleFile
from sgp_asp.learning.rules import Stage
from sgp_asp.learning.running import Rules, given_rules, run, run_on_trees, runnable
from sgp_asp.learning.support import uses_of
from sgp_asp.learning.trees import Pair, tree_of
from sgp_asp.treebank.rows import word_rows
from sgp_asp.treebank.sentence import Sentence

MAX_RULES = 60
FOLDS = 3

Progress = Callable[[str, int, int], None]
"""Is told what is being done, how many steps are done, and how many there are."""


@dataclass(frozen=True, kw_only=True)
class Learnt:
    """A rule file, and what to expect of it. Scores are in percent, from the real engine."""

    text: str
    rules: int
    """How many were learnt. A table counts as one."""
    sentences: int
    words: int
    las_before: float
    """Of the source, after the rules that were given."""
    las: float
    """On the sentences that the rules were learnt from, which flatters them."""
    cross_validated_las: float | None
    """On sentences that were held out in turn. None if there are fewer sentences than folds."""
    errors: tuple[Mistake, ...]
    """Those of the cross-validation, if there was one; the commonest first."""
    contradictions: tuple[Contradiction, ...]
    unpaired: tuple[Unpaired, ...]
    unaligned_words: int
    """How many gold words have no source word of their own, being split, merged or missing there."""


def learn(
    source: Treebank,
    gold: Treebank,
    *,
    max_rules: int = MAX_RULES,
    from_rules: str | PathLike[str] | None = None,
    folds: int = FOLDS,
    progress: Progress | None = None,
) -> Learnt:
    """Learn at most `max_rules` rules that turn `source` into `gold`, which may be a corrected part of it.

    The file starts with `from_rules`, and the learnt stages mend what those leave. `folds=0` skips the
    cross-validation. Raises `InputError` for bad input, and if no gold sentence is found in the source.
    """
    if max_rules < 1 or folds < 0 or folds == 1:
        raise ValueError("max_rules must be at least 1, and folds 0 or at least 2")
    tell = progress or (lambda *_: None)
    steps = folds + 3
    tell("pairing sentences", 0, steps)
    given = given_rules(from_rules)
    paired, prepared, sample, unpaired = sample_of(source, gold, given)
    golds = [each.gold for each in paired]
    pairs = [Pair(each.tree, each.goal) for each in sample]

    tell("learning", 1, steps)
    stages = fit(sample, max_rules)

    held_out: dict[int, Aligned] = {}
    for fold in range(folds if len(sample) >= folds else 0):
        tell("cross-validating", 2 + fold, steps)
        rest = [each for index, each in enumerate(sample) if index % folds != fold]
        tested = _converted(fit(rest, max_rules), prepared[fold::folds], golds[fold::folds])
        held_out.update(zip(range(fold, len(sample), folds), tested, strict=True))
    validated = [held_out[index] for index in sorted(held_out)]

    tell("finding examples", steps - 1, steps)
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
        errors=tuple(review.mistakes(validated or converted, golds)),
        contradictions=tuple(review.contradictions(uses, names, sample, golds)),
        unpaired=tuple(unpaired),
        unaligned_words=words - sum(len(s.source) == len(s.gold) == 1 for each in sample for s in each.stretches),
    )
    tell("done", steps, steps)
    return replace(result, text=file.text(_summary(result)))


def sample_of(
    source: Treebank, gold: Treebank, given: Rules
) -> tuple[list[Paired], list[Sentence], list[Aligned], list[Unpaired]]:
    """The usable pairs, their source sentences after the given rules, those aligned with the gold, and the rest."""
    found, unpaired = pair_sentences(read(source), read(gold))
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
            raise error(
                "B001", "the gold treebank has no sentences", Place("<text>" if "\n" in str(gold) else str(gold)), hint
            )
        title, place, reason = unpaired[0]
        raise error("B001", f"there is no gold sentence to learn from; for {title}, {reason}", place, hint)
    prepared = run(given, [each.source for each in sound])
    return sound, prepared, [align(now, each.gold) for now, each in zip(prepared, sound, strict=True)], unpaired


def _converted(stages: Sequence[Stage], sentences: Sequence[Sentence], golds: Sequence[Sentence]) -> list[Aligned]:
    converted = run(Rules(runnable(RuleFile(stages))), sentences)
    return [align(sentence, gold) for sentence, gold in zip(converted, golds, strict=True)]


def _summary(learnt: Learnt) -> list[str]:
    expected = "" if learnt.cross_validated_las is None else f"; {learnt.cross_validated_las:.1f} cross-validated"
    return [
        f"Learnt by sgp-asp. Sentences: {learnt.sentences:,}. Words: {learnt.words:,}. Rules: {learnt.rules}.",
        f"LAS on them: {learnt.las_before:.1f} before, {learnt.las:.1f} after{expected}.",
        "A rule's support and errors count its words that end as in the corrected sentences, and those that do not.",
    ]
