"""Running rules in the real engine. This is the learner's only border with it."""

from collections.abc import Sequence
from typing import NamedTuple

from sgp_asp import dialects
from sgp_asp.engine.batch import Job
from sgp_asp.engine.sentence_run import Options
from sgp_asp.learning.pairing import read
from sgp_asp.learning.trees import SampleTree, tree_of
from sgp_asp.treebank.files import text_source
from sgp_asp.treebank.reader import text_batches
from sgp_asp.treebank.rows import rows_text, word_rows
from sgp_asp.treebank.sentence import Sentence


class Rules(NamedTuple):
    """The text of a rule file. Files that it names are looked for beside `name`."""

    text: str = ""
    name: str = "<rules>"


def run(rules: Rules, sentences: Sequence[Sentence]) -> list[Sentence]:
    if not rules.text.strip():
        return list(sentences)
    return _converted(rules, "".join(sentence_text(sentence) for sentence in sentences))


def run_on_trees(rules: Rules, trees: Sequence[SampleTree]) -> Sequence[SampleTree]:
    if not rules.text.strip():
        return trees
    text = "".join(rows_text(tree.rows()) for tree in trees)
    return [tree_of(word_rows(sentence)) for sentence in _converted(rules, text)]


def sentence_text(sentence: Sentence) -> str:
    """In the standard columns and with one blank line after it, so that it can stand beside any other."""
    lines = (fields for fields in sentence.split()[0] if "global.columns" not in fields[0])
    return "".join("\t".join(fields) + "\n" for fields in lines) + "\n"


def _converted(rules: Rules, text: str) -> list[Sentence]:
    job = Job(dialects.lower(text_source(rules.name, rules.text), "semgrex"), Options())
    # The learner is in a worker already, so it needs none of its own.
    converted = "".join(piece.text for batch in text_batches(text) for piece in job(batch).pieces)
    return list(read(text_batches(converted)))
