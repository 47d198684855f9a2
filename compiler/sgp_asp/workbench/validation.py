"""The errors of the UD validator that a conversion added."""

from collections import Counter
from collections.abc import Hashable, Iterator
from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple

from sgp_asp.diagnostics import Place, error, nearest
from sgp_asp.treebank.rows import ABSENT, ROOT, Row, reread
from sgp_asp.treebank.sentence import DEPREL, FEATS, HEAD, ID, UPOS, Sentence
from sgp_asp.workbench.trace import ATTACHMENT, Trace

# Levels 4 and 5 of the validator check the lists of one language.
_UNIVERSAL_LEVEL, _LANGUAGE_LEVEL = 3, 5
_SPELLING = frozenset({"form", "misc"})
_ABOUT_SPELLING = frozenset({"text-form-mismatch", "text-extra-chars", "missing-spaceafter"})
_ABOUT_LABEL = frozenset({"invalid-deprel", "unknown-udeprel", "unknown-deprel"})


class AddedError(NamedTuple):
    """`test` is the validator's name for the error, and `word` an ID in the result or None for the whole sentence."""

    test: str
    message: str
    word: str | None
    rules: tuple[int, ...]
    sentence: str
    place: Place


class _Incident(NamedTuple):
    test: str
    message: str
    word: str | None
    others: tuple[str, ...]
    syntactic: bool


@cache
def validator(language: str | None) -> Any:
    """Raises `InputError` if the optional validator is not installed or does not know the language."""
    try:
        from udtools.validator import Validator
    except ImportError:
        hint = "install the `validate` extra of sgp-asp, or run `pip install udtools`"
        raise error("B030", "--validate needs the UD validator, which is not installed", hint=hint) from None
    checker = Validator(lang=language, level=_LANGUAGE_LEVEL if language else _UNIVERSAL_LEVEL, output=None)
    if language and language not in checker.data.deprel:
        close = nearest(language, checker.data.deprel)
        hint = "give a UD language code such as en or fr" + (f"; did you mean {close}?" if close else "")
        raise error("B031", f"the UD validator does not know the language `{language}`", hint=hint)
    return checker


def added_errors(trace: Trace, language: str | None) -> Iterator[AddedError]:
    """The errors of the result that the same word, or the sentence, did not have before."""
    if trace.before == trace.after and not any(step.layout for step in trace.steps):
        return
    sentence = trace.work.sentence
    incidents = _incidents(reread(sentence, trace.work.graph.text()), language)
    if not incidents:
        return
    old_keys, new_keys = ({row.id: key for key, row in rows.items()} for rows in (trace.before, trace.after))
    old = Counter((each.test, old_keys.get(each.word or "")) for each in _incidents(sentence, language, as_tree=True))
    for test, message, word, others, _ in incidents:
        node = new_keys.get(word or "")
        old[test, node] -= 1
        if old[test, node] < 0:
            named = [new_keys[each] for each in (word, *others) if each in new_keys]
            place = _place(sentence, trace.before.get(node))
            yield AddedError(test, message, word, _suspects(trace, test, named), sentence.title, place)


def _incidents(sentence: Sentence, language: str | None, as_tree: bool = False) -> list[_Incident]:
    """Some faults stop the validator. The errors behind them are found in a copy that has those faults mended."""
    lines, indices = sentence.split()
    # Eight columns are CoNLL-U without the last two, and would hide every other error.
    lines = [fields + ["_"] * (10 - len(fields)) if len(fields) > 1 else fields for fields in lines]
    words = {lines[index][ID]: lines[index] for index in indices}
    found = _validated(lines, language)
    invented: set[str] = set()

    def look_further() -> None:
        known = {(each.test, each.word) for each in found}
        further = (each for each in _validated(lines, language) if (each.test, each.word) not in known)
        found.extend(each for each in further if not (each.syntactic and each.word in invented))

    if as_tree and (moved := _make_tree(words)):
        invented |= moved
        look_further()
    unreadable = {each.word for each in found if each.test == "invalid-feature"}
    for fields in lines:
        if fields[ID] in unreadable:
            fields[FEATS] = ABSENT
    blank = {word for word, fields in words.items() if ABSENT in (fields[UPOS], fields[DEPREL])}
    for word in blank:
        for column, filler in (UPOS, "X"), (DEPREL, "dep"):
            words[word][column] = filler if words[word][column] == ABSENT else words[word][column]
    if unreadable or blank:
        invented |= blank
        look_further()
    return found


def _make_tree(words: dict[str, list[str]]) -> set[str]:
    """Hangs from the first root whatever does not lead to it, and tells which words were moved."""
    root = next((word for word, fields in words.items() if fields[HEAD] == ROOT), next(iter(words), ROOT))
    moved, rooted = set(), {root}
    if words and words[root][HEAD] != ROOT:
        words[root][HEAD], words[root][DEPREL] = ROOT, "root"
        moved.add(root)
    for word in words:
        path = set()
        while word not in rooted:
            path.add(word)
            if words[word][HEAD] in path or words[word][HEAD] not in words:
                words[word][HEAD] = root
                moved.add(word)
            word = words[word][HEAD]
        rooted |= path
    return moved


def _validated(lines: list[list[str]], language: str | None) -> list[_Incident]:
    from udtools.state import State

    state = State()
    state.current_line = len(lines) + 1
    # The validator reports a UPOS or DEPREL that is `_`, and then trips over it.
    with suppress(TypeError):
        validator(language).validate_sentence([*map("\t".join, lines), ""], state)
    ids = {number: fields[ID] for number, fields in enumerate(lines, 1) if len(fields) > 1}
    return [
        _Incident(
            found.testid,
            " ".join(str(found.message).split()),
            str(found.nodeid or "") or (None if _about_sentence(found) else ids.get(found.lineno)),
            tuple(str(reference.nodeid) for reference in found.references),
            found.testclass.name == "SYNTAX" and found.testid not in _ABOUT_LABEL,
        )
        for found in state.error_tracker
        if found.is_error()
    ]


def _about_sentence(incident: Any) -> bool:
    """The validator reports these on the line of the first word, which has no part in them."""
    return incident.testid in ("non-tree", "multiple-roots") or incident.testclass.name == "METADATA"


def _suspects(trace: Trace, test: str, named: list[Hashable]) -> tuple[int, ...]:
    """The rules that touched the words named; failing that their heads and dependents, or any word."""
    ids, heads = {trace.after[node].id for node in named}, {trace.after[node].head for node in named}
    neighbours = [node for node, row in trace.after.items() if row.id in heads or row.head in ids]
    anywhere = trace.before | trace.after, _SPELLING if test in _ABOUT_SPELLING else ATTACHMENT
    if not named and trace.before == trace.after:
        return tuple(sorted({step.rule for step in trace.steps if step.layout}))
    for nodes, fields in (named, None), (neighbours, None), anywhere:
        if rules := {rule for node in nodes for rule in trace.authors(node, fields)}:
            return tuple(sorted(rules))
    return tuple(sorted({step.rule for step in trace.steps if step.changes or step.layout}))


def _place(sentence: Sentence, word: Row | None) -> Place:
    ids = [fields[ID] for fields in sentence.split()[0]]
    return Place(sentence.file, sentence.line + (ids.index(word.id) if word and word.id in ids else 0))
