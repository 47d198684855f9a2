"""Which pairs of rules could interfere at all, judging by their skeletons. Every other pair is proved independent."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from sgp_asp.proofs.conflicts.alignments import PatternAlignment, Stake, alignments
from sgp_asp.proofs.conflicts.cycles import Cycles
from sgp_asp.proofs.conflicts.distant import distant_pairs, may_conflict
from sgp_asp.proofs.conflicts.rule_index import IndexedCase, RuleShape, shapes
from sgp_asp.proofs.findings import CONFLICTS, Pair

_MOST_WORDS_IF_ORDERED = 8
_OVERLAPS = ("shares", "same_search")
RELATIONS = (*_OVERLAPS, "contested")


class CasePair(NamedTuple):
    """A critical pair: two cases, and which words their matches share. With no alignment, that may be any."""

    one: IndexedCase
    other: IndexedCase
    alignment: PatternAlignment | None


class Screening:
    """`suspects[kind][pair]` has the meetings in which a conflict, or one of the `RELATIONS`, is not ruled out."""

    def __init__(self, fillings: Sequence[IndexedCase], ordered: bool) -> None:
        self.suspects: dict[str, defaultdict[Pair, list[CasePair]]] = {
            kind: defaultdict(list) for kind in CONFLICTS + RELATIONS
        }
        self.shapes = shapes(fillings)
        self.cycles = Cycles(filling.case for filling in fillings)
        for position, shape in enumerate(self.shapes):
            partners = [partner for partner in self.shapes[position:] if _may_touch(shape, partner)]
            # Most pairs of an ordered stage cannot conflict, so it does not pay to list the alignments of large ones.
            large = [partner for partner in partners if ordered and shape.size + partner.size > _MOST_WORDS_IF_ORDERED]
            partners = [partner for partner in partners if partner not in large]
            for partner in large:
                self._compare(shape, partner, None)
            for partner, listing in zip(partners, alignments(shape, partners) if partners else [], strict=True):
                self._compare(shape, partner, listing)
        for kind, one, other in distant_pairs(fillings, self.cycles):
            self._add(kind, CasePair(one, other, None))

    def _add(self, kind: str, meeting: CasePair) -> None:
        first, second = meeting.one.number, meeting.other.number
        if kind == "cycle" and not self.cycles.suspects([meeting.one.case, meeting.other.case]):
            return
        if meeting.alignment is None and not may_conflict(kind, meeting.one.case, meeting.other.case):
            return
        if first != second or kind not in _OVERLAPS:
            self.suspects[kind][(first, second) if first < second else (second, first)].append(meeting)

    def _compare(self, shape: RuleShape, partner: RuleShape, listing: list[PatternAlignment] | None) -> None:
        ways = [(way, way.shared if way else []) for way in ([None] if listing is None else listing)]
        for position, filling in enumerate(shape.fillings):
            own = (partner is shape) << position
            later = partner.everyone >> position << position if partner is shape else partner.everyone
            for alignment, shared in ways:
                fitting = later
                for ours, theirs in shared:
                    for attribute, tests in filling.tests[ours].items():
                        fitting &= partner.fitting(theirs, attribute, tests)
                if fitting:
                    for kind, cases in _verdicts(filling, partner, alignment).items():
                        # A match that meets a match of its own case is no overlap.
                        cases &= fitting & ~own if kind in _OVERLAPS else fitting
                        for other in partner.members(cases) if cases else ():
                            self._add(kind, CasePair(filling, other, alignment))
                    for kind in sorted(alignment.perhaps) if alignment else ():
                        for other in partner.members(fitting):
                            self._add(kind, CasePair(filling, other, None))


def _may_touch(shape: RuleShape, partner: RuleShape) -> bool:
    """Whether the two could share any word. Asking the index first spares the solver most pairs of rare shapes."""
    words = range(len(partner.fillings[0].tests))
    for filling in shape.fillings:
        for by_attribute in filling.tests:
            for word in words:
                fitting = partner.everyone
                for attribute, tests in by_attribute.items():
                    fitting &= partner.fitting(word, attribute, tests)
                if fitting:
                    return True
    return False


def _verdicts(filling: IndexedCase, partner: RuleShape, alignment: PatternAlignment | None) -> dict[str, int]:
    """For each kind, the cases of the partner with which it may hold, if their tests fit."""
    if alignment is None:
        return dict.fromkeys(CONFLICTS + RELATIONS, partner.everyone)
    certain = partner.everyone if "attachment" in alignment.clashes else 0
    possible = dict.fromkeys(sorted(alignment.clashes), partner.everyone) if alignment.clashes else {}
    for stake in alignment.stakes:
        differing = _differing(filling, partner, stake)
        possible[stake.kind] = possible.get(stake.kind, 0) | (partner.everyone if differing is None else differing)
        if differing and stake.kind == "attachment":
            certain |= differing
    for fact in alignment.facts:
        possible["cycle" if fact == "cyclic" else fact] = (
            partner.everyone & ~certain if fact == "cyclic" else partner.everyone
        )
    return possible


def _differing(filling: IndexedCase, partner: RuleShape, stake: Stake) -> int | None:
    """The cases of the partner with which two constants differ; None if the stake is not of that simple kind."""
    ours, theirs = sorted((stake.one, stake.other))
    if (ours.side, ours.kind, theirs.side, theirs.kind) != (1, "constant", 2, "constant"):
        return None
    return partner.everyone & ~partner.writing(theirs.number, filling.constants[ours.number])
