"""The runner for each kind of strategy. A kind is imported only when a rule set has it."""

from collections.abc import Sequence

from sgp_asp.engine.sentence_run import Options, Runner, Work
from sgp_asp.ir.rules import InTurn, RuleSet, Stages, Strategy, Together


def runner(strategy: Strategy, rule_set: RuleSet, options: Options) -> Runner:
    if isinstance(strategy, Stages):
        return _in_order([runner(step, rule_set, options) for step in strategy.steps])
    if isinstance(strategy, Together):
        from sgp_asp.engine.together import Stage

        return Stage(strategy, options)
    if isinstance(strategy, InTurn):
        from sgp_asp.engine import in_turn

        return in_turn.runner(strategy, rule_set, options)
    from sgp_asp.engine import rewriting

    return rewriting.runner(strategy, rule_set, options)


def _in_order(steps: list[Runner]) -> Runner:
    def run(works: Sequence[Work]) -> None:
        for step in steps:
            step(works)

    return run
