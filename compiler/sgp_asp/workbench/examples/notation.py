"""The one-line notation of examples: `The/DET dog/NOUN barks/VERB  det(dog, The) nsubj(barks, dog)`."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from sgp_asp.diagnostics import Span, error, nearest
from sgp_asp.treebank.rows import ABSENT, ROOT, Row

_NAME = r"(?:\\.|[^\s\\])+?"
_EDGE = re.compile(rf"(!?)([^\s(){{}}\\!][^\s(){{}}\\]*)\(\s*({_NAME})\s*,\s*({_NAME})\s*\)(?!\S)")
_WORD = re.compile(r"((?:\\.|[^\s\\{])+)(?:\{((?:\\.|[^\\}])*)\})?(?!\S)")
_BROKEN_EDGE = re.compile(r"!?\w[^\s/\\{]*\(")
_ITEM = re.compile(r"\S+")
_POSITIONAL = ("upos", "xpos", "lemma")
_COLUMNS = ("form", "lemma", "upos", "xpos", "feats", "deps", "misc")
_HINT = "write words as form/TAG or form/TAG{Key=Value} and edges as label(head, dependent); `\\` escapes a character"


class WordItem(NamedTuple):
    """`values` are by column, `feats.KEY` or `misc.KEY`."""

    name: str
    values: dict[str, str]
    span: Span


class EdgeItem(NamedTuple):
    label: str
    head: str
    dependent: str
    denied: bool
    span: Span


Item = WordItem | EdgeItem


def items(lines: Iterable[Span]) -> Iterator[Item]:
    """The words and edges written on some lines."""
    for source, position, end in lines:
        while start := _ITEM.search(source.text, position, end):
            edge = _EDGE.match(source.text, start.start(), end)
            found = edge or _WORD.match(source.text, start.start(), end)
            if found is None or (edge is None and _BROKEN_EDGE.match(found[0])):
                raise error("B010", f"`{start[0]}` is neither a word nor an edge", Span(source, *start.span()), _HINT)
            span, position = Span(source, *found.span()), found.end()
            if edge:
                yield EdgeItem(edge[2], _unescaped(edge[3]), _unescaped(edge[4]), bool(edge[1]), span)
            else:
                yield _word(found[1], found[2] or "", span)


def _unescaped(text: str) -> str:
    return re.sub(r"\\(.)", r"\1", text).replace("\t", " ")


def _split(text: str, separator: str) -> list[str]:
    pieces = re.findall(rf"((?:\\.|[^\\{separator}])*)[{separator}]", text + separator)
    return [_unescaped(piece) for piece in pieces]


def _word(slashed: str, braced: str, span: Span) -> WordItem:
    form, *rest = _split(slashed, "/")
    if not form or len(rest) > len(_POSITIONAL):
        raise error(
            "B010", "a word is form/UPOS/XPOS/lemma, or the start of that", span, "write a slash in it as `\\/`"
        )
    values = {column: value for column, value in zip(_POSITIONAL, rest, strict=False) if value}
    for pair in _split(braced, "|") if braced else ():
        key, _, value = (part.strip() for part in pair.partition("="))
        if not key or not value:
            raise error(
                "B010", f"`{pair}` is not Key=Value", span, "write {Number=Sing|lemma=dog}, and `_` for no value"
            )
        values[key if key in _COLUMNS or key.startswith(("feats.", "misc.")) else f"feats.{key}"] = value
    return WordItem(form, values, span)


def sentence_rows(written: Sequence[Item]) -> list[Row]:
    """The sentence that the items describe."""
    words = [item for item in written if isinstance(item, WordItem)]
    rows = []
    for number, word in enumerate(words, 1):
        tag = word.values.get("upos", ABSENT)
        blank = Row(str(number), word.name, word.name, tag, tag, ABSENT, ABSENT, ABSENT, ABSENT, ABSENT)
        rows.append(with_values(blank, word.values))
    edges = [item for item in written if isinstance(item, EdgeItem)]
    for edge in edges:
        index = find_word(edge.dependent, rows, edge.span)
        if edge.denied:
            raise error("B010", "`!` says that an edge is missing from the result", edge.span, "move it to `gives:`")
        if rows[index].head != ABSENT:
            raise error(
                "B011", f"`{edge.dependent}` already has a head", edge.span, "the head comes first, then the dependent"
            )
        rows[index] = rows[index]._replace(head=find_head(edge, rows), deprel=edge.label)
    headless = [index for index, row in enumerate(rows) if row.head == ABSENT]
    if edges and len(headless) == 1 and all(row.head != ROOT for row in rows) and all(e.head != ABSENT for e in edges):
        rows[headless[0]] = rows[headless[0]]._replace(head=ROOT, deprel="root")
    return rows


def with_values(row: Row, values: dict[str, str]) -> Row:
    """The row with columns replaced, and single features or MISC keys set or, by `_`, removed."""
    for name, value in values.items():
        column, _, key = name.partition(".")
        if key:
            pairs = [pair for pair in getattr(row, column).split("|") if pair != ABSENT and pair.split("=")[0] != key]
            pairs += [] if value == ABSENT else [f"{key}={value}"]
            value = "|".join(sorted(pairs, key=str.lower)) or ABSENT
        row = row._replace(**{column: value})
    return row


def find_head(edge: EdgeItem, rows: Sequence[Row]) -> str:
    """What the HEAD column says for this edge."""
    if edge.head in (ROOT, "ROOT", ABSENT):
        return ABSENT if edge.head == ABSENT else ROOT
    return rows[find_word(edge.head, rows, edge.span)].id


def find_word(name: str, rows: Sequence[Row], span: Span) -> int:
    """The index of the one row that is called `form`, `form-ID` or `ID`."""
    found = [index for index, row in enumerate(rows) if name in (row.form, row.id, f"{row.form}-{row.id}")]
    if len(found) > 1:
        choices = " or ".join(f"{rows[index].form}-{rows[index].id}" for index in found)
        raise error("B011", f"`{name}` can mean several words", span, f"write {choices}")
    if not found:
        close = nearest(name, (row.form for row in rows))
        raise error("B011", f"the sentence has no word `{name}`", span, f"did you mean `{close}`?" if close else _HINT)
    return found[0]
