"""What a sentence must have for a pattern to match in it."""

from collections.abc import Iterable, Iterator

from sgp_asp.ir.descriptions import AllOf, Description, Has, ValueTest
from sgp_asp.ir.memo import literals
from sgp_asp.ir.patterns import And, Condition, Edge, Pattern, Word


def needed_values(pattern: Pattern) -> list[tuple[str, frozenset[str]]]:
    """Attributes and layers, each with the values or labels of which every match has one. More may be needed.

    `{lemma:give} >iobj {} !>obj {}` needs the lemma `give` and the basic label `iobj`.
    """
    return [(name, texts) for name, test in _tests(pattern.conditions) if (texts := literals(test))]


def _tests(parts: Iterable[Condition | Description]) -> Iterator[tuple[str, ValueTest]]:
    for part in parts:
        if isinstance(part, And | AllOf):
            yield from _tests(part.parts)
        elif isinstance(part, Word):
            yield from _tests([part.description])
        elif isinstance(part, Has):
            yield part.attribute, part.test
        elif isinstance(part, Edge):
            yield part.layer, part.label
