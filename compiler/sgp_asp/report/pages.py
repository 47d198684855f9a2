"""Self-contained web pages: a template, its style and scripts, and the data that the scripts show."""

import json
import re
from base64 import b64encode
from hashlib import sha256
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from sgp_asp.report.columns import counted

_WEB = Path(__file__).parent / "web"
_IMPORT = re.compile(r'^import (\{[^}]*\}) from "([^"]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export (?=(?:const|function) (\w+))", re.MULTILINE)


def render(name: str, data: dict[str, Any]) -> str:
    """The page `web/NAME.html`, run by `web/NAME.js`."""
    style, script = _text("page.css") + _text("tree/tree.css"), bundle(f"{name}.js")
    # With no `<` in it, the user's text cannot end the element that holds it.
    stored = json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")
    environment = Environment(
        loader=FileSystemLoader(_WEB), autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["grouped"] = "{:,}".format
    environment.filters["counted"] = counted
    return environment.get_template(f"{name}.html").render(
        data=data,
        stored=Markup(stored),
        style=Markup(style),
        script=Markup(script),
        policy=f"default-src 'none'; img-src data:; style-src {_digest(style)}; script-src {_digest(script)}",
    )


def bundle(entry: str) -> str:
    """A module of `web/` with all that it imports, as one JavaScript expression whose value is its exports.

    A page that is a single file cannot load modules. Only `import { a, b } from "./c.js";`, `export const` and
    `export function` are understood, and modules must not import one another in a circle.
    """
    modules: dict[Path, str] = {}

    def include(path: Path) -> str:
        if path not in modules:
            text = path.read_text(encoding="utf-8")
            text = _IMPORT.sub(lambda line: f"const {line[1]} = {include((path.parent / line[2]).resolve())};", text)
            modules[path] = f"(() => {{\n{_EXPORT.sub('', text)}return {{ {', '.join(_EXPORT.findall(text))} }};\n}})()"
        return f"module{list(modules).index(path)}"

    last = include(_WEB / entry)
    definitions = "".join(f"const module{index} = {code};\n" for index, code in enumerate(modules.values()))
    return f'(() => {{\n"use strict";\n{definitions}return {last};\n}})()'


def _text(file: str) -> str:
    return (_WEB / file).read_text(encoding="utf-8")


def _digest(text: str) -> str:
    """What lets the browser run this text and nothing else."""
    return f"'sha256-{b64encode(sha256(text.encode()).digest()).decode()}'"
