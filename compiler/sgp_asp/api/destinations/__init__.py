"""Where a conversion goes: to one file or stream, or to a file for each input."""

import os
from collections.abc import Mapping

from sgp_asp.api.destinations.base import Destination, OneTreebank
from sgp_asp.api.treebanks import Input
from sgp_asp.diagnostics import error
from sgp_asp.ir.rules import RuleSet
from sgp_asp.treebank.overwriting import Name, refuse_overwriting


def names_folder(path: Name | None) -> bool:
    name = "-" if path is None else os.fspath(path)
    return name.endswith(("/", os.sep)) or (name != "-" and os.path.isdir(name))


def for_output(
    rule_set: RuleSet, source: Input, flag: str, path: Name | None, in_place: bool, others: Mapping[str, Name | None]
) -> Destination:
    """For `--in-place`, or the `path` that was given as `flag`. `others` are the run's other outputs, by flag."""
    if not in_place and not names_folder(path):
        refuse_overwriting({flag: path, **others}, rule_set.files, source.names, flag)
        return OneTreebank(path)
    from sgp_asp.api.destinations.separate_files import SeparateFiles

    protected = separate_outputs(rule_set, source, others)
    return SeparateFiles(source.names, None if path is None else os.fspath(path), protected)


def separate_outputs(rule_set: RuleSet, source: Input, others: Mapping[str, Name | None]) -> list[str]:
    """For a run that keeps its inputs apart: the files that no result may replace."""
    if source.text is not None:
        raise error("U020", "a diff, a folder and `in_place` need files, not text", hint="give the treebank's path")
    named = {flag: path for flag, path in others.items() if path is not None}
    if named:
        refuse_overwriting(named, rule_set.files, source.names, in_place="")
    return [*rule_set.files, *(os.fspath(path) for path in named.values())]
