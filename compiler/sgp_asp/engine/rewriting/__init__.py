"""Graph rewriting: rules are applied one match at a time, under a strategy, to general graphs."""

from collections.abc import Sequence
from typing import cast

from sgp_asp.diagnostics import InputError
from sgp_asp.engine.rewriting import results
from sgp_asp.engine.rewriting.states import Budget, State
from sgp_asp.engine.rewriting.strategies import Interpreter
from sgp_asp.engine.sentence_run import Options, Runner, Work
from sgp_asp.graphs.multigraph.graph import Multigraph, MultigraphModel
from sgp_asp.ir.rules import RuleSet, Strategy
from sgp_asp.ir.strategies import Rewriting, Unchosen


def runner(strategy: Strategy, rule_set: RuleSet, options: Options) -> Runner:
    model = rule_set.model
    assert isinstance(strategy, Rewriting) and isinstance(model, MultigraphModel)
    if isinstance(strategy, Unchosen):
        raise InputError(strategy.problem)
    interpreter = Interpreter(rule_set.wording)

    def run(works: Sequence[Work]) -> None:
        starts = [cast(Multigraph, work.graph) for work in works]
        states = [State(work, Budget(), start.copy()) for work, start in zip(works, starts, strict=True)]
        for work, start, made in zip(works, starts, interpreter.run(strategy, states), strict=True):
            if model.assumed:
                results.check_scheme(work, start)
            results.finish(work, start, made, strategy.span)

    return run
