"""`pick`: the sentences most worth correcting next."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from heapq import heapify, heappop, heappush

from sgp_asp.learning.fitting import syntax_stages
from sgp_asp.learning.learner import MAX_RULES, sample_of
from sgp_asp.learning.pairing import Gold, TrainingPair, letters, read
from sgp_asp.learning.results import LearningProgress, Picked
from sgp_asp.learning.running import Rules, run, sentence_text
from sgp_asp.learning.simulation import convert
from sgp_asp.learning.trees import Pair, SampleTree, tree_of
from sgp_asp.treebank.rows import word_rows
from sgp_asp.treebank.sentence import Batch

_COMMITTEE = 3
_OVERHEAD = 8
"""Reading a sentence takes time too, counted here in words. Without it the shortest ones would always win."""
_AGREED = 0.15
"""What a word is worth on which the committee agrees, beside one on which it does not."""

_Construction = tuple[str, ...]


def pick(source: Iterable[Batch], count: int, gold: Gold | None, given: Rules) -> Iterator[LearningProgress | Picked]:
    """Choose `count` sentences that show the most frequent constructions not yet seen, for the fewest words.

    `gold` is what has been corrected so far. Those sentences are left out, and words count for more where rules that
    are learnt from different parts of it disagree. Raises `InputError` for bad input.
    """
    steps = _COMMITTEE + 2
    yield LearningProgress("reading", 0, steps)
    sentences = list(read(source))
    paired, _, sample, _ = sample_of(sentences, gold, Rules()) if gold else ([], [], [], [])
    done = {letters(each.source) for each in paired}
    by_text = {letters(sentence): sentence for sentence in reversed(sentences)}
    pool = sorted((each for text, each in by_text.items() if text not in done), key=lambda each: each.number)
    trees = [tree_of(word_rows(sentence)) for sentence in pool]
    opinions = []
    for member, rest in enumerate(_parts(sample)):
        yield LearningProgress("comparing rules", 1 + member, steps)
        stages = syntax_stages(rest, MAX_RULES)
        opinions.append([convert(stages, tree) for tree in trees])
    yield LearningProgress("choosing", steps - 1, steps)
    weighed = [_weighed(tree, [each[index] for each in opinions]) for index, tree in enumerate(trees)]
    seen = Counter(kind for each in sample for word in each.tree.words for kind in _constructions(each.tree, word))
    chosen = _cover(weighed, [len(tree.words) + _OVERHEAD for tree in trees], seen, count)
    text = "".join(map(sentence_text, run(given, [pool[index] for index in chosen])))
    yield LearningProgress("done", steps, steps)
    numbers = tuple(pool[index].number for index in chosen)
    yield Picked(text=text, numbers=numbers, words=sum(len(trees[index].words) for index in chosen))


def _parts(sample: Sequence[TrainingPair]) -> Iterator[list[Pair]]:
    for member in range(_COMMITTEE if len(sample) >= _COMMITTEE else 0):
        yield [Pair(each.tree, each.goal) for index, each in enumerate(sample) if index % _COMMITTEE != member]


def _constructions(tree: SampleTree, word: int) -> tuple[_Construction, ...]:
    head = max(tree.heads[word], 0)
    label, tag, head_tag = tree.labels[word], tree.value(word, "upos"), tree.value(head, "upos")
    return (label,), (label, tag, head_tag), (label, tag, tree.labels[head], "<" if head < word else ">")


def _weighed(tree: SampleTree, opinions: Sequence[SampleTree]) -> dict[_Construction, float]:
    weights: dict[_Construction, float] = {}
    for word in tree.words:
        agreed = len({(each.heads[word], each.labels[word]) for each in opinions}) == 1
        for kind in _constructions(tree, word):
            weights[kind] = weights.get(kind, 0) + (_AGREED if agreed else 1)
    return weights


def _cover(
    weighed: Sequence[dict[_Construction, float]], costs: Sequence[int], seen: Counter[_Construction], count: int
) -> list[int]:
    """Greedy cover. A sentence's worth only falls as others are taken, so an old figure for it is an upper bound."""
    total: dict[_Construction, float] = {}
    for weights in weighed:
        for kind, weight in weights.items():
            total[kind] = total.get(kind, 0) + weight

    def worth(index: int) -> float:
        shown = weighed[index].items()
        return (
            float(sum(min(weight, 2) * total[kind] ** 0.5 / (1 + seen[kind]) for kind, weight in shown)) / costs[index]
        )

    queue = [(-worth(index), index) for index in range(len(weighed))]
    heapify(queue)
    chosen: list[int] = []
    while queue and len(chosen) < count:
        _, index = heappop(queue)
        if queue and (-worth(index), index) > queue[0]:
            heappush(queue, (-worth(index), index))
        else:
            chosen.append(index)
            seen.update(list(weighed[index]))
    return chosen
