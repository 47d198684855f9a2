"""`dataclass`, `field`, `fields` and `replace` for the modules that every run imports.

The standard decorator compiles six methods for each class, which for ours is a third of a small job's time, and its
module takes another tenth to import. This one compiles only `__init__`, when the class is first used. What it makes is
a dataclass to the standard functions, `match`, pickle and mypy. It knows `frozen`, `eq`, `slots` and `kw_only`; a class
that needs more uses the standard decorator, with the standard `field`.
"""

from collections.abc import Callable
from functools import partial
from operator import attrgetter
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, ClassVar, get_origin

__all__ = ["dataclass", "field", "fields", "replace"]

_FROM_FACTORY = object()


class _Field(SimpleNamespace):
    """`vars` of it has the `name`, the `type`, and the arguments that were given to `field`."""

    init = repr = compare = True


def _fields(record: Any) -> Any:
    cls = record if isinstance(record, type) else type(record)
    if (own := vars(cls).get("__record_fields__")) is not None:
        return own
    import dataclasses

    return dataclasses.fields(record)


def _replace(record: Any, /, **changes: object) -> Any:
    kept = {each.name: getattr(record, each.name) for each in _fields(record) if each.init}
    return type(record)(**kept | changes)


class _StandardOnFirstUse:
    """An attribute by which the standard module knows a dataclass. That module reads it off a bare stand-in."""

    def __init__(self, frozen: bool, eq: bool) -> None:
        self._frozen, self._eq = frozen, eq

    def __set_name__(self, owner: type, name: str) -> None:
        self._owner: Any = owner
        self._name = name

    def __get__(self, instance: object, owner: type) -> Any:
        import dataclasses

        cls = self._owner
        # Given no docstring, the standard decorator would work one out.
        body: dict[str, Any] = {"__annotations__": {}, "__doc__": "fields"}
        for each in _fields(cls):
            options = dict(vars(each))
            body["__annotations__"][options.pop("name")] = options.pop("type")
            body[each.name] = dataclasses.field(**options)
        read: Any = dataclasses.dataclass(init=False, repr=False, eq=False)(type(cls.__name__, (), body))
        read.__dataclass_params__.frozen, read.__dataclass_params__.eq = self._frozen, self._eq
        cls.__dataclass_fields__, cls.__dataclass_params__ = read.__dataclass_fields__, read.__dataclass_params__
        return getattr(cls, self._name)


class _InitOnFirstUse:
    def __init__(self, frozen: bool) -> None:
        self._frozen = frozen

    def __set_name__(self, owner: type, name: str) -> None:
        self._owner: Any = owner

    def __get__(self, instance: object, owner: type) -> Any:
        init = self._owner.__init__ = _compiled_init(self._owner, self._frozen)
        return init.__get__(instance, owner)


def _compiled_init(cls: Any, frozen: bool) -> Callable[..., None]:
    scope: dict[str, Any] = {"__name__": cls.__module__, "_set": object.__setattr__, "_FROM_FACTORY": _FROM_FACTORY}
    positional: list[str] = []
    keywords: list[str] = []
    body = []
    for each in _fields(cls):
        name, made, has_default = each.name, hasattr(each, "default_factory"), hasattr(each, "default")
        scope[f"_for_{name}"] = getattr(each, "default_factory" if made else "default", None)
        if each.init:
            default = "=_FROM_FACTORY" if made else f"=_for_{name}" if has_default else ""
            (keywords if each.kw_only else positional).append(name + default)
            value = f"_for_{name}() if {name} is _FROM_FACTORY else {name}" if made else name
        elif made or has_default:
            value = f"_for_{name}" + "()" * made
        else:
            continue
        body.append(f"_set(self, {name!r}, {value})" if frozen else f"self.{name} = {value}")
    body.append("self.__post_init__()" if hasattr(cls, "__post_init__") else "pass")
    parameters = ", ".join(["self", *positional, *(["*", *keywords] if keywords else [])])
    exec(f"def __init__({parameters}): {'; '.join(body)}", scope)
    init: Callable[..., None] = scope["__init__"]
    init.__qualname__ = f"{cls.__qualname__}.__init__"
    init.__annotations__ = {each.name: each.type for each in _fields(cls) if each.init} | {"return": None}
    return init


def _repr(self: Any) -> str:
    shown = (f"{each.name}={getattr(self, each.name)!r}" for each in _fields(self) if each.repr)
    return f"{type(self).__qualname__}({', '.join(shown)})"


def _refuse_change(self: object, name: str, *value: object) -> None:
    from dataclasses import FrozenInstanceError

    raise FrozenInstanceError(f"cannot change the field {name!r}")


def _comparing(names: list[str], frozen: bool) -> dict[str, object]:
    values: Callable[[object], object] = attrgetter(*names) if names else lambda _: ()

    def equals(self: object, other: object) -> Any:
        return values(self) == values(other) if other.__class__ is self.__class__ else NotImplemented

    return {"__eq__": equals, "__hash__": (lambda self: hash(values(self))) if frozen else None}


def _pickling() -> dict[str, object]:
    """Pickle would fill the slots of a frozen class with `setattr`. A subclass inherits these, and has more fields."""

    def restore(self: Any, state: list[object]) -> None:
        for each, value in zip(_fields(self), state, strict=True):
            object.__setattr__(self, each.name, value)

    return {"__getstate__": lambda self: [getattr(self, each.name) for each in _fields(self)], "__setstate__": restore}


def _declared(name: str, annotation: object, body: dict[str, Any], kw_only: bool) -> _Field:
    """The field, which is taken out of the body of its class."""
    given = body.pop(name, _Field())
    if not isinstance(given, _Field) and hasattr(given, "default_factory"):
        raise TypeError(f"`{name}` needs the `field` of sgp_asp.records")
    options = vars(given) if isinstance(given, _Field) else {"default": given}
    return _Field(name=name, type=annotation, **{"kw_only": kw_only} | options)


def _record(cls: Any, frozen: bool = False, eq: bool = True, slots: bool = False, kw_only: bool = False) -> Any:
    body = dict(vars(cls))
    annotations = cls.__annotations__.items()
    own = [_declared(name, kind, body, kw_only) for name, kind in annotations if get_origin(kind) is not ClassVar]
    groups = [vars(base).get("__record_fields__", ()) for base in cls.__mro__[:0:-1]]
    every = {each.name: each for group in (*groups, own) for each in group}
    names = list(every)

    added: dict[str, object] = {
        "__record_fields__": tuple(every.values()),
        "__dataclass_fields__": _StandardOnFirstUse(frozen, eq),
        "__dataclass_params__": _StandardOnFirstUse(frozen, eq),
        "__match_args__": tuple(name for name in names if every[name].init and not every[name].kw_only),
        "__init__": _InitOnFirstUse(frozen),
        "__repr__": _repr,
        "__replace__": _replace,
    }
    added |= _comparing([name for name in names if every[name].compare], frozen) if eq else {}
    added |= {"__setattr__": _refuse_change, "__delattr__": _refuse_change} if frozen else {}
    added |= _pickling() if frozen and slots else {}
    added = {name: value for name, value in added.items() if body.get(name) is None}
    defaults = {each.name: each.default for each in own if hasattr(each, "default") and not slots}
    if slots:
        inherited = {name for base in cls.__mro__[1:] for name in vars(base).get("__slots__", ())}
        added["__slots__"] = tuple(name for name in names if name not in inherited)
    body = {name: value for name, value in body.items() if name not in ("__dict__", "__weakref__")}
    # Slots can only be given to a new class. As with the standard `slots=True`, `super()` then needs its arguments.
    return type(cls)(cls.__name__, cls.__bases__, body | defaults | added | {"__qualname__": cls.__qualname__})


if TYPE_CHECKING:
    from dataclasses import dataclass, field, fields, replace
else:
    field, fields, replace = _Field, _fields, _replace

    def dataclass(cls=None, /, **options):
        return partial(_record, **options) if cls is None else _record(cls, **options)
