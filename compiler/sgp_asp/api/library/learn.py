"""`sgp_asp.learn` and `sgp_asp.pick`."""

from os import PathLike

from sgp_asp.api import learn as learning
from sgp_asp.api.learn import Progress, given_rules
from sgp_asp.api.treebanks import Treebank, input_of
from sgp_asp.learning.learner import FOLDS, MAX_RULES
from sgp_asp.learning.results import Learnt, Picked
from sgp_asp.treebank.decoding import declared_encoding

__all__ = ["Learnt", "Picked", "learn", "pick"]


def learn(
    source: Treebank,
    gold: Treebank,
    *,
    max_rules: int = MAX_RULES,
    from_rules: str | PathLike[str] | None = None,
    folds: int = FOLDS,
    progress: Progress | None = None,
    encoding: str | None = None,
) -> Learnt:
    """Learn at most `max_rules` rules that turn `source` into `gold`, which may be a corrected part of it.

    The file starts with `from_rules`, and the learnt stages mend what those leave. `folds=0` skips the
    cross-validation. Raises `InputError` for bad input, and if no gold sentence is found in the source.
    """
    with declared_encoding(encoding):
        rules = given_rules(from_rules).rules
        return learning.learn(input_of(source), input_of(gold), rules, max_rules, folds, progress)


def pick(
    source: Treebank,
    count: int,
    *,
    gold: "Treebank | None" = None,
    from_rules: str | PathLike[str] | None = None,
    progress: Progress | None = None,
    encoding: str | None = None,
) -> Picked:
    """Choose the `count` sentences most worth correcting next, but none of `gold`. Raises `InputError`."""
    with declared_encoding(encoding):
        done = None if gold is None else input_of(gold)
        return learning.pick(input_of(source), count, done, given_rules(from_rules).rules, progress)
