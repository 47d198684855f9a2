"""The one-line notation of examples: `The/DET dog/NOUN barks/VERB  det(dog, The) nsubj(barks, dog)`."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from sgp_asp.diagnostics import Span, error, nearest
from sgp_asp.graphs import following
from sgp_asp.treebank.rows import ABSENT, ROOT, Row

_NAME = r"(?:\\.|[^\s\\])+?"
_EDGE = re.compile(rf"(!?)([^\s(){{}}\\!][^\s(){{}}\\]*)\(\s*({_NAME})\s*,\s*({_NAME})\s*\)(?!\S)")
_TOKEN = re.compile(rf"(!?)token\(\s*({_NAME})\s*,\s+({_NAME})\s*,\s+({_NAME})\s*\)(?!\S)")
_COMMENT = re.compile(r"comment\(\s*([^\s=(),]+)\s*=\s*((?:\\.|[^\\])+?)\s*\)(?!\S)")
_ENHANCED = "E:"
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
    empty: bool = False


class EdgeItem(NamedTuple):
    label: str
    head: str
    dependent: str
    denied: bool
    span: Span
    enhanced: bool = False


class TokenItem(NamedTuple):
    form: str
    first: str
    last: str
    denied: bool
    span: Span


class CommentItem(NamedTuple):
    key: str
    value: str | None
    span: Span


Item = WordItem | EdgeItem | TokenItem | CommentItem


def items(lines: Iterable[Span]) -> Iterator[Item]:
    """The words, edges, tokens and comments written on some lines."""
    for source, position, end in lines:
        while start := _ITEM.search(source.text, position, end):
            item = _item(Span(source, start.start(), end))
            if item is None:
                raise error("B010", f"`{start[0]}` is neither a word nor an edge", Span(source, *start.span()), _HINT)
            position = item.span.end
            yield item


def _item(rest: Span) -> Item | None:
    """The item that the rest of a line starts with."""
    source, start, end = rest
    if found := _EDGE.match(source.text, start, end):
        label, span = found[2].removeprefix(_ENHANCED), Span(source, *found.span())
        return EdgeItem(label, _unescaped(found[3]), _unescaped(found[4]), bool(found[1]), span, label != found[2])
    if found := _TOKEN.match(source.text, start, end):
        form, first, last = map(_unescaped, found.groups()[1:])
        return TokenItem(form, first, last, bool(found[1]), Span(source, *found.span()))
    if found := _COMMENT.match(source.text, start, end):
        return CommentItem(found[1], None if found[2] == ABSENT else _unescaped(found[2]), Span(source, *found.span()))
    if (found := _WORD.match(source.text, start, end)) and not _BROKEN_EDGE.match(found[0]):
        return _word(found[1], found[2] or "", Span(source, *found.span()))
    return None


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
    empty = values.get("feats.empty") == "true"
    if empty:
        del values["feats.empty"]
    return WordItem(form, values, span, empty)


def sentence_rows(written: Sequence[Item]) -> list[Row]:
    """The words and empty nodes that the items describe."""
    words = [item for item in written if isinstance(item, WordItem)]
    rows = []
    number = empty = 0
    for word in words:
        number, empty = (number, empty + 1) if word.empty else (number + 1, 0)
        tag = word.values.get("upos", ABSENT)
        blank = Row(
            f"{number}.{empty}" if empty else str(number),
            word.name,
            word.name,
            tag,
            tag,
            ABSENT,
            ABSENT,
            ABSENT,
            ABSENT,
            ABSENT,
        )
        rows.append(with_values(blank, word.values))
    edges = [item for item in written if isinstance(item, EdgeItem)]
    for edge in edges:
        index = find_word(edge.dependent, rows, edge.span)
        if edge.denied:
            raise error("B010", "`!` says that an edge is missing from the result", edge.span, "move it to `gives:`")
        if edge.enhanced:
            deps = following.with_edge(rows[index].deps, find_head(edge, rows), edge.label)
            rows[index] = rows[index]._replace(deps=deps)
            continue
        if "." in rows[index].id + find_head(edge, rows):
            raise error("B011", "an empty node has only enhanced edges", edge.span, f"write E:{edge.span.text}")
        if rows[index].head != ABSENT:
            raise error(
                "B011", f"`{edge.dependent}` already has a head", edge.span, "the head comes first, then the dependent"
            )
        rows[index] = rows[index]._replace(head=find_head(edge, rows), deprel=edge.label)
    edges = [edge for edge in edges if not edge.enhanced]
    headless = [index for index, row in enumerate(rows) if row.head == ABSENT and "." not in row.id]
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
