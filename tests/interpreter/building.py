"""The sentence that a set of claims gives."""

from interpreter.sentences import Sentence, id_of
from interpreter.surface import lay_out

STRUCTURE = ("place", "demotion", "carried", "stays", "position", "slot", "token", "parts", "merged", "eroot", "empty")
MODIFIERS = {"nmod", "obl", "acl", "advcl"}


class Claims(dict):
    def of(self, kind):
        return {node: value for (node, each), value in self.items() if each == kind}


def agreed(matches):
    """The claims of some matches, or None if two of them disagree."""
    claims = Claims()
    if any(claims.setdefault(place, value) != value for match in matches for place, value in match.claims):
        return None
    return claims


def line_order(tree, claims):
    """The nodes that are left. An empty node stays right behind the word before it."""
    slots = {node: (node, 0) for node in tree} | {node: slot for node, slot in claims.of("position").items() if slot}
    return sorted((node for node in slots if claims.get((node, "stays"), True)), key=slots.get)


def attachments(tree, claims):
    """The head and label of each word before any is deleted, or None if they are no tree."""
    demotions, carried = claims.of("demotion"), claims.of("carried")

    def places(word):
        offers = {claims.get((word, "place"))} - {None, demotions.get(word, (None,))[:2]}
        offers |= {place for old, (_, _, heir) in demotions.items() if heir == word for place in places(old)}
        offers = offers or {(tree.head(word), tree[word]["deprel"])}
        return {(carried[word] if word in carried and h == tree.head(word) else h, label) for h, label in offers}

    new = [node for node in claims.of("position") if node not in tree and not claims.get((node, "empty"))]
    found, hanging = {}, {0}
    for word in [*tree.words(), *new]:
        place, *others = places(word)
        if others:
            return None
        found[word] = demotions.get(word, place)[:2]
    for _ in found:
        hanging |= {word for word, (head, _) in found.items() if head in hanging}
    return found if len(hanging) > len(found) else None


def outcome(matches, tree):
    """The claims and the attachments of some matches, or None if they conflict."""
    if (claims := agreed(matches)) is None or not (places := attachments(tree, claims)):
        return None
    return (claims, places) if any(claims.get((word, "stays"), True) for word in places) else None


def without_deleted(places, words):
    """The attachments of the words that are left, and for each word the one that gets its dependents."""

    def nearest(word):
        return word if word in words or word == 0 else nearest(places[word][0])

    root = next(word for word in words if nearest(places[word][0]) == 0)
    heirs = {word: nearest(word) or root for word in places}
    left = {word: (nearest(places[word][0]) or root, places[word][1]) for word in words}
    return left | {root: next(place for place in places.values() if place[0] == 0)}, heirs


def followed(tree, claims, places):
    """The enhanced edges when they have followed the basic ones."""
    edges = set()
    for head, word, label in tree.enhanced:
        old, new = (tree.head(word), tree[word].get("deprel")), places.get(word)
        if new and new != old and head == old[0] and f"{label}:".startswith(f"{old[1]}:"):
            relations = {old[1].partition(":")[0], new[1].partition(":")[0]}
            keeps = old[1] == new[1] or relations <= MODIFIERS or len(relations) == 1
            head, label = new[0], new[1] + label[len(old[1]) :] * keeps
        edges.add((head, word, label))
    if tree.enhanced:
        edges |= {(head, word, label) for word, (head, label) in places.items() if word not in tree}
    if any(edge[0] == 0 for edge in tree.enhanced - edges) and not any(e[0] == 0 and e[1] in places for e in edges):
        edges |= {(0, word, label) for word, (head, label) in places.items() if head == 0}
    return edges


def enhanced_edges(tree, claims, places, heirs, order):
    edges = followed(tree, claims, places)
    for word, label in claims.of("eroot").items():
        edges = {edge for edge in edges if edge[:2] != (0, word)} | ({(0, word, label)} if label else set())
    stated = {(kind[0], word, kind[1]): there for (word, kind), there in claims.items() if isinstance(kind, tuple)}
    edges = {edge for edge in edges | set(stated) if stated.get(edge, True)}
    edges = {(heirs.get(head, head), word, label) for head, word, label in edges if heirs.get(head) != word}
    return {edge for edge in edges if edge[1] in order and edge[0] in (0, *order)}


def build(tree, claims, places):
    order = line_order(tree, claims)
    words = [node for node in order if node in places]
    places, heirs = without_deleted(places, words)
    nodes = {node: dict(tree.get(node, {})) for node in order}
    comments = dict(tree.comments)
    written = [(place, value) for place, value in claims.items() if isinstance(place[1], str)]
    for (node, kind), value in sorted(written, key=lambda claim: claim[0][1]):
        if node == 0:
            comments[kind.removeprefix("comment.")] = value
        elif kind in ("feats", "misc"):
            items = (item.split("=") for item in value.split("|")) if value else ()
            nodes[node] = {key: text for key, text in nodes[node].items() if not key.startswith(f"{kind}.")}
            nodes[node] |= {f"{kind}.{key}": text for key, text in items}
        elif kind not in STRUCTURE and node in nodes:
            nodes[node][kind] = value

    edited = words != tree.words() or bool(claims.of("token"))
    tokens = lay_out(tree, claims, nodes, words) if edited else tree.tokens
    keys, latest = {0: 0}, 0
    for node in order:
        keys[node] = latest = int(latest) + 1 if node in places else round(latest + 0.01, 2)
    for node in order:
        nodes[node]["id"] = id_of(keys[node])
        if node in places:
            nodes[node] |= {"head": str(keys[places[node][0]]), "deprel": places[node][1]}
    result = Sentence(
        {keys[node]: {key: text for key, text in nodes[node].items() if text} for node in order},
        [token._replace(words=tuple(map(keys.get, token.words))) for token in tokens],
        [(keys[head], keys[node], label) for head, node, label in enhanced_edges(tree, claims, places, heirs, order)],
        {key: value for key, value in comments.items() if value},
    )
    if edited and "text" in result.comments and (0, "comment.text") not in claims:
        result.comments["text"] = result.text()
    return result
