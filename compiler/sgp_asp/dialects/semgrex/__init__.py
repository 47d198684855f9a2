"""Semgrex-Plus rule files, and the Semgrex patterns that they are made of."""

from sgp_asp.diagnostics import Diagnostic, InputError, Source
from sgp_asp.dialects import Choices
from sgp_asp.dialects.semgrex.forbid import lower_forbid
from sgp_asp.dialects.semgrex.layout import ForbidText, Layout, RuleText
from sgp_asp.dialects.semgrex.patterns.terms import BrokenTable, Tables, Terms
from sgp_asp.dialects.semgrex.rule import lower_rule
from sgp_asp.dialects.semgrex.tables import read_tables
from sgp_asp.graphs.tree import TreeModel
from sgp_asp.ir.rules import Forbid, Rule, RuleSet, Stages, Together


def lower(source: Source, choices: Choices) -> RuleSet:
    """Raises one `InputError` for all the mistakes in the file and in those that it includes."""
    layout = Layout(source)
    problems: list[Diagnostic] = layout.problems
    warnings: list[Diagnostic] = []
    stages = _lower_stages(layout, read_tables(layout.tables.values(), problems), problems, warnings)
    if problems:
        raise InputError(
            *sorted(dict.fromkeys(problems), key=lambda problem: problem.place[:3] if problem.place else ())
        )
    rules = tuple(rule for stage in stages for rule in stage.rules)
    strategy = Stages(tuple(stages)) if len(stages) > 1 else stages[0] if stages else Together(())
    return RuleSet(source.name, rules, strategy, TreeModel(), tuple(warnings))


def _lower_stages(
    layout: Layout, tables: Tables, problems: list[Diagnostic], warnings: list[Diagnostic]
) -> list[Together]:
    terms = Terms(quoting=True, tables=tables)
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
