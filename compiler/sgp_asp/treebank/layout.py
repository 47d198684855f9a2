"""Hiding how a sentence was saved, and putting it back: line ends, accents, quotes, CoNLL-U Plus columns."""

import re
from collections.abc import Sequence
from itertools import zip_longest
from unicodedata import normalize

from sgp_asp.treebank import untidy
from sgp_asp.treebank.untidy import Quoting

STANDARD = ("ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC")

Columns = tuple[str, ...] | None
"""The columns that a CoNLL-U Plus file declares; None for the standard ones."""

_DECLARATION = re.compile(r'"?#[ \t]*global\.columns[ \t]*=([^"\n]*)')


class NoSuchColumn(Exception):
    """The name of a column that was written to, and that the file does not have."""


def declared_columns(text: str, before: Columns) -> Columns:
    """The columns in force after `text`."""
    if "global.columns" not in text:
        return before
    for found in _DECLARATION.finditer(text):
        if found.start() == 0 or text[found.start() - 1] in "\n\ufeff":
            names = tuple(found[1].upper().split())
            before = None if names in (STANDARD, ()) else names
    return before


def is_declaration(line: str) -> bool:
    return _DECLARATION.match(line) is not None


def without_cr(body: str) -> str:
    return "\n".join([line.rstrip("\r") for line in body.split("\n")]) if "\r" in body else body


def normalised(body: str) -> str:
    """With LF line ends and composed accents."""
    return normalize("NFC", without_cr(body))


def with_bare_values(text: str, columns: Columns) -> str:
    """Normalised text without stray spaces and quotes, and with `_` in empty columns; `text` itself if it has none."""
    if untidy.may_be_untidy(text) and (tidy := untidy.tidied(text, columns or STANDARD)) != text:
        return tidy
    return text


def standard_fields(fields: Sequence[str], columns: Sequence[str]) -> list[str]:
    named = dict(zip(columns, fields, strict=True))
    return [named.get(name, "_") for name in STANDARD]


def _origins(before: Sequence[Sequence[str]], after: Sequence[Sequence[str]]) -> dict[int, int]:
    """For each line that was there before, its old index. Where lines came, went or moved, forms tell."""
    old, new = ([fields[1] if len(fields) > 1 else fields[0] for fields in lines] for lines in (before, after))
    origins: dict[int, int] = {}
    if old == new:
        return {index: index for index in range(len(old))}
    from difflib import SequenceMatcher

    changes = SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
    for kind, start, end, new_start, new_end in changes:
        if kind == "equal":
            origins.update(zip(range(new_start, new_end), range(start, end), strict=True))
    left = dict.fromkeys(sorted(set(range(len(old))) - set(origins.values())))
    for index, form in enumerate(new):
        moved = None if index in origins else next((origin for origin in left if old[origin] == form), None)
        if moved is not None:
            origins[index] = moved
            del left[moved]
    for _, start, end, new_start, new_end in changes:
        # What is still left on both sides of a change is a word whose form was rewritten.
        gone = [origin for origin in range(start, end) if origin in left and len(before[origin]) > 1]
        come = [index for index in range(new_start, new_end) if index not in origins and len(after[index]) > 1]
        origins.update(zip(come, gone, strict=False))
    return origins


def _respelled(value: str, saved: str) -> str:
    """`value`, with each of its `|` items that is not new spelled as it was saved."""
    if saved.isascii():
        return value
    if value == normalize("NFC", saved):
        return saved
    spellings = {normalize("NFC", item): item for item in saved.split("|")}
    return "|".join(spellings.get(item, item) for item in value.split("|"))


def _in_columns(fields: Sequence[str], was: Sequence[str], columns: Columns) -> Sequence[str]:
    """A line of standard fields in the file's columns. `was` is its clean line in the file; a new line has none."""
    if not columns or len(fields) == 1:
        return fields
    named = dict(zip(STANDARD, fields, strict=False))
    for name, value in named.items():
        if value != "_" and name not in columns:
            raise NoSuchColumn(name)
    return [named.get(name, old) for name, old in zip(columns, was or ["_"] * len(columns), strict=True)]


def _restored(fields: Sequence[str], was: Sequence[str], saved: Sequence[str], style: Quoting) -> str:
    """One edited line, given its old clean fields and their spelling in the file. Stray spaces do not come back."""
    cells = []
    for value, old, cell in zip_longest(fields, was[: len(fields)], saved[: len(fields)], fillvalue=""):
        bare = untidy.unquoted(cell, style)
        if value == old == normalize("NFC", bare):
            cells.append(cell if bare == cell else cell.strip(" "))
        else:
            cells.append(untidy.quoted(_respelled(value, bare), style))
    return "\t".join(cells)


def with_other_columns(
    clean_body: str, before: Sequence[Sequence[str]], after: Sequence[Sequence[str]], columns: Columns
) -> list[str]:
    """The lines `after` in the columns of `clean_body`, whose standard fields are `before`."""
    rows, origins = clean_body.split("\n"), _origins(before, after)
    return [
        "\t".join(_in_columns(fields, rows[origins[index]].split("\t") if index in origins else (), columns))
        for index, fields in enumerate(after)
    ]


def restore(
    body: str, before: Sequence[Sequence[str]], after: Sequence[Sequence[str]], columns: Columns, end: str
) -> str:
    """The lines `after` in the layout of `body`, whose clean lines are `before`. `end` is `\\r` in a CRLF file."""
    saved, rows = (body + end).split("\n"), with_bare_values(normalised(body), columns).split("\n")
    style = untidy.quoting(body, columns or STANDARD)
    origins = _origins(before, after)
    lines = []
    for index, fields in enumerate(after):
        origin = origins.get(index)
        if origin is None:
            lines.append(_restored(_in_columns(fields, (), columns), (), (), style) + end)
        elif fields == before[origin]:
            lines.append(saved[origin])
        else:
            line, was = saved[origin].rstrip("\r"), rows[origin].split("\t")
            edited = _restored(_in_columns(fields, was, columns), was, line.split("\t"), style)
            lines.append(edited + saved[origin][len(line) :])
    return "\n".join(lines).rstrip("\r")
