"""The border with clingo: programs go in as text, and shown atoms come out as plain Python values."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import clingo
from clingo._internal import _ffi, _lib  # type: ignore[attr-defined]

from sgp_asp import limits

Term = int | str | tuple["Term", ...]

_ROOM_FOR_AN_ATOM = 160


class Atom(NamedTuple):
    """A shown atom. Strings and constants both come as `str`, and a function as its name and arguments."""

    name: str
    arguments: tuple[Term, ...]


class BoundReached(Exception):
    """The solver reached its bound on the search without an answer."""


class Constant(list[str]):
    """The argument tuples of one predicate, which are given to the solver again and again but parsed only once."""

    symbols: Sequence[clingo.Symbol] | None = None


Facts = Mapping[tuple[str, int], Sequence[str]]
"""For each predicate and arity, its argument tuples as ASP text, such as `(1,2,"obj")`."""


class _Bulk:
    """Hands atoms to the grounder through `@facts(N)`, which takes a third of the time of parsing facts."""

    def __init__(self, facts: Facts) -> None:
        self._relations = [(name, rows) for (name, _), rows in facts.items()]

    def facts(self, index: clingo.Symbol) -> Sequence[clingo.Symbol]:
        name, rows = self._relations[index.number]
        if not isinstance(rows, Constant):
            return _parsed(name, rows)
        rows.symbols = rows.symbols or _parsed(name, rows)
        return rows.symbols


def _parsed(name: str, rows: Sequence[str]) -> Sequence[clingo.Symbol]:
    if not rows[0].startswith("("):
        raise ValueError(f"the arguments of `{name}` need parentheses: {rows[0]}")
    return clingo.parse_term(f"({name}{f',{name}'.join(rows)},)").arguments


def _ground(program: str, facts: Facts, options: Sequence[str]) -> clingo.Control:
    control = clingo.Control(["--warn=none", *options])
    given = {signature: rows for signature, rows in facts.items() if rows}
    loaders = []
    for index, (name, arity) in enumerate(given):
        atom = f"{name}({','.join(f'X{position}' for position in range(arity))})"
        loaders.append(f"{atom} :- {atom} = @facts({index}).\n")
    control.add("".join(loaders) + program)
    control.ground(context=_Bulk(given))
    return control


def _term(symbol: clingo.Symbol) -> Term:
    if symbol.type == clingo.SymbolType.Number:
        return symbol.number
    if symbol.type == clingo.SymbolType.String:
        return symbol.string
    arguments = tuple(map(_term, symbol.arguments))
    if not symbol.name:
        return arguments
    return (symbol.name, *arguments) if arguments else symbol.name


def _atoms(symbols: Iterable[clingo.Symbol]) -> list[Atom]:
    return [Atom(symbol.name, tuple(map(_term, symbol.arguments))) for symbol in sorted(symbols)]


def answers(program: str, facts: Facts | None = None, options: Sequence[str] = ()) -> Iterator[list[Atom]]:
    """The shown atoms of each answer set that clingo reports under `options`, sorted.

    Raises `BoundReached` if a `--solve-limit` ends the search.
    """
    found = False
    with limits.timed():
        control = _ground(program, facts or {}, options)  # the handle does not keep it alive
        with control.solve(yield_=True) as handle:
            for model in handle:
                found = True
                yield _atoms(model.symbols(shown=True))
            if not found and handle.get().unknown:
                raise BoundReached


def solve(program: str, facts: Facts | None = None, options: Sequence[str] = ()) -> list[Atom] | None:
    """The last answer set, which is the best one if the program optimises; None if there is none."""
    last = None
    for last in answers(program, facts, options):  # noqa: B007
        pass
    return last


def _printed(model: clingo.Model) -> str:
    """The shown atoms as the text of one tuple.

    This calls clingo's C interface, as its own Python classes do. They would make an object of each atom, and print
    everything twice, first to measure it. They are still used if the text does not fit.
    """
    shown: Any = model.symbols(shown=True)
    whole, buffer = _ffi.new("clingo_symbol_t*"), _ffi.new("char[]", _ROOM_FOR_AN_ATOM * (len(shown) + 1))
    made = _lib.clingo_symbol_create_function(b"", shown._p_symbols, len(shown), True, whole)
    if made and _lib.clingo_symbol_to_string(whole[0], buffer, len(buffer)):
        return str(_ffi.string(buffer), "utf-8")
    return str(clingo.Function("", shown))


def solve_numbers(
    program: str, facts: Facts, predicate: str, options: Sequence[str] = (), terms: Mapping[str, str] | None = None
) -> list[list[int]]:
    """The arguments of the last answer set's shown atoms, which are all `predicate` over numbers.

    This is the bulk path: it reads the answer as one string, eight times as fast as symbol by symbol.
    Function terms come as lists if `terms` says what to put for their beginnings, such as `[0,` for `attach(`.
    """
    text = None
    control = _ground(program, facts, ["--single-shot", *options])
    with control.solve(yield_=True) as handle:
        for model in handle:
            text = _printed(model)
    if text is None:
        raise RuntimeError("a program that always has an answer set had none")
    text = text[1:-1].rstrip(",").replace(f"{predicate}(", "[").replace(")", "]")
    for beginning, replacement in (terms or {}).items():
        text = text.replace(beginning, replacement)
    # An atom of another form leaves a name behind, and so fails to parse.
    rows: list[list[int]] = json.loads(f"[{text}]")
    return rows
