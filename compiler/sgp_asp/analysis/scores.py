"""How close a treebank is to a gold one."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from sgp_asp.analysis.alignment import Aligned
from sgp_asp.treebank.graph import Row
from sgp_asp.treebank.rows import ABSENT

PUNCTUATION = frozenset({"punct", "ponct"})
COLUMNS = ("upos", "xpos", "feats", "lemma")
_CONFUSIONS_KEPT = 20


class Verdict(NamedTuple):
    """A system word that was scored, and whether it has the gold head and label."""

    system: Row
    gold: Row | None
    correct: bool


def percent(part: int, whole: int) -> float:
    return round(100 * part / whole, 2) if whole else 0.0


def _measures(correct: int, system: int, gold: int) -> dict[str, float]:
    return {
        "precision": percent(correct, system),
        "recall": percent(correct, gold),
        "f1": percent(2 * correct, system + gold),
    }


def _main_label(label: str) -> str:
    return label.partition(":")[0]


@dataclass
class Scores:
    """Running counts. Words whose gold label is `ignored`, or which have no gold head, are not scored for syntax."""

    ignored: frozenset[str] = frozenset()
    subtypes: bool = True
    counts: Counter[str] = field(default_factory=Counter)
    gold_labels: Counter[str] = field(default_factory=Counter)
    system_labels: Counter[str] = field(default_factory=Counter)
    correct_labels: Counter[str] = field(default_factory=Counter)
    label_confusions: Counter[tuple[str, str]] = field(default_factory=Counter)
    tag_confusions: Counter[tuple[str, str, str]] = field(default_factory=Counter)

    def add(self, pair: Aligned) -> list[Verdict]:
        """Count one sentence, and tell how each of its scored words did."""
        gold_by_id = {row.id: row for row in pair.gold}
        kept = [row for row in pair.gold if not self._left_out(row)]
        attached = [self._label(row) for row in kept if row.head != ABSENT]
        self.counts.update(sentences=1, gold=len(kept), left_out=len(pair.gold) - len(kept))
        self.gold_labels.update(attached)
        verdicts = list(self._judge(pair, gold_by_id))
        self.counts["scored"] += len(verdicts)
        self.counts["exact"] += len(attached) == len(verdicts) and all(verdict.correct for verdict in verdicts)
        return verdicts

    def _left_out(self, row: Row) -> bool:
        return row.deprel in self.ignored or _main_label(row.deprel) in self.ignored

    def _label(self, row: Row) -> str:
        return row.deprel if self.subtypes else _main_label(row.deprel)

    def _judge(self, pair: Aligned, gold_by_id: dict[str, Row]) -> Iterator[Verdict]:
        for word in pair.system:
            gold = gold_by_id.get(pair.partner.get(word.id, ""))
            if self._left_out(gold or word):
                continue
            self.counts["system"] += 1
            if gold:
                self._count_columns(gold, word)
                if gold.head == ABSENT:
                    continue
            if word.head != ABSENT:
                self.system_labels[self._label(word)] += 1
            yield Verdict(word, gold, gold is not None and self._count_edge(gold, word, pair.partner.get(word.head)))

    def _count_columns(self, gold: Row, word: Row) -> None:
        for column in COLUMNS:
            expected, found = getattr(gold, column), getattr(word, column)
            if expected == found or (column == "feats" and {*expected.split("|")} == {*found.split("|")}):
                self.counts[column] += 1
            elif column in ("upos", "xpos"):
                self.tag_confusions[column, expected, found] += 1

    def _count_edge(self, gold: Row, word: Row, head: str | None) -> bool:
        expected, found = self._label(gold), self._label(word)
        if word.head != ABSENT and expected != found:
            self.label_confusions[expected, found] += 1
        if head != gold.head:
            return False
        self.counts["heads"] += 1
        self.counts["main_labels"] += _main_label(expected) == _main_label(found)
        self.correct_labels[expected] += expected == found
        return expected == found

    def summary(self) -> dict[str, Any]:
        """Everything, as `eval --format json` prints it. Scores are in percent."""
        counts, correct = self.counts, self.correct_labels.total()
        gold, attached = self.gold_labels.total(), self.system_labels.total()
        # With equal words on both sides this is plain accuracy; otherwise it is the UD scorer's F score.
        both = gold + counts["scored"]
        return {
            "version": 1,
            "sentences": counts["sentences"],
            "words": gold,
            "left_out": counts["left_out"],
            "attached": attached,
            "correct": correct,
            "uas": percent(2 * counts["heads"], both),
            "las": percent(2 * correct, both),
            "las_without_subtypes": percent(2 * counts["main_labels"], both),
            **_measures(correct, attached, gold),
            "exact_match": percent(counts["exact"], counts["sentences"]),
            **{column: percent(2 * counts[column], counts["gold"] + counts["system"]) for column in COLUMNS},
            "labels": {label: self._label_scores(label) for label in self._labels()},
            "confusions": [
                {"gold": expected, "system": found, "count": count}
                for (expected, found), count in self.label_confusions.most_common(_CONFUSIONS_KEPT)
            ],
            "tag_confusions": [
                {"column": column, "gold": expected, "system": found, "count": count}
                for (column, expected, found), count in self.tag_confusions.most_common(_CONFUSIONS_KEPT)
            ],
        }

    def _labels(self) -> list[str]:
        return sorted({*self.gold_labels, *self.system_labels}, key=lambda label: (-self.gold_labels[label], label))

    def _label_scores(self, label: str) -> dict[str, float]:
        gold, system, correct = self.gold_labels[label], self.system_labels[label], self.correct_labels[label]
        return {"gold": gold, "system": system, "correct": correct, **_measures(correct, system, gold)}
