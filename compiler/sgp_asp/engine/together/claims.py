"""What the matches of simultaneous rules write, and the tree that they would leave together."""

from collections.abc import Iterable, Mapping, Sequence
from typing import assert_never

from sgp_asp.asp.choice import Writes
from sgp_asp.asp.matcher import Match
from sgp_asp.engine.values import Reader, reader, slots_of
from sgp_asp.graphs.faults import find_cycle
from sgp_asp.graphs.tree import Tree
from sgp_asp.ir.actions import Action
from sgp_asp.ir.claims import claims, stored
from sgp_asp.ir.patterns import Pattern
from sgp_asp.ir.values import Text, Value
from sgp_asp.treebank.sentence import DEPREL, UPOS, XPOS

Attachments = dict[int, tuple[int, str]]


class Effect:
    """A rule's actions by their positions in a match. A constant value stays a `str`, to spare a call."""

    __slots__ = ("attachments", "attributes", "demotions", "labels", "rare", "tags")

    def __init__(self, pattern: Pattern, actions: Sequence[Action]) -> None:
        slots = slots_of(pattern)
        self.attachments: list[tuple[int, int, str | Reader]] = []
        self.demotions: list[tuple[int, int, str | Reader, int]] = []
        self.labels: list[tuple[int, str | Reader]] = []
        self.tags: list[tuple[int, str | Reader]] = []
        self.attributes: list[tuple[int, str, str | Reader | None]] = []
        for operation, names, value, attribute in claims(actions):
            words, text = [slots[name] for name in names], None if value is None else _compiled(value, slots)
            match operation:
                case "attach":
                    self.attachments.append((words[0], words[1], text or "_"))
                case "demote":
                    self.demotions.append((words[0], words[1], text or "_", words[2]))
                case "relabel":
                    self.labels.append((words[0], text or "_"))
                case "retag":
                    self.tags.append((words[0], text or "_"))
                case "assign":
                    self.attributes.append((words[0], attribute, text))
                case _:
                    assert_never(operation)
        self.rare = bool(self.demotions or self.labels or self.attributes)


def _compiled(value: Value, slots: dict[str, int]) -> str | Reader:
    return value.text if isinstance(value, Text) and value.text else reader(value, slots)


class Proposal:
    """The writes of some matches in one tree. `clashing` says that two of them differ on one place.

    An action on a node that the match left unbound writes nothing.
    """

    __slots__ = ("attributes", "clashing", "demotions", "places", "tags", "tree")

    def __init__(self, tree: Tree, matches: Iterable[Match], effects: Mapping[int, Effect]) -> None:
        places: Attachments = {}
        tags: dict[int, str] = {}
        self.tree, self.places, self.tags = tree, places, tags
        self.demotions: dict[int, tuple[int, str, int]] = {}
        self.attributes: dict[tuple[int, str], str | None] = {}
        self.clashing = False
        for match in matches:
            effect = effects[match[0]]
            for word, head, label in effect.attachments:
                place = match[head], label if isinstance(label, str) else label(tree, match) or "_"
                if place[0] > 0 < match[word] and places.setdefault(match[word], place) != place:
                    self.clashing = True
            for word, value in effect.tags:
                tag = value if isinstance(value, str) else value(tree, match) or "_"
                if match[word] > 0 and tags.setdefault(match[word], tag) != tag:
                    self.clashing = True
            if effect.rare:
                self._add_rest(match, effect)
        if self.attributes and tags:
            self.clashing |= any(self.attributes.get(key, tag) != tag for key, tag in self._tag_attributes().items())

    def _add_rest(self, match: Match, effect: Effect) -> None:
        for word, label in effect.labels:
            if match[word] > 0:
                place = (
                    self.tree.heads[match[word]],
                    label if isinstance(label, str) else label(self.tree, match) or "_",
                )
                self.clashing |= self.places.setdefault(match[word], place) != place
        for word, head, label, heir in effect.demotions:
            if min(match[word], match[head], match[heir]) > 0:
                demotion = match[head], label if isinstance(label, str) else label(self.tree, match) or "_", match[heir]
                self.clashing |= self.demotions.setdefault(match[word], demotion) != demotion
        for word, attribute, value in effect.attributes:
            if match[word] > 0:
                text = stored(attribute, value(self.tree, match) if callable(value) else value)
                self.clashing |= self.attributes.setdefault((match[word], attribute), text) != text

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
