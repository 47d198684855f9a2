"""DepEdit's `.ini` files: one rule a line, in three columns, applied in file order."""

from collections.abc import Mapping

from sgp_asp import limits
from sgp_asp.diagnostics import Diagnostic, InputError, Place, Source, Span, error
from sgp_asp.dialects.depedit import patterns, syntax
from sgp_asp.dialects.depedit.actions import ActionReader
from sgp_asp.dialects.depedit.problems import Problems
from sgp_asp.dialects.dialect import Choices
from sgp_asp.graphs.tokens.model import TokenModel
from sgp_asp.ir.actions import Action
from sgp_asp.ir.patterns import Pattern
from sgp_asp.ir.rules import InTurn, Rule, RuleSet


def lower(source: Source, choices: Choices) -> RuleSet:
    if choices.strategy is not None:
        hint = "leave out --strategy: the rules run in the order of the file"
        raise error("D000", "a DepEdit file has no strategies", Place(source.name), hint)
    rules = RuleList()
    rules.read(source)
    return rules.rule_set(source.name)


class RuleList:
    """Rules and variables, gathered from one source or several."""

    def __init__(self) -> None:
        self.rules: list[Rule] = []
        self.variables: dict[str, str] = {}
        self.warnings: list[Diagnostic] = []

    def read(self, source: Source, strict: bool = True) -> None:
        """Add the rules of a source; if any is wrong, add none and raise `InputError` with every problem."""
        problems, variables, rules = Problems(), dict(self.variables), list(self.rules)
        for statement in syntax.statements(source):
            if definition := syntax.definition(statement):
                variables[definition[0]] = definition[1]
                continue
            with problems:
                if lowered := _rule(statement, variables, strict, problems):
                    rules.append(Rule(len(rules) + 1, *lowered, span=statement))
        if problems.errors:
            raise InputError(*problems.errors)
        self.rules, self.variables = rules, variables
        self.warnings += problems.warnings

    def rule_set(self, name: str) -> RuleSet:
        rules = tuple(self.rules)
        return RuleSet(name, rules, InTurn(rules), TokenModel(), tuple(self.warnings))


def _rule(
    statement: Span, variables: Mapping[str, str], strict: bool, problems: Problems
) -> tuple[Pattern, tuple[Action, ...]] | None:
    first, second, third = syntax.columns(statement)
    known_errors = len(problems.errors)
    nodes = pattern = None
    with problems:
        nodes = patterns.read_nodes(syntax.Column("nodes", first, variables), problems)
    # Without all of column 1, the groups that the actions name cannot be counted.
    has_groups = len(problems.errors) == known_errors
    with problems:
        relations = patterns.read_relations(syntax.Column("relations", second))
        if nodes:
            if len(relations) + sum(len(node.tests) or 1 for node in nodes.values()) > limits.current().pattern_size:
                raise limits.exceeded("pattern_size", "this rule has too many conditions", statement)
            pattern = patterns.pattern(nodes, relations, Span(first.source, first.start, second.end), problems)
    column = syntax.Column("actions", third)
    actions: list[Action] = []
    if nodes and has_groups:
        reader = ActionReader(column, nodes, strict)
        for part in column.parts:
            with problems:
                actions += reader.read(part)
        problems.warnings += reader.warnings
    return (pattern, tuple(actions)) if pattern else None
