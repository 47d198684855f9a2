"""The kinds of rule that can be learnt. `simulation` gives their meaning and `printing` their text."""

from dataclasses import dataclass
from enum import Enum
from typing import Literal, NamedTuple

Role = Literal["word", "head", "target"]


class WordQuestion(NamedTuple):
    """What is asked of a word: `("", "upos")` is its tag, and `(">", "deprel")` the labels of its dependents.

    The relations are those of the rule language. With no attribute, it asks whether there is such a word at all.
    """

    relation: str
    attribute: str


LABEL = WordQuestion("", "deprel")
FORM = WordQuestion("", "form")
HAS_DEPENDENT = WordQuestion(">", "")

SIBLING = WordQuestion("sibling of the word", "")
ABOVE = WordQuestion("above the word", "")
BELOW_HEAD = WordQuestion("below the word's head", "")
BESIDE_PATH = WordQuestion("its head is above the word", "")
ENDS_BEFORE = WordQuestion("has the previous word below it", "")
STARTS_AFTER = WordQuestion("has the next word below it", "")
TOUCHES_BEFORE = WordQuestion("its phrase ends with the previous word", "")
TOUCHES_AFTER = WordQuestion("its phrase begins with the next word", "")
TIES = (SIBLING, ABOVE, BELOW_HEAD, BESIDE_PATH, ENDS_BEFORE, STARTS_AFTER, TOUCHES_BEFORE, TOUCHES_AFTER)
"""Questions about how a new head stands to the word that would move."""


class Condition(NamedTuple):
    """One of `values` is an answer to the question; if `negated`, none is."""

    role: Role
    question: WordQuestion
    values: tuple[str, ...] = ("",)
    negated: bool = False


Conditions = tuple[Condition, ...]


class Axis(Enum):
    """Where a word looks for its new head. Each looks one way only, so two moves by one rule cannot make a cycle."""

    GRANDPARENT = "up"
    ANCESTOR = "up-to"
    NEXT_SIBLING = "to-next"
    PREVIOUS_SIBLING = "to-previous"
    # From here on, only a word without dependents may move.
    NEXT_WORD = "to-following"
    PREVIOUS_WORD = "to-preceding"
    NEXT_PHRASE = "to-next-phrase"
    """A later word whose head is before this one."""
    PREVIOUS_PHRASE = "to-previous-phrase"
    NEXT_HEAD = "to-next-head"
    """A later word with a dependent before this one."""
    PREVIOUS_HEAD = "to-previous-head"
    OPENED = "opening"
    """The top of the words from here to a mate, as for an opening bracket. `wanted` describes the mate."""
    CLOSED = "closing"

    @property
    def encloses(self) -> bool:
        return self in (Axis.OPENED, Axis.CLOSED)

    @property
    def leaves_only(self) -> bool:
        return self not in (Axis.GRANDPARENT, Axis.ANCESTOR, Axis.NEXT_SIBLING, Axis.PREVIOUS_SIBLING)


Choice = Literal["nearest", "first", "last"]


@dataclass(frozen=True)
class Move:
    """The word keeps its label and goes to the nearest word on `axis` that passes `wanted`."""

    conditions: Conditions
    axis: Axis
    wanted: Condition | None = None
    repeat: bool = False


@dataclass(frozen=True)
class Invert:
    """One dependent with `label` takes the place of its head, which goes below it as `new_label`."""

    conditions: Conditions
    label: str
    choice: Choice
    new_label: str
    repeat: bool = False


@dataclass(frozen=True)
class Assign:
    """The word gets `value` as its label, tag or feature."""

    conditions: Conditions
    attribute: str
    value: str


@dataclass(frozen=True)
class TableRule:
    """The word's `attribute` comes from a table. A row has a value for each of `keys`, and then the new value."""

    attribute: str
    keys: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Remove:
    """Every word loses these attributes."""

    attributes: tuple[str, ...]


@dataclass(frozen=True)
class SplitAt:
    """A word is split at each `separator`. The later parts hang from the first, with this label and tag."""

    separator: str
    label: str
    tag: str


@dataclass(frozen=True)
class SplitListed:
    """A row is a form and tag; the form, lemma and tag of each of its two parts; and the label of the second."""

    rows: tuple[tuple[str, ...], ...]
    token: bool
    """Whether the parts are a multiword token."""
    beside: bool
    """Whether the second part hangs from the word's head, and not from the first part."""


@dataclass(frozen=True)
class Merge:
    """A word with one of these forms joins the word before it if `backward`, and else the one after."""

    forms: tuple[str, ...]
    backward: bool
    between: str = ""
    """What stands between the two in the new form: nothing, or a space."""


WordRule = SplitAt | SplitListed | Merge
Rule = Move | Invert | Assign | TableRule | Remove | WordRule


@dataclass(frozen=True)
class LearntStage:
    """Rules that see the same tree; the first to claim a value wins. A rule that changes heads stands alone."""

    name: str
    rules: tuple[Rule, ...]
