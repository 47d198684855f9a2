"""Self-contained web pages: a template, its style and scripts, and the data that the scripts show."""

import json
from base64 import b64encode
from hashlib import sha256
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

_WEB = Path(__file__).parent / "web"


def render(name: str, data: dict[str, Any]) -> str:
    """The page `web/NAME.html`, run by `web/NAME.js`."""
    style = _text("page.css")
    script = "\n".join(map(_text, ("page.js", "arcs.js", f"{name}.js")))
    # With no `<` in it, the user's text cannot end the element that holds it.
    stored = json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")
    environment = Environment(
        loader=FileSystemLoader(_WEB), autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["grouped"] = "{:,}".format
    return environment.get_template(f"{name}.html").render(
        data=data,
        stored=Markup(stored),
        style=Markup(style),
        script=Markup(script),
        policy=f"default-src 'none'; img-src data:; style-src {_digest(style)}; script-src {_digest(script)}",
    )


def _text(file: str) -> str:
    return (_WEB / file).read_text(encoding="utf-8")


def _digest(text: str) -> str:
    """What lets the browser run this text and nothing else."""
    return f"'sha256-{b64encode(sha256(text.encode()).digest()).decode()}'"
