"""What editors and spreadsheets leave in a treebank: spaces around values, empty columns, and quotes."""

import re
from collections.abc import Sequence
from enum import Enum

_SPACES = " \xa0"
_LOOSE_SPACE = re.compile(r"[ \xa0](?:(?![^\t\n|])|(?<![^\t\n|].))")
_QUOTED = re.compile(r'"((?:[^"]|"")*+)"')
_NEEDS_QUOTES = re.compile(r'[",;]')
_FREE_TEXT = ("FORM", "LEMMA", "XPOS", "MISC")
# `SpacesAfter=` may be followed by the very space that it records.
_RECORDED_SPACE = re.compile(r"Spaces\w+=[^|]*\xa0$")


class Quoting(Enum):
    """Which cells of a sentence a spreadsheet has put in quotes."""

    NONE = "none"
    NEEDED = "those with a quote, a comma or a semicolon"
    ALL = "all text"


def has_stray_marks(body: str) -> bool:
    """Whether a space or a quote may be no part of its value. A search for one character is faster than a regex."""
    if '"' in body and '\t"\t' not in body and ('\t"' in body or '\n"' in body or body[0] == '"'):
        return True
    start = body.rfind("\n", 0, body.find("\t")) + 1
    return (body.rfind(" ") >= start or "\xa0" in body) and _LOOSE_SPACE.search(body, start) is not None


def may_be_untidy(body: str) -> bool:
    return "\t\t" in body or "\t\n" in body or body[-1:] == "\t" or has_stray_marks(body)


def quoting(body: str, columns: Sequence[str]) -> Quoting:
    """A quote is also a word. One that no spreadsheet would have written shows that all of them are meant."""
    if '"' not in body:
        return Quoting.NONE
    found, bare_in_comment = Quoting.NONE, False
    for line in body.split("\n"):
        if line.startswith("#"):
            bare_in_comment |= '"' in line
            continue
        for index, cell in enumerate(line.split("\t")):
            if '"' not in cell:
                continue
            if not (quoted := _QUOTED.fullmatch(cell.strip(" \r"))):
                return Quoting.NONE
            if _NEEDS_QUOTES.search(quoted[1]):
                found = Quoting.ALL if found is Quoting.ALL else Quoting.NEEDED
            elif index < len(columns) and columns[index] not in _FREE_TEXT:
                found = Quoting.ALL
    return Quoting.NONE if bare_in_comment and found is Quoting.NEEDED else found


def unquoted(cell: str, style: Quoting) -> str:
    found = None if style is Quoting.NONE else _QUOTED.fullmatch(cell.strip(" "))
    if found and (style is Quoting.ALL or _NEEDS_QUOTES.search(found[1])):
        return found[1].replace('""', '"')
    return cell


def quoted(value: str, style: Quoting) -> str:
    """A new value, as the spreadsheet would have saved it."""
    if style is Quoting.NONE or value.isdigit() or (style is Quoting.NEEDED and not _NEEDS_QUOTES.search(value)):
        return value
    return '"' + value.replace('"', '""') + '"'


def _value(cell: str, column: str) -> str:
    if column in ("FEATS", "DEPS"):
        return "|".join(item.strip(_SPACES) for item in cell.split("|")) or "_"
    if column == "MISC" and _RECORDED_SPACE.search(cell.rstrip(" ")):
        return cell.strip(" ")
    # A space can be a word.
    return cell.strip(_SPACES) or (column in ("FORM", "LEMMA") and cell) or "_"


def _cells(line: str, width: int) -> list[str]:
    """Without the empty cells beyond the last column. Eight columns and a tab are CoNLL-X."""
    cells = line.split("\t")
    while (len(cells) > width or (len(cells), width) == (9, 10)) and not cells[-1].strip(_SPACES):
        cells.pop()
    return cells


def tidied(body: str, columns: Sequence[str]) -> str:
    """The same lines with bare values, and `_` in empty columns. A line of the wrong width stays as it is."""
    style, lines = quoting(body, columns), []
    for line in body.split("\n"):
        if line.startswith("#"):
            lines.append(line)
        elif (comment := unquoted(line.rstrip("\t"), style)).startswith("#"):
            lines.append(comment)
        elif len(cells := _cells(line, len(columns))) in (len(columns), 8 if len(columns) == 10 else None):
            pairs = zip(cells, columns, strict=False)
            lines.append("\t".join(_value(unquoted(cell, style), column) for cell, column in pairs))
        else:
            lines.append(line)
    return "\n".join(lines)


def with_tidy_ends(body: str, columns: Sequence[str]) -> str:
    """Only the ends of the lines tidied, which is as much as DepEdit does."""
    lines = []
    for line in body.split("\n"):
        *cells, last = _cells(line, len(columns))
        lines.append(line if line.startswith("#") or not cells else "\t".join([*cells, last.rstrip(_SPACES) or "_"]))
    return "\n".join(lines)
