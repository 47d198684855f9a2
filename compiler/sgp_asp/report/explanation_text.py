"""The story of one sentence, for the terminal."""

import re
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import groupby

from sgp_asp.diagnostics import excerpt, printable
from sgp_asp.engine.sentence_run import Change, DroppedMatch, GaveWay, Numbering, Step, changes
from sgp_asp.ir.rules import Rule, RuleSet
from sgp_asp.report.columns import counted, indented
from sgp_asp.report.terminal_tree import draw
from sgp_asp.treebank.rows import Row
from sgp_asp.workbench.explain import NearMiss, Story, WhyNot
from sgp_asp.workbench.layout_changes import LayoutStep

# Of a run that ended in an error, such as a loop of thousands of steps, only the end tells anything.
_LAST_STEPS = 12
_HEAD = re.compile(r"(?<![^|])[0-9.]+")


def located(rule: Rule) -> str:
    return printable(f"{rule.title} at {rule.span.source.name}:{rule.span.line}")


def story(told: Story, rule_set: RuleSet, only: Rule | None = None) -> Iterator[str]:
    """The trees before and after, and between them the steps of all rules or `only` one."""
    trace, stopped = told.trace, told.problem is not None
    sentence = trace.work.sentence
    changed = {change.node for change in changes(trace.before, trace.after)}
    changed.update(node for layout in told.layouts.values() for node in layout.moved)
    names = _Names(told)
    yield printable(f"{sentence.title} at {sentence.file}:{sentence.line}")
    yield from _tree("Before", trace.before, changed)
    shown = [index for index, step in enumerate(trace.steps) if only is None or step.rule == only.number]
    yield from _steps(told, rule_set, names, shown[-_LAST_STEPS:] if stopped else shown)
    conflicts = [each for each in trace.work.conflicts if only is None or only.number in (each.rule, *each.rivals)]
    if conflicts:
        yield from ("", "Conflicts", *indented(_conflict(each, rule_set, names) for each in conflicts))
    if gave_way := [each for each in trace.work.gave_way if only is None or only.number in (each.rule, *each.to)]:
        yield from ("", "Gave way to earlier rules", *indented(_gave_way(each, rule_set, names) for each in gave_way))
    if changed:
        yield from _tree("When the rules stopped" if stopped else "After", trace.after, changed)
    elif any(layout.lines for layout in told.layouts.values()):
        yield from ("", "No word changed.")
    elif not stopped:
        yield from ("", "The result is the same as the input." if trace.steps else "No rule fired.")
    if trace.work.alternatives:
        yield f"This is the first of {len(trace.work.alternatives) + 1} results."


def _tree(title: str, rows: dict[Hashable, Row], changed: set[Hashable]) -> list[str]:
    return ["", title, *indented(draw(list(rows.values()), {rows[node].id for node in changed if node in rows}))]


def _steps(told: Story, rule_set: RuleSet, names: "_Names", shown: Sequence[int]) -> Iterator[str]:
    steps = told.trace.steps
    rounds = {number: index for index, number in enumerate(dict.fromkeys(step.round for step in steps), 1)}
    for number, run in groupby(shown, lambda index: steps[index].round):
        together = list(run)
        at_once = f" ({len(together)} matches at once)" if len(together) > 1 else ""
        yield from ("", f"Step {rounds[number]} of {len(rounds)}{at_once}")
        for index in together:
            yield f"  {located(rule_set.rules[steps[index].rule - 1])}"
            lines = _step(steps[index], told.layouts.get(index), names, *told.numberings[index])
            yield from indented(map(printable, lines), 4)


class _Names:
    """Words keep their ID in the input through all the steps. Those that rules add are new1, new2 and so on."""

    def __init__(self, told: Story) -> None:
        self._ids = {node: row.id for node, row in told.trace.before.items()}
        self._forms = {node: row.form for node, row in (told.trace.after | told.trace.before).items()}
        made = (change for step in told.trace.steps for change in step.changes if change.field == "node")
        added = {change.node: change.after for change in made if change.node not in self._ids and change.after}
        self._forms = {node: form for node, form in added.items() if form != "_"} | self._forms
        self._ids.update((node, f"new{number}") for number, node in enumerate(added, 1))

    def word(self, node: Hashable) -> str:
        return f"word {self._ids[node]}" + (f" ({self._forms[node]})" if node in self._forms else "")

    def id(self, node: Hashable) -> str:
        return self._ids[node]

    def words(self, ids: Iterable[str], numbering: Numbering) -> dict[str, str]:
        return {word: self.word(numbering[word]) for word in ids if word in numbering}

    def heads(self, text: str, numbering: Numbering) -> str:
        """A HEAD or DEPS column in these IDs."""
        return _HEAD.sub(lambda head: self._ids.get(numbering.get(head[0]), head[0]), text)


def _step(step: Step, layout: LayoutStep | None, names: _Names, before: Numbering, after: Numbering) -> Iterator[str]:
    for match in step.matches:
        yield f"match: {_binding(match, names.words(match.values(), before))}"
    for node, run in groupby(step.changes, lambda change: change.node):
        if edits := [edit for change in run if (edit := _edit(change, names, before, after))]:
            yield f"{names.word(node)}: {', '.join(edits)}"
    others = list(_layout(layout, names)) if layout else []
    yield from others
    if not step.changes and not others:
        yield "no column changed"


def _layout(layout: LayoutStep, names: _Names) -> Iterator[str]:
    earlier = dict(zip(layout.order[1:], layout.order, strict=False))
    for node in layout.moved:
        yield f"{names.word(node)}: moved " + (
            f"after {names.word(earlier[node])}" if node in earlier else "to the front"
        )
    for texts in layout.lines:
        was, now = (text and _line(text) for text in texts)
        yield f"{was} → {now}" if was and now else f"{was or now}: {'removed' if was else 'added'}"


def _line(text: str) -> str:
    """A comment, or the line of a multiword token or empty node without its blank columns."""
    if text.startswith("#"):
        return f"comment `{text}`"
    id, form, *rest = text.split("\t")
    return " ".join(["token" if "-" in id else "empty node", id, f"({form})", *(each for each in rest if each != "_")])


def _edit(change: Change, names: _Names, before: Numbering, after: Numbering) -> str:
    _, field, was, now = change
    if field == "node":
        return "deleted" if was else "added"
    if field in ("head", "deps"):
        was, now = names.heads(was, before), names.heads(now, after)
    return f"{field} {was} → {now}" if was != now else ""


def _binding(match: Mapping[str, str], words: Mapping[str, str]) -> str:
    named = (f"{'node ' * name.isdigit()}{name} = {words.get(word, f'word {word}')}" for name, word in match.items())
    return ", ".join(named)


def _gave_way(match: GaveWay, rule_set: RuleSet, names: _Names | None = None) -> str:
    words = ", ".join(names.word(word.key) if names else f"`{word.form}`" for word in match.words)
    winners = " and ".join(rule_set.rules[number - 1].title for number in match.to)
    return printable(f"{rule_set.rules[match.rule - 1].title} on {words} gave way to {winners}")


def _conflict(conflict: DroppedMatch, rule_set: RuleSet, names: _Names | None = None) -> str:
    """With `names`, its words go by their IDs in the input. The detail has those of the stage."""
    rivals = " and ".join(rule_set.rules[rival - 1].title for rival in conflict.rivals)
    ids = {word: names.id(node.key) if names else str(word) for word, node in conflict.nodes.items()}
    words = ", ".join(ids[word] for word in conflict.words)
    shifted = " (as that stage numbered the words)" * any(str(word) != id for word, id in ids.items())
    loser = rule_set.rules[conflict.rule - 1].title
    return printable(f"{loser} on words {words} conflicts with {rivals} ({conflict.kind}): {conflict.detail}{shifted}")


def why_not(found: WhyNot, rule_set: RuleSet) -> Iterator[str]:
    """Why a rule did not fire."""
    best = found.best
    yield f"Why {located(found.rule)} did not fire"
    if best is None:
        yield "  The sentence has no words."
        return
    if not found.tries:
        yield "  It never had a turn: the strategy leaves it out, or ended before it. In the input:"
    elif found.edited:
        yield "  The sentence as the rule saw it" + (
            f", at the nearest of its {found.tries} turns:" if found.tries > 1 else ":"
        )
        yield from indented(draw(list(best.rows.values()), best.words.values()), 4)
    yield from indented(_attempt(best))
    yield from indented(f"Dropped: {_conflict(conflict, rule_set)}" for conflict in found.dropped)
    yield from indented(f"The stage is ordered: {_gave_way(each, rule_set)}" for each in found.gave_way)
    titles = printable(" and ".join(rule_set.rules[number - 1].title for number in found.spoilers))
    if found.tries and not best.failures and not (found.dropped or found.gave_way):
        yield "  But that match was not carried out: another rule came first, or it had nothing to change."
        if titles:
            yield f"  From there on, the sentence was changed by {titles}."
    elif titles and best.failures:
        yield f"  It does match the input, but {titles} changed that before its turn."
    elif found.matches_result and best.failures:
        yield "  It does match the final result, so it has its turn too early."


def _attempt(attempt: NearMiss) -> Iterator[str]:
    binding = printable(
        _binding(attempt.words, {row.id: f"word {row.id} ({row.form})" for row in attempt.rows.values()})
    )
    if not attempt.failures:
        yield f"It matches: {binding}"
        return
    yield f"The nearest match, {binding}, fails {counted(len(attempt.failures), 'condition')}:"
    for text, span in attempt.failures:
        yield printable(f"- {text}")
        if span.text:
            yield from map(printable, excerpt(span.place()))
