"""Working back through earlier stages: a sentence that they turn into a given one."""

from collections.abc import Iterable, Sequence

from sgp_asp.ir.descriptions import Has
from sgp_asp.ir.rules import Rule
from sgp_asp.proofs.conflicts.confirm import Confirmer
from sgp_asp.proofs.corpus import TAGS_AND_LABELS, value_tests
from sgp_asp.proofs.values.domains import core, examples, listed
from sgp_asp.treebank.rows import Row, parse_rows, rows_text


class EarlierStages:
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
        goal = best = parse_rows(wanted)
        (missed,) = self._misses([best], goal)
        for word, attribute in missed:
            values = sorted(self._values[attribute])
            trials = [best, *([*best[:word], _with(best[word], attribute, text), *best[word + 1 :]] for text in values)]
            counts = list(map(len, self._misses(trials, goal)))
            best = trials[counts.index(min(counts))]
        return rows_text(best)

    def _misses(self, trials: Sequence[Sequence[Row]], goal: Sequence[Row]) -> list[list[tuple[int, str]]]:
        return [
            [
                (word, attribute)
                for word, (got, row) in enumerate(zip(parse_rows(result), goal, strict=True))
                for attribute in TAGS_AND_LABELS
                if getattr(got, attribute) != getattr(row, attribute)
            ]
            for result in self._confirmer.handed_on(list(map(rows_text, trials)))
        ]


def _with(row: Row, attribute: str, text: str) -> Row:
    return Row(**row._asdict() | {attribute: text})
