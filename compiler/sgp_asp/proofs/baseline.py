"""The findings that a maintainer has accepted: a line for each, with what was found and the rules, between tabs.

    conflict attachment	subjects	{}=1 >dobj {}=2 => {}=1 >obj {}=2

A rule goes by its name or else by its text, never by its number or line. So an entry outlasts the moving of rules,
edits of other rules, and changes of layout and comments.

A person can also write one line for many findings. In its kind and its names, `*` stands for any text:

    conflict * (at most 40)	adverbs.*
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from fnmatch import fnmatchcase
from pathlib import Path
from typing import NamedTuple

from sgp_asp.diagnostics import Diagnostic, Span, error
from sgp_asp.ir.rules import RuleSet
from sgp_asp.proofs.findings import Findings, Interference, Known, Lint, Undecided
from sgp_asp.treebank.cells import lines
from sgp_asp.treebank.files import read_source

_HEADER = (
    "# Accepted findings for `sgp-asp check --baseline`: what was found, then the rules, with tabs between them.\n"
)
_FINDING = re.compile(r"(conflict|undecided|warning) +([\w*-]+)(?: +\(at most ([0-9]{1,9})\))?( +\(corpus\))?")
# A rule's text ends at its last token, so a comment in it is always followed by a line break.
_QUOTED_OR_COMMENT = re.compile(r'("(?:\\.|[^"\\\n])*"|/(?:\\.|[^/\\\n])*/)|(?<=\s)[#%][^\n]*(?=\n)')
_FROM_CORPUS = ("not-in-corpus", "fails-in-corpus", "broken-assumption")
_OF_THE_WHOLE_SET = ("assumes-tidy-lists", "fails-in-corpus")


class Entry(NamedTuple):
    group: str
    """`conflict`, `undecided` or `warning`."""
    kind: str
    subjects: tuple[str, ...]
    from_corpus: bool = False
    """Only a run with a corpus can tell whether the entry is still needed."""
    most: int | None = None
    """For a line with wildcards: how many findings it is good for."""

    @property
    def key(self) -> tuple[str, ...]:
        """What is compared: neither spaces nor the order of the rules count."""
        return self.group, self.kind, *sorted("".join(subject.split()) for subject in self.subjects)

    def covers(self, found: "Entry") -> bool:
        """Whether this line with wildcards fits a finding: each of the rules must fit one of its names."""
        if self.group != found.group or not _fits(found.kind, self.kind):
            return False
        return all(any(_fits(subject, name) for name in self.subjects) for subject in found.subjects)

    def __str__(self) -> str:
        return "\t".join([f"{self.group} {self.kind}{' (corpus)' * self.from_corpus}", *self.subjects])


def _fits(text: str, pattern: str) -> bool:
    return fnmatchcase(text, re.sub(r"[\[?]", r"[\g<0>]", pattern))


class _Entries:
    """Makes the entries for the findings on one rule set."""

    def __init__(self, rule_set: RuleSet) -> None:
        self._rules = rule_set.rules
        self._names = Counter(rule.name for rule in rule_set.rules)

    def _subjects(self, numbers: Iterable[int]) -> tuple[str, ...]:
        rules = (self._rules[number - 1] for number in set(numbers))
        return tuple(sorted(it.name if it.name and self._names[it.name] == 1 else _bare(it.span.text) for it in rules))

    def of(self, found: Interference | Undecided | Lint) -> Entry:
        if isinstance(found, Interference):
            only_there = found.example is not None and found.example.text == found.witness and not found.effects
            return Entry("conflict", found.kind, self._subjects(found.involved), only_there)
        if isinstance(found, Undecided):
            return Entry("undecided", found.kind, self._subjects(found.rules))
        said = found.diagnostic
        if found.subject or found.kind in _OF_THE_WHOLE_SET:
            subjects: tuple[str, ...] = (_bare(found.subject),) if found.subject else ()
        elif found.rules:
            subjects = self._subjects(found.rules)
        else:
            subjects = (_bare(f"{said.place.line_text}\n" if said.place else "") or _bare(said.message),)
        return Entry("warning", said.code, subjects, found.kind in _FROM_CORPUS)


def _bare(text: str) -> str:
    """On one line, without comments."""
    return " ".join(_QUOTED_OR_COMMENT.sub(lambda found: found[1] or "", text).split())


def _findings(findings: Findings) -> list[Interference | Undecided | Lint]:
    return [*findings.conflicts, *findings.undecided, *findings.lints]


def baseline_text(findings: Findings) -> str:
    entries = map(_Entries(findings.rule_set).of, _findings(findings))
    return _HEADER + "".join(sorted(f"{entry}\n" for entry in entries))


class _Remark(NamedTuple):
    entry: Entry
    line: Span
    message: str = "this entry of the baseline is no longer needed"
    hint: str = "remove the line"


class Baseline:
    def __init__(self, path: Path) -> None:
        source = read_source(path)
        every = lines(Span(source, 0, len(source.text)))
        self._lines = [(_entry(line), line) for line in every if not line.text.lstrip().startswith("#")]

    def excuse(self, findings: Findings) -> None:
        """Moves what is listed to `findings.known`. A line is good for one finding, so a copy of a rule is noticed."""
        every = _findings(findings)
        new = dict(enumerate(map(_Entries(findings.rule_set).of, every)))
        groups = [entry.group for entry in new.values()]
        remarks = [*self._take_single(new), *self._take_many(new)]
        findings.unneeded = [
            Diagnostic("C031", message, line.place()._replace(column=0), hint, "warning")
            for entry, line, message, hint in sorted(remarks, key=lambda remark: remark.line.start)
            if findings.corpus_sentences is not None or not entry.from_corpus
        ]
        left = [every[index] for index in new]
        findings.conflicts = [found for found in left if isinstance(found, Interference)]
        findings.undecided = [found for found in left if isinstance(found, Undecided)]
        findings.lints = [found for found in left if isinstance(found, Lint)]
        findings.known = [
            Known(found.involved if isinstance(found, Interference) else found.rules, found.kind, groups[index])
            for index, found in enumerate(every)
            if index not in new
        ]

    def _take_single(self, new: dict[int, Entry]) -> list[_Remark]:
        """Removes from `new` what the lines without wildcards list."""
        unused: defaultdict[tuple[str, ...], list[tuple[Entry, Span]]] = defaultdict(list)
        for entry, line in reversed(self._lines):
            if entry.most is None:
                unused[entry.key].append((entry, line))
        for index, entry in list(new.items()):
            # Whoever accepts a conflict also accepts a doubt about it.
            keys = [entry.key, *[entry._replace(group="conflict").key] * (entry.group == "undecided")]
            if key := next((key for key in keys if unused[key]), None):
                unused[key].pop()
                del new[index]
        return [_Remark(*listed) for same in unused.values() for listed in same]

    def _take_many(self, new: dict[int, Entry]) -> list[_Remark]:
        """Past its bound a line excuses nothing, since it cannot tell which of its findings are new."""
        remarks = []
        for entry, line in self._lines:
            if entry.most is None:
                continue
            fitting = [index for index, found in new.items() if entry.covers(found)]
            if len(fitting) > entry.most:
                message = f"this entry of the baseline allows {entry.most}, but {len(fitting)} findings fit it"
                remarks.append(_Remark(entry, line, message, "mend the rules, or raise the number"))
                continue
            if not fitting:
                remarks.append(_Remark(entry, line))
            elif len(fitting) < entry.most:
                message = f"this entry of the baseline allows {entry.most}, which is more than is needed"
                remarks.append(_Remark(entry, line, message, f"write `at most {len(fitting)}`"))
            for index in fitting:
                del new[index]
        return remarks


def _entry(line: Span) -> Entry:
    first, *subjects = (cell.strip() for cell in line.text.strip().split("\t"))
    if not (found := _FINDING.fullmatch(first)):
        hint = "write a finding such as `conflict attachment`, then each rule after a tab; --write-baseline does that"
        raise error("C030", "this line is no entry of a baseline", line, hint)
    if "*" in found[2] and not found[3]:
        hint = f"say how many findings it is good for, as in `{found[1]} {found[2]} (at most 10)`"
        raise error("C030", "a line with `*` needs a bound", line, hint)
    return Entry(found[1], found[2], tuple(filter(None, subjects)), bool(found[4]), int(found[3]) if found[3] else None)
