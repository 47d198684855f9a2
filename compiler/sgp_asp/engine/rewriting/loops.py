"""The errors for rules that never stop."""

from collections.abc import Sequence

from sgp_asp import limits
from sgp_asp.diagnostics import Diagnostic, InputError, Span
from sgp_asp.engine.rewriting.states import State, most_node_steps
from sgp_asp.ir.rules import Rule
from sgp_asp.records import replace

_ROUNDS_BEFORE_WATCHING = 8
_RECENT_STEPS = 20


class LoopDetector:
    """Notices when a deterministic strategy comes back to a graph, since it will then do so for ever."""

    __slots__ = ("_rounds", "_seen")

    def __init__(self) -> None:
        self._rounds = 0
        self._seen: dict[int, int] = {}

    def look(self, state: State, strategy: Span) -> None:
        self._rounds += 1
        if self._rounds < _ROUNDS_BEFORE_WATCHING:
            return
        key = hash(state.graph.fingerprint())
        if key in self._seen:
            raise _circle(state, self._seen[key], strategy)
        self._seen[key] = len(state.trail.rules)


def failure(code: str, state: State, message: str, where: Span, hint: str, others: Sequence[Rule] = ()) -> InputError:
    """An error at run time: a place in the rules, and the sentence."""
    sentence = state.work.sentence
    related = (*(rule.span.place(f"{rule.title} takes part") for rule in others), sentence.place())
    return InputError(Diagnostic(code, f"{sentence.title}: {message}", where.place(), hint, related=related))


def no_change(state: State) -> InputError:
    rule = state.trail.rules[-1].rule
    message = f"{rule.title} still matches but changes nothing, so it would be applied for ever"
    return failure("G102", state, message, rule.span, _last_guard(state))


def _circle(state: State, since: int, strategy: Span) -> InputError:
    rules = _rules_since(state, since)
    if not rules:
        hint = "repeat something that fails when it has nothing to do, such as a rule or a package"
        return failure("G102", state, "this strategy always succeeds, so it would be repeated for ever", strategy, hint)
    message = f"{' and '.join(rule.title for rule in rules)} would bring the same graph back for ever"
    hint = _last_guard(state) if len(rules) == 1 else "put the rules that undo one another in different packages"
    return failure("G102", state, message, rules[0].span, hint, rules[1:])


def too_many_steps(state: State) -> InputError:
    rules = _rules_since(state, -_RECENT_STEPS)
    rule = state.trail.rules[-1].rule
    what = f"{state.work.sentence.title}: {' and '.join(each.title for each in rules)} did not come to an end"
    if state.budget.steps >= 0:
        what += f" after adding nodes {most_node_steps():,} times, which is allowed for 3% of the steps"
    refusal = limits.exceeded("steps", what, rule.span, _last_guard(state)).diagnostics[0]
    return InputError(replace(refusal, related=(state.work.sentence.place(),)))


def _last_guard(state: State) -> str:
    return state.trail.rules[-1].guard()


def _rules_since(state: State, start: int) -> list[Rule]:
    return list({step.rule.number: step.rule for step in state.trail.rules[start:]}.values())
