"""What learning and picking give, and what they say on the way."""

from dataclasses import dataclass
from typing import NamedTuple

from sgp_asp.learning.pairing import Unpaired
from sgp_asp.learning.review import Contradiction, Mistake


class LearningProgress(NamedTuple):
    """What is being done, how many steps are done, and how many there are."""

    what: str
    done: int
    total: int


@dataclass(frozen=True, kw_only=True)
class Learnt:
    """A rule file, and what to expect of it. Scores are in percent, from the real engine."""

    text: str
    rules: int
    """How many were learnt. A table counts as one."""
    sentences: int
    words: int
    las_before: float
    """Of the source, after the rules that were given."""
    las: float
    """On the sentences that the rules were learnt from, which flatters them."""
    cross_validated_las: float | None
    """On sentences that were held out in turn. None if there are fewer sentences than folds."""
    errors: tuple[Mistake, ...]
    """Those of the cross-validation, if there was one; the commonest first."""
    contradictions: tuple[Contradiction, ...]
    unpaired: tuple[Unpaired, ...]
    unaligned_words: int
    """How many gold words have no source word of their own, being split, merged or missing there."""


@dataclass(frozen=True, kw_only=True)
class Picked:
    """`text` is the sentences, the most useful first, converted as far as the rules go."""

    text: str
    numbers: tuple[int, ...]
    """Their places in the source, counted from 1."""
    words: int
