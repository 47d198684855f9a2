"""Writing sentences one after another so that each is read in its own CoNLL-U Plus columns."""

import re

from sgp_asp.treebank.layout import STANDARD, Columns, declared_columns

_BEFORE_THE_WORDS = re.compile(r'(?:\ufeff?(?:"?#.*|[^\S\n]*)\n)*+')


class Joiner:
    """Follows the `# global.columns` lines of an output, and adds one wherever the columns change without it."""

    def __init__(self, columns: Columns = None) -> None:
        self._in_force = columns

    def declared(self, text: str, columns: Columns) -> str:
        """The next piece of the output. `columns` were in force before `text` in the file that it comes from."""
        if columns != self._in_force:
            opening = found[0] if (found := _BEFORE_THE_WORDS.match(text)) else ""
            if opening != text and declared_columns(opening, self._in_force) != declared_columns(opening, columns):
                newline = "\r\n" if "\r\n" in text else "\n"
                text = f"# global.columns = {' '.join(columns or STANDARD)}{newline}{text}"
        self._in_force = declared_columns(text, self._in_force)
        return text
