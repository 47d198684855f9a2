"""`sgp-asp help`: the list of diagnostic codes, and the explanation of one."""

import re
import textwrap
from collections.abc import Iterator
from itertools import groupby
from typing import Annotated

import typer

from sgp_asp.codes import SENTENCE, TREEBANK, Code, CodeExample, all_codes
from sgp_asp.diagnostics import InputError, error, nearest

_WIDTH = 79


def command(
    code: Annotated[str | None, typer.Argument(help="A code from a message, such as R002.")] = None,
) -> None:
    """Explain the code of an error or a warning, or list all the codes."""
    print("\n\n".join(_listing() if code is None else _explanation(_find(code))))


def _find(given: str) -> Code:
    """Also takes a code in lower case, or with the text around its brackets, as it was copied from a message."""
    bracketed = re.search(r"\[(\w+)\]", given)
    name = (bracketed[1] if bracketed else given).strip().upper()
    if name not in all_codes():
        raise _unknown(given, name)
    return all_codes()[name]


def _unknown(given: str, name: str) -> InputError:
    hint = "`sgp-asp help` lists the codes, and `sgp-asp COMMAND --help` describes a command"
    if close := _closest(name):
        hint = f"did you mean {close}, {all_codes()[close].title}? `sgp-asp help` lists the codes"
    return error("U007", f"there is no code `{given}`", hint=hint)


def _closest(name: str) -> str | None:
    """The code with this letter and the nearest number, in which O may stand for 0; or else a similar spelling."""
    same_letter = [other for other in all_codes() if other[0] == name[:1]]
    if same_letter and re.fullmatch("[0-9]{1,3}", digits := name[1:].replace("O", "0")):
        return min(same_letter, key=lambda other: abs(int(other[1:]) - int(digits)))
    return nearest(name, same_letter or all_codes())


def _listing() -> Iterator[str]:
    for topic, codes in groupby(all_codes().values(), key=lambda code: code.topic):
        yield "\n".join([topic, *(f"  {code.name}  {code.title}" for code in codes)])
    yield "`sgp-asp help CODE` explains one of these. `sgp-asp --help` lists the commands."


def _explanation(code: Code) -> Iterator[str]:
    yield f"{code.name}: {code.title}"
    yield textwrap.fill(code.text.strip(), _WIDTH, break_on_hyphens=False)
    if code.example:
        yield from _example(code.example)
    yield f"More in the manual: docs/{code.page}"


def _example(example: CodeExample) -> Iterator[str]:
    if example.sentence:
        yield _block(f"With this sentence in {TREEBANK}:", SENTENCE)
    where = f" ({example.file}, in `{example.command}`)" if example.file else ""
    yield _block(f"Wrong{where}:", example.wrong)
    yield _block("Repaired:", example.repaired)


def _block(heading: str, text: str) -> str:
    """The text is not indented, so that it can be copied as it is: in rules and treebanks, leading spaces count."""
    return f"{heading}\n\n{text.rstrip()}"
