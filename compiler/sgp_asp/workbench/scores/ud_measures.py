"""The measures of the UD project's scorer, `udeval`. They cover all words, and cut basic labels at the colon."""

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache

from sgp_asp.treebank.rows import ABSENT
from sgp_asp.workbench.scores.alignment import AlignedText
from sgp_asp.workbench.scores.words import ScoredToken, ScoredWord

# Each measure, and what it is a share of.
MEASURES = {
    "tokens": "tokens",
    "sentences": "sentences",
    **dict.fromkeys(("words", "upos", "xpos", "ufeats", "alltags", "lemmas", "uas", "las"), "words"),
    **dict.fromkeys(("clas", "mlas", "blex"), "content words"),
    **dict.fromkeys(("elas", "eulas"), "enhanced edges"),
}
# fmt: off
_CONTENT = frozenset({
    "acl", "advcl", "advmod", "amod", "appos", "ccomp", "compound", "conj", "csubj", "dep", "discourse", "dislocated",
    "expl", "fixed", "flat", "goeswith", "iobj", "list", "nmod", "nsubj", "nummod", "obj", "obl", "orphan",
    "parataxis", "reparandum", "root", "vocative", "xcomp",
})
_FEATURES = frozenset({
    "Abbr", "Animacy", "Aspect", "Case", "Definite", "Degree", "Evident", "Foreign", "Gender", "Mood", "NumType",
    "Number", "Person", "Polarity", "Polite", "Poss", "PronType", "Reflex", "Tense", "VerbForm", "Voice",
})
# fmt: on
_FUNCTIONAL = frozenset({"aux", "case", "cc", "clf", "cop", "det", "mark"})


def main_label(label: str) -> str:
    return label.partition(":")[0]


def same_head(gold: ScoredWord, word: ScoredWord, partner: dict[ScoredWord, ScoredWord]) -> bool:
    return bool(gold.heads) and gold.heads == tuple(map(partner.get, word.heads))


class UdCounts:
    """How many things each file has, and how many are `correct` by each measure."""

    def __init__(self) -> None:
        self.gold: Counter[str] = Counter()
        self.system: Counter[str] = Counter()
        self.correct: Counter[str] = Counter()

    def add(self, passage: AlignedText) -> None:
        for counts, side in (self.gold, passage.gold), (self.system, passage.system):
            words = [word for token in side for word in token.words]
            counts.update(tokens=len(side), sentences=sum(token.last for token in side), words=len(words))
            counts["content words"] += sum(main_label(word.row.deprel) in _CONTENT for word in words)
            counts["enhanced edges"] += sum(len(word.enhanced) for word in words)
        for name, spans in ("tokens", _token_spans), ("sentences", _sentence_spans):
            self.correct[name] += len(spans(passage.gold) & spans(passage.system))
        function_words = _function_words(passage.gold) | _function_words(passage.system)
        self.correct.update(
            measure
            for token in passage.system
            for word in token.words
            if (gold := passage.partner.get(word))
            for measure in _passed(gold, word, passage.partner, function_words)
        )


def _token_spans(tokens: list[ScoredToken]) -> set[tuple[int, int]]:
    return {(token.start, token.end) for token in tokens if not token.misspelt}


def _sentence_spans(tokens: list[ScoredToken]) -> set[tuple[int, int]]:
    starts, ends = (token.start for token in tokens if token.first), (token.end for token in tokens if token.last)
    return set(zip(starts, ends, strict=True))


def _function_words(tokens: list[ScoredToken]) -> dict[ScoredWord, list[ScoredWord]]:
    by_head: dict[ScoredWord, list[ScoredWord]] = {}
    for word in (word for token in tokens for word in token.words):
        if word.heads and main_label(word.row.deprel) in _FUNCTIONAL:
            by_head.setdefault(word.heads[0], []).append(word)
    return by_head


@lru_cache(maxsize=4096)
def _universal(feats: str) -> list[str]:
    return sorted(feature for feature in feats.split("|") if feature.partition("=")[0] in _FEATURES)


def _morphology(word: ScoredWord) -> tuple[str, str, list[str]]:
    return main_label(word.row.deprel), word.row.upos, _universal(word.row.feats)


def _passed(
    gold: ScoredWord,
    word: ScoredWord,
    partner: dict[ScoredWord, ScoredWord],
    function_words: dict[ScoredWord, list[ScoredWord]],
) -> Iterator[str]:
    """The measures by which a pair of words is right; the enhanced ones come once for each edge."""
    expected, found = gold.row, word.row
    upos, xpos = expected.upos == found.upos, expected.xpos == found.xpos
    feats, lemma = _universal(expected.feats) == _universal(found.feats), expected.lemma in (ABSENT, found.lemma)
    head = same_head(gold, word, partner)
    relation = head and main_label(expected.deprel) == main_label(found.deprel)
    content = relation and main_label(expected.deprel) in _CONTENT
    gold_function_words = [(each, _morphology(each)) for each in function_words.get(gold, ())]
    functions = gold_function_words == [(partner.get(each), _morphology(each)) for each in function_words.get(word, ())]
    right = {
        "words": True,
        "upos": upos,
        "xpos": xpos,
        "ufeats": feats,
        "alltags": upos and xpos and feats,
        "lemmas": lemma,
        "uas": head,
        "las": relation,
        "clas": content,
        "mlas": content and upos and feats and functions,
        "blex": content and lemma,
    }
    yield from (measure for measure, passed in right.items() if passed)
    for gold_head, gold_label in gold.enhanced:
        for label in (label for head, label in word.enhanced if head and gold_head and partner.get(head) is gold_head):
            if label == gold_label:
                yield "elas"
            # Where empty nodes were collapsed, a label is a path such as `conj:and>obj`.
            if [*map(main_label, label.split(">"))] == [*map(main_label, gold_label.split(">"))]:
                yield "eulas"
