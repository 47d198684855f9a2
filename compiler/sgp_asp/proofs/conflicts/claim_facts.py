"""What a case writes, as the facts that encodings/check/writes.lp and edits.lp read.

`{}=h >mod {}=d => {}=h >nmod {}=d` as pattern 1 gives `attaches(1,1,0,text("nmod")).`: word 1 goes under word 0.
"""

from collections.abc import Callable, Iterator, Mapping
from typing import assert_never

from sgp_asp.asp.text import quote
from sgp_asp.ir.claims import Beside, Claim, Party, WholeSentence
from sgp_asp.proofs.conflicts.cases import Case, Write
from sgp_asp.proofs.prover.edge_labels import ENHANCED_LABEL


class ClaimFacts:
    """For the pattern `name`, whose variables have these `indexes`. `term` spells the value of a write."""

    def __init__(self, name: str, indexes: Mapping[str, int], term: Callable[[Write], str]) -> None:
        self._name = name
        self._indexes = indexes
        self._term = term

    def of(self, case: Case) -> Iterator[str]:
        yield from map(self._write, case.writes)
        yield from (self._fact("succeeds", *map(self.party, each)) for each in case.successions)
        yield from map(self._edit, case.edits)
        yield from self._modified(case)

    def party(self, party: Party) -> str:
        match party:
            case str():
                return str(self._indexes[party])
            case Beside(anchor, offset):
                return f"beside({self._indexes[anchor]},{offset})"
            case WholeSentence():
                return "sentence"
            case _:
                assert_never(party)

    def _fact(self, predicate: str, *arguments: str) -> str:
        return f"{predicate}({self._name},{','.join(arguments)})."

    def _write(self, write: Write) -> str:
        word, value = self.party(write.word), self._term(write)
        if write.head is not None:
            return self._fact("attaches", word, self.party(write.head), value)
        if write.attribute == "deprel":
            return self._fact("relabels", word, value)
        if write.if_tied:
            return self._fact("retags", word, value)
        return self._fact("sets", word, quote(write.attribute), value)

    def _edit(self, edit: Claim) -> str:
        words = [self.party(word) for word in edit.words[bool(edit.for_each) :]]
        match edit.operation:
            case "carry":
                return self._fact("carries", *words)
            case "add" | "move" | "delete" | "merge":
                return self._fact(f"{edit.operation}s", *words)
            case "group":
                return self._fact("groups", *words, quote(edit.attribute))
            case "enhance" | "unenhance":
                label = self._term(Write(WholeSentence(), ENHANCED_LABEL, edit.value))
                return self._fact(f"{edit.operation}s", *words, label)
            case "split":
                parts = self._term(Write(WholeSentence(), f"parts of {edit.attribute}", edit.value))
                return self._fact("splits", *words, quote(edit.attribute), parts)
            case "attach" | "relabel" | "demote" | "retag" | "write":
                raise ValueError(f"`{edit.operation}` is a write")
            case _:
                assert_never(edit.operation)

    def _modified(self, case: Case) -> Iterator[str]:
        """What the overlap classes are defined by. They know only the words that the sentence had."""
        edges = case.skeleton.edges
        touched = {write.word for write in case.writes if write.attribute != "deprel"}
        touched.update(edit.words[0] for edit in case.making("move", "split", "delete", "merge", "group"))
        attached = {write.word for write in case.writes if write.attribute == "deprel"}
        attached.update(succession.new for succession in case.successions)
        sets: dict[str, set[Party]] = {
            "core": set(case.skeleton.words),
            "core_edge": {dependent for _, dependent in edges},
            "modifies": attached | {edge[1] for edge in edges if not touched.isdisjoint(edge)},
            "touches": touched,
            "lone": touched.difference(*edges),
        }
        for predicate, words in sets.items():
            indexes = sorted(self._indexes[word] for word in words if isinstance(word, str))
            yield from (self._fact(predicate, str(index)) for index in indexes)
