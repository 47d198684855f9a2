"""Witnesses as CoNLL-U, with the state that a treebank has no column for, and reading them back."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from sgp_asp.engine.sentence_run import Work
from sgp_asp.graphs.faults import is_forest
from sgp_asp.graphs.graph import BASIC, GraphModel
from sgp_asp.graphs.multigraph import features
from sgp_asp.graphs.multigraph.graph import METADATA
from sgp_asp.graphs.multigraph.labels import Scheme, as_written
from sgp_asp.graphs.multigraph.reading import ANCHOR
from sgp_asp.graphs.multigraph.writing import is_empty_node
from sgp_asp.graphs.tokens.graph import ANNOTATION, STORAGE
from sgp_asp.treebank.rows import Row, attachments, parse_rows, rows_text
from sgp_asp.treebank.sentence import Sentence

_STORED = re.compile(rf"^# ({'|'.join(STORAGE)}) of word ([0-9]+) = (.*)$", re.MULTILINE)


class DraftEdge(NamedTuple):
    head: int
    dependent: int
    label: str | None
    layer: str


class _ColumnEdge(NamedTuple):
    """An edge as it is written: in HEAD and DEPREL, or else in DEPS."""

    head: int
    dependent: int
    in_deps: bool
    label: str


class Draft(NamedTuple):
    """`words[0]` has the attributes of the sentence."""

    words: list[dict[str, str]]
    edges: list[DraftEdge]
    attached: bool
    """Whether words that no edge leads to are made into one tree."""


def token_text(draft: Draft) -> str:
    words = draft.words
    heads = {dependent: head for head, dependent, _, layer in draft.edges if layer == BASIC}
    tops = [number for number in range(1, len(words)) if number not in heads]
    tops.sort(key=lambda top: (words[top].get("head") != "0", words[top].get("deprel", "root").lower() != "root"))
    heads |= {top: tops[0] if top != tops[0] and draft.attached and "head" not in words[top] else 0 for top in tops}
    comments = [f"# {name.removeprefix(ANNOTATION)} = {value}\n" for name, value in words[0].items() if value]
    rows = []
    for number, word in enumerate(words[1:], 1):
        comments += [f"# {name} of word {number} = {word[name]}\n" for name in STORAGE if word.get(name)]
        head = word.get("head", "0") if number in tops else "0"
        usual = {"form": f"w{number}", "deprel": "dep" if heads[number] else "root"}
        fields = usual | word | {"id": str(number), "head": str(heads[number] or head)}
        rows.append(Row(*(fields.get(name, "_") for name in Row._fields)))
    return "".join(comments) + rows_text(rows)


def graph_text(draft: Draft, scheme: Scheme) -> str:
    words = draft.words
    edges = [
        _ColumnEdge(head, dependent, *as_written(scheme, label or "dep")) for head, dependent, label, _ in draft.edges
    ]
    governed = {dependent for _, dependent, in_deps, _ in edges if not in_deps}
    rooting = {head for head, _, _, label in edges if label == "root" and head not in governed and not words[head]}
    anchor = next((at for at, word in enumerate(words) if at and (at in rooting or word == ANCHOR)), 0)
    ids = _ids(words, anchor)
    tops = [at for at in ids if at and at != anchor and at not in governed and "." not in ids[at]]
    if draft.attached and tops:
        root = next((dependent for head, dependent, _, _ in edges if head == anchor), tops[0])
        edges += [
            _ColumnEdge(0, top, False, "root") if top == root else _ColumnEdge(root, top, False, "dep") for top in tops
        ]
    rows = [_graph_row(words[at], at, ids, edges, scheme) for at in ids if at and at != anchor]
    return "".join(f"# {name.removeprefix(METADATA)} = {text}\n" for name, text in words[0].items()) + rows_text(rows)


def _ids(words: Sequence[dict[str, str]], anchor: int) -> dict[int, str]:
    ids, whole, part = {0: "0", anchor: "0"}, 0, 0
    for at, word in enumerate(words):
        if at not in ids:
            whole, part = (whole, part + 1) if is_empty_node(word) else (whole + 1, 0)
            ids[at] = f"{whole}.{part}" if part else str(whole)
    return ids


def _graph_row(word: dict[str, str], at: int, ids: dict[int, str], edges: Iterable[_ColumnEdge], scheme: Scheme) -> Row:
    incoming = [(ids[head], in_deps, label) for head, dependent, in_deps, label in edges if dependent == at]
    basic = [(head, label) for head, in_deps, label in incoming if not in_deps]
    feats: list[str] = []
    misc: list[str] = []
    for name in sorted(word.keys() - features.OWN):
        column = feats if features.belongs_in_feats(name, scheme.feats) else misc
        column.append(f"{features.column_key(name)}={word[name]}")
    if word.get(features.WORDFORM, features.EMPTY_NODE) != features.EMPTY_NODE:
        misc.append(f"{features.WORDFORM}={word[features.WORDFORM]}")
    deps = [f"{head}:{label}" for head, in_deps, label in incoming if in_deps]
    columns = feats, [head for head, _ in basic], [label for _, label in basic], deps, misc
    tags = (word.get(name, "_") for name in ("lemma", "upos", "xpos"))
    return Row._make([ids[at], word.get("form", f"w{ids[at]}"), *tags, *("|".join(it) or "_" for it in columns)])


def opened(text: str, model: GraphModel) -> Work:
    """A witness, ready for rules to run on it. Raises `InputError` if it is no well-formed sentence."""
    sentence = Sentence("<witness>", 1, 1, text.rstrip("\n"), "\n\n")
    graph = model.open(sentence, False)
    for attribute, word, value in _STORED.findall(text):
        graph.set(int(word), attribute, value)
    return Work(sentence, graph)


def is_tree(text: str) -> bool:
    """No word has two heads, and there is no cycle. Words may be unattached."""
    return is_forest((head, row.id) for row in parse_rows(text) for head, _ in attachments(row))


def caveats(text: str) -> list[str]:
    """What a drawing of the witness does not show, and what only earlier rules can have put there."""
    rows = parse_rows(text)
    hidden = [f"{name} `{value}` on word {word}" for name, word, value in _STORED.findall(text)]
    hidden += [f"DEPS `{row.deps}` on word {row.id}" for row in rows if row.deps != "_"]
    hidden += [f"the comment `{line}`" for line in text.split("\n") if line[:1] == "#" and not _STORED.match(line)]
    notes = [f"The witness has {', '.join(hidden)}."] * bool(hidden)
    if any(re.search(r"(^|\|)_\w+=", row.misc) or "=" in row.deprel for row in rows):
        notes.append("The witness has scratch features or label parts, as if earlier rules had left them.")
    return notes + ["The witness is no tree: it has a cycle, or a word with two heads."] * (not is_tree(text))
