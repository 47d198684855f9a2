"""Convert and check dependency treebanks with rules that clingo runs.

The names in `__all__`, and `sgp_asp.depedit.DepEdit`, are the whole public API.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sgp_asp.api import Conversion, convert, load_rules, parse_rules
    from sgp_asp.diagnostics import Diagnostic, InputError
    from sgp_asp.engine.conversion import ConflictError
    from sgp_asp.engine.work import Conflict
    from sgp_asp.ir.rules import RuleSet

__version__ = "0.1.0"

__all__ = [
    "Conflict",
    "ConflictError",
    "Conversion",
    "Diagnostic",
    "InputError",
    "RuleSet",
    "convert",
    "load_rules",
    "parse_rules",
]

_HOMES = {"ConflictError": "engine.conversion", "InputError": "diagnostics"}


def __getattr__(name: str) -> object:
    """The engine is imported on first use, so that commands which do not need it start quickly."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES.get(name, 'api')}"), name)
