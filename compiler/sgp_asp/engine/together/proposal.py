"""The operations that some matches propose for one tree, and carrying them out if they agree."""

from collections.abc import Iterator, Sequence
from typing import assert_never

from sgp_asp.asp.choice import Writes
from sgp_asp.asp.operations import CODES, OPERATIONS, Operations, ProposingMatch, Term
from sgp_asp.engine.together.deletion import Attachments
from sgp_asp.engine.together.restructuring import Restructuring
from sgp_asp.engine.together.word_operations import ATTACHMENT, DEMOTION, Place, SpelledOperation, spelled, word_claims
from sgp_asp.graphs.faults import find_cycle
from sgp_asp.graphs.tree import Tree
from sgp_asp.ir.claims import Operation, stored
from sgp_asp.treebank.sentence import DEPREL, UPOS, XPOS

_ATTACH, _RETAG = CODES["attach"], CODES["retag"]
_HELD_HERE = ("attach", "relabel", "demote", "retag", "write")


class Proposal:
    """The operations of some matches, by the place that they write. `clashing` says that two differ on a place.

    An operation on -1, which stands for a node that the match left unbound, writes nothing.
    """

    __slots__ = (
        "_matches",
        "_operations",
        "_rare",
        "attributes",
        "clashing",
        "demotions",
        "places",
        "restructuring",
        "tags",
        "tree",
    )

    def __init__(self, tree: Tree, matches: Sequence[ProposingMatch], operations: Operations) -> None:
        places: Attachments = {}
        tags: dict[int, str] = {}
        self.tree, self.places, self.tags = tree, places, tags
        self.demotions: dict[int, tuple[int, str, int]] = {}
        """For a word that gives its place away: its new head and label, and its heir."""
        self.attributes: dict[tuple[int, str], str | None] = {}
        self.clashing = self._rare = False
        self._matches, self._operations = matches, operations
        texts = operations.texts.items
        for match in matches:
            for operation in match[-1]:
                # The two commonest operations are handled here, which spares a call for each.
                if operation[0] == _ATTACH:
                    _, word, head, label = operation
                    place = head, texts[label] if type(label) is int else operations.spell(tree, label)
                    if head > 0 < word and places.setdefault(word, place) != place:
                        self.clashing = True
                elif operation[0] == _RETAG:
                    _, word, value = operation
                    tag = texts[value] if type(value) is int else operations.spell(tree, value)
                    if word > 0 and tags.setdefault(word, tag) != tag:
                        self.clashing = True
                else:
                    self._add(operation, operations)
        if self.attributes and tags:
            self.clashing |= any(self.attributes.get(key, tag) != tag for key, tag in self._tag_attributes().items())
        self.restructuring: Restructuring | None = None
        if self._rare:
            each = self._spelled()
            self.restructuring = Restructuring(tree, (operation for match in each for operation in match))
            claimed: dict[Place, object] = {}
            for match in each:
                self.clashing |= any(claimed.setdefault(at, value) != value for at, value in word_claims(tree, match))

    def _spelled(self) -> list[list[SpelledOperation]]:
        return [list(spelled(self.tree, match[-1], self._operations)) for match in self._matches]

    def _add(self, operation: Term, operations: Operations) -> None:
        if -1 in operation:
            return
        name: Operation = OPERATIONS[operation[0]]
        word = operation[1]
        match name:
            case "attach" | "retag":
                raise ValueError(f"`{name}` is handled by the caller")
            case "relabel":
                place = self.tree.heads[word], operations.spell(self.tree, operation[2])
                self.clashing |= self.places.setdefault(word, place) != place
            case "demote":
                demotion = operation[2], operations.spell(self.tree, operation[4]), operation[3]
                self.clashing |= self.demotions.setdefault(word, demotion) != demotion
            case "write":
                attribute = operations.texts.items[operation[2]]
                text = stored(attribute, operations.spell(self.tree, operation[3]))
                self.clashing |= self.attributes.setdefault((word, attribute), text) != text
                self._rare |= attribute == "mwt_text"
            case "carry" | "enhance" | "unenhance" | "add" | "move" | "split" | "delete" | "merge" | "group":
                self._rare = True
            case _:
                assert_never(name)

    def _tag_attributes(self) -> dict[tuple[int, str], str | None]:
        rows = self.tree.rows
        return {
            (word, attribute): stored(attribute, tag)
            for word, tag in self.tags.items()
            for attribute in (
                ("xpos", "upos") if word >= len(rows) or rows[word][UPOS] == rows[word][XPOS] else ("xpos",)
            )
        }

    def writes(self) -> Writes:
        operations = self.restructuring.operations if self.restructuring else ()
        others = [operation for operation in operations if operation.name not in _HELD_HERE]
        return Writes(self.places, self.demotions, self._tag_attributes() | self.attributes, others)

    def claims(self, with_words: bool) -> Iterator[tuple[Place, object]]:
        """Each place that is written, with its value. `with_words` adds the claims that edits of words can oppose."""
        yield from (((word, ATTACHMENT), place) for word, place in self.places.items())
        yield from (((word, DEMOTION), demotion) for word, demotion in self.demotions.items())
        yield from (self._tag_attributes() | self.attributes).items()
        for match in self._spelled() if with_words else ():
            yield from word_claims(self.tree, match)

    def attachments(self) -> tuple[Attachments, list[int]]:
        """The attachments that the tree gets in the end, and the heirs that were also attached elsewhere."""
        if not (self.demotions or self.restructuring):
            return self.places, []
        demoted = {word: (head, label) for word, (head, label, _) in self.demotions.items()}
        places = {word: place for word, place in self.places.items() if demoted.get(word) != place}
        heirs = {heir for _, _, heir in self.demotions.values()}
        carry = self.restructuring.carry if self.restructuring else _not_carried
        for word in self.restructuring.carried if self.restructuring else ():
            if word in places or word not in heirs:
                places[word] = carry(word, places.get(word) or self._old_place(word))
        torn, waiting = [], dict(self.demotions)
        # Those that inherit nothing hand their places down first. What is left after that inherits in a circle.
        for word in [word for word in waiting if word not in heirs]:
            place = places.get(word) or self._old_place(word)
            while word in waiting:
                word = waiting.pop(word)[2]
                place = carry(word, place)
                if places.setdefault(word, place) != place:
                    torn.append(word)
        places |= demoted
        if self.restructuring and not (torn or waiting or self.clashing):
            places = self.restructuring.after_deletion(places)
        return places, torn + list(waiting)

    def _old_place(self, word: int) -> tuple[int, str]:
        return self.tree.heads[word], self.tree.rows[word][DEPREL]

    def leaves_no_word(self) -> bool:
        return self.restructuring is not None and self.restructuring.leaves_no_word()

    def is_consistent(self) -> bool:
        attachments, torn = self.attachments()
        return not (self.clashing or torn or self.cycle(attachments) or self.leaves_no_word())

    def cycle(self, attachments: Attachments) -> list[int]:
        if self.restructuring:
            return self.restructuring.cycle(attachments)
        heads = self.tree.heads
        moved = [(word, head) for word, (head, _) in attachments.items() if head != heads[word]]
        if not moved:
            return []
        heads = heads.copy()
        for word, head in moved:
            heads[word] = head
        return find_cycle(heads)

    def carry_out(self, follow_deps: bool) -> bool:
        """Edit the tree. If the writes are not consistent, leave it as it is and give False."""
        attachments, torn = self.attachments()
        if self.clashing or torn or self.cycle(attachments) or self.leaves_no_word():
            return False
        if self.restructuring:
            self.restructuring.carry_out(attachments, self.tags, self.attributes, follow_deps)
            return True
        self.tree.attach(attachments, follow_deps)
        self.tree.retag(self.tags)
        for (word, attribute), value in sorted(self.attributes.items()):
            self.tree.set(word, attribute, value)
        return True


def _not_carried(word: int, place: tuple[int, str]) -> tuple[int, str]:
    return place
