"""The rarer operations of a proposal: what they make of the tree's structure, and carrying them out."""

from collections.abc import Iterable, Mapping
from typing import assert_never

from sgp_asp.asp.operations import beside_of, is_new, word_beside
from sgp_asp.engine.together.deletion import Attachments, Deletion
from sgp_asp.engine.together.word_operations import SpelledOperation
from sgp_asp.graphs import following
from sgp_asp.graphs.faults import find_cycle
from sgp_asp.graphs.tree import Tree
from sgp_asp.graphs.words.editor import WordEditor, WordEdits
from sgp_asp.ir.claims import ABSENT
from sgp_asp.treebank.sentence import DEPREL, HEAD, ID

_OF_THE_EDITOR = ("empty", "mwt_text")


class Restructuring:
    """A new word goes by the number of its slot, `word_beside(anchor, offset)`, until it is in the tree."""

    def __init__(self, tree: Tree, operations: Iterable[SpelledOperation]) -> None:
        self._tree = tree
        self.operations = list(operations)
        self.carried: dict[int, tuple[int, int]] = {}
        """For a word that is taken along: its old head and its new one."""
        self.deleted: set[int] = set()
        self.merged: dict[int, int] = {}
        self._slots: dict[int, int] = {}
        self._groups: dict[int, tuple[int, bool]] = {}
        self._parts: dict[tuple[int, str], str] = {}
        self._enhanced: list[tuple[bool, int, int, str]] = []
        self.stand_ins: dict[int, int] = {}
        """For a word that goes, the word that gets its dependents."""
        for operation in self.operations:
            self._note(operation)

    def _note(self, operation: SpelledOperation) -> None:
        name, words, attribute, value = operation
        match name:
            case "attach" | "relabel" | "demote" | "retag" | "write":
                pass  # The proposal has these.
            case "add" | "move":
                self._slots[words[0]] = words[-1]
            case "split":
                further = word_beside(words[0], 1)
                self._slots[further], self._parts[further, attribute] = further, value
            case "delete":
                self.deleted.add(words[0])
            case "merge":
                self.merged[words[0]] = words[1]
            case "group":
                self._groups[words[0]] = words[1], attribute == "token"
            case "carry":
                self.carried[words[0]] = words[1], words[2]
            case "enhance" | "unenhance":
                self._enhanced.append((name == "enhance", words[0], words[1], value))
            case _:
                assert_never(name)

    def carry(self, word: int, place: tuple[int, str]) -> tuple[int, str]:
        """A word is taken along only if its place is still under the head that gives its dependents away."""
        old, new = self.carried.get(word, (None, 0))
        return (new, place[1]) if place[0] == old else place

    def leaves_no_word(self) -> bool:
        empty = {words[0] for name, words, attribute, _ in self.operations if (name, attribute) == ("write", "empty")}
        words = {*self._tree.words(), *(word for word in self._slots if is_new(word))}
        return not words - empty - self.deleted

    def after_deletion(self, attachments: Attachments) -> Attachments:
        """The attachments that change, once the dependents of removed words have their new heads."""
        if not (self.deleted or self.merged) or self.cycle(attachments):
            return attachments
        tree = self._tree
        old = {word: (tree.heads[word], tree.rows[word][DEPREL]) for word in tree.words()}
        deletion = Deletion(old | attachments, self.deleted, self.merged)
        self.stand_ins = {word: deletion.stand_in(word) for word in (*self.deleted, *self.merged)}
        places = deletion.attachments.items()
        return {word: place for word, place in places if word in attachments or place != old[word]}

    def cycle(self, attachments: Attachments) -> list[int]:
        words = [*range(len(self._tree.heads)), *sorted(filter(is_new, self._slots))]
        index = {word: position for position, word in enumerate(words)}
        heads = [*self._tree.heads, *[-1] * (len(words) - len(self._tree.heads))]
        for word, (head, _) in attachments.items():
            heads[index[word]] = index.get(head, head)
        return [words[position] for position in find_cycle(heads)]

    def carry_out(
        self,
        attachments: Attachments,
        tags: Mapping[int, str],
        attributes: Mapping[tuple[int, str], str | None],
        follow_deps: bool,
    ) -> None:
        tree = self._tree
        regroups = self._groups or any(attribute == "mwt_text" for _, attribute in attributes)
        editor = WordEditor(tree) if self._slots or self.deleted or self.merged or regroups else None
        has_deps = follow_deps and any(tree.column("deps")[word] for word in tree.words())
        added = {word: tree.add_node(beside_of(word)[0], word) for word in sorted(filter(is_new, self._slots))}

        def node(word: int) -> int:
            return added.get(word, word)

        tree.attach({node(word): (node(head), label) for word, (head, label) in attachments.items()}, follow_deps)
        for word in added.values():
            if has_deps and tree.heads[word] >= 0:
                tree.set(word, "deps", f"{tree.rows[word][HEAD]}:{tree.rows[word][DEPREL]}")
        tree.retag({node(word): tag for word, tag in tags.items()})
        for (word, attribute), value in sorted(attributes.items()):
            if attribute not in _OF_THE_EDITOR:
                tree.set(node(word), attribute, value)
        for is_added, word, head, label in sorted(self._enhanced):
            deps, source = tree.column("deps")[node(word)] or ABSENT, tree.rows[node(head)][ID]
            edited = (following.with_edge if is_added else following.without_edge)(deps, source, label)
            if edited != deps:
                tree.set(node(word), "deps", edited)
        if editor:
            editor.carry_out(self._edits(added, attributes))

    def _edits(self, added: Mapping[int, int], attributes: Mapping[tuple[int, str], str | None]) -> WordEdits:
        def node(word: int) -> int:
            return added.get(word, word)

        return WordEdits(
            placed={node(word): beside_of(slot) for word, slot in self._slots.items()},
            empty={node(word) for word, attribute in attributes if attribute == "empty"},
            removed={word: node(self.stand_ins.get(word, 0)) for word in (*self.deleted, *self.merged)},
            merged=self.merged,
            groups={node(word): group for word, group in self._groups.items()},
            parts={node(word): (self._parts[word, "form"], self._parts[word, "lemma"]) for word, _ in self._parts},
            token_forms={node(word): form for (word, name), form in attributes.items() if name == "mwt_text"},
            written={(node(word), attribute) for word, attribute in attributes},
        )
