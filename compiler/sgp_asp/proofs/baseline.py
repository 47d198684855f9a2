"""The findings that a maintainer has accepted: a line for each, with what was found and the rules, between tabs.

    conflict attachment	subjects	{}=1 >dobj {}=2 => {}=1 >obj {}=2

A rule goes by its name or else by its text, never by its number or line. So an entry outlasts the moving of rules,
edits of other rules, and changes of layout and comments.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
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
_FINDING = re.compile(r"(conflict|undecided|warning) +([\w-]+)( +\(corpus\))?")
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

    @property
    def key(self) -> tuple[str, ...]:
        """What is compared: neither spaces nor the order of the rules count."""
        return self.group, self.kind, *sorted("".join(subject.split()) for subject in self.subjects)

    def __str__(self) -> str:
        return "\t".join([f"{self.group} {self.kind}{' (corpus)' * self.from_corpus}", *self.subjects])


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


def baseline_text(findings: Findings) -> str:
    entries = _Entries(findings.rule_set)
    every: list[Interference | Undecided | Lint] = [*findings.conflicts, *findings.undecided, *findings.lints]
    return _HEADER + "".join(f"{entry}\n" for entry in sorted(map(entries.of, every)))


class Baseline:
    def __init__(self, path: Path) -> None:
        source = read_source(path)
        every = lines(Span(source, 0, len(source.text)))
        self._lines = [(_entry(line), line) for line in every if not line.text.lstrip().startswith("#")]

    def excuse(self, findings: Findings) -> None:
        """Moves what is listed to `findings.known`. A line is good for one finding, so a copy of a rule is noticed."""
        entries = _Entries(findings.rule_set)
        unused: defaultdict[tuple[str, ...], list[tuple[Entry, Span]]] = defaultdict(list)
        for listed in reversed(self._lines):
            unused[listed[0].key].append(listed)

        def is_new(found: Interference | Undecided | Lint) -> bool:
            entry = entries.of(found)
            # Whoever accepts a conflict also accepts a doubt about it.
            keys = [entry.key, *[entry._replace(group="conflict").key] * (entry.group == "undecided")]
            if (key := next((key for key in keys if unused[key]), None)) is None:
                return True
            unused[key].pop()
            rules = found.involved if isinstance(found, Interference) else found.rules
            findings.known.append(Known(rules, found.kind, entry.group))
            return False

        findings.conflicts = list(filter(is_new, findings.conflicts))
        findings.undecided = list(filter(is_new, findings.undecided))
        findings.lints = list(filter(is_new, findings.lints))
        left = sorted((listed for same in unused.values() for listed in same), key=lambda listed: listed[1].start)
        findings.unneeded = list(_unneeded(left, findings.corpus_sentences is not None))


def _unneeded(left: Iterable[tuple[Entry, Span]], has_corpus: bool) -> Iterator[Diagnostic]:
    for entry, line in left:
        if has_corpus or not entry.from_corpus:
            place = line.place()._replace(column=0)
            yield Diagnostic(
                "C031", "this entry of the baseline is no longer needed", place, "remove the line", "warning"
            )


def _entry(line: Span) -> Entry:
    first, *subjects = (cell.strip() for cell in line.text.strip().split("\t"))
    if not (found := _FINDING.fullmatch(first)):
        hint = "write a finding such as `conflict attachment`, then each rule after a tab; --write-baseline does that"
        raise error("C030", "this line is no entry of a baseline", line, hint)
    return Entry(found[1], found[2], tuple(filter(None, subjects)), bool(found[3]))
