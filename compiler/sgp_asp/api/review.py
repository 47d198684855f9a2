"""`--report` and `--validate` of `convert`. A plain conversion never imports this."""

import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from sgp_asp.diagnostics import Place, error
from sgp_asp.report.conversion import ConversionReport
from sgp_asp.report.validation_text import ValidationSummary
from sgp_asp.treebank.output import output
from sgp_asp.workbench.observer import Observed, Observer
from sgp_asp.workbench.validation import validator


class Review:
    """Gathers what the `observer` sees in the workers. What can be refused is refused before they start."""

    def __init__(self, observer: Observer, path: Path | None, inputs: Sequence[str]) -> None:
        if path and path.suffix.lower() not in (".html", ".htm", ".json"):
            hint = "end it in .html or .json"
            raise error("B032", "the name does not tell the format of the report", Place(str(path)), hint)
        if observer.validate:
            validator(observer.language)
        rule_set = observer.rule_set
        self.observer = observer
        self.validation = ValidationSummary(rule_set)
        self._path = path
        self._report = ConversionReport(rule_set, inputs, rule_set.wording.starter)

    def add(self, observed: Observed) -> None:
        self.validation.add(observed.errors)
        for seen in observed.sentences:
            self._report.add(seen)

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Opens the report's file, if there is one, and fills it when the block ends well."""
        if self._path is None:
            yield
            return
        with output(self._path) as file:
            yield
            if self._path.suffix.lower() == ".json":
                file.write(json.dumps(self._report.data(), ensure_ascii=False) + "\n")
            else:
                from sgp_asp.report.pages import render

                file.write(render("conversion", self._report.data()))
