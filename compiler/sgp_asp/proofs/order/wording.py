"""Findings on order, in words."""

from collections.abc import Iterable

from sgp_asp.diagnostics import Span
from sgp_asp.ir.rules import Rule

ITSELF = "overwrites-itself"
IF_SWAPPED = {"feeds": "would-feed", "blocks": "would-block", "changes": "would-change"}
"""What the later rule would do to the earlier one if it came first."""

_CLAIMS = {
    "feeds": "{actor} feeds {target}: it can give it a new match",
    "blocks": "{actor} blocks {target}: it can take a match away from it",
    "changes": "{actor} can change a value that {target} copies",
    "overwrites": "{target} can overwrite what {actor} writes",
    "would-feed": "{actor} would feed {target} if it came first",
    "would-block": "{actor} would block {target} if it came first",
    "would-change": "{actor} would change a value that {target} copies if it came first",
    "attachment": "matches of {actor} can attach one word in different ways",
    "attribute": "matches of {actor} can give one word different values",
    ITSELF: "matches of {actor} can overwrite one another",
    "disables": "{actor} can disable {target}",
    "exclude": "{both} can disable one another",
    "interferes": "{both} can disable or overwrite one another",
    "clashes": "{both} can overwrite one another",
    "exception": "{actor} is an exception to {target}, and is tried first",
    "rematches": "{actor} can still match after it has been applied",
    "loops": "{all} can be applied for ever",
}


def claim(kind: str, actor: Rule, target: Rule) -> str:
    both = f"matches of {actor.title}" if actor is target else f"{actor.title} and {target.title}"
    victim = "another of its own matches" if actor is target else target.title
    return _CLAIMS[kind].format(actor=actor.title, target=victim, both=both, all=both.removeprefix("matches of "))


def question(kind: str, actor: Rule, target: Rule) -> str:
    """What follows `undecided whether`. A gloss after the claim would read as if it were settled."""
    return claim(kind, actor, target).partition(": it can ")[0]


def actions_span(rule: Rule) -> Span:
    """From the rule's first action to its last."""
    spans = [action.span for action in rule.actions if action.span.source is rule.span.source] or [rule.span]
    return spans[0]._replace(end=spans[-1].end)


def words(ids: Iterable[object]) -> str:
    listed = list(map(str, ids))
    return f"word{'s' * (len(listed) > 1)} {', '.join(listed)}"
