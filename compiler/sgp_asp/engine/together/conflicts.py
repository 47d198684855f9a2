"""Saying why a match was dropped."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from sgp_asp.asp.choice import Writes
from sgp_asp.asp.matcher import Match
from sgp_asp.asp.operations import Operations
from sgp_asp.engine.sentence_run import Conflict, ConflictKind
from sgp_asp.engine.together.proposal import Proposal
from sgp_asp.graphs.tree import Tree
from sgp_asp.ir.aliases import shown_slots
from sgp_asp.ir.rules import Rule
from sgp_asp.limits import Suspect
from sgp_asp.treebank.sentence import FORM

_PLACE, _DEMOTION = "", " "  # no attribute has these names
_ATTACHING = _PLACE, _DEMOTION
_MOST_PAIRED = 100  # with more matches in a sentence, trying every pair would take too long
_Claim = tuple[tuple[int, str], object]


def _claims(writes: Writes) -> Iterator[_Claim]:
    yield from (((word, _PLACE), place) for word, place in writes.places.items())
    yield from (((word, _DEMOTION), demotion) for word, demotion in writes.demotions.items())
    yield from writes.attributes.items()


class _Reach(NamedTuple):
    """The words that a match attaches, and those that they then hang from, directly or not."""

    words: set[int]
    above: set[int]
    restructures: bool

    def meets(self, other: "_Reach") -> bool:
        """False if the two are sure to leave a tree. A cycle must lead up from each to a word of the other."""
        if not (self.restructures or other.restructures):
            return False
        return bool(self.words & other.words or (self.above & other.words and other.above & self.words))


class Dispute:
    """The matches of one sentence that cannot all be carried out, each with what it writes."""

    def __init__(self, tree: Tree, matches: list[Match], rules: Sequence[Rule], operations: Operations) -> None:
        self.tree = tree
        self._rules = rules
        self._operations = operations
        alone = [Proposal(tree, [match], operations) for match in matches]
        self._torn = [match for match, own in zip(matches, alone, strict=True) if own.clashing]
        self.matches = [match for match, own in zip(matches, alone, strict=True) if not own.clashing]
        self.proposals = [own for own in alone if not own.clashing]
        self.writes = [own.writes() for own in self.proposals]
        self._claimants: defaultdict[tuple[int, str], dict[object, list[int]]] = defaultdict(dict)
        for index, writes in enumerate(self.writes):
            for place, value in _claims(writes):
                self._claimants[place].setdefault(value, []).append(index)

    def suspect(self) -> Suspect:
        """The rule with the most matches here."""
        rule = self._rules[Counter(match[0] for match in self.matches).most_common(1)[0][0]]
        where = f"{self.tree.sentence.title} at {self.tree.sentence.place()}"
        return Suspect(f"choosing among the conflicting matches of {rule.title} in {where}", rule.span)

    def conflicts(self, kept: Collection[int]) -> Iterator[Conflict]:
        """For each match that is not kept, a conflict of each kind that it is in."""
        for match in self._torn:
            yield self._conflict(match, "attribute", [match], "it writes two values to one place")
        for index in range(len(self.matches)):
            if index not in kept:
                found = list(self.clashes(index, kept))
                if not self._is_sound(index):
                    found.append(self._tangle(index, ()))
                elif not any(other in kept for _, _, _, others in self._rivals(index) for other in others):
                    found.append(self._tangle(index, kept))
                by_kind: dict[ConflictKind, Conflict] = {}
                for conflict in (*found, *self._pair_tangles(index)):
                    first = by_kind.get(conflict.kind, conflict)
                    by_kind[conflict.kind] = replace(first, rivals=tuple(sorted({*first.rivals, *conflict.rivals})))
                yield from by_kind.values()

    def _pair_tangles(self, index: int) -> Iterator[Conflict]:
        """Its conflicts with single matches, kept or not, that write other words and yet leave no tree with it."""
        if len(self.matches) > _MOST_PAIRED or index not in self._reaches:
            return
        direct = {other for (_, name), _, _, others in self._rivals(index) if name in _ATTACHING for other in others}
        ours = self._reaches[index]
        for other, theirs in self._reaches.items():
            if other not in direct and ours.meets(theirs) and not self._is_sound(index, other):
                yield self._tangle(index, [other])

    @cached_property
    def _reaches(self) -> dict[int, _Reach]:
        """For each match that attaches something and leaves a tree when it is alone."""
        reaches = {}
        for index, writes in enumerate(self.writes):
            if (writes.places or writes.demotions) and self._is_sound(index):
                heads = [head for head, _ in writes.places.values()] + [head for head, *_ in writes.demotions.values()]
                above: set[int] = set()
                for word in (*heads, *writes.demotions):
                    while word > 0 and word not in above:
                        above.add(word)
                        word = self.tree.heads[word]
                words = {*writes.places, *writes.demotions, *(heir for _, _, heir in writes.demotions.values())}
                reaches[index] = _Reach(words, above, self._restructures(writes))
        return reaches

    def _restructures(self, writes: Writes) -> bool:
        return bool(writes.demotions) or any(head != self.tree.heads[word] for word, (head, _) in writes.places.items())

    def _is_sound(self, *indices: int) -> bool:
        """Whether the attachments of these matches leave a tree."""
        proposal = Proposal(self.tree, [self.matches[index] for index in indices], self._operations)
        attachments, torn = proposal.attachments()
        return not torn and not proposal.cycle(attachments)

    def _rivals(self, index: int) -> Iterator[tuple[tuple[int, str], object, object, list[int]]]:
        for place, value in _claims(self.writes[index]):
            for other_value, others in self._claimants[place].items():
                if other_value != value:
                    yield place, value, other_value, others

    def clashes(self, index: int, kept: Collection[int] = ()) -> Iterator[Conflict]:
        """The conflicts of a match with those that write other values to its places."""
        by_kind: defaultdict[ConflictKind, list[tuple[tuple[int, str], object, object, int]]] = defaultdict(list)
        for place, value, other_value, others in self._rivals(index):
            kind: ConflictKind = "attachment" if place[1] in _ATTACHING else "attribute"
            by_kind[kind] += [(place, value, other_value, other) for other in others]
        for kind, rivals in by_kind.items():
            (word, attribute), value, other_value, other = min(rivals, key=lambda rival: rival[3] not in kept)
            ours, theirs = self._spelled(attribute, value), self._spelled(attribute, other_value)
            detail = f"it gives {self._word(word)} {ours}, and {self._rule(other).title} gives it {theirs}"
            yield self._conflict(self.matches[index], kind, [self.matches[rival[3]] for rival in rivals], detail)

    def _tangle(self, index: int, kept: Collection[int]) -> Conflict:
        """The conflict of a match that leaves no tree with the `kept` ones. With none, it has itself to blame."""
        match = self.matches[index]
        proposal = Proposal(self.tree, [match, *(self.matches[other] for other in kept)], self._operations)
        attachments, torn = proposal.attachments()
        words = set(torn or proposal.cycle(attachments))
        # An heir's place comes from the word that it demotes, so the matches that move that word take part too.
        while sources := {word for word, (_, _, heir) in proposal.demotions.items() if heir in words} - words:
            words |= sources
        rivals = [self.matches[other] for other in sorted(kept) if self._moves(other, words, bool(torn))] or [match]
        if torn:
            detail = f"{self._word(torn[0])} would take another word's place and be attached elsewhere too"
            return self._conflict(match, "attachment", rivals, detail)
        cycle = ", ".join(map(self._word, proposal.cycle(attachments)))
        return self._conflict(match, "cycle", rivals, f"these words would form a cycle: {cycle}")

    def _moves(self, index: int, words: set[int], labels_count: bool) -> bool:
        places, demotions, _ = self.writes[index]
        moved = {word for word, (head, _) in places.items() if labels_count or head != self.tree.heads[word]}
        return not words.isdisjoint(moved.union(demotions))

    def _rule(self, index: int) -> Rule:
        return self._rules[self.matches[index][0]]

    def _word(self, word: int) -> str:
        return f"word {word} `{self.tree.rows[word][FORM]}`"

    def _spelled(self, attribute: str, value: object) -> str:
        if isinstance(value, tuple):
            heir = f" with word {value[2]} in its place" if attribute == _DEMOTION else ""
            return f"head {value[0]} and label `{value[1]}`{heir}"
        return f"no {attribute}" if value is None else f"{attribute} `{value}`"

    def _conflict(self, match: Match, kind: ConflictKind, rivals: list[Match], detail: str) -> Conflict:
        sentence, rule = self.tree.sentence, self._rules[match[0]]
        words = tuple(match[slot] for slot in shown_slots(rule.pattern).values() if match[slot] > 0)
        numbers = tuple(sorted({self._rules[rival[0]].number for rival in rivals}))
        place = sentence.place()._replace(line_text="")
        return Conflict(sentence.number, sentence.sent_id, place, kind, rule.number, numbers, words, detail)
