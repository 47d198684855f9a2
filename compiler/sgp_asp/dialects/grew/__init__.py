"""Grew's rule systems (`.grs`) and requests."""

from collections.abc import Sequence

from sgp_asp.diagnostics import Diagnostic, InputError, Place, Source, error, nearest
from sgp_asp.dialects.dialect import Choices
from sgp_asp.dialects.grew import keys
from sgp_asp.dialects.grew.commands import Commands
from sgp_asp.dialects.grew.declarations import Declaration, Files
from sgp_asp.dialects.grew.requests import Request
from sgp_asp.dialects.grew.strategies import Strategies
from sgp_asp.dialects.grew.syntax import Syntax, parse
from sgp_asp.dialects.grew.terms import Setting
from sgp_asp.graphs.multigraph.graph import POSITION, MultigraphModel
from sgp_asp.graphs.multigraph.labels import SCHEMES
from sgp_asp.ir.query import Query
from sgp_asp.ir.rules import Rule, RuleSet
from sgp_asp.ir.strategies import Rewriting, Unchosen


def lower(source: Source, choices: Choices) -> RuleSet:
    """Compile a `.grs` file. Every wrong rule is reported, not just the first."""
    setting, files = _setting(choices), Files()
    top = files.declarations(source)
    declared = [each for each in top.descendants() if each.kind == "rule"]
    if any(_leaves_a_node_unordered(each.syntax) for each in declared):
        setting.scale = POSITION
    rules: dict[Declaration, Rule] = {}
    problems: list[Diagnostic] = []
    for number, each in enumerate(declared, 1):
        try:
            rules[each] = _rule(number, each, files, setting)
        except InputError as problem:
            problems += problem.diagnostics
    if problems:
        raise InputError(*dict.fromkeys(problems))
    strategy = _strategy(choices.strategy, top, Strategies(rules, setting))
    model = MultigraphModel(setting.scheme, setting.assumed)
    return RuleSet(source.name, tuple(rules.values()), strategy, model, tuple(setting.warnings.values()))


def request(source: Source, choices: Choices, count_by: Sequence[str] = ()) -> Query:
    """Compile a request such as `pattern { V -[obj]-> N }`, and the keys that its matches are counted by."""
    setting = _setting(choices)
    search = Request(parse(source, "request"), setting, {})
    pattern, counted_by = search.counted(), tuple(keys.lower(text, search) for text in count_by)
    model, warnings = MultigraphModel(setting.scheme), tuple(setting.warnings.values())
    return Query(pattern, model, tuple(search.scope.nodes), warnings=warnings, keys=counted_by)


def _setting(choices: Choices) -> Setting:
    name = choices.config or "ud"
    if name not in SCHEMES:
        raise error("G022", f"there is no configuration `{name}`", Place("--config"), f"use {', '.join(SCHEMES)}")
    return Setting(SCHEMES[name], assumed=choices.config is None)


def _leaves_a_node_unordered(rule: Syntax) -> bool:
    """Whether it has an `unorder N` or a bare `add_node N`, and no `insert N` after that."""
    unordered = set()
    for command in rule.all("commands")[0].all("add_node", "unorder", "insert"):
        if len(command.parts) == 1:
            unordered.add(command.parts[0].text)
        else:
            unordered.discard(command.parts[0].text)
    return bool(unordered)


def _rule(number: int, declaration: Declaration, files: Files, setting: Setting) -> Rule:
    syntax = declaration.syntax
    search = Request(syntax, setting, files.lexicons(syntax))
    actions = tuple(map(Commands(search).lower, syntax.all("commands")[0].parts))
    return Rule(number, search.pattern(), actions, declaration.name, span=syntax.span)


def _strategy(description: str | None, top: Declaration, strategies: Strategies) -> Rewriting:
    """What to run: `main`, or the user's choice of a name or of a description such as `Onf(package)`."""
    chosen = parse(Source("--strategy", description or "main"), "description").parts[0]
    if chosen.kind != "NAME" or chosen.text == "Empty" or top.find(chosen.text):
        return strategies.lower(chosen, top)
    named = [each.name for each in top.descendants() if each.kind == "strat"]
    example = nearest(chosen.text, named) or next(iter(named), f"'Onf({next(iter(top.members), 'NAME')})'")
    hint = f"declare `strat {chosen.text} {{ ... }}`, or choose what to run, as in --strategy {example}"
    problem = Diagnostic("G003", f"there is no strategy `{chosen.text}`", Place(top.syntax.span.source.name), hint)
    if description:
        raise InputError(problem)
    groups = [each for each in top.descendants() if each.kind == "package" or (each.kind, each.parent) == ("rule", top)]
    return Unchosen(tuple(strategies.package(each, each.syntax.span) for each in groups), problem)
