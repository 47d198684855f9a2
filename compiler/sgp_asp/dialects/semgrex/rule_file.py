"""Lowering a whole rule file."""

from dataclasses import replace

from sgp_asp.diagnostics import Diagnostic, InputError, Source
from sgp_asp.dialects import Choices
from sgp_asp.dialects.semgrex.forbid import lower_forbid
from sgp_asp.dialects.semgrex.layout import FileLayout, ForbidText, RuleText
from sgp_asp.dialects.semgrex.operands import on_words
from sgp_asp.dialects.semgrex.patterns.empty_nodes import among_empty_nodes
from sgp_asp.dialects.semgrex.patterns.terms import BrokenTable, Terms
from sgp_asp.dialects.semgrex.rule import lower_rule
from sgp_asp.dialects.semgrex.tables import read_tables
from sgp_asp.graphs.tree import TreeModel
from sgp_asp.ir.rules import Forbid, Rule, RuleSet, Stages, Together


def lower(source: Source, choices: Choices) -> RuleSet:
    """Raises one `InputError` for all the mistakes in the file and in those that it includes."""
    layout = FileLayout(source)
    problems: list[Diagnostic] = layout.problems
    warnings: list[Diagnostic] = layout.warnings
    terms = Terms(quoting=True, tables=read_tables(layout.tables.values(), problems, warnings))
    stages = _lower_stages(layout, terms, problems, warnings)
    if terms.empty_nodes:
        stages = [_among_empty_nodes(stage, problems) for stage in stages]
    if problems:
        raise InputError(
            *sorted(dict.fromkeys(problems), key=lambda problem: problem.place[:3] if problem.place else ())
        )
    rules = tuple(rule for stage in stages for rule in stage.rules)
    strategy = Stages(tuple(stages)) if len(stages) > 1 else stages[0] if stages else Together(())
    return RuleSet(source.name, rules, strategy, TreeModel(terms.empty_nodes), tuple(warnings))


def _among_empty_nodes(stage: Together, problems: list[Diagnostic]) -> Together:
    rules, forbidden = [], []
    entries: list[Rule | Forbid] = [*stage.rules, *stage.forbidden]
    for entry in entries:
        try:
            if isinstance(entry, Rule):
                rules.append(on_words(entry))
            else:
                forbidden.append(replace(entry, pattern=among_empty_nodes(entry.pattern)))
        except InputError as problem:
            problems += problem.diagnostics
    return replace(stage, rules=tuple(rules), forbidden=tuple(forbidden))


def _lower_stages(
    layout: FileLayout, terms: Terms, problems: list[Diagnostic], warnings: list[Diagnostic]
) -> list[Together]:
    stages, number = [], 0
    for stage in layout.stages:
        rules: list[Rule] = []
        forbidden: list[Forbid] = []
        texts: list[RuleText | ForbidText] = [*stage.rules, *stage.forbidden]
        for text in texts:
            try:
                if isinstance(text, RuleText):
                    number += 1
                    rules.append(lower_rule(text, number, terms, warnings, stage.ordered))
                else:
                    forbidden.append(lower_forbid(text, terms, warnings))
            except InputError as problem:
                problems += problem.diagnostics
            except BrokenTable:
                continue
        if rules or forbidden:
            settings = stage.name, stage.repeat, stage.limit, stage.ordered
            stages.append(Together(tuple(rules), *settings, tuple(forbidden), span=stage.span))
    return stages
