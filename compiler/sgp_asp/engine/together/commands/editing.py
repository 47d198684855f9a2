"""Carrying out the commands of one sentence, which may have been edited by hand and so are checked first."""

from collections.abc import Collection, Sequence

from sgp_asp.diagnostics import error
from sgp_asp.engine.together import commands as names
from sgp_asp.engine.together.commands import Command, columns, rearranging
from sgp_asp.engine.together.commands.rearranging import STALE
from sgp_asp.graphs import following
from sgp_asp.graphs.faults import find_cycle
from sgp_asp.graphs.tree import Tree
from sgp_asp.treebank.sentence import DEPREL, ID, Sentence

_ADDING = names.ADD_WORD, names.ADD_EMPTY
_MAY_NAME_A_DELETED_WORD = names.DEL_WORD, names.DEL_REL, names.DEL_TOKEN, names.DEL_ENHANCED, *names.OF_COMMENTS
_MAY_NAME_THE_ROOT = names.DEL_REL, names.INS_REL, names.DEL_ENHANCED, names.INS_ENHANCED, *names.PLACING
_OF_WORDS_ONLY = names.DEL_REL, names.INS_REL, names.DEL_TOKEN, names.INS_TOKEN, names.SET_TOKEN


class Editing:
    """`nodes` has the number in the `tree` for each ID that the commands can name, also once words have moved."""

    def __init__(self, sentence: Sentence, commands: Sequence[Command]) -> None:
        self.commands = sorted(commands, key=str)
        self._plain = all(
            command.operation in names.OF_COLUMNS and command.tokens[0].id.isdigit() for command in commands
        )
        self.tree = tree = Tree(sentence, empty_nodes=not self._plain)
        self.nodes = {"0": 0, **{tree.node_id(node): node for node in tree.nodes()}}
        self._tops = sum(tree.heads[word] <= 0 for word in tree.words())
        self._empty = set(tree.nodes()[len(tree.words()) :])
        for command in self._of(*_ADDING):
            form, name = command.tokens[0]
            if name not in self.nodes:
                node = self.nodes[name] = tree.add_node(1, len(tree.rows))
                tree.set(node, "form", form)
                self._empty.update([node] if command.operation == names.ADD_EMPTY else [])
        self._deleted = {self.nodes.get(command.tokens[0].id, -1) for command in self._of(names.DEL_WORD)}

    def _of(self, *operations: str) -> list[Command]:
        return [command for command in self.commands if command.operation in operations]

    def check(self, compat: bool) -> None:
        """Raises `InputError` if the commands do not fit the sentence or, without `compat`, one another."""
        for command in self.commands:
            if command.operation not in names.OF_COMMENTS:
                self._check_words(command)
        earlier: dict[tuple[str, str, str], Command] = {}
        for command in self.commands:
            other = earlier.setdefault(command.target, command)
            if other[:3] != command[:3] and not (compat and command.operation in names.OF_COLUMNS):
                line = other.place.line if other.place else 0
                hint = "remove one of the two"
                if command.operation in names.OF_COLUMNS:
                    hint += ", or give --compat to let the last in sort order win"
                raise error("X013", f"this command disagrees with the one on line {line}", command.place, hint)

    def _check_words(self, command: Command) -> None:
        tree, operation = self.tree, command.operation
        for position, (form, name) in enumerate(command.tokens):
            node = self.nodes.get(name)
            if node is None or (node == 0 and not (position and operation in _MAY_NAME_THE_ROOT)):
                hint = "add it with an ADD_WORD, or remove its commands" if name.startswith("new") else STALE
                raise error("X012", f"{tree.sentence.title} has no word {name}", command.place, hint)
            if form != (found := names.token(tree, node).form):
                raise error("X012", f"word {name} of {tree.sentence.title} is `{found}`", command.place, STALE)
            if node in self._empty and operation in _OF_WORDS_ONLY:
                raise error("X013", f"{name} is an empty node", command.place, "it can have only enhanced edges")
            is_anchor = position and operation in names.PLACING
            if node in self._deleted and not is_anchor and operation not in _MAY_NAME_A_DELETED_WORD:
                raise error("X013", f"word {name} is deleted by another command", command.place, "remove one of them")
        if operation in (names.DEL_REL, names.DEL_ENHANCED):
            word, head = (self.nodes[each.id] for each in command.tokens)
            if operation == names.DEL_REL:
                is_there = (tree.heads[word], tree.rows[word][DEPREL]) == (head, command.value)
            else:  # It may also be there once DEPS has followed the basic edges.
                is_there = bool(tree.column("deps")[word])
            if not is_there:
                raise error("X012", f"{tree.sentence.title} has no such relation to delete", command.place, STALE)

    def carry_out(self, compat: bool, follow_deps: bool, checked: bool = True) -> list[int]:
        """Gives the words that lost their head. Columns are set last, so that a DEPS has the IDs of the result."""
        first = self.commands if self._plain else self._of(names.DEL_REL, names.INS_REL, names.REN_TAG)
        lost = columns.carry_out(self.tree, first, compat, follow_deps, self.nodes.__getitem__)
        if checked and not (compat and self._plain):
            self._check_tree()
        if not self._plain:
            self._edit_enhanced()
            self._rearrange()
            self.set_columns(self._of(names.SET_ATTR))
        return lost

    def set_columns(self, settings: Sequence[Command]) -> None:
        columns.carry_out(self.tree, settings, False, False, self.nodes.__getitem__)

    def _edit_enhanced(self) -> None:
        tree = self.tree
        edited: dict[int, str] = {}
        for operation, label, (dependent, head), _ in self._of(names.DEL_ENHANCED, names.INS_ENHANCED):
            word, source = self.nodes[dependent.id], self.nodes[head.id]
            deps = edited.get(word) or tree.column("deps")[word] or "_"
            edit = following.with_edge if operation == names.INS_ENHANCED else following.without_edge
            edited[word] = edit(deps, tree.rows[source][ID] if source else "0", label)
        for word, deps in edited.items():
            tree.set(word, "deps", deps)

    def _rearrange(self) -> None:
        tree = self.tree
        named = {id(tree.rows[node]): name for name, node in self.nodes.items()}
        tree.adopt(rearranging.lines(tree, self.commands, self.nodes, self._empty))
        self.nodes = {named[id(row)]: node for node, row in enumerate(tree.rows)}

    def _check_tree(self) -> None:
        tree, title = self.tree, self.tree.sentence.title

        def blamed(words: Collection[int], *operations: str) -> Command | None:
            each = (command for operation in operations for command in self._of(operation))
            return next((command for command in each if self.nodes[command.tokens[0].id] in words), None)

        if command := blamed(set(find_cycle(tree.heads)), names.INS_REL):
            hint = "give one of its words another head"
            raise error("X013", f"this command makes a cycle in {title}", command.place, hint)
        words = [word for word in tree.nodes() if word not in self._empty and word not in self._deleted]
        if command := blamed({tree.heads[word] for word in words} if words else self._deleted, names.DEL_WORD):
            problem = "a word that is still a head" if words else "the last word"
            hint = "give its dependents another head with an INS_REL, or remove this command"
            raise error("X013", f"this command deletes {problem} in {title}", command.place, hint)
        tops = {word for word in words if tree.heads[word] <= 0}
        if len(tops) > self._tops and (command := blamed(tops, names.DEL_REL, names.INS_REL, names.ADD_WORD)):
            hint = "give the word a head with an INS_REL, or remove its commands"
            raise error("X013", f"this command splits {title} into more trees than it had", command.place, hint)
