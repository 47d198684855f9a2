"""Reading the answer that clingo prints, as text or with `--outf=2` as JSON."""

import json
import re
from collections.abc import Iterator
from typing import NamedTuple

from sgp_asp.diagnostics import Place, Source, error

Term = int | str | tuple["Term", ...]
"""A number, a text, or a name with its arguments: `beside(2,1)` is `("beside", 2, 1)`, and `none` is `("none",)`."""

_START = re.compile(
    r"\s*(?:(?:py)?clingo version |Answer: |ANSWER$|Reading from |Solving\.\.\.|(?:UN)?SATISFIABLE$"
    r'|\{\s*"|[a-z_]+\([0-9]+,)',
    re.MULTILINE,
)
_ANSWER = re.compile(r"^(?:Answer: [0-9]+.*|ANSWER)\n", re.MULTILINE)
_VERDICT = re.compile(r"^(?:OPTIMUM FOUND|OPTIMUM|SATISFIABLE|UNSATISFIABLE|UNKNOWN|INCONSISTENT)$", re.MULTILINE)
_PIECE = re.compile(r'"(?:[^"\\]|\\.)*+"|-?[0-9]{1,18}|[a-z_]\w*\(?|\S')
_DEEPEST = 50


class PrintedAtom(NamedTuple):
    name: str
    arguments: tuple[Term, ...]
    place: Place


def is_answer(start: str) -> bool:
    """Whether a file that starts so is clingo's. No command list does."""
    return bool(_START.match(start.removeprefix("\ufeff").replace("\r", "")))


def atoms(source: Source) -> Iterator[PrintedAtom]:
    """Those of the last answer. Raises `InputError` if there is none, or if clingo had not found the best one."""
    text, line, verdict, optimised = (_from_json if source.text.lstrip()[0] == "{" else _from_text)(source)
    if text is None or verdict in ("UNSATISFIABLE", "INCONSISTENT"):
        hint = "run `python -m clingo program.lp facts.lp` in an export, without -q and without the files of forbid/"
        raise error("X016", "clingo printed no answer", Place(source.name), hint)
    if optimised and not verdict.startswith("OPTIMUM"):
        hint = "let clingo run until it prints OPTIMUM FOUND"
        raise error("X016", "clingo stopped before it was sure of the best answer", Place(source.name, line), hint)
    yield from _parsed(text, Place(source.name, line))


def _from_text(source: Source) -> tuple[str | None, int, str, bool]:
    text = source.text
    verdict = "".join(_VERDICT.findall(text)[-1:])
    starts = [found.end() for found in _ANSWER.finditer(text)]
    # With `-V0` there are only the atoms.
    starts = starts or [found.start() for found in re.finditer(r"^[a-z_]+\(", text, re.MULTILINE)]
    optimised = bool(re.search("^(?:Optimization:|COST) ", text, re.MULTILINE))
    if not starts:
        return "" if text.strip() == "SATISFIABLE" else None, 0, verdict, optimised
    if not verdict and text.lstrip().startswith(("clingo version", "pyclingo version")):
        raise error("X016", "clingo's output is cut short", Place(source.name), "run clingo again, to its end")
    return text[starts[-1] :].partition("\n")[0], text.count("\n", 0, starts[-1]) + 1, verdict, optimised


def _from_json(source: Source) -> tuple[str | None, int, str, bool]:
    try:
        printed = json.loads(source.text, strict=False)
        last = (printed["Call"][-1].get("Witnesses") or [{}])[-1]
        return " ".join(last["Value"]) if last else None, 0, str(printed["Result"]), "Costs" in last
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as problem:
        place = Place(source.name, getattr(problem, "lineno", 0))
        raise error(
            "X016", "this is not the JSON of clingo's --outf=2", place, "run clingo again, to its end"
        ) from None


def _parsed(text: str, where: Place) -> Iterator[PrintedAtom]:
    open_terms: list[list[Term]] = []
    start = 0
    for found in _PIECE.finditer(text):
        piece = found[0]
        start = start if open_terms else found.start()
        if piece[-1] == "(" and len(open_terms) < _DEEPEST:
            open_terms.append([piece[:-1]])
        elif piece == ")" and len(open_terms) == 1:
            name, *arguments = open_terms.pop()
            yield PrintedAtom(str(name), tuple(arguments), _at(where, text, start, found.end()))
        elif piece == ")" and open_terms:
            closed = tuple(open_terms.pop())
            open_terms[-1].append(closed)
        elif open_terms and (term := _simple(piece)) is not None:
            open_terms[-1].append(term)
        elif piece != ("," if open_terms else "."):
            raise error("X016", "this is not an operation", _at(where, text, start, found.end()), "mend or remove it")
    if open_terms:
        raise error("X016", "this operation is cut short", _at(where, text, start, len(text)), "run clingo again")


def _at(where: Place, text: str, start: int, end: int) -> Place:
    """All atoms are on one line, so a message shows just the one."""
    return where._replace(column=1, width=end - start, line_text=text[start:end])


def _simple(piece: str) -> Term | None:
    if len(piece) > 1 and piece[0] == '"':
        return re.sub(r"\\(.)", lambda escape: "\n" if escape[1] == "n" else escape[1], piece[1:-1])
    if re.fullmatch("-?[0-9]+", piece):
        return int(piece)
    return (piece,) if piece.isidentifier() else None
