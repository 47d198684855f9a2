"""What a worker tells the report and the validation summary about each sentence of its batch."""

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from sgp_asp.engine.sentence_run import DroppedMatch, Work
from sgp_asp.graphs.tokens.annotations import pair
from sgp_asp.ir.rules import RuleSet
from sgp_asp.ir.starters import Configuration
from sgp_asp.treebank.rows import ABSENT, attachments
from sgp_asp.workbench.layout_changes import LayoutChanges
from sgp_asp.workbench.rule_lines import RuleLines, rule_lines
from sgp_asp.workbench.trace import ATTACHMENT, Trace, matched_nodes
from sgp_asp.workbench.validation import AddedError, added_errors

_COMMENTS_KEPT = 6
_NOTES_KEPT = 20


class Note(NamedTuple):
    """Something that went wrong in a sentence. `topic` is conflict, warning or validation.

    `words` are the input IDs of the dropped match of a conflict, or the ID in the result that the validator names.
    `kept` has the rule and the words of each rival match that was carried out instead.
    """

    topic: str
    kind: str
    rules: tuple[int, ...]
    message: str
    words: tuple[str, ...] = ()
    kept: tuple[tuple[int, tuple[str, ...]], ...] = ()

    @property
    def problem(self) -> "Note":
        """What it shares with the notes that are counted together with it."""
        return Note(self.topic, self.kind, self.rules, "")


class Seen(NamedTuple):
    """One sentence. `entry` is its JSON for the report, and `left` names a word for each unconverted relation.

    For each rule, `matches` counts those that were carried out, `lost` those that lost a conflict,
    `gave_way` those that an earlier rule of an ordered stage came before, and `found` all.
    """

    number: int
    changed: bool
    coverage: tuple[int, int]
    matches: Counter[int]
    lost: Counter[int]
    gave_way: Counter[int]
    found: Counter[int]
    changed_by: list[int]
    left: list[tuple[Configuration, str]]
    notes: list[Note]
    entry: str
    hidden: tuple[int, ...] = ()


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
                layout = LayoutChanges(trace, self.rule_set.model, self.compat)
                observed.sentences.append(_seen(trace, layout, _notes(trace, errors, lines), self.compat))
        return observed


def _notes(trace: Trace, errors: list[AddedError], lines: RuleLines) -> list[Note]:
    work = trace.work
    # As in the summary, a match counts once, whatever the number of its rivals.
    dropped = {(conflict.rule, conflict.words): conflict for conflict in work.conflicts}
    notes = [_conflict(each, trace) for each in dropped.values()]
    for warning in work.warnings:
        places = filter(None, (warning.place, *warning.related))
        rules = tuple(rule.number for place in places for rule in lines.get((place.file, place.line), ())[:1])
        notes.append(Note("warning", warning.code, rules, warning.message))
    for each in errors:
        notes.append(Note("validation", each.test, each.rules, each.message, (each.word,) if each.word else ()))
    return notes


def _conflict(conflict: DroppedMatch, trace: Trace) -> Note:
    conflicts = trace.work.conflicts
    same_match = [each for each in conflicts if (each.rule, each.words) == (conflict.rule, conflict.words)]
    done = {(step.rule, matched_nodes(step)) for step in trace.steps}
    done -= {(each.rule, tuple(each.nodes[word].key for word in each.words)) for each in conflicts}
    kept = {
        (rule, tuple(trace.input_id(each.nodes[word]) for word in words))
        for each in same_match
        for rule, words in each.rival_matches
        if (rule, tuple(each.nodes[word].key for word in words)) in done
    }
    shifted = any(trace.input_id(node) != str(word) for word, node in conflict.nodes.items())
    message = _clash(conflict) + " (the numbers are those that the words had in that stage)" * shifted
    ids = tuple(trace.input_id(conflict.nodes[word]) for word in conflict.words)
    return Note("conflict", conflict.kind, (conflict.rule, *conflict.rivals), message, ids, tuple(sorted(kept)))


def _clash(conflict: DroppedMatch) -> str:
    rivals = " and ".join("itself" if rival == conflict.rule else f"rule {rival}" for rival in conflict.rivals)
    return f"rule {conflict.rule} conflicts with {rivals}: {conflict.detail}"


def _seen(trace: Trace, layout: LayoutChanges, notes: list[Note], compat: bool) -> Seen:
    work = trace.work
    changed, matches = trace.before != trace.after or bool(layout.rules or layout.edits), Counter(work.fired)
    lost = Counter(note.rules[0] for note in notes if note.topic == "conflict")
    # The original tool carries out every match, and lets a later command overwrite the loser's.
    gave_way = Counter(each.rule for each in work.gave_way)
    found = (matches | lost if compat else matches + lost) + gave_way
    changed_by = sorted({step.rule for step in trace.steps if step.changes} | layout.rules)
    comments = enumerate(work.sentence.comments())
    entry = {
        "number": work.sentence.number,
        "id": work.sentence.sent_id,
        "place": f"{work.sentence.file}:{work.sentence.line}",
        "comments": [line for index, line in comments if index < _COMMENTS_KEPT or pair(line)[0] == "text"],
        "rules": sorted(matches),
        "changed_by": changed_by,
        "before": ["\t".join(row) for row in trace.before.values()],
        "after": list(_after(trace)) if changed else None,
        "notes": [note._asdict() for note in _listed(notes)],
        **{key: value for key, value in {"deleted": _deleted(trace), **layout.data()}.items() if value},
    }
    text = json.dumps(entry, ensure_ascii=False, separators=(",", ":"))
    coverage, left = work.graph.coverage(), list(_left(trace))
    return Seen(
        work.sentence.number,
        changed,
        coverage,
        matches,
        lost,
        gave_way,
        found,
        changed_by,
        left,
        notes,
        text,
        work.hidden,
    )


def _listed(notes: list[Note]) -> list[Note]:
    """The first notes, and one of every other problem, so that the page finds all the sentences of a problem."""
    first = {note.problem: index for index, note in reversed(list(enumerate(notes)))}
    return [note for index, note in enumerate(notes) if index < _NOTES_KEPT or first[note.problem] == index]


def _deleted(trace: Trace) -> list[tuple[int, int | None]]:
    """The index in `before` of each word that is gone, with the rule that deleted it."""
    gone = [(index, node) for index, node in enumerate(trace.before) if node not in trace.after]
    return [(index, trace.last_writers(node).get("node")) for index, node in gone]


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
