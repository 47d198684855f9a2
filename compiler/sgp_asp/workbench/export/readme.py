"""The README.txt of an export: what it was made from, how to run it, and what it does not cover."""

import hashlib
from collections.abc import Iterable, Iterator
from pathlib import Path, PurePath

from sgp_asp.diagnostics import printable
from sgp_asp.ir.rules import RuleSet
from sgp_asp.treebank.sentence import Batch

_REPLAY = """
To replay the conversion, with nothing but clingo (pip install clingo):

    python replay.py > converted.conllu

It runs the programs in the rules/ folders, stage by stage and round by round, and prints what `sgp-asp convert` gives
with no flags. No result is stored: edit a program, and the output changes. If an edit leads to a value that tables.lp
does not cover, the replay says so and ends with status 1; add the row, or export again from edited rules.

    replay.py            the script; it knows CoNLL-U and no rule
    replay/input.conllu  the treebank, as plain CoNLL-U
    replay/stages.txt    the order of the stages
    replay/*.lp          how operations change IDs, tokens, spaces and DEPS; the same for all rules
"""

_STAGE = """
Each stage has these files{where}:

    rules/*.lp    one program a rule, under its source text
    forbid/*.lp   one integrity constraint for each `forbid`, if there are any
    shared.lp     how conflicts are settled and operations derived
    tables.lp     what clingo cannot work out: regexes, joined text, case; and the rule file's own tables
    program.lp    the same rules as `convert` grounds them
    facts.lp      the sentences as `convert` handed them to the stage; the replay does not read it

In a stage's folder, `python -m clingo program.lp facts.lp` shows the operations of that stage's FIRST ROUND, and so
does `python -m clingo rules/*.lp facts.lp`. If clingo prints several answers, the last one counts. Sentences count
from 1, and the root's head is 0. With a file of forbid/ among the programs, there is no answer if a sentence breaks it.
The checker in check/ proves whether rules interfere.
"""

_MATCHES = """
THESE PROGRAMS COVER MATCHING ALONE. DepEdit and Grew rules apply one after another, and sgp-asp carries out their
actions in Python. So the programs do not give the converted treebank, and there is no replay.py. Not covered are the
actions, the order of the rules, which match is taken, and the matches that appear while a step runs.

    rules/*.lp    one program a rule, under its source text
    program.lp    the same rules as `convert` grounds them
    shared.lp     shows match(Sentence, (Rule, Words))
    tables.lp     what clingo cannot work out, such as regexes; and the lexicons
    facts.lp      the sentences

`python -m clingo program.lp facts.lp` shows where each rule matches the INPUT, and so does
`python -m clingo rules/*.lp facts.lp`. If there is a folder steps/, it has the same files for each step, with the
sentences as `convert` handed them to that step the first time.
"""

_NO_TREEBANK = "\nNo treebank was named, so there are no facts.lp and tables.lp, and nothing to run yet.\n"


class InputDigests:
    """The SHA-256 of each file of a treebank. What is no file, such as a pipe, has that of its text in UTF-8."""

    def __init__(self) -> None:
        self._of_text: dict[str, hashlib._Hash] = {}

    def passing(self, batches: Iterable[Batch]) -> Iterator[Batch]:
        for batch in batches:
            self._of_text.setdefault(batch.file, hashlib.sha256()).update(batch.text.encode())
            yield batch

    def lines(self) -> list[str]:
        return [_line(name, _of_file(name) or text.hexdigest()) for name, text in self._of_text.items()]


def readme(version: str, rule_set: RuleSet, inputs: InputDigests | None, stages: int | None) -> str:
    """`stages` is None for rules that apply one after another."""
    parts = [f"\nThis folder holds rules as Answer Set Programs, written by sgp-asp {version}.\n"]
    parts += ["\nSHA-256 of the rules:\n", *_rule_digests(rule_set)]
    parts += ["\nSHA-256 of the input:\n", *inputs.lines()] if inputs else [_NO_TREEBANK]
    if stages is None:
        return "".join([*parts, _MATCHES])
    where = ", in its folder under steps/" if stages > 1 else ""
    return "".join([*parts, _REPLAY if inputs else "", _STAGE.format(where=where)])


def _rule_digests(rule_set: RuleSet) -> list[str]:
    files = [(PurePath(name).name, digest) for name in rule_set.files if (digest := _of_file(name))]
    sources = {rule.span.source.name: rule.span.source.text for rule in rule_set.rules}
    texts = [(name, hashlib.sha256(text.encode()).hexdigest()) for name, text in sources.items() if not _of_file(name)]
    return [_line(name, digest) for name, digest in sorted({*files, *texts})]


def _of_file(name: str) -> str | None:
    if not Path(name).is_file():
        return None
    with open(name, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _line(name: str, digest: str) -> str:
    """Only the file's own name is given, so that the text does not depend on where the file is."""
    return f"    {digest}  {printable(PurePath(name).name)}\n"
