"""Carrying out the operations of an answer of `encodings/operations.lp`, with the code that `convert` uses."""

from collections.abc import Iterable, Sequence
from typing import Any

from sgp_asp.asp.operations import beside_of, is_new, word_beside
from sgp_asp.diagnostics import InputError, error
from sgp_asp.engine.together.commands import SETTABLE
from sgp_asp.engine.together.commands.printed_answer import PrintedAtom, Term
from sgp_asp.engine.together.commands.replay import Replay
from sgp_asp.engine.together.deletion import Attachments
from sgp_asp.engine.together.restructuring import Restructuring
from sgp_asp.engine.together.word_operations import SpelledOperation
from sgp_asp.graphs.faults import UNATTACHED
from sgp_asp.graphs.tree import Tree
from sgp_asp.ir.actions.words import FARTHEST_OFFSET
from sgp_asp.treebank.flaws import as_warnings
from sgp_asp.treebank.sentence import Sentence

# The arguments after the sentence: a Word of either kind, an Old word, a New word or slot, a Head or 0, a Text, or a
# Value that may be `none`.
_SIGNATURES = {
    "del_rel": "OH", "ins_rel": "WHT", "ren_tag": "WT", "set_attr": "HTV",
    "add_word": "N", "move_word": "ON", "split_word": "OTT", "del_word": "O", "merge_word": "OO", "group_word": "WWT",
    "ins_enhanced": "WHT", "del_enhanced": "WHT", "stand_in": "OH",
}  # fmt: skip
_OTHER_ATTRIBUTES = "eroot", "empty", "mwt_text"
_STALE = "was the answer made from this treebank, and for its first stage?"


class AnswerReplay(Replay):
    """Sentences go by their position, whatever `# N` lines they have."""

    def __init__(self, atoms: Iterable[PrintedAtom], follow_deps: bool) -> None:
        super().__init__()
        self._follow_deps = follow_deps
        self._waiting: dict[Term, list[PrintedAtom]] = {}
        for atom in atoms:
            if atom.name == "dropped":
                continue
            if atom.name not in _SIGNATURES or len(atom.arguments) != len(_SIGNATURES[atom.name]) + 1:
                hint = f"the operations are {', '.join(_SIGNATURES)}; only an export of .rules gives them"
                raise error("X016", "this is not an operation", atom.place, hint)
            self._waiting.setdefault(atom.arguments[0], []).append(atom)

    def _edited(self, sentence: Sentence, first: int) -> str:
        atoms = self._waiting.pop(sentence.number, None)
        if atoms is None:
            return sentence.text
        tree = Tree(sentence, empty_nodes=True)
        _Operations(tree, atoms).carry_out(self._follow_deps)
        self.warnings += as_warnings(flaw.diagnostic(sentence) for flaw in tree.flaws())
        self.commands, self.sentences = self.commands + len(atoms), self.sentences + 1
        return tree.text()

    def _finish(self) -> None:
        for number, (first, *_) in self._waiting.items():
            raise error("X012", f"the treebank has no sentence {number}", first.place, _STALE)


class _Operations:
    """Those of one sentence, checked against it."""

    def __init__(self, tree: Tree, atoms: Sequence[PrintedAtom]) -> None:
        self._tree, self._first = tree, atoms[0]
        self._attachments: Attachments = {}
        self._stand_ins: dict[int, int] = {}
        self._tags: dict[int, str] = {}
        self._attributes: dict[tuple[int, str], str | None] = {}
        self._others: list[SpelledOperation] = []
        read = [
            (
                atom,
                [self._argument(atom, *each) for each in zip(_SIGNATURES[atom.name], atom.arguments[1:], strict=True)],
            )
            for atom in atoms
        ]
        added = {arguments[0] for atom, arguments in read if atom.name == "add_word"}
        added |= {word_beside(arguments[0], 1) for atom, arguments in read if atom.name == "split_word"}
        for atom, arguments in read:
            if atom.name != "move_word" and any(
                type(each) is int and is_new(each) and each not in added for each in arguments
            ):
                raise error("X013", "no add_word adds this word", atom.place, "add one, or remove this operation")
            self._note(atom, *arguments)
        split = {(each.words[0], each.attribute) for each in self._others if each.name == "split"}
        for atom, (word, *_) in read:
            if atom.name == "del_rel":
                self._attachments.setdefault(word, (UNATTACHED, "_"))
            if atom.name == "split_word" and not {(word, "form"), (word, "lemma")} <= split:
                raise error("X013", "a split needs both the form and the lemma", atom.place, _STALE)

    def _argument(self, atom: PrintedAtom, kind: str, term: Term) -> Any:
        words = self._tree.words()
        match term:
            case str() if kind in "TV" and "\n" not in term and ("\t" not in term or atom.name == "split_word"):
                return term
            case ("none",) if kind == "V":
                return None
            case int() if kind in "WOH":
                if term in self._tree.nodes() or (kind, term) == ("H", 0):
                    return term
                raise error("X012", f"{self._tree.sentence.title} has no word {term}", atom.place, _STALE)
            case ("beside", int(anchor), int(offset)) if kind in "WNH" and 0 < abs(offset) <= FARTHEST_OFFSET:
                return word_beside(self._argument(atom, "O", anchor), offset)
        hint = f"a word is a number from 1 to {len(words)} or beside(Anchor,Offset), and a text is in quotes"
        raise error("X016", f"{atom.name} cannot take these arguments", atom.place, hint)

    def _note(self, atom: PrintedAtom, word: int, *rest: Any) -> None:
        def write(places: dict[Any, Any], place: object, value: object) -> None:
            if places.setdefault(place, value) != value:
                raise error("X013", "this operation disagrees with another", atom.place, "remove one of the two")

        operation: list[Any] = [atom.name, *rest]
        match operation:
            case "del_rel", head:
                if self._tree.heads[word] != head:
                    raise error(
                        "X012", f"{self._tree.sentence.title} has no such relation to delete", atom.place, _STALE
                    )
            case "ins_rel", head, label:
                write(self._attachments, word, (head, label))
            case "ren_tag", tag:
                write(self._tags, word, tag)
            case "set_attr", name, value:
                column, _, key = name.partition(".")
                known = column in ("feats", "misc", "comment") if key else name in (*SETTABLE, *_OTHER_ATTRIBUTES)
                if not known or (word == 0) != (column == "comment"):
                    raise error("X016", f"`{name}` cannot be set here", atom.place, "only a comment is set on word 0")
                write(self._attributes, (word, name), value)
            case "stand_in", other:
                write(self._stand_ins, word, other)
            case ("add_word",):
                self._others.append(SpelledOperation("add", (word,), "", ""))
            case "move_word", slot:
                self._others.append(SpelledOperation("move", (word, slot), "", ""))
            case "split_word", attribute, parts:
                self._others.append(SpelledOperation("split", (word,), attribute, parts))
            case ("del_word",):
                self._others.append(SpelledOperation("delete", (word,), "", ""))
            case "merge_word", into:
                self._others.append(SpelledOperation("merge", (word, into), "", ""))
            case "group_word", first, kind:
                self._others.append(SpelledOperation("group", (word, first), kind, ""))
            case "ins_enhanced" | "del_enhanced" as name, head, label:
                self._others.append(
                    SpelledOperation("enhance" if name == "ins_enhanced" else "unenhance", (word, head), "", label)
                )
            case _:
                raise ValueError(f"`{atom.name}` has a signature but no meaning")

    def carry_out(self, follow_deps: bool) -> None:
        tree, attachments = self._tree, self._attachments
        restructuring = Restructuring(tree, self._others)
        gone = {*restructuring.deleted, *restructuring.merged}
        heads = {word: tree.heads[word] for word in tree.words()} | {
            word: head for word, (head, _) in attachments.items()
        }
        needed = [*(head for word, head in heads.items() if word not in gone), *self._stand_ins.values()]
        slots = (each.words[-1] for each in self._others if each.name in ("add", "move"))
        moved = {each.words[0] for each in self._others if each.name == "move"}
        if restructuring.cycle(attachments):
            raise self._broken("make a cycle")
        if restructuring.leaves_no_word() or not gone.isdisjoint(needed):
            raise self._broken("delete a word that is still a head, or the last word,")
        if any(beside_of(slot)[0] in moved for slot in slots):
            raise self._broken("put a word beside one that moves")
        restructuring.stand_ins = self._stand_ins
        restructuring.carry_out(attachments, self._tags, self._attributes, follow_deps)

    def _broken(self, problem: str) -> InputError:
        return error("X013", f"the operations {problem} in {self._tree.sentence.title}", self._first.place, _STALE)
