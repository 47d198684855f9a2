"""Semgrex-Plus rules by brute force, with random rules and trees. It shares nothing with the product, not even the IR.

A tree is a list of words, each [tag, head, label]; word n is at index n - 1.
"""

import re
from itertools import permutations, product
from typing import NamedTuple

TAGS, LABELS = ["N", "V"], ["a", "b:c"]


class Side(NamedTuple):
    """For each node its tag or None, and for all but the top its (head, label or None, edge name), in written order."""

    top: int
    tags: list
    edges: dict

    def text(self, node=None):
        node = self.top if node is None else node
        parts = [f"{{{f'tag:{self.tags[node]}' if self.tags[node] else ''}}}={node + 1}"]
        for child, (head, label, name) in self.edges.items():
            if head == node:
                below = self.text(child)
                parts.append(f">{label or ''}={name} {f'({below})' if ' ' in below else below}")
        return " ".join(parts)

    def written_order(self, node=None):
        node = self.top if node is None else node
        below = [child for child, (head, _, _) in self.edges.items() if head == node]
        return [node, *(other for child in below for other in self.written_order(child))]


def random_side(rng, order, tags, labels):
    names = iter("ABCD")
    edges = {node: (rng.choice(order[:at]), rng.choice(labels), next(names)) for at, node in enumerate(order) if at}
    return Side(order[0], [rng.choice(tags) for _ in order], edges)


def random_rule(rng):
    nodes = list(range(rng.choice([1, 2, 2, 3, 3, 3, 4])))
    search = random_side(rng, nodes, [None, None, None, *TAGS, "/N|X/"], [None, *LABELS, "/b.*/"])
    order = rng.choice([nodes, [0, *rng.sample(nodes[1:], len(nodes) - 1)], rng.sample(nodes, len(nodes))])
    return search, random_side(rng, order, [None] * 6 + [*TAGS, "X"], [None, *LABELS, "x"])


def moving_rule(rng):
    """A rule that only moves words, so that its matches meet in cycles more often than they clash."""
    search = random_side(rng, [0, 1, 2], [None, None, *TAGS], [None])
    rewrite = random_side(rng, rng.choice([[0, 1, 2], [0, 2, 1], [0, 2, 1], [1, 0, 2]]), [None], [None])
    names = {node: name for node, (_, _, name) in search.edges.items()}
    edges = {node: (head, None, names.get(node) or names[rewrite.top]) for node, (head, _, _) in rewrite.edges.items()}
    return search, rewrite._replace(edges=edges)


def rule_file(rules):
    return "".join(f'"{search.text()}"\t"{rewrite.text()}"\n' for search, rewrite in rules)


def random_tree(rng):
    order = rng.sample(range(1, (size := rng.randint(1, 6)) + 1), size)
    heads = {word: rng.choice(order[:at]) if at else 0 for at, word in enumerate(order)}
    return [[rng.choice(TAGS), heads[word], rng.choice(LABELS) if heads[word] else "root"] for word in sorted(heads)]


def brief(tree):
    return " ".join(f"w/{tag}/{head}/{label}" for tag, head, label in tree)


def fits(test, value):
    return test is None or bool(re.fullmatch(test.strip("/"), value))


def matches(search, tree):
    found = []
    for words in permutations(range(1, len(tree) + 1), len(search.tags)):
        edges = list(search.edges.items())
        if (
            all(fits(tag, tree[word - 1][0]) for tag, word in zip(search.tags, words, strict=True))
            and all(
                tree[words[n] - 1][1] == words[h] and fits(label, tree[words[n] - 1][2]) for n, (h, label, _) in edges
            )
            and all(words[a] < words[b] for at, (b, y) in enumerate(edges) for a, x in edges[:at] if x[0] == y[0])
        ):
            found.append(words)
    return sorted(found, key=lambda words: [words[node] for node in search.written_order()])


def writes(search, rewrite, words, tree):
    found = [(("tag", words[node]), tag) for node, tag in enumerate(rewrite.tags) if tag and tag != search.tags[node]]
    by_name = {name: node for node, (_, _, name) in search.edges.items()}
    for node, (head, label, name) in rewrite.edges.items():
        value = words[head], label or tree[words[by_name[name]] - 1][2]
        old_head, old_label, old_name = search.edges.get(node, (None, None, None))
        source_label = search.edges[by_name[name]][1]
        same_label = label == old_label if label else name == old_name or (source_label == old_label in LABELS)
        if node == search.top:
            found.append((("demotion", words[node]), (*value, words[rewrite.top])))
        elif head != old_head or not same_label:
            found.append((("place", words[node]), value))
    return found


def outcome(chosen, tree):
    """The tree after some matches' writes, or None if they are not consistent."""
    written = {}
    if any(written.setdefault(place, value) != value for match in chosen for place, value in match):
        return None
    demotions = {word: value for (kind, word), value in written.items() if kind == "demotion"}

    def places(word):
        own = written.get(("place", word))
        offers = {own} - {None, demotions.get(word, (None,))[:2]}
        offers |= {place for old, (_, _, heir) in demotions.items() if heir == word for place in places(old)}
        return offers or {tuple(tree[word - 1][1:])}

    result = []
    for word, (tag, _, _) in enumerate(tree, 1):
        place, *others = places(word)
        if others:
            return None
        result.append([written.get(("tag", word), tag), *demotions.get(word, place)[:2]])
    return result if is_tree(result) else None


def is_tree(tree):
    hanging = {0}
    for _ in tree:
        hanging |= {word for word, (_, head, _) in enumerate(tree, 1) if head in hanging}
    return len(hanging) == len(tree) + 1 and sum(head == 0 for _, head, _ in tree) == 1


def convert(rules, tree):
    """The result and the rule of each dropped match; None if there are too many matches to try every set."""
    found = [
        (number, writes(search, rewrite, words, tree))
        for number, (search, rewrite) in enumerate(rules, 1)
        for words in matches(search, tree)
    ]
    if len(found) > 11:
        return None
    for keep in product([True, False], repeat=len(found)):
        result = outcome([match for (_, match), kept in zip(found, keep, strict=True) if kept], tree)
        if result:
            return result, [number for (number, _), kept in zip(found, keep, strict=True) if not kept]
    raise AssertionError("the input is no tree")
