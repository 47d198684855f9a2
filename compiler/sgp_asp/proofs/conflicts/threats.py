"""Whether a match can be dropped, and so leave the way free for a later one that it would have beaten."""

from collections import defaultdict
from collections.abc import Mapping
from math import inf

from sgp_asp.ir.values import Text
from sgp_asp.proofs.conflicts.cases import Case
from sgp_asp.proofs.conflicts.confirm import Trial
from sgp_asp.proofs.conflicts.screening import Screening
from sgp_asp.proofs.findings import CONFLICTS, Pair


class Threats:
    """A match gives way only to matches of its own rule and of earlier ones. A suspect counts until it is cleared."""

    def __init__(self, screening: Screening, by_rule: Mapping[int, list[Case] | None], ordered: bool) -> None:
        self._by_rule = by_rule
        self._ordered = ordered
        self._rivals: defaultdict[int, set[tuple[int, str]]] = defaultdict(set)
        for kind in CONFLICTS:
            for first, second in screening.suspects[kind]:
                self._rivals[second].add((first, kind))
        live = [filling.case for shape in screening.shapes for filling in shape.fillings]
        self._first_unchecked = min((number for number, own in by_rule.items() if own is None), default=inf)
        self._first_lowering = min((case.rule.number for case in screening.cycles.suspects()), default=inf)
        self._first_heir = min((case.rule.number for case in live if case.successions), default=inf)

    def clear(self, pair: Pair, kind: str) -> None:
        """Notes the proof that two rules have no conflict of this kind."""
        self._rivals[pair[1]].discard((pair[0], kind))

    def overruling(self, number: int, trial: Trial) -> list[Case]:
        """The cases of earlier rules that may have overruled this one in a trial of an ordered stage."""
        rivals = {rival for rival, _ in self._rivals[number] if rival < number and self._ordered}
        return [case for rival in sorted(rivals.intersection(trial.kept)) for case in self._by_rule[rival] or ()]

    def may_free(self, loser: Case, winner: Case) -> bool:
        """False is a proof that the winner's match is carried out, or gives way to one that beats the loser too."""
        number = winner.rule.number
        # No pair shows a cycle of three matches, a place that is handed on through several heirs, or every last word.
        tangled = (winner.moves and self._first_lowering <= number) or (
            self._first_heir <= number and any(write.attribute == "deprel" for write in winner.writes)
        )
        if tangled or winner.may_delete_a_top or self._first_unchecked < number:
            return True
        rivals = [case for rival, _ in self._rivals[number] for case in self._by_rule[rival] or ()]
        return not all(_beats_both(rival, winner, loser) for rival in rivals)


def _beats_both(rival: Case, winner: Case, loser: Case) -> bool:
    """The winner writes just one place, and nothing that the rival can write there is what the loser writes."""
    attributes = {write.attribute for write in winner.writes}
    if len(winner.writes) > 1 or winner.moves or winner.edits or rival.edits:
        return False
    ours, theirs = ([write.value for write in case.writes if write.attribute in attributes] for case in (loser, rival))
    return all(value is None or isinstance(value, Text) for value in ours + theirs) and set(ours).isdisjoint(theirs)
