"""Carrying out a stored command list, which may have been edited by hand."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from sgp_asp.diagnostics import Diagnostic, error
from sgp_asp.engine.together import command_list
from sgp_asp.engine.together.command_list import DEL_REL, INS_REL, Command
from sgp_asp.engine.together.compat import damage
from sgp_asp.graphs.faults import find_cycle
from sgp_asp.graphs.tree import Tree
from sgp_asp.treebank.flaws import Flaw, as_warnings
from sgp_asp.treebank.joining import Joiner
from sgp_asp.treebank.sentence import DEPREL, Batch, Sentence, sentences

_STALE = "was the list made from this treebank?"


class Replay:
    def __init__(self, listed: dict[int, list[Command]], compat: bool, follow_deps: bool) -> None:
        self._waiting = dict(listed)
        self._listed = listed
        self._compat = compat
        self._follow_deps = follow_deps
        self.warnings: list[Diagnostic] = []

    def texts(self, batches: Iterable[Batch]) -> Iterator[str]:
        joiner = Joiner()
        for batch in batches:
            yield joiner.declared("".join(map(self._edited, sentences(batch))), batch.columns)
        for number, (first, *_) in self._waiting.items():
            raise error("X012", f"the treebank has no sentence {number}", first.span, _STALE)

    def _edited(self, sentence: Sentence) -> str:
        number = sentence.command_id
        if number not in self._listed:
            return sentence.text
        if self._waiting.pop(number, None) is None:
            message = f"an earlier sentence is number {number} too, so its commands could mean either"
            raise sentence.error("X012", message, hint="renumber the `# N` lines")
        listed, tree = sorted(self._listed[number], key=str), Tree(sentence)
        for command in listed:
            _check_words(command, tree)
        if not self._compat:
            _check_agreement(listed)
        tops = sum(head <= 0 for head in tree.heads)
        lost = command_list.carry_out(tree, listed, self._compat, self._follow_deps)
        if self._compat:
            self.warnings += damage(sentence, tree, lost)
        else:
            _check_tree(tree, listed, tops)
        self.warnings += as_warnings(_blamed(flaw, sentence, listed) for flaw in tree.flaws())
        return tree.text()


def _blamed(flaw: Flaw, sentence: Sentence, listed: list[Command]) -> Diagnostic:
    """The diagnostic, pointing at the command that wrote the value if there is one."""
    diagnostic = flaw.diagnostic(sentence)
    for command in listed:
        if command.operation != DEL_REL and command.tokens[0].word == flaw.node and flaw.value in command.value:
            return replace(diagnostic, place=command.span.place())
    return diagnostic


def _check_words(command: Command, tree: Tree) -> None:
    title = tree.sentence.title
    for position, given in enumerate(command.tokens):
        if given.word >= len(tree.rows) or given.word == position == 0:
            raise error("X012", f"{title} has no word {given.word}", command.span, _STALE)
        found = command_list.token(tree, given.word)
        if given != found:
            raise error("X012", f"word {given.word} of {title} is `{found.form}`", command.span, _STALE)
    if command.operation == DEL_REL:
        (_, word), (_, head) = command.tokens
        if (tree.heads[word], tree.rows[word][DEPREL]) != (head, command.value):
            raise error("X012", f"{title} has no such relation to delete", command.span, _STALE)


def _check_agreement(listed: list[Command]) -> None:
    earlier: dict[tuple[str, int, str], Command] = {}
    for command in listed:
        other = earlier.setdefault(command.target, command)
        if str(other) != str(command):
            hint = "remove one of the two, or give --compat to let the last in sort order win"
            raise error("X013", f"this command disagrees with the one on line {other.span.line}", command.span, hint)


def _check_tree(tree: Tree, listed: list[Command], tops: int) -> None:
    def blamed(operation: str, words: list[int]) -> Command | None:
        return next((one for one in listed if one.operation == operation and one.tokens[0].word in words), None)

    title = tree.sentence.title
    if command := blamed(INS_REL, find_cycle(tree.heads)):
        raise error(
            "X013", f"this command makes a cycle in {title}", command.span, "give one of its words another head"
        )
    now = [word for word, head in enumerate(tree.heads) if head <= 0]
    if len(now) > tops and (command := blamed(DEL_REL, now) or blamed(INS_REL, now)):
        hint = "give the word a head with an INS_REL, or remove its commands"
        raise error("X013", f"this command splits {title} into more trees than it had", command.span, hint)
