"""Running the user's regular expressions."""

from functools import lru_cache

import regex

from sgp_asp.diagnostics import Span


@lru_cache(maxsize=8192)
def compiled(pattern: str) -> regex.Pattern[str]:
    """Raises `regex.error`, which a dialect turns into a located message."""
    return regex.compile(pattern)


def find(pattern: str, text: str, whole: bool, where: Span) -> regex.Match[str] | None:
    """Match all of `text`, or search in it."""
    return compiled(pattern).fullmatch(text) if whole else compiled(pattern).search(text)
