"""Comment lines as the `key = value` annotations of a sentence."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache

_USUAL = re.compile(r"# sent_id = \S+\n# text = \S.*(?<!\s)")


def pair(comment: str) -> tuple[str, str]:
    """A comment without `=` is a key with an empty value."""
    key, _, value = comment[1:].partition("=")
    return key.strip(), value.strip()


def line(key: str, value: str) -> str:
    value = value.strip()
    return f"# {key} = {value}" if value else f"# {key}"


@lru_cache(maxsize=256)
def _rank(key: str) -> tuple[int, str]:
    if key.startswith(("global.", "meta::")):
        return 1, key
    return {"newdoc id": 0, "sent_id": 2, "text": 4}.get(key, 3), key


def normalised(comments: list[str], written: Mapping[str, str]) -> list[str]:
    """All annotations in one spelling and a fixed order. A written one replaces those of its key."""
    if not written and _USUAL.fullmatch("\n".join(comments)):
        return comments
    pairs = dict.fromkeys([*[found for found in map(pair, comments) if found[0] not in written], *written.items()])
    return [line(key, value) for key, value in sorted(pairs, key=lambda found: _rank(found[0]))]


def updated(comments: Iterable[str], written: Mapping[str, str]) -> list[str]:
    """The comments as they were, but for the written annotations. New ones come last."""
    lines, new = [], dict(written)
    for comment in comments:
        key, value = pair(comment)
        new.pop(key, None)
        lines.append(comment if written.get(key, value) == value else line(key, written[key]))
    return lines + [line(*found) for found in new.items()]
