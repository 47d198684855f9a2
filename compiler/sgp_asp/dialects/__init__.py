"""A grammar and a lowering for each rule language. Nothing after them asks which it was."""

from os import PathLike, fspath
from os.path import realpath
from typing import TYPE_CHECKING

from sgp_asp.diagnostics import Place, Source, error, nearest
from sgp_asp.dialects.dialect import DIALECTS, Choices, either, named, with_suffix
from sgp_asp.ir.rules import RuleSet
from sgp_asp.records import replace
from sgp_asp.treebank.files import has_treebank_name, noting_sources, read_source

if TYPE_CHECKING:
    from pathlib import Path

__all__ = ["Choices", "builtin_files", "load", "lower", "rule_path"]

_BUILTIN = "builtin:"


def builtin_files() -> dict[str, "Path"]:
    """The shipped rule sets by name: `rules/NAME.EXT` or `rules/NAME/NAME.EXT`."""
    from sgp_asp import resources

    top = resources.folder("rules")
    files = [*top.glob("*.*"), *(path for path in top.glob("*/*.*") if path.stem == path.parent.name)]
    return {path.stem: path for path in sorted(files) if with_suffix(path.suffix)}


def rule_path(rules: str | PathLike[str]) -> "Path":
    """The file that a path or `builtin:NAME` stands for."""
    from pathlib import Path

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
    implied = with_suffix(path.suffix.lower())
    rule_set = lower(read_source(path), dialect or (implied.name if implied else None), choices)
    return replace(rule_set, files=rule_set.files | {realpath(path)})


def lower(source: Source, dialect: str | None, choices: Choices | None = None) -> RuleSet:
    """Compile the text of a rule file. Files that it names are looked for beside `source.name`."""
    language = named(dialect or "")
    if language is None:
        problem = f"there is no rule language `{dialect}`" if dialect else "the name does not tell the rule language"
        suffixes, names = either([each.suffix for each in DIALECTS]), either([each.name for each in DIALECTS])
        hint = f"end the name in {suffixes}, or give --dialect {names}"
        if not dialect and has_treebank_name(source.name):
            hint = "this looks like a treebank; the rules come first, as a file or builtin:NAME"
        raise error("U002", problem, Place(source.name), hint)
    with noting_sources() as files:
        rule_set = language.lower(source, choices or Choices())
    return replace(rule_set, files=frozenset(files), wording=language.wording)
