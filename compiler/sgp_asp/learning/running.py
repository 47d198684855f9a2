"""Running rules in the real engine. This is the learner's only border with it."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from functools import cache
from os import PathLike, fspath
from typing import NamedTuple

from sgp_asp import dialects
from sgp_asp.diagnostics import InputError, Place, error
from sgp_asp.engine.conversion import results
from sgp_asp.engine.batch import Job
from sgp_asp.engine.sentence_run import Options
from sgp_asp.learning.pairing import read
from sgp_asp.learning.rule_file import RuleFile
from sgp_asp.learning.rules import Assign, Lookup, Rule, Stage, WordRule
from sgp_asp.learning.trees import Tree, tree_of
from sgp_asp.treebank.files import read_source, text_source
from sgp_asp.treebank.reader import text_batches
from sgp_asp.treebank.rows import rows_text, word_rows
from sgp_asp.treebank.sentence import Sentence


class Rules(NamedTuple):
    """The text of a rule file. Files that it names are looked for beside `name`."""

    text: str = ""
    name: str = "<rules>"


def given_rules(rules: str | PathLike[str] | None) -> Rules:
    """A person's rules, from a path, `builtin:NAME` or text. Raises `InputError` if they do not compile."""
    if rules is None or (isinstance(rules, str) and (not rules or "\n" in rules or "=>" in rules)):
        given = Rules(rules or "")
    else:
        name, path = fspath(rules), dialects.rule_path(rules)
        if dialects.DIALECT_OF_SUFFIX.get(path.suffix.lower(), "semgrex") != "semgrex":
            hint = "convert the source with these rules, and learn from the result"
            raise error("U002", "learnt rules can be added only to a .rules file", Place(name), hint)
        given = Rules(f"include {name}\n") if name.startswith("builtin:") else Rules(read_source(path).text, name)
    if given.text.strip():
        dialects.lower(text_source(given.name, given.text), "semgrex")
    return given


def run(rules: Rules, sentences: Sequence[Sentence]) -> list[Sentence]:
    if not rules.text.strip():
        return list(sentences)
    return _converted(rules, "".join(sentence_text(sentence) for sentence in sentences))


def run_on_trees(rules: Rules, trees: Sequence[Tree]) -> Sequence[Tree]:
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
    with closing(results(job, text_batches(text), 1)) as finished:
        return list(read("".join(result.text for result in finished)))


@cache
def _compiles(text: str) -> bool:
    try:
        dialects.lower(text_source("<rules>", text), "semgrex")
    except InputError:
        return False
    return True


def runnable(file: RuleFile) -> str:
    """The file's text, or one with the same meaning for an engine that lacks `stage NAME ordered`.

    In a plain stage the earlier rule wins too, but not with a value that is already there. So an exception that
    keeps a value writes a stand-in, which a further stage takes back. An engine that cannot split and merge words
    gets the text without those rules.
    """
    if not _compiles("{}=a . {}=b => merge {}=a . {}=b\n"):
        file = replace(file, stages=[stage for stage in file.stages if not isinstance(stage.rules[0], WordRule)])
    if _compiles("stage a ordered\n{}=a => {upos:X}=a\n"):
        return file.text()
    stages, examples = [], dict(file.examples)
    for stage in file.stages:
        rules: list[Rule] = []
        back: dict[str, dict[tuple[str, ...], None]] = {}
        for rule in stage.rules:
            rules.append(rule)
            if isinstance(rule, Assign) and rule.value == rule.conditions[0].values[0]:
                rules[-1] = replace(rule, value=f"kept-{rule.value}")
                back.setdefault(rule.attribute, {})[f"kept-{rule.value}", rule.value] = None
            elif isinstance(rule, Lookup) and rule.keys[0] == rule.attribute == "deprel":
                rows = tuple((*row[:-1], "kept-" * (row[0] == row[-1]) + row[-1]) for row in rule.rows)
                rules[-1] = replace(rule, rows=rows)
                for old in (row[0] for row in rule.rows if row[0] == row[-1]):
                    back.setdefault(rule.attribute, {})[f"kept-{old}", old] = None
            if rule in examples:
                examples[rules[-1]] = examples[rule]
        stages.append(Stage(stage.name, tuple(rules)))
        stages += [Stage("kept", (Lookup(name, (name,), tuple(rows)),)) for name, rows in back.items()]
    return RuleFile(stages, file.above, examples=examples).text(ordered=False)
