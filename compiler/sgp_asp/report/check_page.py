"""The findings of `check` as a web page."""

from collections import Counter
from typing import Any

from sgp_asp.report.pages import render

_MOST_LISTED = 2_000
_MOST_OVERLAPS = 20_000
_LISTS = ("conflicts", "order", "undecided", "lints")


def page(data: dict[str, Any]) -> str:
    """`data` is what `check --format json` prints. Long lists are cut, and the page says so."""
    kept = {key: data.get(key, [])[:_MOST_LISTED] for key in _LISTS}
    totals = {key: len(data.get(key, ())) for key in (*_LISTS, "overlaps")}
    overlaps = data["overlaps"] if totals["overlaps"] <= _MOST_OVERLAPS else []
    kinds = Counter(overlap["kind"] for overlap in data["overlaps"])
    return render("check", {**data, **kept, "overlaps": overlaps, "overlap_kinds": kinds, "totals": totals})
