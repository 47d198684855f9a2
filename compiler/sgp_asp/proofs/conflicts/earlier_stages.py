"""Working back through earlier stages: a sentence that they turn into a given one."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cached_property

from sgp_asp.diagnostics import InputError
from sgp_asp.ir.descriptions import Has
from sgp_asp.ir.patterns import Pattern
from sgp_asp.ir.rules import Rule, Together
from sgp_asp.proofs.conflicts.confirm import Confirmer, Suspicion, Trial
from sgp_asp.proofs.conflicts.questions import goal
from sgp_asp.proofs.corpus import TAGS_AND_LABELS, value_tests
from sgp_asp.proofs.prover.problem import Problem, Unknown
from sgp_asp.proofs.values.domains import core, examples, listed
from sgp_asp.treebank.rows import Row, parse_rows, rows_text

_MOST_SPOILERS = 6


class Renamings:
    """Undoes the renaming of tags and labels, by trying the values that the `earlier` rules ask for."""

    def __init__(self, confirmer: Confirmer, earlier: Iterable[Rule]) -> None:
        self._confirmer = confirmer
        self._values: dict[str, set[str]] = {attribute: set() for attribute in TAGS_AND_LABELS}
        for attribute, test, _ in (entry for rule in earlier for entry in value_tests(rule)):
            if attribute in self._values:
                texts = listed(core(test)) or examples(attribute, frozenset([Has(attribute, test)])).values
                self._values[attribute].update(filter(None, texts))

    def nearest(self, wanted: str) -> str:
        """The sentence whose result differs least from `wanted`, as far as changing one field at a time finds it."""
        target = best = parse_rows(wanted)
        (missed,) = self._misses([best], target)
        for word, attribute in missed:
            values = sorted(self._values[attribute])
            trials = [best, *([*best[:word], _with(best[word], attribute, text), *best[word + 1 :]] for text in values)]
            counts = list(map(len, self._misses(trials, target)))
            best = trials[counts.index(min(counts))]
        return rows_text(best)

    def _misses(self, trials: Sequence[Sequence[Row]], target: Sequence[Row]) -> list[list[tuple[int, str]]]:
        return [
            [
                (word, attribute)
                for word, (got, row) in enumerate(zip(parse_rows(result), target, strict=False))
                for attribute in TAGS_AND_LABELS
                if getattr(got, attribute) != getattr(row, attribute)
            ]
            for result in self._confirmer.handed_on(list(map(rows_text, trials)))
        ]


def _with(row: Row, attribute: str, text: str) -> Row:
    return Row(**row._asdict() | {attribute: text})


class WayBack:
    """Finds an input for a conflict that a stage has on a sentence as it receives it."""

    def __init__(self, confirmer: Confirmer, earlier: Sequence[Together]) -> None:
        self._confirmer = confirmer
        self._rules = {rule.number: rule for stage in earlier for rule in stage.rules}

    @cached_property
    def _renamings(self) -> Renamings:
        return Renamings(self._confirmer, self._rules.values())

    def input_for(self, suspicion: Suspicion, pose: Callable[[list[Pattern]], Problem]) -> Trial | None:
        """`pose` gives the question again, for sentences that lack some further patterns."""
        (trial,) = self._confirmer.judge([suspicion])
        if trial.confirms:
            return trial
        with suppress(InputError):
            (renamed,) = self._confirmer.judge([suspicion._replace(witness=self._renamings.nearest(suspicion.witness))])
            if renamed.confirms:
                return renamed
        with suppress(Unknown):
            return self._left_alone(trial, pose)
        return None

    def _left_alone(self, trial: Trial, pose: Callable[[list[Pattern]], Problem]) -> Trial | None:
        """Looks for a witness that has none of the matches and forbidden patterns that spoiled the last ones."""
        avoided: dict[Pattern, None] = {}
        for _ in range(_MOST_SPOILERS):
            spoilers = [*(forbid.pattern for forbid in trial.broken), *(self._rules[n].pattern for n in trial.fired)]
            if trial.confirms or avoided.keys() >= set(spoilers):
                break
            avoided |= dict.fromkeys(spoilers)
            found = pose(list(avoided)).smallest(goal(trial.suspicion.kind, len(trial.suspicion.rules)))
            if found is None:
                break
            (trial,) = self._confirmer.judge([trial.suspicion._replace(witness=found.sketch.text())])
        return trial if trial.confirms else None
