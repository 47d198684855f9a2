"""Typed results made from the data that a command prints as JSON, so that the two cannot drift apart."""

from dataclasses import fields, is_dataclass
from functools import cache
from types import UnionType
from typing import Any, TypeVar, cast, get_args, get_origin, get_type_hints

T = TypeVar("T")

_hints = cache(get_type_hints)


def typed(kind: type[T], data: Any) -> T:
    """`data` as a dataclass, whose fields may be others, or lists or dicts of them. A key left out has its default."""
    return cast(T, _value(kind, data))


def _value(kind: Any, data: Any) -> Any:
    origin, arguments = get_origin(kind), get_args(kind)
    if data is None:
        return None
    if origin is UnionType:
        return _value(arguments[0], data)
    if origin is list:
        return [_value(arguments[0], item) for item in data]
    if origin is dict:
        return {key: _value(arguments[1], item) for key, item in data.items()}
    if isinstance(kind, type) and is_dataclass(kind):
        names = (each.name for each in fields(kind) if each.name in data)
        return kind(**{name: _value(_hints(kind)[name], data[name]) for name in names})
    return data
