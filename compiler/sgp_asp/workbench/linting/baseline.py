"""The known exceptions of `lint`: a line for each, with the sentence's `sent_id`, the `forbid` and the words.

    email-3_0042	two-subjects	said I who

Words go by their forms, so a line outlasts edits elsewhere in the sentence and moves between files. A line without
words excuses every violation of that `forbid` in the sentence.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from sgp_asp.diagnostics import Diagnostic, Span, error
from sgp_asp.engine.violations import ForbiddenMatch
from sgp_asp.treebank.cells import lines
from sgp_asp.treebank.files import read_source
from sgp_asp.treebank.rows import parse_rows

_HEADER = "# Known exceptions for `sgp-asp lint --baseline`: sent_id, forbid and words, with tabs between them.\n"


class KnownViolation(NamedTuple):
    sentence: str
    name: str
    words: str


def entry_of(violation: ForbiddenMatch) -> KnownViolation:
    """A sentence without a `sent_id` goes by a digest of its words."""
    sentence = violation.sent_id
    if not sentence:
        forms = "\t".join(row.form for row in parse_rows(violation.conllu))
        sentence = f"words:{sha256(forms.encode()).hexdigest()[:12]}"
    sentence = " ".join(sentence.split())
    return KnownViolation(
        f"\\{sentence}" if sentence[0] == "#" else sentence, violation.name, " ".join(violation.forms.values())
    )


def baseline_text(violations: Iterable[ForbiddenMatch]) -> str:
    return _HEADER + "".join("\t".join(entry).rstrip() + "\n" for entry in sorted(map(entry_of, violations)))


class LintBaseline:
    def __init__(self, path: Path | None) -> None:
        self._lines: list[tuple[KnownViolation, Span]] = []
        if path is not None:
            source = read_source(path)
            every = lines(Span(source, 0, len(source.text)))
            self._lines = [(_entry(line), line) for line in every if line.text.strip()[:1] not in ("", "#")]
        self._listed = Counter(entry for entry, _ in self._lines)
        self._used: Counter[KnownViolation] = Counter()

    @property
    def sentences(self) -> set[str]:
        return {entry.sentence for entry in self._listed}

    def excuses(self, violation: ForbiddenMatch) -> bool:
        """A line with words is good for one violation, so that one more of the same kind is still reported."""
        if not self._listed:
            return False
        entry = entry_of(violation)
        if self._used[entry] >= self._listed[entry]:
            entry = entry._replace(words="")
            if entry not in self._listed:
                return False
        self._used[entry] += 1
        return True

    def unneeded(self, met: Collection[str], ignored: Collection[str]) -> Iterator[Diagnostic]:
        """The lines that excused nothing in a sentence that was read. Those for other files cannot be judged."""
        used = self._used.copy()
        for entry, line in self._lines:
            used[entry] -= 1
            if used[entry] < 0 and entry.sentence in met and entry.name not in ignored:
                message = f"{entry.sentence} no longer needs this exception"
                yield Diagnostic("B042", message, line.place()._replace(column=0), "remove the line", "warning")


def _entry(line: Span) -> KnownViolation:
    text = line.text.strip()
    cells = [cell.strip() for cell in text.split("\t")] if "\t" in text else text.split(None, 2)
    if len(cells) not in (2, 3):
        hint = "write a sent_id, a tab and the name of a forbid; --write-baseline writes the whole file"
        raise error("B041", "this line is no entry of a baseline", line, hint)
    return KnownViolation(cells[0], cells[1], "".join(cells[2:]))
