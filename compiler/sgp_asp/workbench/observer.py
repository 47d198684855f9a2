"""What a worker tells the report and the validation summary about each sentence of its batch."""

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from sgp_asp.engine.sentence_run import Conflict, Work
from sgp_asp.ir.rules import RuleSet
from sgp_asp.ir.starters import Configuration
from sgp_asp.treebank.rows import ABSENT, attachments
from sgp_asp.workbench.rule_lines import RuleLines, rule_lines
from sgp_asp.workbench.trace import ATTACHMENT, Trace
from sgp_asp.workbench.validation import AddedError, added_errors

_COMMENTS_KEPT = 6
_NOTES_KEPT = 20


class Note(NamedTuple):
    """Something that went wrong in a sentence. `topic` is conflict, warning or validation."""

    topic: str
    kind: str
    rules: tuple[int, ...]
    message: str


class Seen(NamedTuple):
    """One sentence. `entry` is its JSON for the report, and `left` names a word for each unconverted relation."""

    number: int
    changed: bool
    coverage: tuple[int, int]
    matches: Counter[int]
    left: list[tuple[Configuration, str]]
    notes: list[Note]
    entry: str


class Observed(NamedTuple):
    sentences: list[Seen]
    errors: list[AddedError]


@dataclass(frozen=True)
class Observer:
    """The observer of a traced `Job`."""

    rule_set: RuleSet
    compat: bool
    report: bool
    validate: bool
    language: str | None = None

    def __call__(self, works: Sequence[Work]) -> Observed:
        observed = Observed([], [])
        lines = rule_lines(self.rule_set.rules) if any(work.warnings for work in works) else {}
        for work in works:
            trace = Trace(work, self.rule_set, self.compat)
            errors = list(added_errors(trace, self.language)) if self.validate else []
            observed.errors.extend(errors)
            if self.report and trace.before:
                observed.sentences.append(_seen(trace, _notes(work, errors, lines)))
        return observed


def _notes(work: Work, errors: list[AddedError], lines: RuleLines) -> list[Note]:
    # As in the summary, a match counts once, whatever the number of its rivals.
    dropped = {(conflict.rule, conflict.words): conflict for conflict in work.conflicts}
    notes = [Note("conflict", each.kind, (each.rule, *each.rivals), _clash(each)) for each in dropped.values()]
    for warning in work.warnings:
        places = filter(None, (warning.place, *warning.related))
        rules = tuple(rule.number for place in places for rule in lines.get((place.file, place.line), ())[:1])
        notes.append(Note("warning", warning.code, rules, warning.message))
    return notes + [Note("validation", each.test, each.rules, each.message) for each in errors]


def _clash(conflict: Conflict) -> str:
    rivals = " and ".join("itself" if rival == conflict.rule else f"rule {rival}" for rival in conflict.rivals)
    return f"rule {conflict.rule} conflicts with {rivals}: {conflict.detail}"


def _seen(trace: Trace, notes: list[Note]) -> Seen:
    work = trace.work
    changed, matches = trace.before != trace.after, Counter(work.fired)
    entry = {
        "number": work.sentence.number,
        "id": work.sentence.sent_id,
        "place": f"{work.sentence.file}:{work.sentence.line}",
        "comments": work.sentence.comments()[:_COMMENTS_KEPT],
        "rules": sorted(matches),
        "before": ["\t".join(row) for row in trace.before.values()],
        "after": list(_after(trace)) if changed else None,
        "notes": [note._asdict() for note in notes[:_NOTES_KEPT]],
    }
    text = json.dumps(entry, ensure_ascii=False, separators=(",", ":"))
    return Seen(work.sentence.number, changed, work.graph.coverage(), matches, list(_left(trace)), notes, text)


def _after(trace: Trace) -> Iterator[Any]:
    """For each word of the result, its index in `before`; if it changed, also its line and who wrote what."""
    index = {node: position for position, node in enumerate(trace.before)}
    for node, row in trace.after.items():
        if trace.before.get(node) == row:
            yield index[node]
        else:
            yield [index.get(node), "\t".join(row), trace.last_writers(node)]


def _left(trace: Trace) -> Iterator[tuple[Configuration, str]]:
    """The relations that no rule converted, and the words that are still unattached, as the input has them."""
    rows = list(trace.before.values())
    column = "upos" if any(row.upos != ABSENT for row in rows) else "xpos"
    tags = {row.id: None if getattr(row, column) == ABSENT else getattr(row, column) for row in rows}
    for position, (node, row) in enumerate(trace.before.items()):
        if trace.authors(node, ATTACHMENT) or not row.id.isdigit():
            continue
        if row.head == ABSENT and position:
            yield Configuration(column, tags[rows[position - 1].id], None, tags[row.id]), row.id
        for head, label in attachments(row):
            if head in tags:
                yield Configuration(column, tags[head], label, tags[row.id]), row.id
