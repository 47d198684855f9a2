"""The library: rules and treebanks in, converted treebanks out."""

import os
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from os import PathLike
from typing import TYPE_CHECKING, cast, get_args

from sgp_asp import dialects
from sgp_asp.diagnostics import Diagnostic
from sgp_asp.engine.batch import Job, Tally
from sgp_asp.engine.conversion import results
from sgp_asp.engine.sentence_run import Conflict, ConflictPolicy, Options
from sgp_asp.ir.rules import RuleSet
from sgp_asp.treebank import output as outputs
from sgp_asp.treebank.files import text_source
from sgp_asp.treebank.overwriting import refuse_overwriting
from sgp_asp.treebank.reader import batches, text_batches
from sgp_asp.treebank.sentence import Batch

if TYPE_CHECKING:
    from conllu import TokenList


@dataclass(frozen=True, kw_only=True)
class Conversion:
    """What `convert` did. `text` is empty if the treebank went to a file."""

    text: str
    matches: int
    converted: int
    """How many of the input's `relations` a rule wrote."""
    relations: int
    invalid: int
    """How many malformed sentences were passed through."""
    unfired: tuple[int, ...]
    """The numbers of the rules that never fired."""
    conflicts: tuple[Conflict, ...]
    warnings: tuple[Diagnostic, ...]

    def token_lists(self) -> "list[TokenList]":
        """The converted sentences, as the `conllu` package reads them."""
        import conllu

        return list(conllu.parse(self.text))


def load_rules(
    path: str | PathLike[str], *, dialect: str | None = None, strategy: str | None = None, config: str | None = None
) -> RuleSet:
    """Compile a rule file or `builtin:NAME`. Raises `InputError` with every wrong rule."""
    return dialects.load(path, dialect, dialects.Choices(strategy, config))


def parse_rules(
    text: str, *, dialect: str = "semgrex", strategy: str | None = None, config: str | None = None
) -> RuleSet:
    """Compile rules that are given as text. Raises `InputError` with every wrong rule."""
    return dialects.lower(text_source("<rules>", text), dialect, dialects.Choices(strategy, config))


def convert(
    rules: RuleSet | str | PathLike[str],
    treebank: "str | PathLike[str] | TokenList | Iterable[TokenList]",
    *,
    output: str | PathLike[str] | None = None,
    on_conflict: ConflictPolicy = "first",
    compat: bool = False,
    skip_invalid: bool = False,
    follow_deps: bool = True,
    jobs: int | None = 1,
) -> Conversion:
    """Convert a treebank, as `sgp-asp convert` does. TokenLists that are given are not changed.

    A string with a tab or a line break is text, and so are rules with `=>`; any other string is a path.
    With `output` the result is streamed to that file, all or nothing.
    Raises `InputError`, and `ConflictError` if `on_conflict` is `error`.
    """
    if on_conflict not in get_args(ConflictPolicy):
        raise ValueError(f"on_conflict must be one of {get_args(ConflictPolicy)}, not {on_conflict!r}")
    if not isinstance(rules, RuleSet):
        rules = _rule_set(rules)
    if output is not None:
        is_path = isinstance(treebank, PathLike) or (isinstance(treebank, str) and not _is_text(treebank))
        refuse_overwriting({"output": output}, rules.files, [cast(str, treebank)] if is_path else [], "output")
    job = Job(rules, Options(compat, on_conflict, skip_invalid, follow_deps))
    tally, conflicts, warnings = Tally(), list[Conflict](), list(rules.warnings)

    def texts() -> Iterator[str]:
        with closing(results(job, _batches(treebank), jobs)) as finished:
            for result in finished:
                tally.add(result.tally)
                conflicts.extend(result.conflicts)
                warnings.extend(result.warnings)
                yield result.text

    text = ""
    if output is None:
        text = "".join(texts())
    else:
        with outputs.output(output) as file:
            for piece in texts():
                file.write(piece)
    return Conversion(
        text=text,
        matches=tally.matches,
        converted=tally.converted,
        relations=tally.relations,
        invalid=tally.invalid,
        unfired=tuple(rule.number for rule in rules.rules if rule.number not in tally.fired),
        conflicts=tuple(conflicts),
        warnings=tuple(warnings),
    )


def _rule_set(rules: str | PathLike[str]) -> RuleSet:
    if isinstance(rules, str) and (_is_text(rules) or ("=>" in rules and not os.path.exists(rules))):
        return parse_rules(rules)
    return load_rules(rules)


def _is_text(given: str) -> bool:
    return not given or "\t" in given or "\n" in given


def _batches(treebank: "str | PathLike[str] | TokenList | Iterable[TokenList]") -> Iterator[Batch]:
    if isinstance(treebank, str) and _is_text(treebank):
        return text_batches(treebank)
    if isinstance(treebank, str | PathLike):
        return batches([treebank])
    from conllu import TokenList

    lists = [treebank] if isinstance(treebank, TokenList) else treebank
    return text_batches("".join(map(_serialized, lists)))


def _serialized(sentence: "TokenList") -> str:
    if not hasattr(sentence, "serialize"):
        raise TypeError(f"a treebank is one path, text, or TokenLists, not a series of {type(sentence).__name__}")
    return sentence.serialize()
