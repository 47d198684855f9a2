"""Carrying out stored edits on a treebank: those of a command list, or of clingo's answer."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path, PurePosixPath
from unicodedata import normalize

from sgp_asp.diagnostics import Diagnostic, error
from sgp_asp.engine.together import commands as names
from sgp_asp.engine.together.commands import Command
from sgp_asp.engine.together.commands.columns import damage
from sgp_asp.engine.together.commands.editing import Editing
from sgp_asp.engine.together.commands.formats import NO_FILE, ListedFile
from sgp_asp.engine.together.commands.rearranging import STALE
from sgp_asp.engine.together.commands.store import Store
from sgp_asp.treebank.flaws import Flaw, as_warnings
from sgp_asp.treebank.sentence import Batch, Sentence, sentences


class Replay(ABC):
    """`commands` and `sentences` count what has been carried out."""

    def __init__(self) -> None:
        self.commands = self.sentences = 0
        self.warnings: list[Diagnostic] = []

    def texts(self, batches: Iterable[Batch]) -> Iterator[tuple[Batch, str]]:
        """Each batch with its edited text."""
        first = 1
        for batch in batches:
            first = batch.first_sentence if batch.first_line == 1 else first
            edited = (each.text if each.text == each.lead else self._edited(each, first) for each in sentences(batch))
            yield batch, "".join(edited)
        self._finish()

    @abstractmethod
    def _edited(self, sentence: Sentence, first: int) -> str:
        """`first` is the number of the first sentence of its file."""

    @abstractmethod
    def _finish(self) -> None:
        """Raises `InputError` if there are edits for a sentence that never came."""


class ListReplay(Replay):
    def __init__(self, store: Store, inputs: Sequence[str], is_csv: bool, compat: bool, follow_deps: bool) -> None:
        super().__init__()
        self._store, self._compat, self._follow_deps = store, compat, follow_deps
        named = [file for file in store.files if file.name]
        self._files = _paired(named, inputs)
        """For each input, the files of the list that it is."""
        # With tabs, the numbers run on through the files, so such a list also fits their text joined.
        self._by_file = bool(self._files or (named and is_csv))
        if self._by_file and not self._files:
            message = f"the commands are for {named[0].name}, which is not among the inputs"
            raise error("X012", message, store.files[named[0]], "name that file or its folder")

    def _take(self, sentence: Sentence, first: int) -> Iterator[tuple[list[Command], bool]]:
        if not self._by_file or NO_FILE in self._store.files:
            yield self._store.take(NO_FILE if self._by_file else None, sentence.command_id)
        for file in self._files.get(sentence.file, ()):
            own = sentence.own_number
            yield self._store.take(file, sentence.number - first + file.first if own is None else own)

    def _edited(self, sentence: Sentence, first: int) -> str:
        listed: list[Command] = []
        for commands, again in self._take(sentence, first):
            if again:
                message = f"an earlier sentence is number {sentence.command_id} too, so its commands could mean either"
                raise sentence.error("X012", message, hint="renumber the `# N` lines")
            listed += commands
        if not listed:
            return sentence.text
        editing = Editing(sentence, listed)
        editing.check(self._compat)
        lost = editing.carry_out(self._compat, self._follow_deps)
        if self._compat:
            self.warnings += damage(sentence, editing.tree, lost)
        self.warnings += as_warnings(_blamed(flaw, editing) for flaw in editing.tree.flaws())
        self.commands, self.sentences = self.commands + len(listed), self.sentences + 1
        return editing.tree.text()

    def _finish(self) -> None:
        given = {file for files in self._files.values() for file in files}
        absent = []
        for file, number, command in self._store.left_over():
            if self._by_file and file.name and file not in given:
                absent.append((file.name, command.place))
            else:
                owner = file.name if file in given else "the treebank"
                raise error("X012", f"{owner} has no sentence {number}", command.place, STALE)
        if absent:
            others = f" and {len(absent) - 1:,} more" * (len(absent) > 1)
            message = f"the commands for {absent[0][0]}{others} were passed over"
            self.warnings.append(Diagnostic("X015", message, absent[0][1], "name all the files to edit", "warning"))


def _paired(listed: Sequence[ListedFile], inputs: Sequence[str]) -> dict[str, list[ListedFile]]:
    """A list's `dev/a.conllu` is the input whose path ends so. Of several names that fit, the longest counts."""
    by_parts: dict[tuple[str, ...], list[ListedFile]] = {}
    for file in listed:
        by_parts.setdefault(PurePosixPath(file.name).parts, []).append(file)
    candidates: dict[tuple[str, ...], list[tuple[int, str]]] = {}
    for name in dict.fromkeys(inputs):
        parts = Path(normalize("NFC", str(Path(name).absolute()))).parts
        if end := next((parts[start:] for start in range(len(parts)) if parts[start:] in by_parts), None):
            candidates.setdefault(end, []).append((len(parts), name))
    paired = {}
    for end, fitting in candidates.items():
        # The list says `a.conllu` for the file at the top of its folder, and not for one of that name further down.
        (depth, name), *others = sorted(fitting)
        if others and others[0][0] == depth:
            message = f"the commands for {'/'.join(end)} could be for {name} or for {others[0][1]}"
            raise error("X012", message, hint="name only one of them")
        paired[name] = by_parts[end]
    return paired


def _blamed(flaw: Flaw, editing: Editing) -> Diagnostic:
    """The diagnostic, pointing at the command that caused it if that is one on the flawed word."""
    tree = editing.tree
    diagnostic = flaw.diagnostic(tree.sentence)
    for command in editing.commands:
        node = editing.nodes.get(command.tokens[0].id)
        if (
            node
            and command.operation not in names.OF_COMMENTS
            and tree.key(node) == flaw.node
            and _causes(command, flaw)
        ):
            return replace(diagnostic, place=command.place)
    return diagnostic


def _causes(command: Command, flaw: Flaw) -> bool:
    if flaw.value:
        return command.operation != names.DEL_REL and flaw.value in command.value
    # A flaw with no value is one of the enhanced graph.
    if command.operation == names.SET_ATTR:
        return command.value.partition("=")[0] == "deps"
    return command.operation in (names.INS_REL, names.DEL_ENHANCED, names.ADD_WORD, names.ADD_EMPTY)
