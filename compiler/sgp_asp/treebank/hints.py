"""The likely cause of a malformed line."""

import re

# What a spreadsheet makes of an ID: `1.0`, `8,1`, `2-Jan`, `01/02/2024`.
_MANGLED_ID = re.compile(r"[0-9]+\.0+|[0-9]+,[0-9]+|[0-9]+[-/. ]\w+([-/.][0-9]+)?\.?|[^\W\d]{3}-[0-9]+")
# The ninth and tenth columns of CoNLL-2009 are heads, and there are at least twelve.
_CONLL_2009 = re.compile(r"[0-9]+\t(?:[^\t]*\t){5}(?![0-9]+\t)(?:[^\t]*\t){2}(?:(?:-?[0-9]+|_)\t){2}[^\t]+\t[^\t]")


def for_width(row: str, found: int, declared: bool) -> str:
    """`row` has `found` columns. `declared` says that the file names its columns."""
    if "\0" in row:
        hint = "this does not look like text; if it is, name its encoding with --encoding"
    elif row.lstrip(" \t\ufeff")[:1] == "#":
        hint = "a comment starts with `#` at the very start of its line"
    elif not declared and _CONLL_2009.match(row):
        hint = "this looks like CoNLL-2009: `cut -f1,2,3,5,6,7,9,11` makes CoNLL-X of its gold columns"
    elif row.startswith('"#'):
        hint = "a spreadsheet has put this comment in quotes: take them off"
    elif row.startswith("\t"):
        hint = "the line starts with a tab: remove it"
    elif row.endswith("\t"):
        hint = "the line ends with a tab: remove it, and write `_` for an empty column"
    elif row.startswith(("<<<<<<<", "=======", ">>>>>>>")):
        hint = "this is left over from a merge: settle the conflict first"
    elif found < 8 and row[:1].isdigit() and max(len(row.split()), row.count(",") + 1, row.count(";") + 1) >= 8:
        hint = "put tabs between the columns, not spaces, commas or semicolons"
    else:
        hint = "put a tab between columns and `_` in empty ones; declare others with `# global.columns = ID ...`"
    return hint


def for_id(found: str) -> str:
    hint = "a blank line may be missing before it" if found == "1" else "number the words 1, 2, 3 with no gaps"
    if _MANGLED_ID.fullmatch(found):
        hint = "a spreadsheet may have made a date or a decimal of this ID: open the file with all columns as text"
    elif found.startswith('"'):
        hint = "a spreadsheet has put the cells in quotes, and some do not pair up: save the file without them"
    elif found.upper() == "ID":
        hint = "column names go in a comment: `# global.columns = ID FORM ...`"
    return hint
