"""Command lists: the edits of a conversion in Semgrex-Plus's format, one a line."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from sgp_asp.diagnostics import NOWHERE, Diagnostic, InputError, Source, Span, error
from sgp_asp.graphs.faults import UNATTACHED
from sgp_asp.graphs.tree import Tree
from sgp_asp.treebank.cells import read_rows
from sgp_asp.treebank.rows import Row
from sgp_asp.treebank.sentence import DEPREL, FORM, XPOS, Batch, Sentence, sentences

DEL_REL, INS_REL, REN_TAG, SET_ATTR = "DEL_REL", "INS_REL", "REN_TAG", "SET_ATTR"

_SHAPES = {
    DEL_REL: "label, dependent and head",
    INS_REL: "label, dependent and head",
    REN_TAG: "tag and word",
    SET_ATTR: "attribute=value and word",
}
_SETTABLE = ("form", "lemma", "upos", "xpos", "feats", "deprel", "deps", "misc")
_WRITTEN_BY = {"xpos": REN_TAG, "deprel": INS_REL}
_TOKEN = re.compile(r"(.*)-([0-9]{1,9})")


class Token(NamedTuple):
    form: str
    word: int

    def __str__(self) -> str:
        return f"{self.form}-{self.word}"


def token(tree: Tree, word: int) -> Token:
    return Token(tree.rows[word][FORM] if word else "ROOT", word)


class Command(NamedTuple):
    """`tokens` are the word that is edited and, for a relation, its head."""

    operation: str
    value: str
    tokens: tuple[Token, ...]
    span: Span = NOWHERE

    def __str__(self) -> str:
        return "\t".join((self.operation, self.value, *map(str, self.tokens)))

    @property
    def target(self) -> tuple[str, int, str]:
        """What the command writes to. Two different commands with one target disagree."""
        attribute = self.value.partition("=")[0] if self.operation == SET_ATTR else ""
        if attribute in _WRITTEN_BY:
            return _WRITTEN_BY[attribute], self.tokens[0].word, ""
        return self.operation, self.tokens[0].word, attribute


def relation(operation: str, tree: Tree, word: int, head: int, label: str) -> Command:
    return Command(operation, label, (token(tree, word), token(tree, head)))


def setting(tree: Tree, word: int, attribute: str, value: str | None) -> Command:
    return Command(SET_ATTR, attribute if value is None else f"{attribute}={value}", (token(tree, word),))


def listing(sentence: Sentence, commands: Iterable[Command]) -> list[str]:
    """The lines for one sentence, in the order in which they are carried out."""
    number = sentence.command_id
    return [f"{number}\t{line}\n" for line in sorted(set(map(str, commands)))]


def parse(source: Source) -> dict[int, list[Command]]:
    """The commands of each sentence. Blank lines and `#` comments are passed over."""
    commands: dict[int, list[Command]] = {}
    problems: list[Diagnostic] = []
    for cells, span in read_rows(Span(source, 0, len(source.text)), "\t,;", comment='"?#'):
        try:
            number, command = _command(cells, span)
        except InputError as problem:
            problems += problem.diagnostics
        else:
            commands.setdefault(number, []).append(command)
    if problems:
        raise InputError(*problems[:50])
    return commands


def _command(cells: tuple[str, ...], span: Span) -> tuple[int, Command]:
    number, operation, value, *rest = [*cells[:-1], cells[-1].rstrip(" "), "", ""]
    if not re.fullmatch("[0-9]{1,18}", number) or operation not in _SHAPES:
        hint = f"write a sentence number, then {' or '.join(_SHAPES)}, then its arguments, with tabs between them"
        raise error("X010", "this line is not a command", span, hint)
    tokens = [found for text in rest[:-2] if (found := _TOKEN.fullmatch(text))]
    if not value or len(tokens) != len(rest) - 2 or len(tokens) != (2 if operation in (DEL_REL, INS_REL) else 1):
        raise error("X010", f"{operation} takes {_SHAPES[operation]}", span, "write a word as FORM-ID, such as dog-2")
    column, dot, key = value.partition("=")[0].partition(".")
    if operation == SET_ATTR and (column not in _SETTABLE or (dot and not (key and column in ("feats", "misc")))):
        hint = f"the attributes are {', '.join(_SETTABLE)}, feats.KEY and misc.KEY"
        raise error("X010", f"`{value.partition('=')[0]}` cannot be set", span, hint)
    if operation == SET_ATTR and key and "|" in value:
        raise error("X010", f"one key of {column.upper()} cannot hold `|`", span, "give each key a command of its own")
    return int(number), Command(operation, value, tuple(Token(found[1], int(found[2])) for found in tokens), span)


def carry_out(tree: Tree, commands: Iterable[Command], compat: bool, follow_deps: bool) -> list[int]:
    """Edit the tree; of two commands on one place the later wins. Gives the words that lost their head.

    Those are left unattached or, with `compat`, attached to word 1 as `_DUMMY_`.
    """
    attachments: dict[int, tuple[int, str]] = {}
    headless: dict[int, None] = {}
    tags: dict[int, str] = {}
    settings = []
    for operation, value, ((_, word), *head), _ in commands:
        if operation == DEL_REL:
            headless[word] = None
        elif operation == INS_REL:
            attachments[word] = head[0].word, value
        elif operation == REN_TAG:
            tags[word] = value
        else:
            settings.append((word, *value.partition("=")))
    lost = [word for word in headless if word not in attachments]
    tree.attach(attachments | dict.fromkeys(lost, (1, "_DUMMY_") if compat else (UNATTACHED, "_")), follow_deps)
    tree.retag(tags)
    if compat:
        settings = [*((word, "upos", "=", tag) for word, tag in tags.items()), *settings]
    for word, attribute, equals, value in sorted(settings, key=lambda setting: "." in setting[1]):
        tree.set(word, attribute, value if equals else None)
    return lost


def between(sentence: Sentence, text: str, follow_deps: bool) -> list[Command]:
    """The commands that turn a sentence into `text`. Raises `InputError` if there are none that do."""
    tree = Tree(sentence)
    try:
        results = [Tree(result) for result in sentences(Batch(sentence.file, 1, 1, text, columns=sentence.columns))]
    except InputError:
        results = []
    if len(results) == 1 and len(results[0].rows) == len(tree.rows):
        commands = list(_structure(tree, results[0]))
        replayed = Tree(sentence)
        carry_out(replayed, commands, False, follow_deps)
        settings = [
            setting(tree, word, attribute, value)
            for word in tree.nodes()
            for attribute, value, got in zip(Row._fields, results[0].rows[word], replayed.rows[word], strict=False)
            if value != got and attribute in _SETTABLE
        ]
        carry_out(replayed, settings, False, follow_deps)
        if replayed.text() == text:
            return commands + settings
    hint = "commands edit the words of a tree, not its tokens or comments: run without --ops"
    raise sentence.error("X011", "no command list can say what the rules did here", hint=hint)


def _structure(before: Tree, after: Tree) -> Iterator[Command]:
    for word in before.nodes():
        old, new = before.rows[word], after.rows[word]
        if (before.heads[word], old[DEPREL]) != (after.heads[word], new[DEPREL]):
            if before.heads[word] != UNATTACHED:
                yield relation(DEL_REL, before, word, before.heads[word], old[DEPREL])
            if after.heads[word] != UNATTACHED:
                yield relation(INS_REL, before, word, after.heads[word], new[DEPREL])
        if old[XPOS] != new[XPOS]:
            yield Command(REN_TAG, new[XPOS], (token(before, word),))
