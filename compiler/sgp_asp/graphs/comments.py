"""The comments of a sentence as values under keys: `# sent_id = a-1` has the value `a-1` under `sent_id`."""

import re
from functools import lru_cache

from sgp_asp.treebank.sentence import ID

COMMENT = "comment."
"""Starts the name of the attribute that a comment is read as, such as `comment.sent_id`."""

_SPELLED_BY_UD = {"newdoc_id": "newdoc id", "newpar_id": "newpar id"}


@lru_cache(maxsize=256)
def _line_of(key: str) -> re.Pattern[str]:
    """`# key = value`, `# key: value` or a bare `# key`. A `_` also fits the gap in `newdoc id` and `meta::title`."""
    name = "(?:_| +|::|-)".join(map(re.escape, key.split("_")))
    return re.compile(rf"(?P<key>#\s*{name})(?:(?P<sign>\s*=\s*|:(?:\s+|$))(?P<value>.*?))?\s*", re.DOTALL)


def read(lines: list[list[str]], key: str) -> str | None:
    """The value of the first such comment. That of a bare `# newpar` is empty."""
    fits = _line_of(key).fullmatch
    return next((found["value"] or "" for line in lines if len(line) == 1 and (found := fits(line[ID]))), None)


def written(lines: list[list[str]], key: str, value: str | None) -> list[list[str]]:
    """The lines with that value in the first such comment, or in a new one below the others. None removes them all."""
    fits = _line_of(key).fullmatch
    own = {at: found for at, line in enumerate(lines) if len(line) == 1 and (found := fits(line[ID]))}
    if value is None:
        return [line for at, line in enumerate(lines) if at not in own]
    for at, found in own.items():
        if found["value"] == value:
            return lines
        return [*lines[:at], [f"{found['key']}{found['sign'] if found['value'] else ' = '}{value}"], *lines[at + 1 :]]
    at = next(at for at, line in enumerate(lines) if len(line) > 1)
    return [*lines[:at], [f"# {_SPELLED_BY_UD.get(key, key)} = {value}"], *lines[at:]]
