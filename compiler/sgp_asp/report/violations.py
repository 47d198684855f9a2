"""What `lint` found, as text, JSON and a web page."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from sgp_asp.diagnostics import printable
from sgp_asp.engine.violations import ForbiddenMatch
from sgp_asp.ir.rules import Forbid
from sgp_asp.report.columns import counted

_KEYS = "name", "message", "file", "line", "sentence", "sent_id", "nodes", "forms"
_MOST_DRAWN = 300
"""For each `forbid`, so that a rare one is not crowded out of the page by a common one."""


def lines(violations: Iterable[ForbiddenMatch]) -> Iterator[str]:
    return (f"{violation}\n" for violation in violations)


def summary(violations: Sequence[ForbiddenMatch], sentences: int, known: int) -> str:
    total = f"{counted(sentences, 'sentence')}, {counted(len(violations), 'violation')}"
    counts = Counter(violation.name for violation in violations).most_common()
    each = [printable(f"{count:>7,}  {name}") for name, count in counts] if len(counts) > 1 else []
    return "\n".join([total + (f" ({known:,} more in the baseline)" if known else ""), *each])


def as_json(violations: Iterable[ForbiddenMatch], sentences: int, known: int) -> dict[str, Any]:
    return {"violations": list(map(_entry, violations)), "sentences": sentences, "known": known}


def _entry(violation: ForbiddenMatch) -> dict[str, Any]:
    return {key: getattr(violation, key) for key in _KEYS}


def page(
    title: str, forbidden: Iterable[Forbid], violations: Sequence[ForbiddenMatch], sentences: int, known: int
) -> str:
    from sgp_asp.report.pages import render

    counts: Counter[str] = Counter()
    drawn = []
    for violation in violations:
        counts[violation.name] += 1
        if counts[violation.name] <= _MOST_DRAWN:
            drawn.append(_entry(violation) | {"conllu": violation.conllu})
    by_name = {forbid.name: forbid for forbid in forbidden}
    checks = [
        {"name": name, "message": forbid.message, "source": forbid.pattern.span.text, "count": counts[name]}
        for name, forbid in by_name.items()
    ]
    figures = {"sentences": sentences, "known": known, "total": len(violations), "most_drawn": _MOST_DRAWN}
    return render("lint", {"rule_set": title, "checks": checks, "violations": drawn, **figures})
