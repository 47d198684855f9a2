"""The operations that some matches propose for one tree, and carrying them out if they agree."""

from collections.abc import Iterable
from typing import assert_never

from sgp_asp.asp.choice import Writes
from sgp_asp.asp.operations import CODES, OPERATIONS, Operations, ProposingMatch, Term
from sgp_asp.graphs.tree import Tree, find_cycle
from sgp_asp.ir.claims import stored
from sgp_asp.treebank.sentence import DEPREL, UPOS, XPOS

Attachments = dict[int, tuple[int, str]]
"""For a word, its head and label."""

_ATTACH, _RETAG = CODES["attach"], CODES["retag"]


class Proposal:
    """The operations of some matches, by the place that they write. `clashing` says that two differ on a place.

    An operation on -1, which stands for a node that the match left unbound, writes nothing.
    """

    __slots__ = ("attributes", "clashing", "demotions", "places", "tags", "tree")

    def __init__(self, tree: Tree, matches: Iterable[ProposingMatch], operations: Operations) -> None:
        places: Attachments = {}
        tags: dict[int, str] = {}
        self.tree, self.places, self.tags = tree, places, tags
        self.demotions: dict[int, tuple[int, str, int]] = {}
        """For a word that gives its place away: its new head and label, and its heir."""
        self.attributes: dict[tuple[int, str], str | None] = {}
        self.clashing = False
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

    def _add(self, operation: Term, operations: Operations) -> None:
        if -1 in operation:
            return
        name, word = OPERATIONS[operation[0]], operation[1]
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
            case _:
                assert_never(name)

    def _tag_attributes(self) -> dict[tuple[int, str], str | None]:
        rows = self.tree.rows
        return {
            (word, attribute): stored(attribute, tag)
            for word, tag in self.tags.items()
            for attribute in (("xpos", "upos") if rows[word][UPOS] == rows[word][XPOS] else ("xpos",))
        }

    def writes(self) -> Writes:
        return Writes(self.places, self.demotions, self._tag_attributes() | self.attributes)

    def attachments(self) -> tuple[Attachments, list[int]]:
        """The new attachments once every heir has its place, and the heirs that were also attached elsewhere."""
        if not self.demotions:
            return self.places, []
        demoted = {word: (head, label) for word, (head, label, _) in self.demotions.items()}
        places = {word: place for word, place in self.places.items() if demoted.get(word) != place}
        heirs = {heir for _, _, heir in self.demotions.values()}
        torn, waiting = [], dict(self.demotions)
        # Those that inherit nothing hand their places down first. What is left after that inherits in a circle.
        for word in [word for word in waiting if word not in heirs]:
            place = places.get(word) or (self.tree.heads[word], self.tree.rows[word][DEPREL])
            while word in waiting:
                word = waiting.pop(word)[2]
                if places.setdefault(word, place) != place:
                    torn.append(word)
        return places | demoted, torn + list(waiting)

    def cycle(self, attachments: Attachments) -> list[int]:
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
        if self.clashing or torn or self.cycle(attachments):
            return False
        self.tree.attach(attachments, follow_deps)
        self.tree.retag(self.tags)
        for (word, attribute), value in sorted(self.attributes.items()):
            self.tree.set(word, attribute, value)
        return True
