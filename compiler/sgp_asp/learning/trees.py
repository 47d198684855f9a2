"""A sentence as the learner sees it: columns of values, never changed in place."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from sgp_asp.treebank.rows import Row

ABSENT = "_"
UNKNOWN = -1
"""The head of a word that is unattached, or whose gold head has no counterpart in the source."""

COLUMNS = ("form", "lemma", "upos", "xpos", "deprel")
FEATURE = "feats."
SPELLING = "spelling"
"""A column for words that are split or merged: the forms that they become, as in `de + le`."""


class SampleTree:
    """Words count from 1, and 0 stands above the root. `columns["feats.Case"][3]` is the case of word 3, or `_`."""

    def __init__(self, heads: Sequence[int], columns: Mapping[str, Sequence[str]]) -> None:
        self.heads = heads
        self.columns = columns
        self.labels = columns["deprel"]
        self.words = range(1, len(heads))

    def value(self, word: int, attribute: str) -> str:
        column = self.columns.get(attribute)
        return column[word] if column else ABSENT

    @cached_property
    def children(self) -> list[list[int]]:
        children: list[list[int]] = [[] for _ in self.heads]
        for word in self.words:
            if self.heads[word] > 0:
                children[self.heads[word]].append(word)
        return children

    @cached_property
    def ancestors(self) -> list[tuple[int, ...]]:
        """For each word, those from its head up to the root."""
        found: list[tuple[int, ...]] = [() for _ in self.heads]
        waiting = [word for word in self.words if self.heads[word] <= 0]
        for word in waiting:
            for child in self.children[word]:
                found[child] = (word, *found[word])
                waiting.append(child)
        return found

    @cached_property
    def spans(self) -> tuple[list[int], list[int]]:
        """For each word, the first word of its phrase, and the last."""
        first, last = list(range(len(self.heads))), list(range(len(self.heads)))
        for word in self.words:
            for above in self.ancestors[word]:
                if word < first[above]:
                    first[above] = word
                elif word > last[above]:
                    last[above] = word
        return first, last

    def edited(self, heads: Mapping[int, int], values: Mapping[tuple[int, str], str]) -> "SampleTree":
        """A tree with these new heads and values by (word, attribute); this very tree if nothing is new."""
        changed: dict[str, list[str]] = {}
        for (word, attribute), value in values.items():
            if value != self.value(word, attribute):
                if attribute not in changed:
                    changed[attribute] = list(self.columns.get(attribute) or [ABSENT] * len(self.heads))
                changed[attribute][word] = value
        if not changed and all(self.heads[word] == head for word, head in heads.items()):
            return self
        return SampleTree([heads.get(word, head) for word, head in enumerate(self.heads)], {**self.columns, **changed})

    def part(self, words: Sequence[int]) -> "SampleTree":
        """These words alone, numbered anew. One whose head is left out becomes a root."""
        number = {word: new for new, word in enumerate(words, 1)}
        columns = {name: [ABSENT, *(column[word] for word in words)] for name, column in self.columns.items()}
        return SampleTree([UNKNOWN, *(number.get(self.heads[word], 0) for word in words)], columns)

    def rows(self) -> list[Row]:
        keys = sorted((name for name in self.columns if name.startswith(FEATURE)), key=str.lower)
        rows = []
        for word in self.words:
            form, lemma, upos, xpos, label = (self.value(word, name) for name in COLUMNS)
            pairs = ((key.removeprefix(FEATURE), self.columns[key][word]) for key in keys)
            feats = "|".join(f"{key}={value}" for key, value in pairs if value != ABSENT) or ABSENT
            head = ABSENT if self.heads[word] == UNKNOWN else str(self.heads[word])
            rows.append(Row(str(word), form, lemma, upos, xpos, feats, head, label, ABSENT, ABSENT))
        return rows


def tree_of(rows: Sequence[Row]) -> SampleTree:
    columns = {name: [ABSENT, *(getattr(row, name) for row in rows)] for name in COLUMNS}
    for word, row in enumerate(rows, 1):
        for pair in row.feats.split("|"):
            key, _, value = pair.partition("=")
            if key and value:
                columns.setdefault(FEATURE + key, [ABSENT] * (len(rows) + 1))[word] = value
    return SampleTree([UNKNOWN, *(int(row.head) if row.head.isdecimal() else UNKNOWN for row in rows)], columns)


class Pair(NamedTuple):
    """A sentence and its goal: the gold analysis, stated on the same words. A word with no gold form has no goal."""

    tree: SampleTree
    goal: SampleTree


def spelling(forms: Iterable[str]) -> str:
    return " + ".join(form.replace(" ", "") for form in forms)


def feature_names(trees: Iterable[SampleTree]) -> list[str]:
    return sorted({name for tree in trees for name in tree.columns if name.startswith(FEATURE)})
