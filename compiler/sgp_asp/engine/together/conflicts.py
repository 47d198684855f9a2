"""Saying why a match was dropped."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from sgp_asp.asp.choice import Writes
from sgp_asp.asp.matcher import Match
from sgp_asp.asp.operations import Operations, is_new
from sgp_asp.engine.sentence_run import ConflictKind, DroppedMatch, GaveWay, Matched
from sgp_asp.engine.together.proposal import Proposal
from sgp_asp.engine.together.word_operations import ATTACHMENT, CARRIED, DEMOTION
from sgp_asp.engine.together.wording import disagreement, kind_of, word_name
from sgp_asp.graphs.tree import Tree
from sgp_asp.ir.aliases import shown_slots
from sgp_asp.ir.rules import Rule
from sgp_asp.limits import Suspect
from sgp_asp.treebank.rows import Row
from sgp_asp.treebank.sentence import FORM

_ATTACHING = ATTACHMENT, DEMOTION, CARRIED
_MOST_PAIRED = 100  # with more matches in a sentence, trying every pair would take too long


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
        with_words = any(own.restructuring for own in self.proposals)
        self._claims = [list(own.claims(with_words)) for own in self.proposals]
        for index, claims in enumerate(self._claims):
            for place, value in claims:
                self._claimants[place].setdefault(value, []).append(index)

    def suspect(self) -> Suspect:
        """The rule with the most matches here."""
        rule = self._rules[Counter(match[0] for match in self.matches).most_common(1)[0][0]]
        where = f"{self.tree.sentence.title} at {self.tree.sentence.place()}"
        return Suspect(f"choosing among the conflicting matches of {rule.title} in {where}", rule.span)

    def giving_way(self, kept: Collection[int]) -> dict[int, GaveWay]:
        """The matches that an ordered stage drops without a conflict, by their index."""
        found = {}
        for index, match in enumerate(self.matches):
            if index not in kept and (winners := self._earlier_winners(index, kept)):
                rule, words = self._named(match)
                numbers = tuple(sorted({self._rule(other).number for other in winners}))
                found[index] = GaveWay(rule, tuple(map(self._matched, words)), numbers)
        return found

    def conflicts(self, kept: Collection[int], giving_way: Collection[int] | None = None) -> Iterator[DroppedMatch]:
        """For each match that is not kept, a conflict of each kind that it is in.

        Only an ordered stage has matches that are `giving_way`, which is no conflict.
        """
        ordered = giving_way is not None
        for match in self._torn:
            yield self._conflict(match, "attribute", [match], "it writes two values to one place")
        for index in range(len(self.matches)):
            if index not in kept and index not in (giving_way or ()):
                found = list(self.clashes(index, kept))
                if not self._is_sound(index):
                    found.append(self._tangle(index, ()))
                elif not any(other in kept for _, _, _, others in self._rivals(index) for other in others):
                    found.append(self._tangle(index, kept))
                by_kind: dict[ConflictKind, DroppedMatch] = {}
                for conflict in (*found, *self._pair_tangles(index)):
                    first = by_kind.get(conflict.kind, conflict)
                    rivals = tuple(sorted({*first.rivals, *conflict.rivals}))
                    matches = tuple(sorted({*first.rival_matches, *conflict.rival_matches}))
                    by_kind[conflict.kind] = replace(first, rivals=rivals, rival_matches=matches)
                yield from _within_one_rule(by_kind.values()) if ordered else by_kind.values()

    def _earlier_winners(self, index: int, kept: Collection[int]) -> list[int]:
        """The kept matches of earlier rules that a match cannot join, although it would be fine alone."""
        rule = self.matches[index][0]
        rivals = (other for _, _, _, others in self._rivals(index) for other in others)
        if direct := [other for other in rivals if other in kept and self.matches[other][0] < rule]:
            return direct
        earlier = [other for other in kept if self.matches[other][0] < rule]
        if not earlier or not self._is_sound(index) or self._is_sound(index, *earlier):
            return []
        return [other for other in earlier if not self._is_sound(index, other)] or earlier

    def _pair_tangles(self, index: int) -> Iterator[DroppedMatch]:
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
            if writes.others and self._is_sound(index):
                everywhere = set(self.tree.words())
                reaches[index] = _Reach(everywhere, everywhere, True)
            elif (writes.places or writes.demotions) and self._is_sound(index):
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
        return not torn and not proposal.cycle(attachments) and not proposal.leaves_no_word()

    def _rivals(self, index: int) -> Iterator[tuple[tuple[int, str], object, object, list[int]]]:
        for place, value in self._claims[index]:
            for other_value, others in self._claimants[place].items():
                if other_value != value:
                    yield place, value, other_value, others

    def clashes(self, index: int, kept: Collection[int] = ()) -> Iterator[DroppedMatch]:
        """The conflicts of a match with those that write other values to its places."""
        by_kind: defaultdict[ConflictKind, list[tuple[tuple[int, str], object, object, int]]] = defaultdict(list)
        for place, value, other_value, others in self._rivals(index):
            by_kind[kind_of(place)] += [(place, value, other_value, other) for other in others]
        for kind, rivals in by_kind.items():
            place, value, other_value, other = min(rivals, key=lambda rival: rival[3] not in kept)
            detail = disagreement(self.tree, place, value, self._rule(other).title, other_value)
            yield self._conflict(self.matches[index], kind, [self.matches[rival[3]] for rival in rivals], detail)

    def _tangle(self, index: int, kept: Collection[int]) -> DroppedMatch:
        """The conflict of a match that leaves no tree with the `kept` ones. With none, it has itself to blame."""
        match = self.matches[index]
        proposal = Proposal(self.tree, [match, *(self.matches[other] for other in kept)], self._operations)
        attachments, torn = proposal.attachments()
        if not torn and proposal.leaves_no_word():
            others = [self.matches[other] for other in sorted(kept) if self.writes[other].others]
            return self._conflict(match, "word", others or [match], "the sentence would have no word left")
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
        places, demotions, _, others = self.writes[index]
        heads = self.tree.heads
        moved = {word for word, (head, _) in places.items() if labels_count or is_new(word) or head != heads[word]}
        moved.update(word for name, each, _, _ in others if name in ("carry", "merge") for word in each)
        return not words.isdisjoint(moved.union(demotions))

    def _rule(self, index: int) -> Rule:
        return self._rules[self.matches[index][0]]

    def _word(self, word: int) -> str:
        return word_name(self.tree, word)

    def _conflict(self, match: Match, kind: ConflictKind, rivals: list[Match], detail: str) -> DroppedMatch:
        sentence, (rule, words) = self.tree.sentence, self._named(match)
        numbers = tuple(sorted({self._rules[rival[0]].number for rival in rivals}))
        place = sentence.place()._replace(line_text="")
        others = tuple(map(self._named, rivals))
        nodes = {word: self._matched(word) for _, each in ((rule, words), *others) for word in each}
        return DroppedMatch(
            sentence.number, sentence.sent_id, place, kind, rule, numbers, words, detail, others, self._rows, nodes
        )

    @cached_property
    def _rows(self) -> tuple[Row, ...]:
        return tuple(self.tree.snapshot().values())

    def _matched(self, word: int) -> Matched:
        return Matched(self.tree.key(word), self.tree.rows[word][FORM])

    def _named(self, match: Match) -> tuple[int, tuple[int, ...]]:
        rule = self._rules[match[0]]
        return rule.number, tuple(match[slot] for slot in shown_slots(rule.pattern).values() if match[slot] > 0)


def _within_one_rule(conflicts: Iterable[DroppedMatch]) -> list[DroppedMatch]:
    """In an ordered stage, what counts of a match's conflicts is those with its own rule, if it has any."""
    every = list(conflicts)
    return [replace(each, rivals=(each.rule,)) for each in every if each.rule in each.rivals] or every
