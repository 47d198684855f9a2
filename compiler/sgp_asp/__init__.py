"""Convert and check dependency treebanks with rules that clingo runs.

The names in `__all__` are the whole public API. `DepEdit` is also public as `sgp_asp.depedit.DepEdit`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sgp_asp.api.examples import ExampleResults, run_examples
    from sgp_asp.api.explain import Explanation, explain
    from sgp_asp.api.export import export
    from sgp_asp.api.library.apply import AppliedCommands, apply
    from sgp_asp.api.library.check import CheckResult, Finding, check
    from sgp_asp.api.library.conversion import Conflict, Conversion, ConvertedSentence
    from sgp_asp.api.library.convert import convert
    from sgp_asp.api.library.evaluate import Evaluation, evaluate
    from sgp_asp.api.library.learn import Learnt, Picked, learn, pick
    from sgp_asp.api.library.lint import LintResult, Violation, lint
    from sgp_asp.api.library.search import Match, Matches, search
    from sgp_asp.api.rules import load_rules, parse_rules
    from sgp_asp.diagnostics import Diagnostic, InputError
    from sgp_asp.dropin.editor import DepEdit
    from sgp_asp.engine.conversion import ConflictError
    from sgp_asp.ir.rules import RuleSet
    from sgp_asp.limits import Limits

__version__ = "0.2.0"

__all__ = [
    "AppliedCommands",
    "CheckResult",
    "Conflict",
    "ConflictError",
    "Conversion",
    "ConvertedSentence",
    "DepEdit",
    "Diagnostic",
    "Evaluation",
    "ExampleResults",
    "Explanation",
    "Finding",
    "InputError",
    "Learnt",
    "Limits",
    "LintResult",
    "Match",
    "Matches",
    "Picked",
    "RuleSet",
    "Violation",
    "apply",
    "check",
    "convert",
    "evaluate",
    "explain",
    "export",
    "learn",
    "lint",
    "load_rules",
    "parse_rules",
    "pick",
    "run_examples",
    "search",
]

# No module or folder beside this file may have one of these names: importing it would replace the function.
_HOMES = {
    "AppliedCommands": "api.library.apply",
    "CheckResult": "api.library.check",
    "Conflict": "api.library.conversion",
    "ConflictError": "engine.conversion",
    "Conversion": "api.library.conversion",
    "ConvertedSentence": "api.library.conversion",
    "DepEdit": "depedit",
    "Diagnostic": "diagnostics",
    "Evaluation": "api.library.evaluate",
    "ExampleResults": "api.examples",
    "Explanation": "api.explain",
    "Finding": "api.library.check",
    "InputError": "diagnostics",
    "Learnt": "api.library.learn",
    "Limits": "limits",
    "LintResult": "api.library.lint",
    "Match": "api.library.search",
    "Matches": "api.library.search",
    "Picked": "api.library.learn",
    "RuleSet": "ir.rules",
    "Violation": "api.library.lint",
    "apply": "api.library.apply",
    "check": "api.library.check",
    "convert": "api.library.convert",
    "evaluate": "api.library.evaluate",
    "explain": "api.explain",
    "export": "api.export",
    "learn": "api.library.learn",
    "lint": "api.library.lint",
    "load_rules": "api.rules",
    "parse_rules": "api.rules",
    "pick": "api.library.learn",
    "run_examples": "api.examples",
    "search": "api.library.search",
}


def __getattr__(name: str) -> object:
    """The engine is imported on first use, so that commands which do not need it start quickly."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    """So that a notebook completes the names that are not imported yet."""
    return [*__all__, "__version__"]
