"""The list of diagnostic codes, which `sgp-asp help` shows. Nothing else reads it, so it costs a run no time.

Each letter has a TOML file in this folder. To add a code, add a table to that file, in the order of the numbers:

    [R002]
    title = "an unknown attribute"
    text = "What it means, and what to do about it."
    wrong = "{lema:be}=a => {upos:AUX}=a"
    repaired = "{lemma:be}=a => {upos:AUX}=a"

`wrong` and `repaired` are optional, and run as tests. They are the text of `file`, which `command` reads; both keys
default to those at the top of the TOML file. With `file = ""` they are command lines. With `sentence = true` the
treebank `in.conllu` holds `SENTENCE`, and otherwise it is empty. A new letter needs only a new file.
"""

import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

TREEBANK = "in.conllu"
SENTENCE = (
    "1\tDogs\tdog\tNOUN\tNNS\tNumber=Plur\t2\tsubj\t_\t_\n"
    "2\tchase\tchase\tVERB\tVBP\t_\t0\troot\t_\t_\n"
    "3\tcats\tcat\tNOUN\tNNS\tNumber=Plur\t2\tdobj\t_\t_\n"
)


@dataclass(frozen=True, slots=True)
class CodeExample:
    wrong: str
    repaired: str
    file: str = ""
    command: str = ""
    sentence: bool = False


@dataclass(frozen=True, slots=True)
class Code:
    name: str
    title: str
    text: str
    topic: str
    """What all the codes with its letter are about."""
    page: str
    """The page of the manual to read next."""
    example: CodeExample | None


@cache
def all_codes() -> dict[str, Code]:
    """By name, letter by letter."""
    found: dict[str, Code] = {}
    for path in sorted(Path(__file__).parent.glob("*.toml")):
        tables = tomllib.loads(path.read_text(encoding="utf-8"))
        defaults = {key: value for key, value in tables.items() if isinstance(value, str)}
        found |= {name: _code(name, defaults | table) for name, table in tables.items() if name not in defaults}
    return found


def _code(name: str, keys: dict[str, Any]) -> Code:
    title, text, topic, page = (keys.pop(key) for key in ("title", "text", "topic", "page"))
    return Code(name, title, text, topic, page, CodeExample(**keys) if keys.keys() - {"file", "command"} else None)
