"""Warnings about what a conversion writes: values that do not fit their columns, and columns that are left out."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from sgp_asp.diagnostics import Diagnostic
from sgp_asp.engine.sentence_run import Step, Work
from sgp_asp.ir.rules import Rule
from sgp_asp.treebank.flaws import Flaw, as_warnings
from sgp_asp.treebank.layout import STANDARD, Columns
from sgp_asp.treebank.sentence import Sentence

Tracer = Callable[[Sequence[Sentence]], Sequence[Work]]
"""Converts sentences again, this time with a record of each step."""


def warn_of_flaws(works: Sequence[Work], rules: Sequence[Rule], traced: Tracer) -> None:
    """Add to the warnings of each work. Tracing is slow, so it is only done to find who wrote a bad value."""
    flawed = {work: found for work in works if work.fired and (found := _flaws(work))}
    unexplained = [work for work, found in flawed.items() if any(flaw.value for flaw in found)]
    again = dict(zip(unexplained, traced([work.sentence for work in unexplained]), strict=True)) if unexplained else {}
    numbered = {rule.number: rule for rule in rules} if again else {}
    for work, found in flawed.items():
        steps = again.get(work, work).steps or ()
        work.warnings += as_warnings(_diagnostic(flaw, work.sentence, steps, numbered) for flaw in found)


def _flaws(work: Work) -> list[Flaw]:
    found = list(work.graph.flaws())
    for graph in work.alternatives:
        found += [flaw for flaw in graph.flaws() if flaw not in found]
    return found


def _diagnostic(flaw: Flaw, sentence: Sentence, steps: Sequence[Step], rules: dict[int, Rule]) -> Diagnostic:
    diagnostic = flaw.diagnostic(sentence)
    for step in steps if flaw.value else ():
        if any(it.node == flaw.node and flaw.value in it.after and flaw.value not in it.before for it in step.changes):
            rule = rules[step.rule]
            related = (sentence.place()._replace(line_text=""),)
            message = f"{diagnostic.message}; {rule.title} wrote it"
            return replace(diagnostic, message=message, place=rule.span.place(), related=related)
    return diagnostic


def dropped_columns(works: Sequence[Work], before: Columns) -> Iterator[Diagnostic]:
    """For an output in the standard columns: one warning for each declaration of others."""
    for work in works:
        columns = work.sentence.columns
        if columns != before and (others := [name for name in columns or () if name not in STANDARD]):
            message = f"--compat writes the ten standard columns, so the output lacks {', '.join(others)}"
            place = work.sentence.place()._replace(line_text="")
            yield Diagnostic("T005", message, place, "leave out --compat to keep every column", "warning")
        before = columns
