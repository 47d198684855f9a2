"""Convert and check dependency treebanks with rules that clingo runs.

The names in `__all__` are the whole public API. `DepEdit` is also public as `sgp_asp.depedit.DepEdit`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sgp_asp.api.convert import Conversion, convert
    from sgp_asp.api.rules import load_rules, parse_rules
    from sgp_asp.diagnostics import Diagnostic, InputError
    from sgp_asp.dropin.editor import DepEdit
    from sgp_asp.engine.conversion import ConflictError
    from sgp_asp.engine.sentence_run import Conflict
    from sgp_asp.ir.rules import RuleSet
    from sgp_asp.limits import Limits

__version__ = "0.1.0"

__all__ = [
    "Conflict",
    "ConflictError",
    "Conversion",
    "DepEdit",
    "Diagnostic",
    "InputError",
    "Limits",
    "RuleSet",
    "convert",
    "load_rules",
    "parse_rules",
]

# No module or folder beside this file may have one of these names: importing it would replace the function.
_HOMES = {
    "Conflict": "engine.sentence_run",
    "ConflictError": "engine.conversion",
    "Conversion": "api.convert",
    "DepEdit": "depedit",
    "Diagnostic": "diagnostics",
    "InputError": "diagnostics",
    "Limits": "limits",
    "RuleSet": "ir.rules",
    "convert": "api.convert",
    "load_rules": "api.rules",
    "parse_rules": "api.rules",
}


def __getattr__(name: str) -> object:
    """The engine is imported on first use, so that commands which do not need it start quickly."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
