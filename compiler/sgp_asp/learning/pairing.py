"""Finding each corrected sentence in the source, by ID or else by text."""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from sgp_asp.diagnostics import Place
from sgp_asp.learning.trees import SampleTree, tree_of
from sgp_asp.learning.words import Stretch, goal_of, stretches
from sgp_asp.treebank.rows import word_rows
from sgp_asp.treebank.sentence import FORM, ID, Batch, Sentence, sentences


class Gold(NamedTuple):
    """The corrected sentences, and what messages call them."""

    name: str
    batches: Sequence[Batch]


class Unpaired(NamedTuple):
    """A gold sentence that nothing was learnt from."""

    title: str
    place: Place
    reason: str


class Paired(NamedTuple):
    source: Sentence
    gold: Sentence


def read(batches: Iterable[Batch]) -> Iterator[Sentence]:
    return (sentence for batch in batches for sentence in sentences(batch) if sentence.text != sentence.lead)


def letters(sentence: Sentence) -> str:
    """The text without case, spaces and punctuation, which schemes treat differently; all of it if that is all."""
    lines, _ = sentence.split()
    forms, covered = [], 0
    for fields in lines:
        first, _, last = fields[ID].partition("-")
        if first.isdecimal() and int(first) > covered:
            forms.append(fields[FORM])
            covered = int(last or first)
    text = "".join(forms).casefold()
    return "".join(filter(str.isalnum, text)) or text


def pair_sentences(source: Iterable[Sentence], gold: Iterable[Sentence]) -> tuple[list[Paired], list[Unpaired]]:
    """In the order of the gold file. Only the source sentences that may be wanted are kept in memory."""
    wanted = [(sentence, sentence.sent_id, letters(sentence)) for sentence in gold]
    ids, texts = {name for _, name, _ in wanted if name}, {text for *_, text in wanted}
    by_id: defaultdict[str | None, list[tuple[Sentence, str]]] = defaultdict(list)
    by_text: defaultdict[str, deque[Sentence]] = defaultdict(deque)
    for sentence in source:
        text = letters(sentence)
        if sentence.sent_id in ids:
            by_id[sentence.sent_id].append((sentence, text))
        if text in texts:
            by_text[text].append(sentence)
    paired, unpaired = [], []
    for sentence, name, text in wanted:
        # The text outranks an ID that names another text, since IDs are often given anew to a part of a treebank.
        named = by_id.get(name, [])
        found = next((other for other, its_text in named if its_text == text), None)
        if found is None and by_text[text]:
            found = by_text[text][0]
            by_text[text].rotate(-1)
        if found or named:
            paired.append(Paired(found or named[0][0], sentence))
        else:
            unpaired.append(
                Unpaired(sentence.title, sentence.place(), "the source has no sentence with its ID or text")
            )
    return paired, unpaired


class TrainingPair(NamedTuple):
    """A source tree with its gold tree, and the gold analysis restated on the source's words."""

    tree: SampleTree
    gold: SampleTree
    stretches: list[Stretch]
    goal: SampleTree


def align(source: Sentence, gold: Sentence) -> TrainingPair:
    tree, expected = tree_of(word_rows(source)), tree_of(word_rows(gold))
    found = stretches(tree.columns["form"][1:], expected.columns["form"][1:], _tokens(gold))
    return TrainingPair(tree, expected, found, goal_of(tree, expected, found))


def _tokens(sentence: Sentence) -> dict[int, tuple[int, str]]:
    """For the first word of each multiword token, its last word and its form."""
    ranges = ((*fields[ID].partition("-")[::2], fields) for fields in sentence.split()[0] if len(fields) > 1)
    return {int(first): (int(last), fields[FORM]) for first, last, fields in ranges if last}


def obstacle(aligned: TrainingPair) -> str | None:
    """Why nothing can be learnt from the pair, if so."""
    for side, tree in (("source", aligned.tree), ("gold", aligned.gold)):
        if any(tree.heads[word] > 0 and not tree.ancestors[word] for word in tree.words):
            return f"the {side} sentence has a cycle, or a head that is not one of its words"
    if 2 * sum(len(each.source) for each in aligned.stretches) < len(aligned.tree.words):
        return "the source sentence with its ID has other words"
    return None
