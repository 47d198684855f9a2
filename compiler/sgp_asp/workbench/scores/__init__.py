"""How close a treebank is to a gold one."""

from bisect import bisect_right
from collections import Counter
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from sgp_asp.treebank.rows import ABSENT, Row
from sgp_asp.treebank.sentence import Sentence
from sgp_asp.workbench.scores.alignment import AlignedText
from sgp_asp.workbench.scores.ud_measures import MEASURES, UdCounts, main_label, same_head
from sgp_asp.workbench.scores.words import ScoredToken, ScoredWord

PUNCTUATION = frozenset({"punct", "ponct"})
COLUMNS = ("upos", "xpos", "feats", "lemma")
_CONFUSIONS_KEPT = 20


class Verdict(NamedTuple):
    """A system word that was scored, and whether it has the gold head and label."""

    sentence: Sentence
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


def _counted(correct: int, system: int, gold: int) -> dict[str, float]:
    return {"gold": gold, "system": system, "correct": correct, **_measures(correct, system, gold)}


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
    ud: UdCounts = field(default_factory=UdCounts)

    def add(self, passage: AlignedText) -> list[Verdict]:
        """Count one passage, and tell how each of its scored words did."""
        self.ud.add(passage)
        words = [word for token in passage.gold for word in token.words]
        kept = [word for word in words if not self._left_out(word.row)]
        self.counts.update(gold=len(kept), left_out=len(words) - len(kept))
        self.gold_labels.update(self._label(word.row) for word in kept if word.row.head != ABSENT)
        verdicts = {
            word: verdict
            for token in passage.system
            for word in token.words
            if (verdict := self._judge(token, word, passage.partner))
        }
        self.counts["scored"] += len(verdicts)
        self._count_sentences(passage, {word for word in kept if word.row.head != ABSENT}, verdicts)
        return list(verdicts.values())

    def _count_sentences(
        self, passage: AlignedText, attached: set[ScoredWord], verdicts: dict[ScoredWord, Verdict]
    ) -> None:
        """A gold sentence is exact if all its relations were found, and no wrong one lies in its stretch of text."""
        missed = attached - {passage.partner[word] for word, verdict in verdicts.items() if verdict.correct}
        extra = verdicts.keys() - passage.partner.keys()
        faults = [token.start for token in passage.gold if not missed.isdisjoint(token.words)]
        faults += [token.start for token in passage.system if not extra.isdisjoint(token.words)]
        ends = [token.end for token in passage.gold if token.last]
        faulty = {min(bisect_right(ends, start), len(ends) - 1) for start in faults}
        self.counts.update(sentences=len(ends), exact=len(ends) - len(faulty))

    def _left_out(self, row: Row) -> bool:
        return row.deprel in self.ignored or main_label(row.deprel) in self.ignored

    def _label(self, row: Row) -> str:
        return row.deprel if self.subtypes else main_label(row.deprel)

    def _judge(self, token: ScoredToken, word: ScoredWord, partner: dict[ScoredWord, ScoredWord]) -> Verdict | None:
        gold = partner.get(word)
        if self._left_out((gold or word).row):
            return None
        self.counts["system"] += 1
        if gold:
            self._count_columns(gold.row, word.row)
            if gold.row.head == ABSENT:
                return None
        if word.row.head != ABSENT:
            self.system_labels[self._label(word.row)] += 1
        correct = gold is not None and self._count_edge(gold.row, word.row, same_head(gold, word, partner))
        return Verdict(token.origin.sentence, word.row, gold.row if gold else None, correct)

    def _count_columns(self, gold: Row, word: Row) -> None:
        for column in COLUMNS:
            expected, found = getattr(gold, column), getattr(word, column)
            if expected == found or (column == "feats" and {*expected.split("|")} == {*found.split("|")}):
                self.counts[column] += 1
            elif column in ("upos", "xpos"):
                self.tag_confusions[column, expected, found] += 1

    def _count_edge(self, gold: Row, word: Row, right_head: bool) -> bool:
        expected, found = self._label(gold), self._label(word)
        if word.head != ABSENT and expected != found:
            self.label_confusions[expected, found] += 1
        if not right_head:
            return False
        self.counts["heads"] += 1
        self.counts["main_labels"] += main_label(expected) == main_label(found)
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
            "ud": {
                name: _counted(self.ud.correct[name], self.ud.system[unit], self.ud.gold[unit])
                for name, unit in MEASURES.items()
            },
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
        return _counted(self.correct_labels[label], self.system_labels[label], self.gold_labels[label])
