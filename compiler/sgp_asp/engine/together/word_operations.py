"""The operations that add, remove, move or regroup words, take dependents along, or edit enhanced edges."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple, assert_never

from sgp_asp.asp.operations import OPERATIONS, Operations, Term, beside_of, is_new, word_beside
from sgp_asp.graphs.tree import Tree
from sgp_asp.graphs.tree_columns import EMPTY
from sgp_asp.ir.claims import ABSENT, Operation, signature

Place = tuple[int, str]
"""A word, and either one of its attributes or one of the names below, which no attribute has."""

ATTACHMENT, DEMOTION, CARRIED = "#attachment", "#demotion", "#carried"
EXISTENCE, POSITION, SLOT, TOKEN, ENHANCED = "#existence", "#position", "#slot", "#token", "#enhanced"
TOKEN_FORM, PARTS = "#token form", "#parts"
KEPT, STAYS, MERGED = "kept", "stays", "merged"


class SpelledOperation(NamedTuple):
    """An operation with its texts spelled out, as the input of `encodings/words.lp`."""

    name: Operation
    words: tuple[int, ...]
    attribute: str
    value: str


def spelled(tree: Tree, terms: Iterable[Term], operations: Operations) -> Iterator[SpelledOperation]:
    """The operations of a match, but for those on a node that it left unbound."""
    for code, *words in terms:
        has_attribute, has_value = signature(OPERATIONS[code])
        value = operations.spell(tree, words.pop()) if has_value else ""
        attribute = operations.texts.items[words.pop()] if has_attribute else ""
        if -1 not in words:
            yield SpelledOperation(OPERATIONS[code], tuple(words), attribute, value)


def word_claims(tree: Tree, match: list[SpelledOperation]) -> Iterator[tuple[Place, object]]:
    """What one match claims besides attachments and attributes. `encodings/words.lp` says the same in ASP."""
    needed: set[int] = set()
    anchors: set[int] = set()
    gone = {operation.words[0] for operation in match if operation.name in ("delete", "merge")}
    moved = {operation.words[0] for operation in match if operation.name == "move"}
    grouped = {operation.words[0] for operation in match if operation.name == "group"}
    empty = {operation.words[0] for operation in match if operation.attribute == EMPTY}
    for name, words, attribute, value in match:
        word = words[0]
        needed.update(_needed(tree, name, words))
        match name:
            case "attach" | "relabel" | "demote" | "retag":
                pass
            case "write":
                if attribute == "mwt_text" and word not in grouped and (start := tree.token_start(word)):
                    yield (start, TOKEN_FORM), value
                elif attribute == "form":
                    yield (word, f"{PARTS} form"), None
            case "add" | "move":
                yield (words[-1], SLOT), EMPTY if word in empty else word
                yield (word, POSITION), words[-1]
                anchors.add(beside_of(words[-1])[0])
            case "split":
                yield (word, f"{PARTS} {attribute}"), value
                yield (word_beside(word, 1), SLOT), "parts"
                yield (word, TOKEN), "parts"
                anchors.add(word)
            case "delete":
                yield (word, EXISTENCE), "deleted"
            case "merge":
                yield (word, EXISTENCE), words[1]
                anchors.update(words)
                if words[1] not in grouped:
                    yield (words[1], TOKEN), MERGED
            case "group":
                yield (word, TOKEN), (words[1], attribute)
                anchors.add(word)
            case "carry":
                yield (word, CARRIED), words[2]
            case "enhance" | "unenhance":
                if name == "enhance" or value != ABSENT:
                    yield (word, f"{ENHANCED} {words[1]} {value}"), name == "enhance"
            case _:
                assert_never(name)
    yield from (((word, POSITION), STAYS) for word in anchors - moved if not is_new(word))
    yield from (((word, EXISTENCE), KEPT) for word in (needed | anchors) - gone if word > 0 and not is_new(word))


def _needed(tree: Tree, name: Operation, words: tuple[int, ...]) -> tuple[int, ...]:
    """The words that must still be there for an operation to make sense."""
    if name == "relabel":
        return words[0], tree.heads[words[0]]
    return words[2:] if name == "carry" else () if name == "unenhance" else words
