"""The three modes of running rules: which strategy, graph and actions go together, and the runner for each.

| Mode      | Strategy                  | Graph        | Actions       | Rules of               |
|-----------|---------------------------|--------------|---------------|------------------------|
| together  | `Together`, or `Stages`   | `Tree`       | `TreeAction`  | `.rules`, Semgrex-Plus |
| in_turn   | `InTurn`                  | `TokenGraph` | `TokenAction` | DepEdit                |
| rewriting | any kind of `Rewriting`   | `Multigraph` | `GraphAction` | Grew                   |

The steps of `Stages` share one mode. The code of a mode is imported only when a rule set has it.
"""

from collections.abc import Sequence
from types import UnionType
from typing import Literal, assert_never

from sgp_asp.diagnostics import Diagnostic, InputError, Span
from sgp_asp.engine.sentence_run import Options, Runner, Work
from sgp_asp.graphs.graph import GraphModel
from sgp_asp.ir.rules import InTurn, RuleSet, Stages, Strategy, Together

Mode = Literal["together", "in_turn", "rewriting"]

_RULES = {"together": "simultaneous rules", "in_turn": "rules that run in turn", "rewriting": "graph-rewriting rules"}


def mode_of(rule_set: RuleSet) -> Mode:
    """Raises `InputError` if the strategy, the graph model and the actions are not all of one mode."""
    mode, *others = dict.fromkeys(_modes(rule_set.strategy))
    if others:
        raise _misfit(rule_set, f"{_RULES[mode]} cannot be mixed with {_RULES[others[0]]}", rule_set.strategy.span)
    model, actions = _parts(mode)
    if not isinstance(rule_set.model, model):
        problem = f"{_RULES[mode]} need a {model.__name__}, not a {type(rule_set.model).__name__}"
        raise _misfit(rule_set, problem, rule_set.strategy.span)
    for rule in rule_set.rules:
        for action in rule.actions:
            if not isinstance(action, actions):
                problem = f"{rule.title} has the action {type(action).__name__}, which {_RULES[mode]} cannot have"
                raise _misfit(rule_set, problem, rule.span)
    return mode


def _modes(strategy: Strategy) -> list[Mode]:
    if isinstance(strategy, Stages):
        return [mode for step in strategy.steps for mode in _modes(step)] or ["together"]
    if isinstance(strategy, Together):
        return ["together"]
    if isinstance(strategy, InTurn):
        return ["in_turn"]
    from sgp_asp.ir.strategies import Rewriting

    if isinstance(strategy, Rewriting):
        return ["rewriting"]
    raise TypeError(f"no mode runs the strategy {type(strategy).__name__}")


def _parts(mode: Mode) -> tuple[type[GraphModel], UnionType]:
    match mode:
        case "together":
            from sgp_asp.graphs.tree import TreeModel
            from sgp_asp.ir.actions.trees import TreeAction

            return TreeModel, TreeAction
        case "in_turn":
            from sgp_asp.graphs.tokens.model import TokenModel
            from sgp_asp.ir.actions.tokens import TokenAction

            return TokenModel, TokenAction
        case "rewriting":
            from sgp_asp.graphs.multigraph.graph import MultigraphModel
            from sgp_asp.ir.actions.graphs import GraphAction

            return MultigraphModel, GraphAction
        case _:
            assert_never(mode)


def _misfit(rule_set: RuleSet, problem: str, span: Span) -> InputError:
    hint = "keep the rules of each language in a rule set of their own, and run these one after another"
    return InputError(Diagnostic("U006", f"{rule_set.name}: {problem}", span.place() if span.text else None, hint))


def runner(rule_set: RuleSet, options: Options) -> Runner:
    mode_of(rule_set)
    return _runner(rule_set.strategy, rule_set, options)


def _runner(strategy: Strategy, rule_set: RuleSet, options: Options) -> Runner:
    if isinstance(strategy, Stages):
        return _in_order([_runner(step, rule_set, options) for step in strategy.steps])
    if isinstance(strategy, Together):
        from sgp_asp.engine.together import Stage

        if any(rule.unordered for rule in strategy.rules):
            from sgp_asp.engine.together.hidden_matches import HiddenMatches

            return _in_order([HiddenMatches(strategy.rules), Stage(strategy, options)])
        return Stage(strategy, options)
    if isinstance(strategy, InTurn):
        from sgp_asp.engine.in_turn import InTurnRunner

        return InTurnRunner(strategy.rules)
    from sgp_asp.engine import rewriting

    return rewriting.runner(strategy, rule_set, options)


def _in_order(steps: list[Runner]) -> Runner:
    def run(works: Sequence[Work]) -> None:
        for step in steps:
            step(works)

    return run
