"""A graph as CoNLL-U: either its input with only the changed fields replaced, or, for `--compat`, all afresh."""

from collections.abc import Iterator

from sgp_asp.graphs.multigraph.extra_columns import filled_in
from sgp_asp.graphs.multigraph.features import (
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
from sgp_asp.graphs.multigraph.labels import as_written
from sgp_asp.graphs.multigraph.reading import MultiwordToken, Origin, comment_pair
from sgp_asp.graphs.multigraph.view import GraphView
from sgp_asp.treebank.items import with_item
from sgp_asp.treebank.sentence import DEPREL, DEPS, FEATS, FORM, HEAD, ID, MISC

Line = list[str]
_Heads = list[tuple[int, str]]
_BLANK = ["_"] * (MISC + 1)


def text(graph: GraphView) -> str:
    origin, sentence = graph.origin, graph.origin.sentence
    if origin.compat:
        lines = [*map("\t".join, _all_lines(graph)), "", _lone_comments(sentence.trailer)]
        return _lone_comments(sentence.lead) + "\n".join(lines)
    if graph.links == origin.links and graph.features == origin.features and graph.variant is None:
        return sentence.text
    edited = _in_place(graph) if _has_its_tokens(graph) else _all_lines(graph)
    if any(len(line) == DEPS for line in origin.lines) and all(set(line[DEPS:]) <= {"_"} for line in edited):
        edited = [line[:DEPS] for line in edited]
    elif any(len(line) == DEPS for line in edited):
        edited = [_padded(line) if len(line) == DEPS else line for line in edited]
    written = sentence.join(edited) if edited else ""
    if origin.extra_cells:
        written = filled_in(written, graph, node_ids(graph))
    if graph.variant is None:
        return written
    # Another result of the sentence may follow, even where the file's last sentence had no blank line after it.
    written = written.removeprefix(sentence.lead) if graph.variant else written
    return written if sentence.trailer.count("\n") > 1 else written.rstrip("\n") + "\n\n"


def _lone_comments(gap: str) -> str:
    """The comments that stand between two sentences, but for the header, which is written once."""
    if "#" not in gap:
        return ""
    lines = (line.strip("\ufeff\r") for line in gap.split("\n"))
    kept = [line for line in lines if line.startswith("#") and "global.columns" not in line]
    return "\n".join(kept) + "\n\n" if kept else ""


def _has_its_tokens(graph: GraphView) -> bool:
    """Whether the words, empty nodes and multiword tokens are still those of the input, in its order."""
    before = graph.origin.features
    if graph.expressions().keys() != graph.origin.expression_names.keys():
        return False
    return graph.identities == list(range(len(before))) and all(
        now is old or (now.get(TEXTFORM) == old.get(TEXTFORM) and is_empty_node(now) == is_empty_node(old))
        for now, old in zip(graph.features, before, strict=True)
    )


def _in_place(graph: GraphView) -> list[Line]:
    origin = graph.origin
    lines = origin.lines.copy()
    for node, line in node_lines(graph, [*origin.numbers, *origin.expression_names.values()]).items():
        lines[origin.line_of[node]] = line
    if graph.variant is None:
        return lines
    return [[_comment(line[0], graph)] if len(line) == 1 else line for line in lines]


def _all_lines(graph: GraphView) -> list[Line]:
    ids = node_ids(graph)
    tokens = _token_lines(graph, ids) if IN_TOKEN in graph.column(TEXTFORM) else {}
    lines = [[comment] for line in graph.origin.lines if len(line) == 1 and (comment := _comment(line[0], graph))]
    for node, line in node_lines(graph, ids).items():
        if node in tokens:
            lines.append(tokens[node])
        lines.append(line)
    return lines


def is_empty_node(features: Features) -> bool:
    return features.get(WORDFORM) == EMPTY_NODE and features.get(TEXTFORM) == IN_TOKEN


def node_ids(graph: GraphView) -> list[str]:
    """The ID of each node. Nodes that have no position are numbered after the last word."""
    ids, word, empty = [], 0, 0
    expressions = graph.expressions()
    if not (expressions or graph.identities[:1] != [0] or EMPTY_NODE in graph.column(WORDFORM)):
        return list(map(str, graph.nodes()))
    for identity, features in zip(graph.identities, graph.features, strict=True):
        if not identity:
            ids.append("0")
        elif len(ids) in expressions:
            ids.append(graph.origin.expression_names.get(identity, f"{expressions[len(ids)].upper()}_new{identity}"))
        elif is_empty_node(features):
            empty += 1
            ids.append(f"{word}.{empty}")
        else:
            word, empty = word + 1, 0
            ids.append(str(word))
    return ids


def node_lines(graph: GraphView, ids: list[str]) -> dict[int, Line]:
    """The ten fields of each node but the anchor and the expressions."""
    origin, lines, expressions = graph.origin, {}, graph.expressions()
    for node, (identity, features) in enumerate(zip(graph.identities, graph.features, strict=True)):
        if identity and node not in expressions:
            line = lines[node] = _fresh_line(origin, features) if origin.compat else _edited(origin, identity, features)
            line[ID] = ids[node]
    basic, enhanced = _heads_to_write(graph, ids)
    for node, line in lines.items():
        if node in basic:
            line[HEAD], line[DEPREL] = _head_columns(basic[node], ids)
        if node in enhanced:
            line[DEPS] = "|".join([f"{ids[head]}:{label}" for head, label in sorted(enhanced[node])]) or "_"
        elif graph.identities[node] in origin.unread_deps:
            line[DEPS] = origin.lines[origin.line_of[graph.identities[node]]][DEPS]
    return lines


def _padded(line: Line) -> Line:
    return line + _BLANK[len(line) :]


def _heads_to_write(graph: GraphView, ids: list[str]) -> tuple[dict[int, _Heads], dict[int, _Heads]]:
    """The basic and the enhanced heads of each node whose line does not have them already."""
    origin, identities, scheme = graph.origin, graph.identities, graph.origin.scheme
    layers: tuple[dict[int, _Heads], dict[int, _Heads]] = {}, {}
    expressions = graph.expressions()
    links = [edge for edge in graph.links if edge[0] not in expressions] if expressions else graph.links
    if not origin.compat:
        old_ids, nodes = list(origin.numbers), {identity: node for node, identity in enumerate(identities)}
        old = (edge for edge in origin.links if edge[0] < len(old_ids) and edge[1] in nodes)
        before = {(old_ids[head], nodes[word], label) for head, word, label in old}
        for _, dependent, label in before ^ {(ids[head], word, label) for head, word, label in links}:
            layers[as_written(scheme, label)[0]][dependent] = []
    for head, dependent, label in links:
        in_deps, spelling = as_written(scheme, label)
        if dependent in (layer := layers[in_deps]):
            layer[dependent].append((head, spelling))
        elif origin.compat:
            layer[dependent] = [(head, spelling)]
    return layers


def _head_columns(heads: _Heads, ids: list[str]) -> tuple[str, str]:
    if len(heads) == 1:
        return ids[heads[0][0]], heads[0][1]
    # Deep-sequoia lists surface edges first and deep ones last.
    heads.sort(key=lambda edge: (edge[1].startswith("D:") - edge[1].startswith("S:"), edge))
    return "|".join(ids[head] for head, _ in heads) or "_", "|".join(label for _, label in heads) or "_"


def _listed(features: Features) -> list[tuple[str, str]]:
    """What goes in FEATS and MISC. `wordform` does if it says more than the form."""
    listed = [feature for feature in features.items() if feature[0] not in OWN]
    wordform = features.get(WORDFORM)
    if wordform != features.get("form") and wordform not in (None, EMPTY_NODE):
        listed += [] if unescaped(features[WORDFORM]) == features.get("form") else [(WORDFORM, features[WORDFORM])]
    return listed


def _fresh_line(origin: Origin, features: Features) -> Line:
    feats, misc = sorted_columns(tuple(_listed(features)), origin.scheme.feats)
    get = features.get
    tags = get("form", "__NOFORM__"), get("lemma", "_"), get("upos", "_"), get("xpos", "_")
    return ["_", *tags, feats, "_", "_", "_", misc]


def _edited(origin: Origin, identity: int, features: Features) -> Line:
    """The node's input line with the features that changed, each in the column that it came from."""
    is_new = identity >= len(origin.line_of)
    line = _padded([] if is_new else origin.lines[origin.line_of[identity]])
    old = {} if is_new else origin.features[identity]
    if features is old or not any(is_written(name) for name, _ in features.items() ^ old.items()):
        return line
    for index, name in enumerate(COLUMNS, FORM):
        if features.get(name) != old.get(name):
            line[index] = features.get(name) or "_"
    feats, in_feats = origin.scheme.feats, read_feats(line[FEATS])[0]
    listed = read_columns(line[FEATS], line[MISC], feats)
    before, after = dict(_listed(old)), dict(_listed(features))
    if before.get(RAW_MISC) != after.get(RAW_MISC):
        line[MISC] = after.get(RAW_MISC) or "_"
    for name in before | after:
        if before.get(name) != after.get(name) and is_written(name) and name != RAW_MISC:
            to_feats = name in in_feats or (name not in listed and belongs_in_feats(name, feats))
            column = FEATS if to_feats else MISC
            line[column] = with_item(line[column], _key_in(line[column], name), after.get(name))
    return line


def _key_in(column: str, name: str) -> str:
    """A column that already spells a layered feature with underscores keeps that spelling."""
    return name if f"|{name}=" in f"|{column}" else column_key(name)


def _token_lines(graph: GraphView, ids: list[str]) -> dict[int, Line]:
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


def _token_words(graph: GraphView) -> Iterator[list[int]]:
    """The words of each multiword token: one that has its text, then those whose `textform` is `_`."""
    origin = graph.origin
    words: list[int] = []
    inserted: list[int] = []
    previous: MultiwordToken | None = None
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


def _comment(line: str, graph: GraphView) -> str:
    """Empty if the comment is not written."""
    if (pair := comment_pair(line)) is None:
        return line
    key, value = pair
    if key == "sent_id" and graph.variant is not None:
        return f"# sent_id = {value}_{graph.variant}"
    if not graph.origin.compat:
        return line
    return "" if key.startswith("_") or key == "global.columns" else f"# {key} = {value}"
