"""Showing by example that matches can lie in some way. One run of the matcher spares a search for each question."""

from collections.abc import Sequence
from dataclasses import replace

from sgp_asp.asp.matcher import Matcher, TooManyMatches
from sgp_asp.diagnostics import InputError
from sgp_asp.graphs.tree import Tree
from sgp_asp.proofs.conflicts.alignments import PatternAlignment
from sgp_asp.proofs.conflicts.quick_witness import QuickWitness
from sgp_asp.proofs.conflicts.rule_index import IndexedCase
from sgp_asp.proofs.conflicts.screening import CasePair
from sgp_asp.proofs.prover.witness import sentence

_BATCH = 250


def alone(filling: IndexedCase) -> CasePair:
    """The meeting of a match with itself."""
    return CasePair(filling, filling, PatternAlignment([((1, word), (2, word)) for word in range(len(filling.tests))]))


def confirmed(meetings: Sequence[CasePair]) -> list[bool]:
    """For each meeting, whether both cases match its overlay just as they are aligned. False proves nothing."""
    return [shown for start in range(0, len(meetings), _BATCH) for shown in _try(meetings[start : start + _BATCH])]


def _try(meetings: Sequence[CasePair]) -> list[bool]:
    cases = list(dict.fromkeys(filling.case for meeting in meetings for filling in meeting[:2]))
    numbers = {case: number for number, case in enumerate(cases)}
    overlays = {
        position: overlay
        for position, (one, other, alignment) in enumerate(meetings)
        if alignment is not None and (overlay := QuickWitness(one, other, alignment)).acyclic
    }
    shown = [False] * len(meetings)
    try:
        matcher = Matcher([replace(case.pattern, names=tuple(case.skeleton.words)) for case in cases])
        found = matcher.matches([Tree(sentence(overlay.plainest().text())) for overlay in overlays.values()])
    except (InputError, TooManyMatches):
        return shown
    for (position, overlay), matches in zip(overlays.items(), found, strict=True):
        sides = zip(meetings[position][:2], overlay.bindings(), strict=True)
        shown[position] = all([numbers[filling.case], *words] in matches for filling, words in sides)
    return shown
