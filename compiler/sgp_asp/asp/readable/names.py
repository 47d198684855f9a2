"""Names for the variables and helper predicates of a readable program, taken from what they stand for."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import count
from typing import assert_never

from sgp_asp.ir import patterns as p
from sgp_asp.ir.descriptions import Anything, Equals, OneOf, ValueTest, attribute_tests

_LONGEST = 56


def slug(text: str) -> str:
    """What an identifier of clingo's can hold of a text: `obl:à` gives `obl_a`."""
    ascii_ = unicodedata.normalize("NFKD", text[: 4 * _LONGEST]).encode("ascii", "ignore").decode()
    return re.sub("[^A-Za-z0-9]+", "_", ascii_).strip("_")[:_LONGEST].rstrip("_")


class Names:
    """The names of one program. `role` is a word for a variable of the pattern: `verb`, or `obj_of_verb`."""

    def __init__(self, prefix: str) -> None:
        self._prefix = prefix
        self._roles: dict[str, str] = {}
        self._variables: dict[str, str] = {}
        self._taken = {"Sentence", "Value", prefix}

    def unique(self, name: str) -> str:
        name = next(each for each in (f"{name}_{n}" if n > 1 else name for n in count(1)) if each not in self._taken)
        self._taken.add(name)
        return name

    def fresh(self, meaning: str) -> str:
        """A new variable."""
        name = slug(meaning)
        return self.unique(name[0].upper() + name[1:] if name[:1].isalpha() else f"Text_{name}")

    def predicate(self, meaning: str) -> str:
        return self.unique(f"{self._prefix}_{slug(meaning)}")

    def variable(self, name: str) -> str:
        if name not in self._variables:
            self._variables[name] = self.unique(f"Node_{name}") if _is_users(name) else self.fresh(self.role(name))
        return self._variables[name]

    def role(self, name: str) -> str:
        return name if _is_users(name) else self._roles.get(name, "word")

    def learn(self, conditions: Iterable[p.Condition]) -> None:
        """Give each variable that the user did not name a role, from the first atom that ties it to another."""
        for part in p.atoms(p.And(tuple(conditions))):
            if isinstance(part, p.Edge):
                self._relate(part.head, "head_of", part.dependent, f"{_spelled(part.label) or 'dependent'}_of")
                if part.name:
                    self._roles.setdefault(part.name, f"edge_to_{self.role(part.dependent)}")
            elif isinstance(part, p.Path):
                self._relate(part.top, "above", part.bottom, "below")
            elif isinstance(part, p.Distance):
                self._relate(part.left, "before", part.right, "after")
            elif isinstance(part, p.Lookup):
                self._roles.setdefault(part.row, f"row_of_{part.table.name}")

    def _relate(self, one: str, one_is: str, other: str, other_is: str) -> None:
        if _is_users(other) or other in self._roles:
            self._roles.setdefault(one, f"{one_is}_{self.role(other)}")
        self._roles.setdefault(other, f"{other_is}_{self.role(one)}")

    def meaning(self, branches: Sequence[p.Condition]) -> str:
        """A few words on what one of these conditions says, such as `verb_has_obj_or_verb_has_ccomp`."""
        said = (next(filter(None, map(self._meaning, p.atoms(branch))), "") for branch in branches)
        return "_or_".join(dict.fromkeys(filter(None, said))) or "holds"

    def _meaning(self, part: p.Atom) -> str:
        roles = [self.role(name) for name in p.variables(part)]
        match part:
            case p.Word():
                tests = attribute_tests(part.description)
                return next((f"{roles[0]}_has_{_described(has.test, has.attribute)}" for has in tests), "")
            case p.Edge():
                label = _spelled(part.label) or _described(part.label, "dependent")
                if _is_users(part.dependent) and not _is_users(part.head):
                    return f"{roles[1]}_is_{label}"
                return f"{roles[0]}_has_{label}"
            case p.Path():
                return f"{roles[0]}_is_above_{roles[1]}"
            case p.Distance():
                return f"order_of_{roles[0]}_and_{roles[1]}"
            case p.Closer():
                return f"{roles[1]}_is_closer"
            case p.Same():
                return f"{roles[0]}_is_{roles[1]}"
            case p.Distinct():
                return ""
            case p.Compare():
                return f"values_of_{'_and_'.join(roles)}_compare"
            case p.Lookup():
                return f"is_in_{part.table.name}"
            case _:
                assert_never(part)


def _is_users(name: str) -> bool:
    return bool(re.fullmatch("[A-Za-z0-9_]+", name))


def _described(test: ValueTest, noun: str) -> str:
    """`upos_NOUN`, `a_lemma` for any, or `such_a_lemma` where the test is too long for a name."""
    if spelled := _spelled(test):
        return f"{noun}_{spelled}"
    return f"a_{noun}" if isinstance(test, Anything) else f"such_a_{noun}"


def _spelled(test: ValueTest) -> str:
    if isinstance(test, OneOf):
        return slug("_or_".join(sorted(test.texts))) if len(test.texts) <= 3 else ""
    return (
        slug(str(test)) if isinstance(test, Equals) or (not isinstance(test, Anything) and len(str(test)) < 16) else ""
    )
