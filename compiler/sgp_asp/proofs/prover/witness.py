"""A made-up sentence, and how it is written."""

from dataclasses import dataclass

from sgp_asp.treebank.items import item, with_item
from sgp_asp.treebank.rows import Row
from sgp_asp.treebank.sentence import Sentence


@dataclass(frozen=True, slots=True)
class Sketch:
    """The attributes of each word, `head` among them. What is left out is absent, but for forms and labels."""

    words: tuple[dict[str, str], ...]

    def rows(self) -> list[Row]:
        return [_row(number, word) for number, word in enumerate(self.words, 1)]

    def text(self) -> str:
        """The sentence in CoNLL-U."""
        return "".join("\t".join(row) + "\n" for row in self.rows()) + "\n"

    def value(self, word: int, attribute: str) -> str | None:
        column, _, key = attribute.partition(".")
        if column not in Row._fields:
            return self.words[word - 1].get(attribute)
        text: str = getattr(_row(word, self.words[word - 1]), column)
        if key:
            return item(text, key)
        return None if text == "_" and column != "form" else text


def sentence(text: str) -> Sentence:
    """A made-up sentence as the engine takes it."""
    return Sentence("<witness>", 1, 1, text.rstrip("\n"), "\n\n")


def _row(number: int, word: dict[str, str]) -> Row:
    head = word.get("head", "_")
    fields = dict.fromkeys(Row._fields, "_") | {
        "form": f"w{number}",
        "deprel": {"0": "root", "_": "_"}.get(head, "dep"),
    }
    fields |= {name: word[name] for name in Row._fields if name in word}
    for attribute in sorted(word):
        column, _, key = attribute.partition(".")
        if key and column in fields:
            fields[column] = with_item(fields[column], key, word[attribute])
    if word.get("after") == "":
        fields["misc"] = with_item(fields["misc"], "SpaceAfter", "No")
    return Row(**fields | {"id": str(number)})
