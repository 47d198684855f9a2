"""From aligned sentences to stages: heads, labels, tags and features, and last the words."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import chain, islice

from sgp_asp.learning.columns import label_rules, tag_rules, tag_tables
from sgp_asp.learning.heads import HeadLearner
from sgp_asp.learning.paired_marks import enclosing_rules, if_needed, without_marks
from sgp_asp.learning.pairing import TrainingPair
from sgp_asp.learning.rules import Invert, LearntStage
from sgp_asp.learning.seeds import InvertSeed, Seed
from sgp_asp.learning.simulation import convert
from sgp_asp.learning.trees import Pair
from sgp_asp.learning.word_rules import word_stages


def fit(sample: Sequence[TrainingPair], max_rules: int, for_las: bool = False) -> list[LearntStage]:
    """Tags and words may hold back some of the rules. Heads get up to half of the rest, and labels what is left.

    `for_las` leaves out the stages that cannot change the LAS.
    """
    pairs = [Pair(each.tree, each.goal) for each in sample]
    tables = tag_tables(pairs)
    for_words = min(len(word_stages(sample, [pair.tree for pair in pairs])), max_rules // 10)
    room = max_rules - for_words - min(len(tables), max_rules // 5)
    stages = syntax_stages(pairs, room)
    if for_las and not for_words:
        return stages
    pairs = [Pair(convert(stages, tree), goal) for tree, goal in pairs]
    if tags := tag_rules(pairs, tables, max_rules - for_words - count(stages)):
        stages.append(LearntStage("tags", tags))
    trees = [convert(stages[-1:] if tags else (), pair.tree) for pair in pairs]
    return stages + word_stages(sample, trees)[: max_rules - count(stages)]


def count(stages: Sequence[LearntStage]) -> int:
    return sum(len(stage.rules) for stage in stages)


def syntax_stages(pairs: Sequence[Pair], limit: int) -> list[LearntStage]:
    """The heads are learnt on the source's labels, which tell more about them than a guess at the new ones."""
    learner = HeadLearner(pairs)
    # Inversions decide what the other rules see, so they go first.
    shaping = (lambda seed: isinstance(seed, InvertSeed), _shapes_phrases(pairs))
    rules = list(islice(chain.from_iterable(map(learner.rules, shaping)), limit // 2))
    # The rules for paired marks go last, where no other rule can undo them.
    enclosing = enclosing_rules(learner.pairs)[: (limit // 2 - len(rules)) // 4 * 2]
    learner.restate([without_marks(enclosing, pair) for pair in learner.pairs])
    rules += islice(learner.rules(lambda seed: True), limit // 2 - len(rules) - len(enclosing))
    rules += if_needed(enclosing, learner.pairs)
    stages = [LearntStage("invert" if isinstance(rule, Invert) else "move", (rule,)) for rule in rules]
    moved = [Pair(convert(stages, tree), goal) for tree, goal in pairs]
    if labels := label_rules(moved, limit - len(stages)):
        stages.append(LearntStage("labels", labels))
    return stages


def _shapes_phrases(pairs: Sequence[Pair]) -> Callable[[Seed], bool]:
    """Words that hardly ever have dependents, such as punctuation, are best placed when the phrases are in shape."""
    balance: Counter[str] = Counter()
    for tree, _ in pairs:
        for word in tree.words:
            balance[tree.labels[word]] += 19 if tree.children[word] else -1

    def test(seed: Seed) -> bool:
        if isinstance(seed, InvertSeed) or seed.anchor.role == "head":
            return True
        return not seed.axis.leaves_only and balance[seed.anchor.values[0]] >= 0

    return test
