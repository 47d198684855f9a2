"""The conflicts that two matches can have without sharing a word that their patterns name."""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement, product

from sgp_asp.ir.claims import WholeSentence
from sgp_asp.ir.values import Text
from sgp_asp.proofs.conflicts.cases import Case, Write
from sgp_asp.proofs.conflicts.cycles import Cycles
from sgp_asp.proofs.conflicts.rule_index import IndexedCase

_Suspect = tuple[str, IndexedCase, IndexedCase]


def distant_pairs(cases: Sequence[IndexedCase], cycles: Cycles) -> Iterator[_Suspect]:
    """Each with the kind of conflict."""
    suspects = cycles.suspects()
    yield from _cycles([each for each in cases if each.case in suspects])
    yield from _shared_places(cases)
    deleting = [each for each in cases if each.case.making("delete", "merge")]
    # A new label needs the old head, which the pattern may not name.
    relabelling = [
        each for each in cases if deleting and any(_has_unnamed_head(each.case, write) for write in each.case.writes)
    ]
    yield from (("word", one, other) for one, other in product(deleting, relabelling))
    # Two matches that each delete all their own words may leave none.
    sweeping = [each for each in deleting if len(each.case.making("delete")) == len(each.case.skeleton.words)]
    yield from (("word", one, other) for one, other in combinations_with_replacement(sweeping, 2))


def may_conflict(kind: str, one: Case, other: Case) -> bool:
    """False if the two make no claims of the sort that a conflict of this kind needs."""
    both = one, other
    if kind == "word":
        respells = all(any(write.attribute == "mwt_text" for write in case.writes) for case in both)
        return respells or any(case.making("add", "move", "split", "delete", "merge", "group") for case in both)
    if kind == "attribute":
        ours, theirs = ({write.attribute for write in case.writes} - {"deprel"} for case in both)
        return bool(ours & theirs)
    if kind == "attachment":
        return all(case.moves or any(write.attribute == "deprel" for write in case.writes) for case in both)
    if kind == "enhanced":
        return all(case.making("enhance", "unenhance") for case in both)
    return kind != "contested" or any(case.successions for case in both)


def _cycles(movers: list[IndexedCase]) -> Iterator[_Suspect]:
    """Matches that move words along no edge of theirs can close a cycle from afar."""
    traits = [(mover, mover.case.moves_locally, mover.case.only_raises) for mover in movers]
    if not all(local for _, local, _ in traits):
        for (one, local, raises), (other, also_local, also_raises) in combinations_with_replacement(traits, 2):
            if not (local and also_local) and not (raises and also_raises):
                yield "cycle", one, other


def _shared_places(cases: Sequence[IndexedCase]) -> Iterator[_Suspect]:
    """A comment belongs to all words, and the form of a multiword token to all of its own."""
    writers: dict[str, list[tuple[IndexedCase, Write]]] = {}
    for each in cases:
        for write in each.case.writes:
            if isinstance(write.word, WholeSentence) or write.attribute == "mwt_text":
                writers.setdefault(write.attribute, []).append((each, write))
    for attribute, found in writers.items():
        for (one, ours), (other, theirs) in combinations_with_replacement(found, 2):
            if ours.value != theirs.value or not (ours.value is None or isinstance(ours.value, Text)):
                yield "word" if attribute == "mwt_text" else "attribute", one, other


def _has_unnamed_head(case: Case, write: Write) -> bool:
    return write.attribute == "deprel" and write.head is None and all(write.word != d for _, d in case.skeleton.edges)
