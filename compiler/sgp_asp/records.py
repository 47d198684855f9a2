"""`dataclass` for the modules that every run imports.

The standard decorator compiles six methods for each class, which for ours is a third of a small job's time. This one
compiles only `__init__`, when the class is first used. What it makes is a dataclass to `fields`, `replace`, `match`,
pickle and mypy. It knows `frozen`, `eq`, `slots` and `kw_only`; a class that needs more uses the standard one.
"""

import dataclasses
import inspect
from collections.abc import Callable
from dataclasses import MISSING, Field, FrozenInstanceError, fields
from functools import partial
from operator import attrgetter
from typing import TYPE_CHECKING, Any

__all__ = ["dataclass"]

_FROM_FACTORY = object()


class _InitOnFirstUse:
    def __set_name__(self, owner: type, name: str) -> None:
        self._owner: Any = owner

    def __get__(self, instance: object, owner: type) -> Any:
        init = self._owner.__init__ = _compiled_init(self._owner)
        return init.__get__(instance, owner)


def _compiled_init(cls: Any) -> Callable[..., None]:
    scope: dict[str, Any] = {"__name__": cls.__module__, "_set": object.__setattr__, "_FROM_FACTORY": _FROM_FACTORY}
    positional: list[str] = []
    keywords: list[str] = []
    body = []
    for each in fields(cls):
        name, made = each.name, each.default_factory is not MISSING
        scope[f"_for_{name}"] = each.default_factory if made else each.default
        if each.init:
            default = "=_FROM_FACTORY" if made else "" if each.default is MISSING else f"=_for_{name}"
            (keywords if each.kw_only else positional).append(name + default)
            value = f"_for_{name}() if {name} is _FROM_FACTORY else {name}" if made else name
        elif made or each.default is not MISSING:
            value = f"_for_{name}" + "()" * made
        else:
            continue
        body.append(f"_set(self, {name!r}, {value})" if cls.__dataclass_params__.frozen else f"self.{name} = {value}")
    body.append("self.__post_init__()" if hasattr(cls, "__post_init__") else "pass")
    parameters = ", ".join(["self", *positional, *(["*", *keywords] if keywords else [])])
    exec(f"def __init__({parameters}): {'; '.join(body)}", scope)
    init: Callable[..., None] = scope["__init__"]
    init.__qualname__ = f"{cls.__qualname__}.__init__"
    init.__annotations__ = {each.name: each.type for each in fields(cls) if each.init} | {"return": None}
    return init


def _repr(self: Any) -> str:
    shown = (f"{each.name}={getattr(self, each.name)!r}" for each in fields(self) if each.repr)
    return f"{type(self).__qualname__}({', '.join(shown)})"


def _refuse_change(self: object, name: str, *value: object) -> None:
    raise FrozenInstanceError(f"cannot change the field {name!r}")


def _comparing(names: list[str], frozen: bool) -> dict[str, object]:
    values: Callable[[object], object] = attrgetter(*names) if names else lambda _: ()

    def equals(self: object, other: object) -> Any:
        return values(self) == values(other) if other.__class__ is self.__class__ else NotImplemented

    return {"__eq__": equals, "__hash__": (lambda self: hash(values(self))) if frozen else None}


def _pickling() -> dict[str, object]:
    """Pickle would fill the slots of a frozen class with `setattr`. A subclass inherits these, and has more fields."""

    def restore(self: Any, state: list[object]) -> None:
        for each, value in zip(fields(self), state, strict=True):
            object.__setattr__(self, each.name, value)

    return {"__getstate__": lambda self: [getattr(self, each.name) for each in fields(self)], "__setstate__": restore}


def _record(cls: Any, frozen: bool = False, eq: bool = True, slots: bool = False, kw_only: bool = False) -> Any:
    annotations, body = inspect.get_annotations(cls), dict(vars(cls))
    # The standard decorator reads the fields off a bare stand-in. Given no docstring, it would work one out.
    declared = {name: body.pop(name) for name in annotations if name in body}
    bare = type(cls.__name__, (), {**declared, "__annotations__": annotations, "__doc__": "fields"})
    read: Any = dataclasses.dataclass(init=False, repr=False, eq=False, kw_only=kw_only)(bare)
    read.__dataclass_params__.frozen, read.__dataclass_params__.eq = frozen, eq
    every: dict[str, Field[Any]] = {}
    for base in (*cls.__mro__[:0:-1], read):
        every |= getattr(base, "__dataclass_fields__", {})
    read.__dataclass_fields__ = every
    names = [each.name for each in fields(read)]

    added: dict[str, object] = {
        "__dataclass_fields__": every,
        "__dataclass_params__": read.__dataclass_params__,
        "__match_args__": tuple(name for name in names if every[name].init and not every[name].kw_only),
        "__init__": _InitOnFirstUse(),
        "__repr__": _repr,
        "__replace__": dataclasses.replace,
    }
    added |= _comparing([name for name in names if every[name].compare], frozen) if eq else {}
    added |= {"__setattr__": _refuse_change, "__delattr__": _refuse_change} if frozen else {}
    added |= _pickling() if frozen and slots else {}
    added = {name: value for name, value in added.items() if body.get(name) is None}
    defaults = {name: vars(read)[name] for name in declared if name in vars(read) and not (slots and name in names)}
    if slots:
        inherited = {name for base in cls.__mro__[1:] for name in vars(base).get("__slots__", ())}
        added["__slots__"] = tuple(name for name in names if name not in inherited)
    body = {name: value for name, value in body.items() if name not in ("__dict__", "__weakref__")}
    # Slots can only be given to a new class. As with the standard `slots=True`, `super()` then needs its arguments.
    return type(cls)(cls.__name__, cls.__bases__, body | defaults | added | {"__qualname__": cls.__qualname__})


if TYPE_CHECKING:
    from dataclasses import dataclass
else:

    def dataclass(cls=None, /, **options):
        return partial(_record, **options) if cls is None else _record(cls, **options)
