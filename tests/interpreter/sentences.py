"""Sentences as plain data."""

import re
from typing import NamedTuple

COLUMNS = ["id", "form", "lemma", "upos", "xpos", "feats", "head", "deprel", "deps", "misc"]
SPACE = "misc.SpaceAfter"


class Token(NamedTuple):
    words: tuple
    form: str
    glued: bool = False


class Sentence(dict):
    """The nodes in line order. Word 8 has the key 8, and the empty node 8.1 has the key 8.01.

    A node is a dict of the attributes that it has, such as `{"id": "1", "head": "0", "feats.Case": "A"}`.
    `enhanced` holds (head, dependent, label) by keys, and `comments` holds the value of each comment's key.
    """

    def __init__(self, nodes=(), tokens=(), enhanced=(), comments=()):
        super().__init__(nodes)
        self.tokens, self.enhanced, self.comments = list(tokens), set(enhanced), dict(comments)

    def head(self, node):
        """None for an empty node."""
        return int(self[node]["head"]) if "head" in self[node] else None

    def words(self):
        return [node for node in self if "head" in self[node]]

    def ancestors(self, node):
        head = self.head(node)
        return [head, *self.ancestors(head)] if head else []

    def token(self, word):
        return next((token for token in self.tokens if word in token.words), None)

    def get_value(self, node, key):
        """None if the node has no such value."""
        token = self.token(node)
        if key.startswith("comment."):
            return self.comments.get(key.removeprefix("comment."))
        if key in ("feats", "misc"):
            items = sorted(item for item in self[node].items() if item[0].startswith(f"{key}."))
            return "|".join(f"{name.partition('.')[2]}={value}" for name, value in items) or None
        if key in ("deps", "eroot"):
            entries = sorted((head, label) for head, dependent, label in self.enhanced if dependent == node)
            if key == "eroot":
                return next((label for head, label in entries if head == 0), None)
            return "|".join(f"{id_of(head)}:{label}" for head, label in entries) or None
        if key == "mwt_text":
            return token and token.form
        truths = {"empty": "head" not in self[node], "is_mwt": token, "is_first_mwt": token and token.words[0] == node}
        return str(bool(truths[key])).lower() if key in truths else self[node].get(key)

    def text(self):
        parts = []
        for word in self.words():
            token = self.token(word) or Token((word,), self[word].get("form", "_"), self[word].get(SPACE) == "No")
            parts += [token.form, " " * (not token.glued)] * (token.words[0] == word)
        return "".join(parts[:-1])

    def conllu(self):
        lines = [f"# {key} = {value}" for key, value in self.comments.items()]
        for node in self:
            if (token := self.token(node)) and token.words[0] == node:
                misc = "SpaceAfter=No" if token.glued else "_"
                lines.append("\t".join([f"{node}-{token.words[-1]}", token.form, *"_" * 7, misc]))
            lines.append("\t".join(self.get_value(node, column) or "_" for column in COLUMNS))
        return "\n".join(lines) + "\n\n"


def id_of(key):
    return re.sub(r"\.0", ".", f"{key:.2f}") if key % 1 else str(key)


def conllu(sentences):
    return "".join(sentence.conllu() for sentence in sentences)
