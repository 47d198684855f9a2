"""`convert --diff`."""

import io
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from functools import cache, cached_property, partial
from pathlib import Path, PurePath

from sgp_asp.api.destinations.base import Destination, Take
from sgp_asp.api.listener import Listener
from sgp_asp.engine.batch import FilePart
from sgp_asp.ir.rules import RuleSet
from sgp_asp.report.diff import FileDiff, Notes, Style, binary_patch
from sgp_asp.treebank.files import Storage, storage
from sgp_asp.treebank.folders import Replacement, plan
from sgp_asp.treebank.output import Writer
from sgp_asp.treebank.sentence import Batch, sentences
from sgp_asp.workbench.authors import Authors, authors

_RULES_NAMED = 3


class Diff(Destination):
    """Writes to `stream` how each input would change."""

    def __init__(
        self,
        inputs: Sequence[str],
        stream: AbstractContextManager[Writer | io.StringIO],
        rule_set: RuleSet,
        compat: bool,
        style: Style,
    ) -> None:
        self._moves = plan(inputs, None)
        self._stream, self._rule_set, self._style = stream, rule_set, style
        self.files = [move.source for move in self._moves]
        self.changed: list[str] = []
        self.observer = None if style == "patch" else partial(authors, rule_set, compat)

    @contextmanager
    def opened(self, listener: Listener) -> Iterator[Take]:
        moves, names = iter(self._moves), _Names()
        current: _File | None = None

        def take(part: Batch, piece: FilePart, seen: Authors | None) -> None:
            nonlocal current
            if current is None or part.first_line == 1:
                self._finish(current)
                current = _File(next(moves), names, self._style, stream.write)
            if part.text == piece.text:
                current.add(part.text, piece.text, Notes())
                return
            for sentence, after in zip(sentences(part), piece.sentence_texts(), strict=True):
                title = "" if sentence.text == after else sentence.sent_id or ""
                current.add(sentence.text, after, self._notes(title, (seen or {}).get(sentence.number, {})))

        with self._stream as stream:
            yield take
            self._finish(current)

    def _finish(self, file: "_File | None") -> None:
        if file and file.finish():
            self.changed.append(file.move.source)

    def _notes(self, title: str, lines: dict[str, list[int]]) -> Notes:
        named = {line: self._named(numbers) for line, numbers in lines.items()}
        return Notes(title, named, named.get("", ""))

    def _named(self, numbers: list[int]) -> str:
        rules = (self._rule_set.rules[number - 1] for number in numbers[-_RULES_NAMED:])
        named = [f"{rule.title} at {os.path.basename(rule.span.source.name)}:{rule.span.line}" for rule in rules]
        return ", ".join(named) + f" and {len(numbers) - len(named)} more" * (len(numbers) > len(named))


class _Names:
    """The paths by which `git apply` finds a file: from the working folder, or from the top of the repository."""

    def __init__(self) -> None:
        self._here = Path(os.path.realpath("."))
        self._folder = cache(self._from_here)

    def _from_here(self, folder: str) -> str:
        path = Path(folder)
        return (path.relative_to(self._here if path.is_relative_to(self._here) else self._top(path))).as_posix()

    def _top(self, path: Path) -> Path:
        fallback = self._here if path.is_relative_to(self._here) else Path(path.anchor)
        return next((folder for folder in (path, *path.parents) if (folder / ".git").exists()), fallback)

    def from_here(self, target: str) -> str:
        folder, base = os.path.split(target)
        return f"{self._folder(folder)}/{base}".removeprefix("./")

    def from_top(self, target: str) -> str:
        return PurePath(target).relative_to(self._top(Path(target).parent)).as_posix()


class _File:
    """The diff of one input.

    git cannot edit the lines of a file that is compressed or not in UTF-8. So a patch has those as comments, for
    the reader, and then the file's new bytes.
    """

    def __init__(self, move: Replacement, names: _Names, style: Style, write: Callable[[str], object]) -> None:
        self.move, self._names, self._write = move, names, write
        self._style = style
        self._changed = False
        self._held: str | None = None
        self._bytes: Writer | None = None

    @cached_property
    def _diff(self) -> FileDiff:
        if self._style == "patch" and (stored := storage(self.move.source)) != Storage(None, True):
            self._buffer = io.BytesIO()
            self._bytes = Writer(self._buffer, self.move.source, stored.compression)
        write = self._commented if self._bytes else self._write
        return FileDiff(self._names.from_here(self.move.target), self._style, write)

    def _commented(self, text: str) -> None:
        self._write("# " + text[:-1].replace("\n", "\n# ") + "\n")

    def add(self, before: str, after: str, notes: Notes) -> None:
        """The first text is held back if it is unchanged. Often it is the whole file, which then costs nothing."""
        self._changed |= before != after
        if self._held is None and not self._changed:
            self._held = before
            return
        if self._held:
            self._feed(self._held, self._held, Notes())
        self._held = ""
        self._feed(before, after, notes)

    def _feed(self, before: str, after: str, notes: Notes) -> None:
        self._diff.add(before, after, notes)
        if self._bytes:
            self._bytes.write(after)

    def finish(self) -> bool:
        """Whether the file changed."""
        if not self._changed:
            return False
        self._diff.finish()
        if self._bytes:
            self._bytes.finish()
            old = Path(self.move.source).read_bytes()
            self._write(binary_patch(self._names.from_top(self.move.target), old, self._buffer.getvalue()))
        return True
