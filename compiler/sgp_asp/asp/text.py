"""The one way in which a user's text enters an ASP program."""

from sgp_asp.diagnostics import printable

# A C string ends at NUL, so NUL is spelled as a line feed, which no field of a treebank can hold, and a zero.
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\0": "\\n0"})


def quote(text: str) -> str:
    """A string constant. Whatever the text holds stays data."""
    return f'"{text.translate(_ESCAPES)}"'


def comment(text: str) -> str:
    """Comment lines. The space keeps a leading `*` from opening a block comment."""
    return "".join(f"% {printable(line)}".rstrip() + "\n" for line in text.split("\n"))
