"""The sentence that a set of claims gives."""

from interpreter.sentences import Sentence, id_of
from interpreter.surface import lay_out, spelling

STRUCTURE = {"place", "demotion", "carried", "fate", "position", "slot", "row", "spelling", "cut"}
NO_COLUMNS = {"eroot", "empty", "mwt_text", "cut lemma"}
MODIFIERS = {"nmod", "obl", "acl", "advcl"}


class Claims(dict):
    def of(self, kind):
        return {node: value for (node, each), value in self.items() if each == kind}

    def cuts(self):
        return {word: cut for word, cut in self.of("cut").items() if cut}

    def stays(self, node):
        return self.get((node, "fate"), "stays") == "stays"

    def merged(self):
        return {word: into for word, into in self.of("fate").items() if isinstance(into, int)}

    def line_order(self, tree, with_gone=False):
        slots = {node: (node, 0) for node in tree} | {node: slot for node, slot in self.of("position").items() if slot}
        return sorted((node for node in slots if with_gone or self.stays(node)), key=slots.get)


def items_of(column):
    return dict(item.split("=") for item in column.split("|")) if column else {}


def agreed(matches):
    """The claims of some matches, or None if two of them disagree."""
    claims = Claims()
    if any(claims.setdefault(place, value) != value for match in matches for place, value in match.claims):
        return None
    for (node, kind), value in claims.items():
        column, dot, key = str(kind).partition(".")
        if dot and (node, column) in claims and items_of(claims[node, column]).get(key) != value:
            return None
    return claims


def attachments(tree, claims):
    """The head and label of each word before any is deleted, or None if they are no tree."""
    demotions, carried = claims.of("demotion"), claims.of("carried")

    def places(word):
        offers = {claims.get((word, "place"))} - {None, demotions.get(word, (None,))[:2]}
        offers |= {place for old, (_, _, heir) in demotions.items() if heir == word for place in places(old)}
        offers = offers or {(tree.head(word), tree[word]["deprel"])}
        return {(carried[word] if word in carried and h == tree.head(word) else h, label) for h, label in offers}

    new = [node for node in claims.of("position") if node not in tree and not claims.get((node, "empty"))]
    found = {}
    for word in [*tree.words(), *new]:
        place, *others = places(word)
        if others:
            return None
        found[word] = demotions.get(word, place)[:2]
    return found if is_tree(found) else None


def is_tree(places):
    hanging = {0}
    for _ in places:
        hanging |= {word for word, (head, _) in places.items() if head in hanging}
    return len(hanging) > len(places)


def without_gone(claims, places):
    """The attachments of the words that are left, and for each word the one that gets its dependents."""
    merged = claims.merged()

    def nearest(word):
        return merged.get(word, word) if claims.get((word, "fate")) != "deleted" else nearest(places[word][0])

    def highest(word, part, above):
        return highest(word, above if merged.get(above) == word else part, places[above][0]) if above else part

    left = {word: places[highest(word, word, word)] for word in places if claims.stays(word)}
    root = next((word for word, (head, _) in left.items() if nearest(head) == 0), None)
    left = {word: (nearest(head) or root, label) for word, (head, label) in left.items()}
    left[root] = next(place for place in places.values() if place[0] == 0)
    return left, {word: nearest(word) or root for word in places}


def outcome(matches, tree):
    """The claims of some matches, the attachments that they leave, and the heirs. None if they conflict."""
    if (claims := agreed(matches)) is None or not (places := attachments(tree, claims)):
        return None
    left, heirs = without_gone(claims, places)
    return (claims, left, heirs) if None not in left and is_tree(left) else None


def followed(tree, claims, places):
    """The enhanced edges when they have followed the basic ones."""
    edges = set()
    for head, word, label in tree.enhanced:
        old, new = (tree.head(word), tree[word].get("deprel")), places.get(word)
        if new and new != old and head == old[0] and f"{label}:".startswith(f"{old[1]}:"):
            relations = {old[1].partition(":")[0], new[1].partition(":")[0]}
            keeps = old[1] == new[1] or relations <= MODIFIERS or len(relations) == 1
            added = [part for part in label[len(old[1]) :].split(":")[1:] if part not in new[1].split(":")[1:]]
            head, label = new[0], ":".join([new[1], *added * keeps])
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
    edges = {edge for edge in edges | set(stated) if stated.get(edge, (*edge[:2], None) not in stated)}
    edges = {(heirs.get(head, head), word, label) for head, word, label in edges if heirs.get(head) != word}
    return {edge for edge in edges if edge[1] in order and edge[0] in (0, *order)}


def build(tree, claims, places, heirs):
    order = claims.line_order(tree)
    words = [node for node in order if node in places]
    nodes = {node: dict(tree.get(node, {})) for node in order}
    for word in claims.merged().values():
        row = [each for each in tree.words() if claims.merged().get(each, each) == word]
        nodes[word]["form"] = spelling(tree, row, " ")
    for word, lemma in claims.of("cut lemma").items():
        nodes[word]["lemma"] = lemma
    comments = dict(tree.comments)
    written = [(place, value) for place, value in claims.items() if isinstance(place[1], str)]
    for (node, kind), value in sorted(written, key=lambda claim: claim[0][1]):
        if node == 0:
            comments[kind.removeprefix("comment.")] = value
        elif kind in ("feats", "misc"):
            nodes[node] = {key: text for key, text in nodes[node].items() if not key.startswith(f"{kind}.")}
            nodes[node] |= {f"{kind}.{key}": text for key, text in items_of(value).items()}
        elif kind not in STRUCTURE | NO_COLUMNS and node in nodes:
            nodes[node][kind] = value

    moved = any(slot and node in places for node, slot in claims.of("position").items())
    edited = moved or words != tree.words() or claims.of("row") or claims.of("mwt_text")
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
