"""What the actions of a simultaneous rule write. The engine, the exported programs and `check` all start from here.

A claim gives a value to a place, and two matches conflict if they claim different values for one place. The rewrite
`{}=verb >obj {upos:NOUN}=noun` makes two claims: the attachment of `noun` is (`verb`, obj), and its UPOS is NOUN.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, assert_never

from sgp_asp.ir.actions import Action, SetAttribute
from sgp_asp.ir.actions.trees import Attach, Retag, TakePlace, TreeAction
from sgp_asp.ir.rules import Rule
from sgp_asp.ir.values import Derived, TextFunction, Value
from sgp_asp.treebank.items import item

Operation = Literal["attach", "relabel", "demote", "retag", "assign"]
"""
| Operation | `words`          | Means                                                                |
|-----------|------------------|----------------------------------------------------------------------|
| attach    | word, head       | the word hangs from the head, with the value as its label            |
| relabel   | word             | the same, with the head that the word has                            |
| demote    | word, head, heir | the same as attach, and the heir takes the place that the word had   |
| retag     | word             | the value goes to XPOS, and to UPOS too where the two are equal      |
| assign    | word             | the value goes to the attribute; None removes it                     |
"""


class Claim(NamedTuple):
    """The place is the first of `words`, with the attribute if there is one. The rest is what is written there."""

    operation: Operation
    words: tuple[str, ...]
    value: Value | None
    attribute: str = ""


def claims(actions: Sequence[Action]) -> list[Claim]:
    """Raises `TypeError` for an action that rules which are carried out at once cannot have."""
    heirs = {action.old: action.new for action in actions if isinstance(action, TakePlace)}
    return [claim for action in tree_actions(actions) for claim in _claims_of(action, heirs)]


def tree_actions(actions: Iterable[Action]) -> Iterator[TreeAction]:
    for action in actions:
        if not isinstance(action, TreeAction):
            raise TypeError(f"{type(action).__name__} is no action on a tree")
        yield action


def _claims_of(action: TreeAction, heirs: dict[str, str]) -> list[Claim]:
    match action:
        case Attach(word, head, label):
            if word in heirs:
                return [Claim("demote", (word, head, heirs[word]), label)]
            return [Claim("attach", (word, head), label)]
        case TakePlace():
            return []  # It is part of the demotion of its old word.
        case Retag(word, tag):
            return [Claim("retag", (word,), tag)]
        case SetAttribute(word, attribute, value):
            if attribute == "deprel":
                return [Claim("relabel", (word,), value)]
            return [Claim("assign", (word,), value, attribute)]
        case _:
            assert_never(action)


def stored(attribute: str, value: str | None) -> str | None:
    """A written value as it will read back: an empty or `_` value is an absent one."""
    if attribute == "form":
        return value or "_"
    return None if value in ("", "_") else value


@dataclass(frozen=True, slots=True)
class Item(TextFunction):
    """The value under a key of a FEATS or MISC column."""

    key: str

    def apply(self, text: str) -> str | None:
        return item(text, self.key)

    def __str__(self) -> str:
        return f"the item {self.key}"


def spread_columns(rules: Sequence[Rule]) -> list[Rule]:
    """Make a write of a whole FEATS or MISC column also write each key that another of these rules writes.

    Then two writes disagree only if they name the same attribute.
    """
    written = {action.attribute for rule in rules for action in rule.actions if isinstance(action, SetAttribute)}
    keys = [attribute.partition(".") for attribute in sorted(written) if "." in attribute]
    if not any(column in written for column, _, _ in keys):
        return list(rules)

    def spread(rule: Rule) -> Rule:
        own = {(action.node, action.attribute): action for action in rule.actions if isinstance(action, SetAttribute)}
        implied = [
            SetAttribute(node, f"{column}.{key}", action.value and Derived(action.value, Item(key)), span=action.span)
            for (node, attribute), action in own.items()
            for column, _, key in keys
            if column == attribute and (node, f"{column}.{key}") not in own
        ]
        return replace(rule, actions=(*rule.actions, *implied))

    return list(map(spread, rules))
