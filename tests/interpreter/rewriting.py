"""What one match writes, as a list of (place, value). A place is a word and `place`, `demotion` or an attribute."""

import re

from interpreter.matching import ancestors, text_of

PIECE = re.compile(r"(\$\{\w+\}|\$\w+(?:\.\w+)?)")


def pieces(phrase):
    """Each node of a phrase as `(node,)`, and each edge that every match has as `(head, dependent, label, name)`."""
    node, links = phrase
    yield (node,)
    for link in links:
        if link[0] == "choice" and len(link[1]) == 1:
            yield from list(pieces((node, link[1][0])))[1:]
        elif link[0] in ("nearest", "unordered"):
            yield from list(pieces((node, [link[1]])))[1:]
        elif link[0] == "relation":
            _, (_, _, sign, label, name), target = link
            yield from pieces(target)
            if sign[0] in "<>" and sign not in ("<<", ">>", "<>"):
                ends = (node[2], target[0][2])
                yield (*(ends if sign[0] == ">" else ends[::-1]), label, name)


def writes(rule, state, tree):
    """The writes, and the rows and words that values come from. None if a value lacks a part that it needs."""
    searched = [piece for phrase in rule.search for piece in pieces(phrase)]
    found, sources, edges = [], [], {}

    def value_of(value):
        parts = [part for part in PIECE.split(value) if part]
        sources.extend(
            state.values[n][1] for part in parts if part[0] == "$" and (n := part.strip("${}")) in state.values
        )
        texts = [text_of(tree, state, part) for part in parts]
        return None if None in texts else "".join(texts)

    for piece in (piece for phrase in rule.rewrite for piece in pieces(phrase)):
        if len(piece) == 4:
            head, dependent, label, name = piece
            text = value_of(label or f"${name}")
            if text is None:
                return None
            same = [edge for edge in searched if edge[:2] == (head, dependent)]
            restated = any(edge[2] == label if label else edge[3] == name for edge in same)
            edges[state.names[dependent]] = state.names[head], text, restated
            continue
        _, tests, name = piece[0]
        word = state.names[name]
        nodes = [node for node, *rest in searched if not rest and node[0] == "word" and node[2] == name]
        for key, _, value, spelling in tests:
            if any(test[:3] == (key, False, value) for node in nodes for test in node[1]):
                continue
            text = value_of(value)
            if text is None and (spelling in ("tag", "form", "deprel") or not PIECE.fullmatch(value)):
                return None
            tied = spelling == "tag" and tree[word].get("upos") == tree[word].get("xpos")
            found += [((word, each), None if text == "_" else text) for each in [key, *["upos"] * tied]]

    def top_of(word):
        return top_of(edges[word][0]) if word in edges else word

    for word, (head, label, restated) in edges.items():
        top = top_of(word)
        if [above for above in ancestors(tree, top) if top_of(above) == top][-1:] == [word]:
            found.append(((word, "demotion"), (head, label, top)))
        elif not restated:
            found.append(((word, "place"), (head, label)))
    return found, sources
