"""A graph as CoNLL-U: either its input with only the changed fields replaced, or, for `--compat`, all afresh."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from sgp_asp.treebank.items import with_item
from sgp_asp.treebank.multigraph.features import (
    COLUMNS,
    EMPTY_NODE,
    IN_TOKEN,
    OWN,
    RAW_MISC,
    TEXTFORM,
    WORDFORM,
    Features,
    belongs_in_feats,
    column_key,
    is_written,
    read_columns,
    read_feats,
    sorted_columns,
    unescaped,
)
from sgp_asp.treebank.multigraph.labels import as_written
from sgp_asp.treebank.multigraph.reading import Origin, Token, comment_pair
from sgp_asp.treebank.sentence import DEPREL, DEPS, FEATS, FORM, HEAD, ID, MISC

if TYPE_CHECKING:
    from sgp_asp.treebank.multigraph.graph import Multigraph

Line = list[str]
_Heads = list[tuple[int, str]]
_BLANK = ["_"] * (MISC + 1)


def text(graph: "Multigraph") -> str:
    origin = graph.origin
    untouched = graph.links == origin.links and graph.features == origin.features and graph.variant is None
    if untouched and not origin.compat:
        return origin.sentence.text
    ids = node_ids(graph)
    rows, tokens = node_lines(graph, ids), _token_lines(graph, ids)
    lines = [[comment] for comment in _comments(graph)]
    for node, row in rows.items():
        if node in tokens:
            lines.append(tokens[node])
        lines.append(row)
    if origin.compat:
        return "".join(["\t".join(line) + "\n" for line in lines]) + "\n"
    if any(len(line) == DEPS for line in origin.lines) and all(set(line[DEPS:]) <= {"_"} for line in lines):
        lines = [line[:DEPS] for line in lines]
    if not lines:
        return ""
    written = origin.sentence.join(lines)
    # Another result of the sentence may follow, even where the file's last sentence had no blank line after it.
    return written if graph.variant is None else written.rstrip("\n") + "\n\n"


def is_empty_node(features: Features) -> bool:
    return features.get(WORDFORM) == EMPTY_NODE and features.get(TEXTFORM) == IN_TOKEN


def node_ids(graph: "Multigraph") -> list[str]:
    """The ID of each node. Nodes that have no position are numbered after the last word."""
    ids, word, empty = [], 0, 0
    for identity, features in zip(graph.identities, graph.features, strict=True):
        if not identity:
            ids.append("0")
        elif is_empty_node(features):
            empty += 1
            ids.append(f"{word}.{empty}")
        else:
            word, empty = word + 1, 0
            ids.append(str(word))
    return ids


def node_lines(graph: "Multigraph", ids: list[str]) -> dict[int, Line]:
    """The ten fields of each node but the anchor."""
    origin, scheme = graph.origin, graph.origin.scheme
    basic: list[_Heads] = [[] for _ in ids]
    enhanced: list[_Heads] = [[] for _ in ids]
    for head, dependent, label in graph.links:
        in_deps, spelling = as_written(scheme, label)
        (enhanced if in_deps else basic)[dependent].append((head, spelling))
    kept = set() if origin.compat else _keeping_their_heads(graph, ids)
    lines = {}
    for node, identity in enumerate(graph.identities):
        if not identity:
            continue
        old = _input_line(origin, identity)
        features = graph.features[node]
        line = _fresh_line(origin, features) if origin.compat else _edited_line(origin, identity, old, features)
        line[ID] = ids[node]
        if (node, False) not in kept:
            line[HEAD : DEPREL + 1] = _head_columns(basic[node], ids)
        if identity in origin.unread_deps and not enhanced[node]:
            line[DEPS] = old[DEPS]
        elif (node, True) not in kept:
            line[DEPS] = _deps_column(enhanced[node], ids) if enhanced[node] else "_"
        lines[node] = line
    return lines


def _input_line(origin: Origin, identity: int) -> Line:
    line = origin.lines[origin.line_of[identity]] if identity < len(origin.line_of) else _BLANK
    return line if len(line) > MISC else line + _BLANK[len(line) :]


def _keeping_their_heads(graph: "Multigraph", ids: list[str]) -> set[tuple[int, bool]]:
    """The nodes whose basic (False) or enhanced (True) heads are still as their line spells them."""
    origin, identities = graph.origin, graph.identities
    old_ids = list(origin.numbers)
    before = {(old_ids[head], dependent, label) for head, dependent, label in origin.links}
    after = {(ids[head], identities[dependent], label) for head, dependent, label in graph.links}
    changed = {(identity, as_written(origin.scheme, label)[0]) for _, identity, label in before ^ after}
    return {
        (node, in_deps)
        for node, identity in enumerate(identities)
        for in_deps in (False, True)
        if (identity, in_deps) not in changed
    }


def _head_columns(heads: _Heads, ids: list[str]) -> tuple[str, str]:
    if len(heads) == 1:
        return ids[heads[0][0]], heads[0][1]
    # Deep-sequoia lists surface edges first and deep ones last.
    heads.sort(key=lambda edge: (edge[1].startswith("D:") - edge[1].startswith("S:"), edge))
    return "|".join(ids[head] for head, _ in heads) or "_", "|".join(label for _, label in heads) or "_"


def _deps_column(heads: _Heads, ids: list[str]) -> str:
    return "|".join([f"{ids[head]}:{label}" for head, label in sorted(heads)])


def _listed(features: Features) -> list[tuple[str, str]]:
    """What goes in FEATS and MISC. `wordform` does if it says more than the form."""
    listed = [feature for feature in features.items() if feature[0] not in OWN]
    wordform = features.get(WORDFORM)
    if wordform != features.get("form") and wordform not in (None, EMPTY_NODE):
        listed += [] if unescaped(features[WORDFORM]) == features.get("form") else [(WORDFORM, features[WORDFORM])]
    return listed


def _fresh_line(origin: Origin, features: Features) -> Line:
    feats, misc = sorted_columns(tuple(_listed(features)), origin.scheme.universal)
    get = features.get
    tags = get("form", "__NOFORM__"), get("lemma", "_"), get("upos", "_"), get("xpos", "_")
    return ["_", *tags, feats, "_", "_", "_", misc]


def _edited_line(origin: Origin, identity: int, old_line: Line, features: Features) -> Line:
    """The node's input line with the features that changed, each in the column that it came from."""
    line = old_line.copy()
    old = origin.features[identity] if identity < len(origin.features) else {}
    if features is old:
        return line
    for index, name in enumerate(COLUMNS, FORM):
        if features.get(name) != old.get(name):
            line[index] = features.get(name) or "_"
    universal, in_feats = origin.scheme.universal, read_feats(line[FEATS])[0]
    listed = read_columns(line[FEATS], line[MISC], universal)
    before, after = dict(_listed(old)), dict(_listed(features))
    if before.get(RAW_MISC) != after.get(RAW_MISC):
        line[MISC] = after.get(RAW_MISC) or "_"
    for name in before | after:
        if before.get(name) != after.get(name) and is_written(name) and name != RAW_MISC:
            to_feats = name in in_feats or (name not in listed and belongs_in_feats(name, universal))
            column = FEATS if to_feats else MISC
            line[column] = with_item(line[column], _key_in(line[column], name), after.get(name))
    return line


def _key_in(column: str, name: str) -> str:
    """A column that already spells a layered feature with underscores keeps that spelling."""
    return name if f"|{name}=" in f"|{column}" else column_key(name)


def _token_lines(graph: "Multigraph", ids: list[str]) -> dict[int, Line]:
    """The lines of multiword tokens, each under the node that it precedes."""
    origin, lines = graph.origin, {}
    for words in _token_words(graph):
        first, name = words[0], f"{ids[words[0]]}-{ids[words[-1]]}"
        token = origin.token_of.get(graph.identities[first])
        form = unescaped(graph.features[first].get(TEXTFORM, IN_TOKEN))
        line = _BLANK.copy()
        if origin.compat:
            # The MISC of a token stays with its range of IDs.
            old = (origin.lines[each.line] for each in origin.token_of.values())
            misc = next((row[MISC] for row in old if row[ID] == name and len(row) > MISC), "_")
            line[FORM], line[MISC] = form, "|".join(sorted(misc.split("|"), key=_token_item_rank, reverse=True))
        else:
            if token:
                line[: len(origin.lines[token.line])] = origin.lines[token.line]
            if form != IN_TOKEN:
                line[FORM] = form
        lines[first] = [name, *line[FORM:]]
    return lines


def _token_item_rank(entry: str) -> str:
    return entry.partition("=")[0].lower()


def _token_words(graph: "Multigraph") -> Iterator[list[int]]:
    """The words of each multiword token: one that has its text, then those whose `textform` is `_`."""
    origin = graph.origin
    words: list[int] = []
    inserted: list[int] = []
    previous: Token | None = None
    for node, features in enumerate(graph.features):
        identity, textform = graph.identities[node], features.get(TEXTFORM)
        if not identity or (textform == IN_TOKEN and is_empty_node(features)):
            continue
        token = origin.token_of.get(identity)
        if textform is None:
            inserted.append(node)
        # What is left of a token whose first word was removed is no part of the word before it.
        elif textform == IN_TOKEN and words and (origin.compat or token in (None, previous)):
            words, inserted = [*words, *inserted, node], []
        else:
            if len(words) > 1:
                yield words
            words, inserted, previous = [node], [], token
    if len(words) > 1:
        yield words


def _comments(graph: "Multigraph") -> Iterator[str]:
    origin = graph.origin
    for line in origin.lines:
        if len(line) > 1:
            continue
        pair = comment_pair(line[0])
        if pair and pair[0] == "sent_id" and graph.variant is not None:
            yield f"# sent_id = {pair[1]}_{graph.variant}"
        elif pair is None or not origin.compat:
            yield line[0]
        elif not pair[0].startswith("_") and pair[0] != "global.columns":
            yield f"# {pair[0]} = {pair[1]}"
