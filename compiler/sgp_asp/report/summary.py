"""The closing summary of a conversion."""

import os

from sgp_asp.diagnostics import printable
from sgp_asp.engine.batch import Tally
from sgp_asp.engine.sentence_run import Options
from sgp_asp.ir.rules import Rule, RuleSet
from sgp_asp.report.columns import counted

_MOST_LISTED = 10


def summary(tally: Tally, rule_set: RuleSet, options: Options) -> str:
    coverage = ""
    if tally.relations:
        share = tally.converted / tally.relations
        coverage = f"{tally.converted:,} of {tally.relations:,} relations converted ({share:.1%}), "
    lines = [
        f"{counted(tally.sentences, 'sentence')}, {counted(tally.matches, 'match', 'matches')}, "
        f"{coverage}{_conflicts(tally, options)}"
    ]
    if tally.invalid:
        lines.append(f"{counted(tally.invalid, 'invalid sentence')} passed through unchanged")
    if idle := [rule for rule in rule_set.rules if rule.number not in tally.fired]:
        more = f" and {len(idle) - _MOST_LISTED:,} more (--report lists all)" if len(idle) > _MOST_LISTED else ""
        listed = ", ".join(_idle(rule, rule_set, tally) for rule in idle[:_MOST_LISTED])
        lines.append(f"{len(idle):,} of {counted(len(rule_set.rules), 'rule')} never fired: {listed}{more}")
    for number, count in sorted(tally.hidden.items(), key=lambda entry: (-entry[1], entry[0]))[:_MOST_LISTED]:
        rule, more = rule_set.rules[number - 1], counted(count, "more match", "more matches")
        lines.append(f"{_name(rule)} ({_place(rule, rule_set)}) would have {more} with `unordered`")
    return "\n".join(map(printable, lines))


def changed_files(changed: int, files: int, diff: bool, folder: str | None) -> str:
    line = f"{changed:,} of {counted(files, 'file')} {'would change' if diff else 'changed'}"
    return printable(f"{line}; all are now in {folder}") if folder else line


def _conflicts(tally: Tally, options: Options) -> str:
    if not tally.conflicts:
        return "0 conflicts"
    if options.on_conflict == "keep":
        outcome = "those sentences are left as they were"
    else:
        outcome = "the last command in sort order won" if options.compat else "those matches were dropped"
    return f"{counted(tally.conflicts, 'conflict')} ({outcome})"


def _idle(rule: Rule, rule_set: RuleSet, tally: Tally) -> str:
    cause = "; it matched, but lost to conflicts" * (rule.number in tally.dropped)
    cause = cause or "; it matched, but gave way to earlier rules" * (rule.number in tally.gave_way)
    return f"{_name(rule)} ({_place(rule, rule_set)}{cause})"


def _name(rule: Rule) -> str:
    return rule.name or f"rule {rule.number}"


def _place(rule: Rule, rule_set: RuleSet) -> str:
    file = rule.span.source.name
    if file == rule_set.name:
        return f"line {rule.span.line}"
    # A shipped file has an absolute path, which would only be in the way.
    return f"{os.path.basename(file) if os.path.isabs(file) else file}:{rule.span.line}"
