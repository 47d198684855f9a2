"""Which rules that run in turn can be matched at one go, since none can change what a later one matches."""

from collections.abc import Iterator, Sequence
from typing import assert_never

from sgp_asp.graphs.graph import BASIC
from sgp_asp.ir.access import AttributeRead, EdgeRead, LabelRead, OrderRead, reads
from sgp_asp.ir.actions import SetAttribute
from sgp_asp.ir.actions.tokens import TokenAction, token_actions, writes
from sgp_asp.ir.descriptions import ANYTHING, AllOf, Has, ValueTest
from sgp_asp.ir.memo import literals
from sgp_asp.ir.patterns import Pattern, Word
from sgp_asp.ir.rules import Rule
from sgp_asp.ir.values import Text

_Dependency = tuple[str, ValueTest | None]
"""An attribute, and the test that is made of it; None if its very value counts."""

_LONGEST_ROUND = 64


def lone_word(pattern: Pattern) -> Word | None:
    """The only condition of a pattern that asks for no structure."""
    first = pattern.conditions[0] if len(pattern.conditions) == 1 else None
    return first if isinstance(first, Word) and pattern.names == (first.node,) else None


def rounds(rules: Sequence[Rule]) -> list[list[Rule]]:
    """The rules in order, cut where a pattern with structure can be affected by a rule since the last cut."""
    cut: list[list[Rule]] = []
    for rule in rules:
        if cut and len(cut[-1]) < _LONGEST_ROUND and _can_join(cut[-1], rule):
            cut[-1].append(rule)
        else:
            cut.append([rule])
    return cut


def _can_join(earlier: Sequence[Rule], rule: Rule) -> bool:
    if lone_word(rule.pattern):
        return True
    read = list(_dependencies(rule.pattern))
    return not lone_word(earlier[0].pattern) and not any(
        _affects(other, action, read) for other in earlier for action in token_actions(other.actions)
    )


def _dependencies(pattern: Pattern) -> Iterator[_Dependency]:
    """The read set in the terms of `writes`, where `head` and `edom` stand for the basic and the enhanced edges."""
    for read in reads(*pattern.conditions):
        match read:
            case AttributeRead():
                yield read.attribute, read.test
            case EdgeRead():
                yield from [("head", None), ("deprel", read.label)] if read.layer == BASIC else [("edom", None)]
            case LabelRead():
                yield "deprel", None
            case OrderRead():
                yield from [(read.scale, None)] if read.scale else []
            case _:
                assert_never(read)


def _affects(rule: Rule, action: TokenAction, read: Sequence[_Dependency]) -> bool:
    written = writes(action)
    if written is None:
        return True
    tests = [test for attribute, test in read if attribute in written]
    if not tests or not isinstance(action, SetAttribute) or not isinstance(action.value, Text):
        return bool(tests)
    new, old = action.value.text, _known_values(rule.pattern, action)
    return any(test is None or not _agrees(test, old, new) for test in tests)


def _agrees(test: ValueTest, old: frozenset[str] | None, new: str) -> bool:
    """Whether the test says of the new value what it said of the old one, which is any if None."""
    return test == ANYTHING or (old is not None and all(test.accepts(text) == test.accepts(new) for text in old))


def _known_values(pattern: Pattern, action: SetAttribute) -> frozenset[str] | None:
    """The values that the pattern lets the attribute have before it is written, if they can be listed."""
    for word in pattern.conditions:
        if isinstance(word, Word) and word.node == action.node:
            for part in word.description.parts if isinstance(word.description, AllOf) else [word.description]:
                if isinstance(part, Has) and part.attribute == action.attribute and (texts := literals(part.test)):
                    return texts
    return None
