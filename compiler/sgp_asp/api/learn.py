"""Learning rules and picking sentences, in a worker, where the limits hold and a signal is heard."""

from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from os import PathLike, fspath
from typing import NamedTuple, TypeVar

from sgp_asp import dialects
from sgp_asp.api.rules import is_rule_text, load_rules, parse_rules
from sgp_asp.api.treebanks import Input
from sgp_asp.diagnostics import Diagnostic, Place, error
from sgp_asp.learning import learner, picking
from sgp_asp.learning.pairing import Gold
from sgp_asp.learning.results import LearningProgress, Learnt, Picked
from sgp_asp.learning.running import Rules
from sgp_asp.treebank.files import read_source
from sgp_asp.treebank.sentence import Batch
from sgp_asp.workers.guarded import streamed

R = TypeVar("R")

Progress = Callable[[str, int, int], None]
"""Is told what is being done, how many steps are done, and how many there are."""


class Given(NamedTuple):
    """A person's rules, with the files that they are read from."""

    rules: Rules = Rules()
    files: frozenset[str] = frozenset()
    warnings: tuple[Diagnostic, ...] = ()


def given_rules(rules: str | PathLike[str] | None) -> Given:
    """From a path, `builtin:NAME` or text. Raises `InputError` if they do not compile."""
    if not rules:
        return Given()
    if isinstance(rules, str) and is_rule_text(rules):
        given, rule_set = Rules(rules), parse_rules(rules)
    else:
        name, path = fspath(rules), dialects.rule_path(rules)
        if path.suffix.lower() != ".rules":
            hint = "convert the source with these rules, and learn from the result"
            raise error("B051", "learnt rules can be added only to a .rules file", Place(name), hint)
        rule_set = load_rules(rules)
        given = Rules(f"include {name}\n") if name.startswith("builtin:") else Rules(read_source(path).text, name)
    return Given(given, rule_set.files, tuple(rule_set.warnings))


def learn(source: Input, gold: Input, rules: Rules, max_rules: int, folds: int, progress: Progress | None) -> Learnt:
    if max_rules < 1 or folds < 0 or folds == 1:
        raise error("B051", "there must be room for a rule, and no folds or at least 2", hint="try the defaults")
    task = partial(learner.learn, gold=_gold(source, gold), given=rules, max_rules=max_rules, folds=folds)
    return _result(task, source, progress)


def pick(source: Input, count: int, gold: Input | None, rules: Rules, progress: Progress | None) -> Picked:
    if count < 1:
        raise error("B051", f"cannot pick {count} sentences", hint="ask for 1 or more")
    done = _gold(source, gold) if gold else None
    return _result(partial(picking.pick, count=count, gold=done, given=rules), source, progress)


def _gold(source: Input, gold: Input) -> Gold:
    if "-" in source.names and "-" in gold.names:
        raise error("B051", "only one treebank can be standard input", hint="name a file for the other")
    return Gold(gold.name, list(gold.batches()))


def _result(
    task: Callable[[Iterator[Batch]], Iterator[LearningProgress | R]], source: Input, progress: Progress | None
) -> R:
    with closing(streamed(task, source.batches(), source.name, "learning", "use fewer sentences")) as told:
        while isinstance(news := next(told), LearningProgress):
            if progress:
                progress(*news)
        return news
