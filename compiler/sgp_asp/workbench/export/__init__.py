"""A rule set and a treebank as a folder of programs and facts. `replay.py` is copied there, and never imported."""

from collections.abc import Iterable, Iterator

from sgp_asp.ir.rules import RuleSet, is_simultaneous
from sgp_asp.treebank.sentence import Batch
from sgp_asp.workbench.export.matches import MatchExport
from sgp_asp.workbench.export.readme import InputDigests, readme
from sgp_asp.workbench.export.stages import StageExport


class Export:
    """Gives pairs of a file's relative name and text to add to it: first the `programs`, and then the `rest`."""

    def __init__(self, rule_set: RuleSet) -> None:
        self._rule_set = rule_set
        self._export = StageExport(rule_set) if is_simultaneous(rule_set.strategy) else MatchExport(rule_set)

    def programs(self) -> Iterator[tuple[str, str]]:
        return self._export.programs()

    def rest(self, batches: Iterable[Batch] | None, version: str) -> Iterator[tuple[str, str]]:
        """All that depends on the treebank, if there is one, and the README that names this `version` of sgp-asp."""
        digests = None
        if batches is not None:
            digests = InputDigests()
            yield from self._export.facts(digests.passing(batches))
        stages = len(self._export.stages) if isinstance(self._export, StageExport) else None
        yield "README.txt", readme(version, self._rule_set, digests, stages)
