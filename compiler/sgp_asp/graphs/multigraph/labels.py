"""Edge labels as sets of named parts, such as `comp:obl@agent` for 1=comp, 2=obl, deep=agent.

A graph holds each label as one canonical text: the short spelling if that reads back as the same parts, else
`key=value,...`. So two labels have the same parts exactly when their texts are equal.
"""

import re
from collections.abc import Mapping
from functools import lru_cache

from sgp_asp.graphs.multigraph.features import NUMERIC, PT, UNIVERSAL, Listed, as_number
from sgp_asp.records import dataclass

EMPTY = "_"
CORE = "1"
ENHANCED = "enhanced"

_PAIR = r"([^,=\\]+)=((?:[^,=\\]|\\.)*)"
_LONG_FORM = re.compile(rf"{_PAIR}(?:,{_PAIR})*")
_remembered = lru_cache(maxsize=16_384)


@dataclass(frozen=True, eq=False)
class Scheme:
    """A way to spell labels, and to share features out between FEATS and MISC."""

    name: str
    suffixes: tuple[tuple[str, str], ...] = ()
    """The parts that may follow the core, in order, each with the character that opens it."""
    prefixes: tuple[tuple[str, str, str], ...] = ()
    """A prefix, and the part and value that it stands for."""
    feats: Listed = None
    """The features that belong in FEATS. Others belong in MISC."""

    @property
    def has_enhanced(self) -> bool:
        """Whether DEPS holds edges."""
        return self.prefixes == _ENHANCED_PREFIX

    def __reduce__(self) -> tuple[object, tuple[str]]:
        return _named, (self.name,)


_ENHANCED_PREFIX = (("E:", ENHANCED, "yes"),)
SCHEMES = {
    scheme.name: scheme
    for scheme in (
        Scheme("ud", (("2", ":"), ("type", "/")), _ENHANCED_PREFIX, UNIVERSAL),
        Scheme("sud", (("2", ":"), ("subsem", "$"), ("deep", "@"), ("type", "/")), _ENHANCED_PREFIX, UNIVERSAL),
        Scheme("sequoia", (("2", ":"),), (("S:", "kind", "surf"), ("D:", "kind", "deep"))),
        Scheme("iwpt", (("2", ":"), ("3", ":"), ("4", ":"), ("deep", "@")), _ENHANCED_PREFIX, UNIVERSAL),
        Scheme("pt", (("2", ":"),), feats=PT),
        Scheme("basic"),
        Scheme("orfeo"),
    )
}


def _named(name: str) -> Scheme:
    return SCHEMES[name]


@_remembered
def parts_of(scheme: Scheme, label: str) -> Mapping[str, str]:
    """The parts of a label in either spelling."""
    if label == EMPTY:
        return {}
    parts = {}
    for prefix, key, value in scheme.prefixes:
        if label.startswith(prefix):
            parts[key], label = value, label.removeprefix(prefix)
            break
    if "=" in label and _LONG_FORM.fullmatch(label):
        for key, escaped in re.findall(_PAIR, label):
            value = re.sub(r"\\(.)", r"\1", escaped)
            parts[key] = (as_number(value) or value) if key in NUMERIC else value
        return parts
    current = CORE
    for key, mark in scheme.suffixes:
        if mark in label:
            parts[current], _, label = label.partition(mark)
            current = key
    return parts | {current: label}


def _short(scheme: Scheme, parts: Mapping[str, str]) -> str | None:
    rest = dict(parts)
    if (text := rest.pop(CORE, None)) is None:
        return None
    for prefix, key, value in scheme.prefixes:
        if rest.get(key) == value:
            text = prefix + text
            del rest[key]
    text += "".join(mark + rest.pop(key) for key, mark in scheme.suffixes if key in rest)
    return None if rest else text


def _long(parts: Mapping[str, str]) -> str:
    return ",".join(f"{key}={parts[key]}" for key in sorted(parts, reverse=True)) or EMPTY


def label_of(scheme: Scheme, parts: Mapping[str, str]) -> str:
    """The canonical text of these parts."""
    short = _short(scheme, parts)
    if short is not None and parts_of(scheme, short) == parts:
        return short
    return _long({key: re.sub(r"[,=\\]", r"\\\g<0>", value) for key, value in parts.items()})


@_remembered
def canonical(scheme: Scheme, spelling: str) -> str:
    return label_of(scheme, parts_of(scheme, spelling))


@_remembered
def with_part(scheme: Scheme, label: str, key: str, value: str | None) -> str:
    """The label with one part set, or removed if the value is None."""
    parts = {other: text for other, text in parts_of(scheme, label).items() if other != key}
    return label_of(scheme, parts if value is None else parts | {key: value})


@_remembered
def short_spelling(scheme: Scheme, label: str) -> str | None:
    """None if the label has a part that the scheme has no place for."""
    return _short(scheme, parts_of(scheme, label))


@_remembered
def as_written(scheme: Scheme, label: str) -> tuple[bool, str]:
    """Whether an edge goes in DEPS, and how its label is spelled in its column."""
    enhanced = scheme.has_enhanced and ENHANCED in parts_of(scheme, label)
    if enhanced:
        label = with_part(scheme, label, ENHANCED, None)
    return enhanced, short_spelling(scheme, label) or _long(parts_of(scheme, label))
