"""A grammar and a lowering for each rule language. Nothing after them asks which it was."""

from dataclasses import dataclass, replace
from importlib import import_module
from os import PathLike, fspath
from os.path import realpath
from pathlib import Path

from sgp_asp import resources
from sgp_asp.diagnostics import Place, Source, error, nearest
from sgp_asp.ir.rules import RuleSet
from sgp_asp.treebank.files import noting_sources, read_source

DIALECT_OF_SUFFIX = {".rules": "semgrex", ".ini": "depedit", ".grs": "grew"}
_ALIASES = {"semgrex-plus": "semgrex", **{suffix[1:]: name for suffix, name in DIALECT_OF_SUFFIX.items()}}
_BUILTIN = "builtin:"


@dataclass(frozen=True, slots=True)
class Choices:
    """What the user may choose about a rule file from outside it; None is the dialect's default."""

    strategy: str | None = None
    config: str | None = None


def builtin_files() -> dict[str, Path]:
    """The shipped rule sets by name: `rules/NAME.EXT` or `rules/NAME/NAME.EXT`."""
    top = resources.folder("rules")
    files = [*top.glob("*.*"), *(path for path in top.glob("*/*.*") if path.stem == path.parent.name)]
    return {path.stem: path for path in sorted(files) if path.suffix in DIALECT_OF_SUFFIX}


def rule_path(rules: str | PathLike[str]) -> Path:
    """The file that a path or `builtin:NAME` stands for."""
    given = fspath(rules)
    if not given.startswith(_BUILTIN):
        return Path(given)
    name, shipped = given.removeprefix(_BUILTIN), builtin_files()
    if name not in shipped:
        close = nearest(name, shipped)
        hint = f"did you mean {_BUILTIN}{close}?" if close else f"the shipped sets are {', '.join(shipped)}"
        raise error("U001", f"there is no shipped rule set `{name}`", Place(given), hint)
    return shipped[name]


def load(rules: str | PathLike[str], dialect: str | None = None, choices: Choices | None = None) -> RuleSet:
    """Compile a rule file or `builtin:NAME`."""
    path = rule_path(rules)
    rule_set = lower(read_source(path), dialect or DIALECT_OF_SUFFIX.get(path.suffix.lower()), choices)
    return replace(rule_set, files=rule_set.files | {realpath(path)})


def lower(source: Source, dialect: str | None, choices: Choices | None = None) -> RuleSet:
    """Compile the text of a rule file. Files that it names are looked for beside `source.name`."""
    name = _ALIASES.get(dialect or "", dialect)
    if name not in DIALECT_OF_SUFFIX.values():
        problem = f"there is no rule language `{dialect}`" if dialect else "the name does not tell the rule language"
        hint = "end the name in .rules, .ini or .grs, or give --dialect semgrex, depedit or grew"
        raise error("U002", problem, Place(source.name), hint)
    with noting_sources() as files:
        rule_set: RuleSet = import_module(f"{__name__}.{name}").lower(source, choices or Choices())
    return replace(rule_set, files=frozenset(files))
