r"""OCaml's Str syntax, which `re"..."` uses, in Python's. There `\(`, `\)` and `\|` are special, and `(|){}` plain."""

import re

_PIECE = re.compile(r"\[\^?\]?[^\]]*\]|\\.|.", re.DOTALL)
_ESCAPES = {r"\(": "(", r"\)": ")", r"\|": "|", r"\b": r"\b"} | {f"\\{n}": f"(?:\\{n})" for n in range(1, 10)}
_REPEATS = ("*", "+", "?")


def translate(pattern: str) -> str:
    """An unclosed group or set stays unclosed, for the regex library to refuse."""
    out: list[str] = []
    for piece in _PIECE.findall(pattern):
        if piece in _REPEATS and out and out[-1] in _REPEATS:
            # `x*?` repeats `x*`. In Python it would be lazy, and `x*+` possessive.
            out[-1] = piece if piece == out[-1] else "*"
        elif piece in _REPEATS:
            out.append(piece if out and out[-1] not in ("(", "|") else re.escape(piece))
        elif piece in (".", "^", "$", "["):
            out.append(piece)
        elif piece[0] == "[":
            out.append(_character_set(piece[1:-1]))
        else:
            out.append(_ESCAPES.get(piece) or re.escape(piece[-1]))
    return "".join(out)


def _character_set(inside: str) -> str:
    """A backslash is an ordinary character here."""
    negation = "^" if inside.startswith("^") else ""
    members = re.findall(r"(.)(?:-(.))?", inside.removeprefix(negation), re.DOTALL)
    return f"[{negation}{''.join(re.escape(low) + (f'-{re.escape(high)}' if high else '') for low, high in members)}]"


def has_plain_bar(pattern: str) -> bool:
    return "|" in _PIECE.findall(pattern)
