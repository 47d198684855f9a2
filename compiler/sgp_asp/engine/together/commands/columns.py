"""Carrying out the commands that edit the columns of words."""

from collections.abc import Callable, Iterable, Iterator

from sgp_asp.diagnostics import Diagnostic
from sgp_asp.engine.together.commands import DEL_REL, INS_REL, REN_TAG, SET_ATTR, Command
from sgp_asp.graphs.faults import UNATTACHED, find_cycle
from sgp_asp.graphs.tree import Tree
from sgp_asp.treebank.sentence import Sentence


def carry_out(
    tree: Tree, commands: Iterable[Command], compat: bool, follow_deps: bool, node: Callable[[str], int] = int
) -> list[int]:
    """Edit the tree; of two commands on one place the later wins. Gives the words that lost their head.

    Those are left unattached or, with `compat`, attached to word 1 as `_DUMMY_`. `node` finds a node by its ID.
    """
    attachments: dict[int, tuple[int, str]] = {}
    headless: dict[int, None] = {}
    tags: dict[int, str] = {}
    settings = []
    for operation, value, tokens, _ in commands:
        word = node(tokens[0].id)
        if operation == DEL_REL:
            headless[word] = None
        elif operation == INS_REL:
            attachments[word] = node(tokens[1].id), value
        elif operation == REN_TAG:
            tags[word] = value
        elif operation == SET_ATTR:
            settings.append((word, *value.partition("=")))
        else:
            raise ValueError(f"{operation} edits no column")
    lost = [word for word in headless if word not in attachments]
    tree.attach(attachments | dict.fromkeys(lost, (1, "_DUMMY_") if compat else (UNATTACHED, "_")), follow_deps)
    tree.retag(tags)
    if compat:
        settings = [*((word, "upos", "=", tag) for word, tag in tags.items()), *settings]
    for word, attribute, equals, value in sorted(settings, key=lambda setting: "." in setting[1]):
        tree.set(word, attribute, value if equals else None)
    return lost


def damage(sentence: Sentence, tree: Tree, lost: list[int]) -> Iterator[Diagnostic]:
    """Warnings about a tree that the original tool would have broken silently."""
    problems = [f"word {word} is left without a head and hangs from word 1 as _DUMMY_" for word in lost]
    if cycle := find_cycle(tree.heads):
        problems.append(f"the heads now form a cycle: {' -> '.join(map(str, [*cycle, cycle[0]]))}")
    place = sentence.place()._replace(line_text="")
    for problem in problems:
        yield Diagnostic(
            "X002", f"{sentence.title}: {problem}", place, "without --compat a tree stays a tree", "warning"
        )
