"""What one match claims, as a list of (place, value). Two matches conflict if they give one place two values.

A place is a node and a kind. A new node is known by where it stands: `(3, 1)` is the first after word 3.

| Kind | Value |
|---|---|
| an attribute | its text, or None. The node of a comment is 0 |
| `place` | head and label |
| `demotion` | head, label, and the heir who gets the node's own place |
| `carried` | the word that takes it along |
| `fate` | `stays`, `deleted`, or the word that it is merged into |
| `position` | (anchor, offset), or None for an anchor, which must not move |
| `slot` | for an (anchor, offset): the word that moves there, `new`, `empty`, or a separator |
| `row` | `token`, `split`, `cut` or `merge`, with the first word of the row that it is in |
| `spelling` | for the first word of an old token, the token's form or None |
| `cut` | the parts that a separator makes of it, and for each gap whether it is closed. None if it is given a form |
| `cut lemma` | its part of the lemma, which counts if no lemma is written |
| (head, label) | whether that enhanced edge is there. The label None stands for all that are not added |
"""

import re
from itertools import pairwise

from interpreter.matching import text_of
from interpreter.reading import parts, sure_parts

PIECE = re.compile(r'(\$\{[^}]+\}|\$\w+(?:\.\w+)*|"[^"]*")')


class NoMatch(Exception):
    """A value lacks a part that it needs, or the rewrite cannot be drawn with these words."""


def ends(node, link):
    """The names of an edge's head and dependent, or of the left and the right one of two neighbours."""
    names = node.name, link[2][0].name
    return names if link[1].sign[0] in ">." else names[::-1]


def rows_in(phrase):
    """The (left, right) pairs of a phrase. In a rewrite, each `.` or `-` goes on from where the one before ended."""
    latest = {}
    for node, link, _ in parts(phrase):
        if link and link[0] == "relation" and link[1].sign in ".-":
            yield ends(latest.get(id(node), node), link)
            latest[id(node)] = link[2][0]


def row_with(name, pairs):
    after, before = dict(pairs), {right: left for left, right in pairs}
    row = [name]
    while row[0] in before:
        row.insert(0, before[row[0]])
    while row[-1] in after:
        row.append(after[row[-1]])
    return row


class Rewrite:
    def __init__(self, matcher, state, claims_all):
        self.matcher, self.state, self.claims_all = matcher, state, claims_all
        self.tree, self.rule, self.at = matcher.tree, matcher.rule, dict(state.names)
        self.searched = sure_parts(self.rule.search)
        self.drawn = [part for _, phrase in self.rule.rewrite for part in parts(phrase)]
        self.claims, self.sources, self.needed, self.deleted, self.edges = [], [], set(), {}, {}
        self.place_nodes()
        for node, link, under in self.drawn:
            if not link:
                self.describe(node, self.at[node.name])
            elif link[0] == "relation" and link[1].is_edge():
                self.draw_edge(node, link, "!" not in under)
        self.claims += [((node, "slot"), "empty") for (node, kind), _ in self.claims if kind == "empty"]
        self.claims = [each for each in self.claims if each[1] != "new" or (each[0], "empty") not in self.claims]
        self.attach()
        for verb, phrase in self.rule.rewrite:
            row = [self.at[name] for name in row_with(phrase[0].name, [*rows_in(phrase)])]
            if verb not in ("", "delete") and any(each in self.tree and self.tree.head(each) is None for each in row):
                raise NoMatch
            if verb:
                getattr(self, verb)(phrase, row)
        for node, link, _ in self.drawn:
            if link and link[0] == "takes":
                self.takes(node.name, *link[1:])
        self.claims += [((node, "fate"), self.deleted.get(node, "stays")) for node in {*self.needed, *self.deleted}]

    def claim(self, node, kind, value, *others):
        self.claims.append(((node, kind), value))
        self.needed |= {node, *others} - {0}

    def value_of(self, value):
        pieces = [piece for piece in PIECE.split(value) if piece]
        names = (piece.strip("${}").partition("|")[0] for piece in pieces if piece[0] == "$")
        self.sources += [self.state.values[name][1] for name in names if name in self.state.values]
        texts = [text_of(self.tree, self.state, piece) for piece in pieces]
        return None if None in texts else "".join(texts)

    def searched_links(self, signs):
        return [(ends(node, link), link[1]) for node, link in self.searched if link and signs(link[1])]

    def place_nodes(self):
        pairs = [pair for _, phrase in self.rule.rewrite for pair in rows_in(phrase)]
        known = [pair for pair, _ in self.searched_links(lambda relation: relation.sign in ".-")]
        done = set()
        for name in (node.name for node, _, _ in self.drawn if node.name in self.state.names):
            if name in done:
                continue
            row = row_with(name, pairs)
            done |= set(row)
            old = [self.at[each] for each in row if each in self.state.names]
            if len(set(old)) < len(old):
                raise NoMatch
            for step in (1, -1):
                anchor, offset = name, 0
                for each in row[row.index(name) :: step][1:]:
                    anchor, offset = (each, 0) if (anchor, each)[::step] in known else (anchor, offset + step)
                    if offset:
                        slot = self.at[anchor], offset
                        self.put(self.at.setdefault(each, slot), slot, self.state.names.get(each, "new"))

    def put(self, node, slot, what):
        self.claims.append(((slot, "slot"), what))
        self.claim(slot[0], "position", None)
        self.claim(node, "position", slot)

    def describe(self, node, word):
        same = [each for each, link in self.searched if not link and each.kind == "word" and each.name == node.name]
        old = self.tree.get(word, {})
        for key, _, value, written in node.content:
            stated = any(test[:3] == (key, False, value) for each in same for test in each.content)
            if (stated and not self.claims_all) or (self.rule.original and written != "tag"):
                continue
            text = self.value_of(value)
            if text is None and (written in ("tag", "form", "deprel") or not PIECE.fullmatch(value)):
                raise NoMatch
            text = None if text == "_" else text
            if key == "deprel":
                self.claim(word, "place", (self.tree.head(word), text), self.tree.head(word))
            elif key.startswith("comment."):
                self.claim(0, key, text)
            elif key == "mwt_text":
                self.respell(word, text)
            else:
                given = any(each.name == node.name and test[0] == "upos" for each, *_ in self.drawn for test in each[1])
                tied = written == "tag" and old.get("upos") == old.get("xpos") and not given
                self.claims += [((word, "cut"), None)] * (key == "form")
                for each in [key, *["upos"] * tied]:
                    self.claim(word, each, text)

    def respell(self, word, text):
        self.claim(word, "mwt_text", text)
        if (token := self.tree.token(word)) and not any(verb == "token" for verb, _ in self.rule.rewrite):
            self.claims.append(((token.words[0], "spelling"), text))

    def draw_edge(self, node, link, present):
        relation, names = link[1], ends(node, link)
        head, dependent = (self.at[name] for name in names)
        edges = self.searched_links(lambda each: each.is_edge())
        copied = not relation.label and any(each.name == relation.name and each.enhanced for _, each in edges)
        enhanced = relation.enhanced or copied
        if not enhanced and any(node in self.tree and self.tree.head(node) is None for node in (head, dependent)):
            raise NoMatch
        if relation.label == "__":
            self.claims.append(((dependent, (head, None)), False))
            return
        text = self.value_of(relation.label or f"${relation.name}")
        if text is None or head == dependent:
            raise NoMatch
        same = [each for pair, each in edges if pair == names and each.enhanced == enhanced]
        restated = any(each.label == relation.label if relation.label else each.name == relation.name for each in same)
        restated = restated and not self.claims_all
        if not enhanced:
            if self.edges.setdefault(dependent, (head, text, restated))[:2] != (head, text):
                self.claims += [((dependent, "place"), place) for place in (self.edges[dependent][:2], (head, text))]
        elif not present:
            self.claims.append(((dependent, (head, text)), False))
        elif not restated:
            self.claim(dependent, (head, text), True, head)

    def attach(self):
        def top_of(word):
            return top_of(self.edges[word][0]) if word in self.edges else word

        for word, (head, label, restated) in self.edges.items():
            top = top_of(word)
            if top in self.tree:
                replaced = [above for above in self.tree.ancestors(top) if top_of(above) == top][-1:]
            else:
                below = [each for each in self.edges if each in self.tree and top_of(each) == top]
                replaced = sorted(below, key=lambda each: len(self.tree.ancestors(each)))[:1]
            if replaced == [word]:
                self.claim(word, "demotion", (head, label, top), head, top)
            elif not restated:
                self.claim(word, "place", (head, label), head)

    def takes(self, taker, description, giver):
        new, old = self.at[taker], self.at[giver]
        if new == old or any(node in self.tree and self.tree.head(node) is None for node in (new, old)):
            raise NoMatch
        left = {new, *self.edges, *self.deleted, *(self.tree.ancestors(new) if new in self.tree else ())}
        for word in self.tree.words():
            if self.tree.head(word) == old and word not in left and self.matcher.node(description, word, self.state):
                self.claims.append(((word, "carried"), new))
                self.needed.add(new)
        links = self.searched_links(lambda each: not each.enhanced and (each.is_edge() or each.sign in (">>", "<<")))
        below = {giver}
        for _ in links:
            below |= {dependent for (head, dependent), _ in links if head in below}
        if old in self.deleted and new not in self.edges and (new not in self.tree or taker in below):
            self.claim(old, "demotion", (new, "dep", new), new)

    def delete(self, _, row):
        self.deleted[row[0]] = "deleted"

    def token(self, _, row, kind="token"):
        for word in row:
            self.claim(word, "row", (kind, row[0]))
            if ((word, "position")) not in dict(self.claims):
                self.claim(word, "position", None)

    def merge(self, phrase, row):
        word = self.at[phrase[0].name]
        self.claim(word, "row", ("merge", word))
        self.deleted |= {each: word for each in row if each != word}
        for each in row:
            self.claim(each, "position", None)

    def split(self, phrase, row):
        word = self.at[phrase[0].name]
        cut = next((link for _, link, _ in parts(phrase) if link and link[0] == "at"), None)
        if not cut:
            self.token(phrase, row, "split")
            return
        _, separator, (_, relation, (description, _)) = cut
        pattern = separator[1:-1] if separator[0] == "/" else re.escape(separator.strip('"'))
        forms, lemmas = (pieces_of(self.tree[word].get(key, ""), pattern) for key in ("form", "lemma"))
        if len(forms) < 2:
            raise NoMatch
        row = [word, *((word, offset) for offset in range(1, len(forms)))]
        for index, part in enumerate(row):
            self.claim(part, "form", forms[index][0])
            if len(lemmas) == len(forms):
                self.claim(part, "cut lemma", lemmas[index][0])
            if index:
                self.put(part, part, separator)
                self.describe(description, part)
                self.claim(part, "place", (word, self.value_of(relation.label)))
        self.claim(word, "row", ("cut", word))
        self.claim(word, "cut", (tuple(row), tuple(left[2] == right[1] for left, right in pairwise(forms))))


def pieces_of(text, separator):
    """Each part that is not empty, with its start and end."""
    bounds = [0, *(end for found in re.finditer(separator, text) for end in found.span()), len(text)]
    return [(text[start:end], start, end) for start, end in zip(bounds[::2], bounds[1::2], strict=True) if start < end]
