"""Giving words and empty nodes their new IDs, wherever an ID is written."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from sgp_asp.graphs import following
from sgp_asp.graphs.words.surface import Line, Node
from sgp_asp.treebank.items import item, with_item
from sgp_asp.treebank.sentence import DEPS, HEAD, ID, MISC


def lines(
    order: Sequence[Node], tokens: Iterable[tuple[Line, list[Node]]], heirs: Mapping[str, str | None]
) -> Iterator[Line]:
    """The lines of these nodes and tokens. `heirs` gives, for the old ID of a removed node, what stands in for it."""
    ids = dict(zip([node.line[ID] for node in order], _ids(order), strict=True))
    heads = {gone: heir and ids.get(heir) for gone, heir in heirs.items()} | ids
    ranges = {run[0]: (line, ids[run[-1].line[ID]]) for line, run in tokens if len(run) > 1}
    for node in order:
        line = node.line
        line[ID], line[HEAD] = ids[line[ID]], ids.get(line[HEAD], line[HEAD])
        if len(line) > MISC:
            line[DEPS] = _renumbered(line[DEPS], line[ID], heads)
            if not node.is_word and (source := item(line[MISC], "CopyOf")) in heads:
                line[MISC] = with_item(line[MISC], "CopyOf", ids.get(source or ""))
        if node in ranges:
            token, last = ranges[node]
            yield [f"{line[ID]}-{last}", *token[ID + 1 :]]
        yield line


def _ids(order: Iterable[Node]) -> Iterator[str]:
    word = empty = 0
    for node in order:
        word, empty = (word + 1, 0) if node.is_word else (word, empty + 1)
        yield f"{word}.{empty}" if empty else str(word)


def _renumbered(deps: str, own: str, heads: Mapping[str, str | None]) -> str:
    if ":" not in deps:
        return deps
    entries = []
    for old, colon, label in (entry.partition(":") for entry in deps.split("|")):
        head = heads.get(old, old)
        if head is not None and head != own:
            entries.append(f"{head}{colon}{label}")
    return deps if "|".join(entries) == deps else following.spelled(set(entries))
