"""The lines of a treebank, split into sentences and fields and nothing more."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import repeat
from unicodedata import is_normalized

from sgp_asp import limits
from sgp_asp.diagnostics import InputError, Place, error
from sgp_asp.records import dataclass
from sgp_asp.treebank import layout, untidy
from sgp_asp.treebank.layout import Columns

ID, FORM, LEMMA, UPOS, XPOS, FEATS, HEAD, DEPREL, DEPS, MISC = range(10)

Sieve = Callable[[Sequence[str]], Iterable[int]]
"""Given the lines of each sentence of a batch as one text, the indices of those to read, in order."""

# Between sentences are blank lines, comments that stand alone, and the byte order marks of joined files.
_BLANK = r"[ \t\r\n\f\xa0\ufeff\x1a]*\n"
_LONE_COMMENTS = rf"(?:\ufeff?(?:#.*+\n)++{_BLANK})*+\ufeff?"
GAP = re.compile(rf"(\n{_BLANK}{_LONE_COMMENTS})")
_LEAD = re.compile(rf"(?:{_BLANK})?{_LONE_COMMENTS}")

_NOT_A_WORD = re.compile(r"[0-9]{1,9}[-.](?!0+$)[0-9]{1,9}")
_SENT_ID = re.compile(r"^#[^\S\n]*sent_id[^\S\n]*=(.*)", re.MULTILINE)
_ORIGINAL_NUMBER = re.compile(r"#\s*([0-9]{1,18})\s*$")
_IDS = [str(number) for number in range(1, 1001)]


@dataclass(frozen=True, slots=True)
class Batch:
    """Whole sentences of one file: the unit of work."""

    file: str
    first_line: int
    first_sentence: int
    text: str
    size: int = 0
    """How many bytes of the input it took, for a progress bar."""
    columns: Columns = None
    """What the file has declared before this batch."""

    def parts(self) -> Sequence["Batch"]:
        """What it has of each file."""
        return (self,)


@dataclass(frozen=True, slots=True)
class Bundle(Batch):
    """The batches of several small files as one unit of work. It has no `text` of its own."""

    members: tuple[Batch, ...] = ()

    def parts(self) -> Sequence[Batch]:
        return self.members


class Sentence:
    """One block of lines, not yet checked. `text` is the block as it was, with the blank lines around it.

    `lead` and `trailer` are what stands before its first line and after the last character of its last.
    Only a file without any sentence gives one that has no lines.
    """

    __slots__ = ("_body", "_clean", "_is_tidy", "columns", "file", "lead", "line", "number", "trailer")

    def __init__(
        self, file: str, line: int, number: int, body: str, trailer: str, lead: str = "", columns: Columns = None
    ) -> None:
        self.file = file
        self.line = line
        self.number = number
        self.columns = columns
        self.lead = lead
        self._body = body
        self.trailer = trailer
        self._is_tidy = False
        self._clean = (
            body if "\r" not in body and (body.isascii() or is_normalized("NFC", body)) else layout.normalised(body)
        )
        """The lines as rules see them. Stray spaces and quotes go when the sentence is first split."""

    @property
    def plain_body(self) -> str | None:
        """The lines, if they are in the standard columns and need no cleaning, unless one of the columns is empty."""
        plain = self._clean is self._body and not self.columns and not untidy.has_stray_marks(self._body)
        return self._body if plain else None

    @property
    def text(self) -> str:
        return self.lead + self._body + self.trailer

    def split(self, composed: bool = True) -> tuple[list[list[str]], list[int]]:
        """Every line as its fields (a comment is one field), and the indices of the lines that are words.

        Other lines have the standard 10 fields, or all have the first 8, with no CR and no blanks at the end.
        If `composed`, all values are bare and in NFC, and an empty one is `_`.
        Raises `InputError` if a line is malformed or the words are misnumbered.
        """
        text = self._clean
        rows = text.split("\n") if text else []
        limit = limits.current()
        if len(rows) > limit.sentence_length or len(text) > limit.line_length:
            self.check_size()
        lines, comments = _fields(rows)
        # Empty columns are cheap to find among the fields and slow to find in the text, so tidying waits until here.
        found = None if self.columns or untidy.has_stray_marks(text) else _ids_of_full_lines(lines[comments:])
        if text is not self._body and not composed:
            found = None
        if found == _IDS[: len(lines) - comments]:
            return lines, list(range(comments, len(lines)))
        if found is None or "#" in "".join(found):
            lines = self._tidy_lines(composed)
        if self.columns:
            lines = self._in_standard_columns(lines, self.columns)
        ids = _IDS if len(lines) < len(_IDS) else [str(number) for number in range(1, len(lines) + 2)]
        words: list[int] = []
        count, width = 0, 10
        for index, fields in enumerate(lines):
            if len(fields) != width:
                if fields[ID][:1] == "#":
                    continue
                if len(fields) != 8 or any(len(other) == 10 for other in lines):
                    raise self._wrong_width(index, len(fields), f"{width}")
                width = 8
            if fields[ID] == ids[count]:
                words.append(index)
                count += 1
            elif not _NOT_A_WORD.fullmatch(fields[ID]):
                raise self._wrong_id(index, fields[ID], count + 1)
        return lines, words

    def _tidy_lines(self, composed: bool) -> list[list[str]]:
        text = self._tidied()
        if not composed and text is not self._body:
            text = untidy.with_tidy_ends(layout.without_cr(self._body), self.columns or layout.STANDARD)
        return [[row] if row[:1] == "#" else row.split("\t") for row in text.split("\n")] if text else []

    def _tidied(self) -> str:
        if not self._is_tidy:
            self._clean, self._is_tidy = layout.with_bare_values(self._clean, self.columns), True
        return self._clean

    def join(self, lines: Iterable[Sequence[str]]) -> str:
        """The inverse of `split`, for lines that may have been edited, added or removed."""
        body = "\n".join(map("\t".join, lines))
        if self._clean is not self._body or self.columns or self.trailer[:1] == "\r":
            body = self._as_saved(body)
        return self.lead + body + self.trailer

    def _as_saved(self, edited: str) -> str:
        saved, end = self._body, "\r" if self.trailer[:1] == "\r" or "\r\n" in self._body else ""
        if not self.columns and saved == self._clean.replace("\n", "\r\n"):
            return edited.replace("\n", "\r\n")
        after = [[row] if row[:1] == "#" else row.split("\t") for row in edited.split("\n")]
        try:
            return layout.restore(saved, self.split()[0], after, self.columns, end)
        except layout.NoSuchColumn as missing:
            raise self._no_column(missing) from None

    def in_own_columns(self, lines: Sequence[Sequence[str]]) -> list[str]:
        """Lines of standard fields in the sentence's CoNLL-U Plus columns, with the values of its other ones."""
        try:
            return layout.with_other_columns(self._clean, self.split(composed=False)[0], lines, self.columns)
        except layout.NoSuchColumn as missing:
            raise self._no_column(missing) from None

    def _no_column(self, missing: layout.NoSuchColumn) -> InputError:
        hint = f"add {missing} to the file and to its `# global.columns` line"
        return self.error("T004", f"a rule writes {missing}, but the file has no such column", 0, hint)

    def check_size(self) -> None:
        """Raises `InputError` if the sentence or one of its lines is longer than the limits allow."""
        limit, rows = limits.current(), self._clean.split("\n")
        for index, row in enumerate(rows):
            if len(row) > limit.line_length:
                raise limits.exceeded("line_length", f"{self.title}: this line is too long", self.place(index))
        if len(rows) > limit.sentence_length:
            advice = "put a blank line after each sentence"
            raise limits.exceeded("sentence_length", f"{self.title} has too many lines", self.place(), advice)

    def _in_standard_columns(self, lines: list[list[str]], columns: tuple[str, ...]) -> list[list[str]]:
        if "ID" not in columns or len(set(columns)) < len(columns):
            raise self.error("T004", "`# global.columns` must name ID, and no column twice", 0, "mend that line")
        for index, fields in enumerate(lines):
            if fields[0][:1] != "#":
                if len(fields) != len(columns):
                    raise self._wrong_width(index, len(fields), f"the {len(columns)} of `# global.columns`")
                lines[index] = layout.standard_fields(fields, columns)
                if lines[index][ID][:1] == "#":
                    raise self._wrong_id(index, lines[index][ID], 1)
        return lines

    def _wrong_width(self, index: int, found: int, expected: str) -> InputError:
        from sgp_asp.treebank import hints

        hint = hints.for_width(self.place(index).line_text, found, bool(self.columns))
        return self.error("T001", f"this line has {found} column{'s' * (found != 1)}, not {expected}", index, hint)

    def _wrong_id(self, index: int, found: str, expected: int) -> InputError:
        from sgp_asp.treebank import hints

        hint = hints.for_id(found)
        return self.error("T002", f"expected word {expected}, but the ID is `{found[:20]}`", index, hint)

    def rows(self) -> list[str]:
        """The lines in the file's own columns, with clean values."""
        return self._tidied().split("\n") if self._clean else []

    def _with_bare_comments(self) -> str:
        """A spreadsheet may have put a comment in quotes."""
        return self._tidied() if '"#' in self._clean else self._clean

    def comments(self) -> list[str]:
        return [line for line in self._with_bare_comments().split("\n") if line.startswith("#")]

    @property
    def sent_id(self) -> str | None:
        found = _SENT_ID.search(self._with_bare_comments())
        return found[1].strip() if found else None

    @property
    def command_id(self) -> int:
        """What a command list calls the sentence: the N of a `# N` line, else its number."""
        own = self.own_number
        return self.number if own is None else own

    @property
    def own_number(self) -> int | None:
        """The N of a `# N` line."""
        first, _, rest = self._with_bare_comments().partition("\n")
        found = _ORIGINAL_NUMBER.match(rest.partition("\n")[0] if layout.is_declaration(first) else first)
        return int(found[1]) if found else None

    @property
    def title(self) -> str:
        sent_id = self.sent_id
        return f"sentence {self.number} ({sent_id[:100]})" if sent_id else f"sentence {self.number}"

    def place(self, index: int = 0) -> Place:
        """Where the sentence's line `index` is."""
        return Place(self.file, self.line + index, line_text=self._clean.split("\n", index + 1)[index])

    def error(self, code: str, message: str, index: int = 0, hint: str = "") -> InputError:
        return error(code, f"{self.title}: {message}", self.place(index), hint)


def _fields(rows: list[str]) -> tuple[list[list[str]], int]:
    """The rows cut at tabs, but for the comments at the top, and how many of those there are."""
    lines = []
    for row in rows:
        if row[:1] != "#":
            break
        lines.append([row])
    comments = len(lines)
    lines += [row.split("\t") for row in rows[comments:]]
    return lines, comments


def _ids_of_full_lines(lines: list[list[str]]) -> list[str] | None:
    """The IDs, if each line has ten columns and none is empty. Naming them is twice as fast as `all`."""
    try:
        ids = [
            word
            for word, form, lemma, upos, xpos, feats, head, deprel, deps, misc in lines
            if form and lemma and upos and xpos and feats and head and deprel and deps and misc
        ]
    except ValueError:
        return None
    return ids if len(ids) == len(lines) else None


def lead_length(text: str) -> int:
    """How much of `text` comes before its first sentence."""
    found = _LEAD.match(text)
    return found.end() if found else 0


def sentences(batch: Batch, sieve: Sieve | None = None) -> Iterator[Sentence]:
    """The sentences of a batch. Without a `sieve` their texts, end to end, are the batch's text."""
    if isinstance(batch, Bundle):
        for part in batch.members:
            yield from sentences(part, sieve)
        return
    # With a blank line added, and taken away again, the last sentence ends like any other.
    text = batch.text + "\n\n"
    start = lead_length(text)
    lead = batch.text[:start]
    line, columns = batch.first_line + lead.count("\n"), layout.declared_columns(lead, batch.columns)
    if start >= len(batch.text):
        if lead:
            yield Sentence(batch.file, batch.first_line, batch.first_sentence, "", "", lead)
        return
    *pieces, last_gap, _ = GAP.split(text[start:])
    pieces.append(last_gap[:-2])
    declares = "global.columns" in text
    counted = 0
    for index in sieve(pieces[::2]) if sieve and not (declares or columns) else range(len(pieces) // 2):
        body, trailer = pieces[2 * index], pieces[2 * index + 1]
        line += sum(map(str.count, pieces[counted : 2 * index], repeat("\n")))
        counted = 2 * index
        if body[-1] == "\r":
            bare = body.rstrip("\r")
            body, trailer = bare, body[len(bare) :] + trailer
        if declares:
            columns = layout.declared_columns(body, columns)
        yield Sentence(batch.file, line, batch.first_sentence + index, body, trailer, "" if index else lead, columns)
        if declares:
            columns = layout.declared_columns(trailer, columns)
