"""What the actions of a simultaneous rule write. The engine, the exported programs and `check` all start from here.

A claim gives a value to a place, and two matches conflict if they claim different values for one place. The rewrite
`{}=verb >obj {upos:NOUN}=noun` makes two claims: the attachment of `noun` is (`verb`, obj), and its UPOS is NOUN.
"""

from collections.abc import Sequence
from typing import Literal, NamedTuple, assert_never

from sgp_asp.ir.actions import Action, SetAttribute, narrowed
from sgp_asp.ir.actions.trees import AddEnhanced, Attach, RemoveEnhanced, Retag, TakeDependents, TakePlace, TreeAction
from sgp_asp.ir.actions.words import AddWord, DeleteWord, GroupWords, MergeInto, MoveWord, SplitInParts
from sgp_asp.ir.patterns import Condition, Pattern
from sgp_asp.ir.rules import Rule
from sgp_asp.ir.values import Derived, Text, TextFunction, Value
from sgp_asp.records import dataclass, replace
from sgp_asp.treebank.items import item

Operation = Literal[
    "attach", "relabel", "demote", "retag", "write", "carry", "enhance", "unenhance",
    "add", "move", "split", "delete", "merge", "group",
]  # fmt: skip
"""
| Operation | `words`          | Means                                                                  |
|-----------|------------------|------------------------------------------------------------------------|
| attach    | word, head       | the word hangs from the head, with the value as its label              |
| relabel   | word             | the same, with the head that the word has                              |
| demote    | word, head, heir | the same as attach, and the heir takes the place that the word had     |
| retag     | word             | the value goes to XPOS, and to UPOS too where the two are equal        |
| write     | word             | the value goes to the attribute; None removes it                       |
| carry     | word, old, new   | if the word still hangs from the old head, it goes to the new one      |
| enhance   | word, head       | an enhanced edge with the value as its label                           |
| unenhance | word, head       | no such edge; with no value, none at all from that head                |
| add       | slot             | a new word stands there                                                |
| move      | word, slot       | an old word goes there                                                 |
| split     | word             | the value is the attribute (form or lemma), cut in parts by tabs       |
| delete    | word             | the word goes                                                          |
| merge     | word, into       | the word becomes part of the other                                     |
| group     | word, first      | the two are in one `token`, or are `parts` of one word (the attribute) |
"""

COMMENT = "comment."
ABSENT = "_"


class Signature(NamedTuple):
    """What follows the words among the arguments of an operation."""

    has_attribute: bool = False
    has_value: bool = True


def signature(operation: Operation) -> Signature:
    match operation:
        case "attach" | "relabel" | "demote" | "retag" | "enhance" | "unenhance":
            return Signature()
        case "write" | "split":
            return Signature(has_attribute=True)
        case "carry" | "add" | "move" | "delete" | "merge":
            return Signature(has_value=False)
        case "group":
            return Signature(has_attribute=True, has_value=False)
        case _:
            assert_never(operation)


class Beside(NamedTuple):
    """A slot in the order of the words, at an offset from an old word. It is also the name of a new word there."""

    anchor: str
    offset: int


class WholeSentence(NamedTuple):
    """Stands for the word of a comment, which belongs to none."""


Party = str | Beside | WholeSentence
"""What a claim is about. A `str` is a variable of the rule's pattern."""


class Claim(NamedTuple):
    """The place is the first of `words`, with the attribute if there is one. The rest is what is written there."""

    operation: Operation
    words: tuple[Party, ...]
    value: Value | None = None
    attribute: str = ""
    for_each: tuple[Condition, ...] = ()
    """If there are such conditions, the claim is made for every word that fits them as the first of `words`."""

    @property
    def written(self) -> Value:
        """The value, with `_` for none."""
        value = self.value
        return Text(ABSENT) if value is None or (isinstance(value, Text) and not value.text) else value


def claims(actions: Sequence[Action]) -> list[Claim]:
    """Raises `TypeError` for an action that rules which are carried out at once cannot have."""
    heirs = {action.old: action.new for action in actions if isinstance(action, TakePlace)}
    made = [claim for action in narrowed(actions, TreeAction, "a tree") for claim in _claims_of(action, heirs)]
    new: dict[Party, Party] = {}
    for action in [action for action in actions if isinstance(action, (AddWord, SplitInParts))]:
        if isinstance(action, AddWord):
            new[action.node] = Beside(action.anchor, action.offset)
        else:
            new[action.further] = Beside(action.node, 1)
    return [claim._replace(words=tuple(new.get(word, word) for word in claim.words)) for claim in made] if new else made


def widened(pattern: Pattern, claim: Claim) -> Pattern:
    """The pattern with one more name: the word of a claim that is made for each of some words."""
    return replace(pattern, names=(*pattern.names, str(claim.words[0])), conditions=pattern.conditions + claim.for_each)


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
            return [Claim("write", (WholeSentence() if attribute.startswith(COMMENT) else word,), value, attribute)]
        case TakeDependents(new, old, each, conditions):
            return [Claim("carry", (each, old, new), for_each=conditions)]
        case AddEnhanced(word, head, label):
            return [Claim("enhance", (word, head), label)]
        case RemoveEnhanced(word, head, label):
            return [Claim("unenhance", (word, head), label)]
        case AddWord(word):
            return [Claim("add", (word,))]
        case MoveWord(word, anchor, offset):
            return [Claim("move", (word, Beside(anchor, offset)))]
        case SplitInParts(word, _, form, lemma):
            return [Claim("split", (word,), form, "form"), Claim("split", (word,), lemma, "lemma")]
        case DeleteWord(word):
            return [Claim("delete", (word,))]
        case MergeInto(word, into):
            return [Claim("merge", (word, into))]
        case GroupWords(words, kind):
            return [Claim("group", (word, words[0]), attribute=kind) for word in words]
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
