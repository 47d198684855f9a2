"""Everything that differs from one rule language to another. A new language is a folder and a row of `DIALECTS`."""

from collections.abc import Callable, Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Any

from sgp_asp.diagnostics import Source
from sgp_asp.ir.rules import RuleSet, Wording
from sgp_asp.records import dataclass

if TYPE_CHECKING:
    from sgp_asp.ir.query import Query


@dataclass(frozen=True, slots=True)
class Choices:
    """What the user may choose about a rule file or a pattern from outside it; None is the dialect's default."""

    strategy: str | None = None
    config: str | None = None
    as_rule: bool = False
    """Whether a pattern is read as the left side of a rule."""


@dataclass(frozen=True, slots=True)
class Dialect:
    name: str
    suffix: str
    lower: Callable[[Source, Choices], RuleSet]
    """Compiles a rule file."""
    wording: Wording
    query: Callable[[Source, Choices, Sequence[str]], "Query"] | None = None
    """Compiles a search pattern with the keys that its matches are counted by, if the language has patterns."""
    query_start: str | None = None
    """A regex for how a search pattern starts, by which the language is known without `--dialect`."""
    aliases: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Lazy:
    """A function of a module in this folder, which is imported at the first call. A run pays for one parser only."""

    module: str
    function: str

    def __call__(self, *arguments: Any) -> Any:
        return getattr(import_module(f"{__package__}.{self.module}"), self.function)(*arguments)


SEMGREX = Dialect(
    "semgrex",
    ".rules",
    lower=Lazy("semgrex.rule_file", "lower"),
    wording=Wording(starter=Lazy("semgrex.printer", "starter")),
    query=Lazy("queries", "semgrex_query"),
    aliases=("semgrex-plus",),
)
DEPEDIT = Dialect(
    "depedit",
    ".ini",
    lower=Lazy("depedit", "lower"),
    wording=Wording(starter=Lazy("depedit.printer", "starter")),
)
GREW = Dialect(
    "grew",
    ".grs",
    lower=Lazy("grew", "lower"),
    wording=Wording(starter=Lazy("grew.printer", "starter"), guard=Lazy("grew.advice", "guard")),
    query=Lazy("grew", "request"),
    query_start=r"(?:\s|%[^\n]*+)*+(?:pattern|match|with|without|global)\s*\{",
)
DIALECTS = (SEMGREX, DEPEDIT, GREW)


def named(name: str) -> Dialect | None:
    """A dialect by its name, an alias, or its suffix without the dot."""
    return next((each for each in DIALECTS if name in (each.name, each.suffix[1:], *each.aliases)), None)


def with_suffix(suffix: str) -> Dialect | None:
    return next((each for each in DIALECTS if each.suffix == suffix), None)


def either(words: Sequence[str]) -> str:
    """`a, b or c`, for a hint that lists what can be chosen."""
    return f"{', '.join(words[:-1])} or {words[-1]}"
