"""The story of one sentence, for the terminal."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import groupby

from sgp_asp.analysis.explanation import Attempt, WhyNot
from sgp_asp.analysis.trace import Trace
from sgp_asp.diagnostics import excerpt, printable
from sgp_asp.engine.work import Conflict, Step
from sgp_asp.ir.rules import Rule, RuleSet
from sgp_asp.report.columns import counted, indented
from sgp_asp.report.terminal_tree import draw
from sgp_asp.treebank.graph import Row

# Of a run that ended in an error, such as a loop of thousands of steps, only the end tells anything.
_LAST_STEPS = 12


def located(rule: Rule) -> str:
    return printable(f"{rule.title} at {rule.span.source.name}:{rule.span.line}")


def story(trace: Trace, rule_set: RuleSet, only: Rule | None = None, stopped: bool = False) -> Iterator[str]:
    """The trees before and after, and between them the steps of all rules or `only` one."""
    sentence = trace.work.sentence
    changed = {change.node for step in trace.steps for change in step.changes}
    yield printable(f"{sentence.title} at {sentence.file}:{sentence.line}")
    yield from _tree("Before", trace.before, changed)
    steps = [step for step in trace.steps if only is None or step.rule == only.number]
    if steps:
        yield from _steps(trace, rule_set, steps[-_LAST_STEPS:] if stopped else steps)
    conflicts = [each for each in trace.work.conflicts if only is None or only.number in (each.rule, *each.rivals)]
    if conflicts:
        yield from ("", "Conflicts", *indented(_conflict(each, rule_set) for each in conflicts))
    if changed:
        yield from _tree("When the rules stopped" if stopped else "After", trace.after, changed)
    elif not stopped:
        yield from ("", "Nothing changed." if trace.steps else "No rule fired.")
    if trace.work.alternatives:
        yield f"This is the first of {len(trace.work.alternatives) + 1} results."


def _tree(title: str, rows: dict[Hashable, Row], changed: set[Hashable]) -> list[str]:
    return ["", title, *indented(draw(list(rows.values()), {rows[node].id for node in changed if node in rows}))]


def _steps(trace: Trace, rule_set: RuleSet, steps: Sequence[Step]) -> Iterator[str]:
    rounds = {number: index for index, number in enumerate(dict.fromkeys(step.round for step in trace.steps), 1)}
    for number, run in groupby(steps, lambda step: step.round):
        together = list(run)
        at_once = f" ({len(together)} matches at once)" if len(together) > 1 else ""
        yield from ("", f"Step {rounds[number]} of {len(rounds)}{at_once}")
        for step in together:
            yield f"  {located(rule_set.rules[step.rule - 1])}"
            yield from indented(map(printable, _step(step, trace)), 4)


def _step(step: Step, trace: Trace) -> Iterator[str]:
    # IDs in a match are those of its own moment, so once words come or go they no longer lead to the input's forms.
    stable = trace.before.keys() == trace.after.keys() and all(
        row.id == trace.after[node].id for node, row in trace.before.items()
    )
    forms = list(trace.before.values()) if stable else []
    for match in step.matches:
        yield f"match: {_binding(match, forms)}"
    for node, changes in groupby(step.changes, lambda change: change.node):
        row = trace.before.get(node) or trace.after.get(node)
        word = (
            (f"word {row.id} ({row.form})" if node in trace.before else f"new word ({row.form})") if row else "new word"
        )
        edits = (
            ("added" if now else "deleted") if field == "node" else f"{field} {was} → {now}"
            for _, field, was, now in changes
        )
        yield f"{word}: {', '.join(edits)}"
    if not step.changes:
        yield "no column changed"


def _binding(words: dict[str, str], rows: Sequence[Row]) -> str:
    forms = {row.id: f" ({row.form})" for row in rows}
    return ", ".join(
        f"{'node ' * name.isdigit()}{name} = word {word}{forms.get(word, '')}" for name, word in words.items()
    )


def _conflict(conflict: Conflict, rule_set: RuleSet) -> str:
    rivals = " and ".join(rule_set.rules[rival - 1].title for rival in conflict.rivals)
    words = ", ".join(map(str, conflict.words))
    loser = rule_set.rules[conflict.rule - 1].title
    return printable(f"{loser} on words {words} conflicts with {rivals} ({conflict.kind}): {conflict.detail}")


def why_not(found: WhyNot, rule_set: RuleSet, conflicts: Sequence[Conflict]) -> Iterator[str]:
    """Why a rule did not fire."""
    best = found.best
    yield f"Why {located(found.rule)} did not fire"
    if best is None:
        yield "  The sentence has no words."
        return
    if not found.tries:
        yield "  It never had a turn: the strategy leaves it out, or ended before it. In the input:"
    elif best.steps:
        yield "  The sentence as the rule saw it" + (
            f", at the nearest of its {found.tries} turns:" if found.tries > 1 else ":"
        )
        yield from indented(draw(best.rows, best.words.values()), 4)
    yield from indented(_attempt(best))
    dropped = [conflict for conflict in conflicts if conflict.rule == found.rule.number]
    yield from indented(f"Dropped: {_conflict(conflict, rule_set)}" for conflict in dropped)
    if found.tries and not best.failures and not dropped:
        yield "  But that match was not carried out: another rule came first, or it had nothing to change."
    if found.spoilers:
        titles = " and ".join(rule_set.rules[number - 1].title for number in found.spoilers)
        yield printable(f"  It does match the input, but {titles} changed that before its turn.")
    elif found.matches_result and best.failures:
        yield "  It does match the final result, so it has its turn too early."


def _attempt(attempt: Attempt) -> Iterator[str]:
    binding = printable(_binding(attempt.words, attempt.rows))
    if not attempt.failures:
        yield f"It matches: {binding}"
        return
    yield f"The nearest match, {binding}, fails {counted(len(attempt.failures), 'condition')}:"
    for text, span in attempt.failures:
        yield printable(f"- {text}")
        if span.text:
            yield from map(printable, excerpt(span.place()))
