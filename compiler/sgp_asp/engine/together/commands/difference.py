"""Finding the commands that turn a sentence into its conversion. They are tried out before they are given."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from difflib import SequenceMatcher
from itertools import pairwise

from sgp_asp.diagnostics import InputError
from sgp_asp.engine.lasting_ids import new_ids
from sgp_asp.engine.sentence_run import Work
from sgp_asp.engine.together import commands as names
from sgp_asp.engine.together.commands import LINE, ROOT, SETTABLE, Command, NamedWord, token
from sgp_asp.engine.together.commands.editing import Editing
from sgp_asp.graphs.faults import UNATTACHED
from sgp_asp.graphs.graph import Graph
from sgp_asp.graphs.tree import Tree
from sgp_asp.treebank.rows import ABSENT, Row
from sgp_asp.treebank.sentence import DEPREL, DEPS, FORM, ID, XPOS, Batch, Sentence, sentences


def of_work(work: Work, text: str, before: Callable[[], Graph], follow_deps: bool) -> list[Command]:
    """The commands that turn a sentence into `text`. Raises `InputError` if there are none that do."""
    sentence, graph = work.sentence, work.graph
    with suppress(InputError):
        results = list(sentences(Batch(sentence.file, 1, 1, text, columns=sentence.columns)))
        for result in results if len(results) == 1 else ():
            in_place = isinstance(graph, Tree) and all(graph.key(node) == node for node in graph.nodes())
            if in_place or not isinstance(graph, Tree):
                # The original tool's commands are preferred, since more programs read them.
                commands = _Difference(sentence, result, None).commands(text, follow_deps)
                if commands is not None and (in_place or all(each.operation in names.OF_COLUMNS for each in commands)):
                    return commands
            ids = new_ids(before(), graph, sentence, result)
            if (commands := _Difference(sentence, result, ids).commands(text, follow_deps)) is not None:
                return commands
    hint = "commands give one tree, and leave the layout of its lines as it is: run without --ops"
    raise sentence.error("X011", "no command list can say what the rules did here", hint=hint)


def _in_order(tree: Tree) -> list[str]:
    return [line[ID] for line in tree.lines if len(line) > 1 and "-" not in line[ID]]


class _Difference:
    """`ids` has the ID in the result of each node that is left. With None, nodes keep their IDs."""

    def __init__(self, sentence: Sentence, result: Sentence, ids: Mapping[str, str] | None) -> None:
        self._before, self._after = before, after = Tree(sentence, True), Tree(result, True)
        self._old, self._new = ({tree.node_id(node): node for node in tree.nodes()} for tree in (before, after))
        ids = {old: old for old in self._old} if ids is None else ids
        self._origins = {
            new: old
            for old, new in ids.items()
            if old in self._old and new in self._new and ("." in old) == ("." in new)
        }
        """For the ID in the result of each node that is not new, its ID in the input."""
        self._names = {"0": ROOT} | {new: token(before, self._old[old]) for new, old in self._origins.items()}
        """What commands call each node of the result."""
        for count, new in enumerate((each for each in _in_order(after) if each not in self._origins), 1):
            self._names[new] = NamedWord(after.rows[self._new[new]][FORM], f"new{count}")

    def commands(self, text: str, follow_deps: bool) -> list[Command] | None:
        """None if they do not give `text`. What follows by itself from the first commands needs no more of them."""

        def tried(commands: Sequence[Command]) -> Editing:
            editing = Editing(self._before.sentence, commands)
            editing.carry_out(False, follow_deps, checked=False)
            return editing

        of_words = list(self._words())
        commands = [*of_words, *self._relations(), *self._tokens(), *self._comments()]
        editing = tried(commands)
        # While the IDs stay, a new DEPS is set as a whole, like any other column.
        if of_words and (enhanced := list(self._enhanced(editing))):
            commands += enhanced
            editing = tried(commands)
        settings = list(self._settings(editing))
        if any(each.tokens[0].id not in editing.nodes for each in settings):
            editing = tried(commands + settings)
        else:
            editing.set_columns(settings)
        commands += settings
        return commands if editing.tree.text() == text and not any("\t" in each.value for each in commands) else None

    def _words(self) -> Iterator[Command]:
        left, order = set(self._origins.values()), _in_order(self._after)
        was = [old for old in _in_order(self._before) if old in left]
        now = [self._origins[new] for new in order if new in self._origins]
        staying = left
        if was != now:
            blocks = SequenceMatcher(None, was, now, autojunk=False).get_matching_blocks()
            staying = {old for start, _, size in blocks for old in was[start : start + size]}
        for old, node in self._old.items():
            if old not in left:
                yield Command(names.DEL_WORD, "", (token(self._before, node),))
        for previous, new in pairwise(["0", *order]):
            if self._origins.get(new) not in staying:
                adding = names.ADD_EMPTY if "." in new else names.ADD_WORD
                tokens = self._names[new], self._names[previous]
                yield Command(names.MOVE_WORD if new in self._origins else adding, "", tokens)

    def _relations(self) -> Iterator[Command]:
        before, after = self._before, self._after
        for word in after.words():
            name, row, old = self._names[str(word)], after.rows[word], self._old.get(self._origins.get(str(word), ""))
            head = None if after.heads[word] == UNATTACHED else self._names[str(after.heads[word])]
            old_head = None if old is None or before.heads[old] == UNATTACHED else token(before, before.heads[old])
            if old is None or (old_head, before.rows[old][DEPREL]) != (head, row[DEPREL]):
                if old and old_head:
                    yield Command(names.DEL_REL, before.rows[old][DEPREL], (name, old_head))
                if head:
                    yield Command(names.INS_REL, row[DEPREL], (name, head))
            if old and before.rows[old][XPOS] != row[XPOS]:
                yield Command(names.REN_TAG, row[XPOS], (name,))

    def _tokens(self) -> Iterator[Command]:
        old_names = {old: token(self._before, node) for old, node in self._old.items()}
        was, now = _ranges(self._before, old_names), _ranges(self._after, self._names)
        for key in was.keys() - now.keys():
            yield Command(names.DEL_TOKEN, key[0], key[1])
        for (form, ends), line in now.items():
            if (form, ends) not in was:
                yield Command(names.INS_TOKEN, form, ends)
            old = was.get((form, ends), [ABSENT, form, *[ABSENT] * len(line)])
            for column, value, got in zip(Row._fields, line, old, strict=False):
                if value != got and column in SETTABLE:
                    yield Command(names.SET_TOKEN, f"{column}={value}", ends[:1])

    def _comments(self) -> Iterator[Command]:
        was, now = ([line[0] for line in tree.lines if len(line) == 1] for tree in (self._before, self._after))
        edits = [] if was == now else SequenceMatcher(None, was, now, autojunk=False).get_opcodes()
        for _, start, end, new_start, new_end in (edit for edit in edits if edit[0] != "equal"):
            for operation, texts, indices in (
                (names.DEL_COMMENT, was, range(start, end)),
                (names.INS_COMMENT, now, range(new_start, new_end)),
            ):
                yield from (Command(operation, texts[index], (NamedWord(LINE, str(index + 1)),)) for index in indices)

    def _enhanced(self, editing: Editing) -> Iterator[Command]:
        for new, node in self._new.items():
            name = self._names[new]
            rows = editing.tree.rows[editing.nodes[name.id]], self._after.rows[node]
            got, wanted = ({entry for deps in row[DEPS : DEPS + 1] for entry in deps.split("|")} for row in rows)
            for operation, entries in (names.DEL_ENHANCED, got - wanted), (names.INS_ENHANCED, wanted - got):
                for head, _, label in (entry.partition(":") for entry in entries):
                    if label not in ("", ABSENT) and head in self._names:
                        yield Command(operation, label, (name, self._names[head]))

    def _settings(self, editing: Editing) -> Iterator[Command]:
        for new, node in self._new.items():
            name = self._names[new]
            # Commands that edit only the columns of words leave the empty nodes out of the tree, and as they were.
            at = editing.nodes.get(name.id)
            row = self._before.rows[self._old[name.id]] if at is None else editing.tree.rows[at]
            for column, value, got in zip(Row._fields, self._after.rows[node], row, strict=False):
                if value != got and column in SETTABLE:
                    yield Command(names.SET_ATTR, f"{column}={value}", (name,))


def _ranges(tree: Tree, named: Mapping[str, NamedWord]) -> dict[tuple[str, tuple[NamedWord, ...]], list[str]]:
    """The line of each multiword token, by its form and its first and last word."""
    lines = ((line, line[ID].split("-")) for line in tree.lines if len(line) > 1 and "-" in line[ID])
    return {
        (line[FORM], tuple(named[end] for end in ends)): line
        for line, ends in lines
        if all(map(named.__contains__, ends))
    }
