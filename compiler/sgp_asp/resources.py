"""The encodings and rule sets that ship with the package."""

from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent


def folder(name: str) -> Path:
    """`encodings` or `rules`: inside the package in a wheel, at the top of a checkout."""
    checkout = _PACKAGE.parent.parent
    return checkout / name if _PACKAGE.parent.name == "compiler" else _PACKAGE / "data" / name


@cache
def encoding(name: str) -> str:
    """The text of `encodings/NAME.lp`."""
    return (folder("encodings") / f"{name}.lp").read_text(encoding="utf-8")
