"""What a sentence must have for a pattern to match in it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from sgp_asp.graphs.graph import NeededWord
from sgp_asp.ir.descriptions import AllOf, Description, Has, ValueTest
from sgp_asp.ir.memo import literals
from sgp_asp.ir.patterns import And, Condition, Edge, Pattern, Word


def needed_words(pattern: Pattern) -> list[NeededWord]:
    """Words that every match has. More may be needed.

    `{lemma:give} >iobj {upos:PRON} !>obj {}` needs a word with the lemma `give`, and a PRON with the label `iobj`.
    """
    words: defaultdict[str, dict[str, frozenset[str]]] = defaultdict(dict)
    for word, name, test in _tests(pattern.conditions, ""):
        if texts := literals(test):
            words[word].setdefault(name, texts)
    return list(words.values())


def _tests(parts: Iterable[Condition | Description], word: str) -> Iterator[tuple[str, str, ValueTest]]:
    for part in parts:
        if isinstance(part, And | AllOf):
            yield from _tests(part.parts, word)
        elif isinstance(part, Word):
            yield from _tests([part.description], part.node)
        elif isinstance(part, Has):
            yield word, part.attribute, part.test
        elif isinstance(part, Edge):
            yield part.dependent, part.layer, part.label
