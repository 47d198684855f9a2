"""Actions of rules that run in turn, on the graphs of `graphs.tokens`.

Every value is read before the first action of the rule runs. Besides the attributes that it names, an action
changes those that `writes` gives.
"""

from collections.abc import Iterable
from typing import Literal, assert_never

from sgp_asp.graphs.tokens.graph import ANNOTATION, ENHANCED_ATTRIBUTES
from sgp_asp.ir.actions import Action, SetAttribute, narrowed
from sgp_asp.ir.values import TextFunction, Value
from sgp_asp.records import dataclass


@dataclass(frozen=True, slots=True)
class LetterCase(TextFunction):
    case: Literal["lower", "upper"]

    def apply(self, text: str) -> str:
        return text.lower() if self.case == "lower" else text.upper()

    def __str__(self) -> str:
        return f"in {self.case} case"


@dataclass(frozen=True, slots=True)
class EditPairs(Action):
    """Change some keys of a `Key=Value|...` attribute as it is when the action runs, and sort it.

    `put` replaces or adds the pairs of `value`, `remove` drops their keys, and `merge` adds their values to
    the comma lists of their keys.
    """

    node: str
    attribute: str
    operation: Literal["put", "remove", "merge"]
    value: Value

    def result(self, old: str, value: str) -> str:
        """What the attribute becomes."""
        new = sorted(value.split("|"))
        if old == "_":
            return "_" if self.operation == "remove" else "|".join(new)
        keys = {key_of(pair) for pair in new}
        present = sorted(old.split("|"))
        pairs = [pair for pair in present if key_of(pair) not in keys]
        if self.operation == "put":
            pairs += new
        elif self.operation == "merge":
            pairs += [_merged(key, present + new) for key in sorted(keys)]
        text = "|".join(sorted(pairs, key=str.lower))
        return text or ("_" if self.operation == "remove" else "")


def key_of(pair: str) -> str:
    return pair.partition("=")[0]


def _merged(key: str, pairs: list[str]) -> str:
    values = {value for pair in pairs if pair.startswith(f"{key}=") for value in pair[len(key) + 1 :].split(",")}
    return f"{key}={','.join(sorted(values))}" if values else key


@dataclass(frozen=True, slots=True)
class SetHead(Action):
    """Give a word a new head and keep its label. Nothing happens if the two are one word; a cycle is allowed."""

    dependent: str
    head: str


@dataclass(frozen=True, slots=True)
class OpenEdge(Action):
    """Start an enhanced edge that waits for its label. Nothing happens if the two are one word."""

    dependent: str
    head: str


@dataclass(frozen=True, slots=True)
class EditEnhanced(Action):
    """Change the enhanced edges that lead to a word.

    `open` starts an edge from the word whose ID is `value`. `label` labels the oldest edge that waits, or else the
    newest edge, and drops other edges from its head; an empty label drops all edges. `offer` is `label`, but gives
    way to an edge from that head. `add` adds the edge `HEAD||LABEL`.
    """

    node: str
    operation: Literal["open", "label", "offer", "add"]
    value: Value


@dataclass(frozen=True, slots=True)
class SplitWord(Action):
    """The word keeps the first piece as its form. The others become new words after it, attached to it."""

    node: str
    pieces: tuple[Value, ...]


@dataclass(frozen=True, slots=True)
class JoinWords(Action):
    """Add a multiword token that runs from `first` to `last`."""

    first: str
    last: str


@dataclass(frozen=True, slots=True)
class Stop(Action):
    """No further action or rule runs on the sentence."""


@dataclass(frozen=True, slots=True)
class FirstMatchOnly(Action):
    """Wherever it stands, all actions of the rule run on the first match alone."""


TokenEdit = SetAttribute | EditPairs | SetHead | OpenEdge | EditEnhanced | SplitWord | JoinWords
TokenAction = TokenEdit | Stop | FirstMatchOnly


def token_actions(actions: Iterable[Action]) -> list[TokenAction]:
    """Raises `TypeError` for an action of another mode."""
    return narrowed(actions, TokenAction, "tokens")


def writes(action: TokenAction) -> frozenset[str] | None:
    """The attributes that an action can change; None if it can change any. `head` and `edom` stand for the edges."""
    match action:
        case SetAttribute() | EditPairs():
            return frozenset({action.attribute})
        case SetHead():
            return frozenset({"head"})
        case OpenEdge() | EditEnhanced():
            return frozenset({*ENHANCED_ATTRIBUTES, "deps"})
        case JoinWords():
            return frozenset({"misc"})
        case Stop() | FirstMatchOnly():
            return frozenset()
        case SplitWord():
            return None
        case _:
            assert_never(action)


def annotates(action: TokenAction) -> bool:
    """Whether it writes a comment of the sentence, which every word has as an attribute."""
    return isinstance(action, SetAttribute | EditPairs) and action.attribute.startswith(ANNOTATION)
