"""A made-up sentence, and how it is written."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import takewhile

from sgp_asp.ir.claims import COMMENT
from sgp_asp.treebank.items import item, with_item
from sgp_asp.treebank.rows import Row
from sgp_asp.treebank.sentence import Sentence


@dataclass(frozen=True, slots=True)
class Sketch:
    """The attributes of each node, in order. What is left out is absent, but for forms and labels.

    Nodes count from 1, empty ones too, in `head` and in the `enhanced` edges, which are (head, dependent, label).
    """

    words: tuple[dict[str, str], ...]
    enhanced: tuple[tuple[int, int, str], ...] = ()

    def rows(self) -> list[Row]:
        ids = self._ids()
        return [self._row(node, ids) for node in range(1, len(self.words) + 1)]

    def text(self) -> str:
        """The sentence in CoNLL-U."""
        comments = {name: text for word in self.words for name, text in word.items() if name.startswith(COMMENT)}
        lines = [f"# {name.removeprefix(COMMENT)} = {text}" for name, text in sorted(comments.items())]
        return "".join(f"{line}\n" for line in (*lines, *map("\t".join, self._with_tokens(self.rows())), ""))

    def value(self, word: int, attribute: str) -> str | None:
        column, _, key = attribute.partition(".")
        if column not in Row._fields:
            return self.words[word - 1].get(attribute)
        text: str = getattr(self._row(word, self._ids()), column)
        if key:
            return item(text, key)
        return None if text == "_" and column != "form" else text

    def _ids(self) -> list[str]:
        ids, words, empty = ["0"], 0, 0
        for word in self.words:
            words, empty = (words, empty + 1) if "empty" in word else (words + 1, 0)
            ids.append(f"{words}.{empty}" if empty else str(words))
        return ids

    def _row(self, node: int, ids: list[str]) -> Row:
        word = self.words[node - 1]
        head = "_" if "empty" in word or word.get("head", "_") == "_" else ids[int(word["head"])]
        fields = dict.fromkeys(Row._fields, "_")
        fields |= {"form": f"w{ids[node]}", "deprel": {"0": "root", "_": "_"}.get(head, "dep")}
        fields |= {name: word[name] for name in Row._fields if name in word}
        for attribute in sorted(word):
            column, _, key = attribute.partition(".")
            if key and column in fields:
                fields[column] = with_item(fields[column], key, word[attribute])
        if word.get("after") == "" and word.get("is_mwt") != "true":
            fields["misc"] = with_item(fields["misc"], "SpaceAfter", "No")
        deps = [f"0:{word['eroot']}"] if "eroot" in word else []
        deps += [f"{ids[above]}:{label}" for above, below, label in sorted(self.enhanced) if below == node]
        return Row(**fields | {"id": ids[node], "head": head, "deps": "|".join(deps) or fields["deps"]})

    def _with_tokens(self, rows: list[Row]) -> Iterator[tuple[str, ...]]:
        for at, word in enumerate(self.words):
            if word.get("is_first_mwt") == "true":
                last = at + len(list(takewhile(_continues_a_token, self.words[at + 1 :])))
                misc = "SpaceAfter=No" if self.words[last].get("after") == "" else "_"
                yield f"{rows[at].id}-{rows[last].id}", word.get("mwt_text", "w"), *"_______", misc
            yield rows[at]


def _continues_a_token(word: dict[str, str]) -> bool:
    return word.get("is_mwt") == "true" and word.get("is_first_mwt") != "true"


def sentence(text: str) -> Sentence:
    """A made-up sentence as the engine takes it."""
    return Sentence("<witness>", 1, 1, text.rstrip("\n"), "\n\n")
