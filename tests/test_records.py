"""Our `dataclass` must behave as the standard one, which is the oracle here."""

import copy
import dataclasses
import inspect
import pickle
from typing import ClassVar

import pytest

from sgp_asp import limits, records

OPTIONS = {
    "plain": {},
    "slots": {"slots": True},
    "frozen": {"frozen": True},
    "frozen with slots": {"frozen": True, "slots": True},
    "by identity": {"frozen": True, "eq": False},
    "by keyword": {"frozen": True, "kw_only": True},
}


def made_with(module, options):
    decorator, field = module.dataclass, module.field

    @decorator(**options)
    class Base:
        note: str = field(default="", compare=False, repr=False, kw_only=True)

    @decorator(**options)
    class Word(Base):
        kind: ClassVar[str] = "word"
        form: str
        head: int = 0
        tags: tuple = field(default_factory=tuple)
        size: int = field(init=False)

        def __post_init__(self):
            object.__setattr__(self, "size", len(self.form))

    return Word


USES = {
    "repr": lambda cls: repr(cls(form="dog", note="x")),
    "defaults": lambda cls: (dataclasses.asdict(cls(form="dog")), cls.kind),
    "by position": lambda cls: dataclasses.astuple(cls("dog", 2, ("N",))),
    "too few": lambda cls: cls(),
    "parameters": lambda cls: [(it.name, it.kind) for it in inspect.signature(cls).parameters.values()],
    "equality": lambda cls: [cls(form="a") == it for it in (cls(form="a", note="x"), cls(form="b"), "a")],
    "hash": lambda cls: len({cls(form="a"), cls(form="a", note="x"), cls(form="b")}),
    "assignment": lambda cls: setattr(cls(form="a"), "head", 1),
    "deletion": lambda cls: delattr(cls(form="a"), "head"),
    "replace": lambda cls: repr(dataclasses.replace(cls(form="a", head=3), form="dog")),
    "our replace": lambda cls: repr(records.replace(cls(form="a", head=3), form="dog")),
    "our replace of no field": lambda cls: records.replace(cls(form="a"), lemma="dog"),
    "fields": lambda cls: [(it.name, it.type, it.init, it.compare, it.kw_only) for it in dataclasses.fields(cls)],
    "our fields": lambda cls: [(it.name, it.type, it.init, it.compare, it.kw_only) for it in records.fields(cls)],
    "copy": lambda cls: repr(copy.deepcopy(cls(form="a", head=3))),
    "layout": lambda cls: (hasattr(cls(form="a"), "__dict__"), cls.__match_args__),
}


def outcome(use, cls):
    try:
        return use(cls)
    except (TypeError, AttributeError) as problem:
        return type(problem)


@pytest.mark.parametrize("options", OPTIONS.values(), ids=list(OPTIONS))
def test_it_behaves_as_the_standard_decorator(options):
    ours, standard = made_with(records, options), made_with(dataclasses, options)
    assert {name: outcome(use, ours) for name, use in USES.items()} == {
        name: outcome(use, standard) for name, use in USES.items()
    }


def test_a_record_can_be_pickled_and_have_a_standard_subclass():
    @dataclasses.dataclass(frozen=True)
    class More(limits.Limits):
        extra: int = 1

    assert pickle.loads(pickle.dumps(limits.Limits(seconds=3))) == limits.Limits(seconds=3)
    assert (More(seconds=3).seconds, More().extra) == (3, 1)
    assert records.replace(More(extra=2), seconds=3) == More(seconds=3, extra=2)


def test_the_standard_field_is_not_taken_for_a_default():
    with pytest.raises(TypeError, match="tags"):

        @records.dataclass
        class Word:
            tags: list = dataclasses.field(default_factory=list)
