"""Random patterns match what a direct, left-to-right reading of Semgrex says, with no IR in between.

Each maker gives a piece of pattern text and its meaning: from a word and the names so far to the extended names.
"""

import random

import pytest

from sgp_asp.diagnostics import InputError, Source
from sgp_asp.dialects import queries
from sgp_asp.treebank.reader import text_batches
from sgp_asp.workbench.search import SearchJob, Wanted
from support import conllu


class Tree:
    def __init__(self, rng):
        self.words = list(range(1, rng.randint(2, 6) + 1))
        order = rng.sample(self.words, len(self.words))
        self.head = {word: rng.choice(order[:at]) if at else 0 for at, word in enumerate(order)}
        self.tag = {word: rng.choice("NV") for word in self.words}
        self.label = {word: rng.choice("pq") for word in self.words}

    def chain(self, top, bottom):
        """The words from `bottom` up to just under `top`; none unless it is an ancestor."""
        chain = []
        while bottom not in (0, top):
            chain.append(bottom)
            bottom = self.head[bottom]
        return chain if bottom else []

    def __str__(self):
        return " ".join(f"w/{self.tag[word]}/{self.head[word]}/{self.label[word]}" for word in self.words)


# The words whose label is tested, if the relation holds.
LABELLED = {
    ">": lambda t, a, b: [b] * (t.head[b] == a),
    "<": lambda t, a, b: [a] * (t.head[a] == b),
    ">++": lambda t, a, b: [b] * (t.head[b] == a < b),
    "<--": lambda t, a, b: [a] * (t.head[a] == b < a),
    "<>": lambda t, a, b: [b] * (t.head[b] == a) + [a] * (t.head[a] == b),
    ">>": lambda t, a, b: t.chain(a, b)[:1],
    "<<": lambda t, a, b: t.chain(b, a)[-1:],
    "2>>": lambda t, a, b: [b] * (len(t.chain(a, b)) == 2),
    "1,2<<": lambda t, a, b: t.chain(b, a)[-1:] * (len(t.chain(b, a)) <= 2),
}
PLAIN = {
    ".": lambda t, a, b: b == a + 1,
    "--": lambda t, a, b: b < a,
    "==": lambda t, a, b: a == b,
    "$-": lambda t, a, b: t.head[a] == t.head[b] and b == a - 1,
    "$++": lambda t, a, b: t.head[a] == t.head[b] and b > a,
}
NODES = {
    "{}": lambda t, w: True,
    "{tag:N}": lambda t, w: t.tag[w] == "N",
    "{tag!:N}": lambda t, w: t.tag[w] != "N",
    "!{$;tag:V}": lambda t, w: t.head[w] or t.tag[w] != "V",
}


def bind(names, name, value):
    return [names] if not name else [names | {name: value}] * (names.get(name, value) == value)


def distinct(bindings):
    return list({frozenset(names.items()): names for names in bindings}.values())


class Maker:
    def __init__(self, rng):
        self.rng = rng
        self.named = []

    def node(self, negated):
        text, fits = self.rng.choice(list(NODES.items()))
        name = self.rng.choice(["", *(self.named if negated else "abc")])
        if name and name not in self.named:
            self.named.append(name)
        return text + f"={name}" * bool(name), lambda t, w, names: bind(names, name, w) if fits(t, w) else []

    def phrase(self, depth, negated):
        parts = [self.node(negated)]
        if self.rng.random() < 0.15:
            parts = [self.either(parts[0], self.node(negated))]
        parts += [self.link(depth - 1, negated) for _ in range(self.rng.randint(0, depth))]
        text, meaning = self.row(parts)
        return f"({text})", meaning

    def row(self, parts):
        def meaning(t, w, names):
            found = [names]
            for _, part in parts:
                found = distinct(more for so_far in found for more in part(t, w, so_far))
            return found

        return " ".join(text for text, _ in parts), meaning

    def either(self, left, right):
        return f"[{left[0]} | {right[0]}]", lambda t, w, names: left[1](t, w, names) + right[1](t, w, names)

    def link(self, depth, negated):
        kind = self.rng.choice("!?|&...." if depth else "!?....")
        if kind == ".":
            return self.relation(depth, negated)
        text, part = self.link(max(depth - 1, 0), negated or kind == "!")
        if kind == "!":
            return f"![{text}]", lambda t, w, names: [] if part(t, w, names) else [names]
        if kind == "?":
            return f"?[{text}]", lambda t, w, names: part(t, w, names) or [names]
        other = self.link(depth - 1, negated)
        return self.either((text, part), other) if kind == "|" else self.row([(text, part), other])

    def relation(self, depth, negated):
        operator = self.rng.choice([*LABELLED, *PLAIN, ">", ">", "<"])
        label, name = (
            (self.rng.choice(["", "p"]), self.rng.choice(["", "", "~r"])) if operator in LABELLED else ("", "")
        )
        text, target = self.phrase(depth, negated)

        def holds(t, a, b, names):
            if operator in PLAIN:
                return [names] * PLAIN[operator](t, a, b)
            labels = [t.label[word] for word in LABELLED[operator](t, a, b)]
            return [more for found in labels if label in ("", found) for more in bind(names, name, found)]

        return f"{operator}{label}{name} {text}", lambda t, a, names: [
            more for b in t.words for so_far in holds(t, a, b, names) for more in target(t, b, so_far)
        ]


@pytest.mark.parametrize("seed", range(6))
def test_search_agrees_with_a_direct_reading(seed):
    rng = random.Random(seed)
    trees = [Tree(rng) for _ in range(8)]
    (batch,) = text_batches(conllu(*map(str, trees)))
    matched = 0
    for _ in range(40):
        text, meaning = Maker(rng).phrase(rng.choice([2, 2, 2, 3]), negated=False)
        try:
            query = queries.lower(Source("<pattern>", text))
        except InputError as refused:
            assert refused.diagnostics[0].code == "R011", text
            continue
        expected = {
            (number, frozenset((name, str(word)) for name, word in names.items() if name != "~r"))
            for number, tree in enumerate(trees, 1)
            for word in tree.words
            for names in meaning(tree, word, {})
        }
        hits = SearchJob(query, Wanted())(batch).hits
        assert {(hit.number, frozenset(found.nodes.items())) for hit in hits for found in hit.matches} == expected, text
        matched += bool(expected)
    assert matched > 10
