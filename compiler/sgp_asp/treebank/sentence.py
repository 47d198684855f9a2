"""The lines of a treebank, split into sentences and fields and nothing more."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from sgp_asp.diagnostics import InputError, Place, error

ID, FORM, LEMMA, UPOS, XPOS, FEATS, HEAD, DEPREL, DEPS, MISC = range(10)

_BLANK_LINES = re.compile(r"(\n(?:[ \t\r]*\n)+)")
_NOT_A_WORD = re.compile(r"[0-9]+(-[0-9]+|\.[0-9]+)")
_SENT_ID = re.compile(r"#\s*sent_id\s*=\s*(.*?)\s*$")
_ORIGINAL_NUMBER = re.compile(r"#\s*([0-9]{1,18})\s*$")


@dataclass(frozen=True, slots=True)
class Batch:
    """Whole sentences of one file: the unit of work."""

    file: str
    first_line: int
    first_sentence: int
    text: str
    size: int = 0
    """How many bytes of the input it took, for a progress bar."""


class Sentence:
    """One block of lines, not yet checked. `text` is the block as it was, with the blank lines after it."""

    __slots__ = ("_body", "_trailer", "file", "line", "number")

    def __init__(self, file: str, line: int, number: int, body: str, trailer: str) -> None:
        self.file = file
        self.line = line
        self.number = number
        self._body = body
        self._trailer = trailer

    @property
    def text(self) -> str:
        return self._body + self._trailer

    def split(self) -> tuple[list[list[str]], list[int]]:
        """Every line as its fields (a comment is one field), and the indices of the lines that are words.

        Other lines have 8 or 10 fields. Raises `InputError` if they do not, or if the words are misnumbered.
        """
        lines = [[line] if line[:1] == "#" else line.split("\t") for line in self._body.split("\n")]
        words: list[int] = []
        for index, fields in enumerate(lines):
            if len(fields) in (8, 10):
                if fields[ID] == str(len(words) + 1):
                    words.append(index)
                elif not _NOT_A_WORD.fullmatch(fields[ID]):
                    raise self.error("T002", f"expected word {len(words) + 1}", index, "number the words from 1")
            elif not fields[0].startswith("#"):
                raise self.error("T001", f"this line has {len(fields)} columns", index, "use 8 or 10, between tabs")
        return lines, words

    def join(self, lines: Iterable[Sequence[str]]) -> str:
        """The inverse of `split`, for lines that may have been edited, added or removed."""
        return "\n".join(map("\t".join, lines)) + self._trailer

    def comments(self) -> list[str]:
        return [line.rstrip("\r") for line in self._body.split("\n") if line.startswith("#")]

    @property
    def sent_id(self) -> str | None:
        return next((found[1] for line in self.comments() if (found := _SENT_ID.match(line))), None)

    @property
    def command_id(self) -> int:
        """What a command list calls the sentence: the N of a `# N` line, else its number."""
        found = _ORIGINAL_NUMBER.match(self._body.partition("\n")[0])
        return int(found[1]) if found else self.number

    @property
    def title(self) -> str:
        return f"sentence {self.number} ({self.sent_id})" if self.sent_id else f"sentence {self.number}"

    def place(self, index: int = 0) -> Place:
        """Where the sentence's line `index` is."""
        return Place(self.file, self.line + index, line_text=self._body.split("\n")[index].rstrip("\r"))

    def error(self, code: str, message: str, index: int = 0, hint: str = "") -> InputError:
        return error(code, f"{self.title}: {message}", self.place(index), hint)


def sentences(batch: Batch) -> Iterator[Sentence]:
    """The sentences of a batch. Their texts, end to end, are the batch's text."""
    pieces = [*_BLANK_LINES.split(batch.text), ""]
    line = batch.first_line
    for number, (body, trailer) in enumerate(zip(pieces[::2], pieces[1::2], strict=True), batch.first_sentence):
        if body:
            yield Sentence(batch.file, line, number, body, trailer)
        line += body.count("\n") + trailer.count("\n")
