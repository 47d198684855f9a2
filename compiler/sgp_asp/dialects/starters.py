"""A first rule for a relation that no rule converts, in each rule language."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from sgp_asp.dialects import DIALECT_OF_SUFFIX

_PLACEHOLDER = "NEW"


class Configuration(NamedTuple):
    """An edge by its label and the tags of its ends, which are values of `column`; a tag is None if it is missing.

    A `label` of None stands for an unattached word, and `head` is then the tag of the word before it.
    """

    column: str
    head: str | None
    label: str | None
    dependent: str | None


Starter = Callable[[Configuration], str]


def starter_for(rules: str, dialect: str | None) -> Starter:
    """The writer for the language of this rule file."""
    name = dialect or Path(rules).suffix.lower()[1:]
    return {"depedit": _depedit, "grew": _grew}.get(DIALECT_OF_SUFFIX.get(f".{name}", name), _semgrex)


def _regex(text: str) -> str:
    """A regex for just this text, free of the characters that end a regex, a field or a rule's side."""

    def escaped(found: re.Match[str]) -> str:
        return f"[{found[0]}]" if found[0] in ".+*?$" else f"\\x{ord(found[0]):02x}"

    return "/" + re.sub(r"[^\w:@\x80-\U0010ffff-]", escaped, text) + "/"


def _semgrex(found: Configuration) -> str:
    def value(text: str) -> str:
        return text if re.fullmatch(r"[^\W\d]\w*(:\w+)*", text) else _regex(text)

    head, dependent = (f"{{{found.column}:{value(tag)}}}" if tag else "{}" for tag in (found.head, found.dependent))
    relation = "." if found.label is None else f">{value(found.label)}"
    return f"{head}=1 {relation} {dependent}=2 => {{}}=1 >{_PLACEHOLDER} {{}}=2"


def _depedit(found: Configuration) -> str:
    head, dependent = (f"{found.column}={_regex(tag)}" if tag else "form=/.*/" for tag in (found.head, found.dependent))
    if found.label is None:
        return f"{head};{dependent}&func=/_/\t#1.#2\t#1>#2;#2:func={_PLACEHOLDER}"
    return f"{head};{dependent}&func={_regex(found.label)}\t#1>#2\t#2:func={_PLACEHOLDER}"


def _grew(found: Configuration) -> str:
    def quoted(text: str) -> str:
        return '"' + re.sub(r'["\\]', r"\\\g<0>", text) + '"'

    head, dependent = (f"[{found.column}={quoted(tag)}]" if tag else "[form]" for tag in (found.head, found.dependent))
    name = re.sub(r"[^a-z0-9]+", "_", f"new {found.head} {found.label or 'attach'} {found.dependent}".lower())
    nodes = f"rule {name} {{\n  pattern {{ H {head}; D {dependent};"
    if found.label is None:
        return f"{nodes} H < D }}\n  without {{ * -> D }}\n  commands {{ add_edge H -[{_PLACEHOLDER}]-> D }}\n}}"
    label = found.label if re.fullmatch(r"[a-z]\w*([:@]\w+)*", found.label) else quoted(found.label)
    return f"{nodes} e: H -[{label}]-> D }}\n  commands {{ del_edge e; add_edge H -[{_PLACEHOLDER}]-> D }}\n}}"
