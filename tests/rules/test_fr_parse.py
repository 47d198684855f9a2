"""The French parser: its examples, the shape of its output, and the split that keeps its figures honest."""

import importlib
import json
import os
import random
import re

import pytest

from support import ROOT, run_cli, shared

RULES = ROOT / "rules" / "fr-parse"
EXAMPLES = ROOT / "examples" / "french"
SEQUOIA = "treebanks/sequoia-7.0-dev.conll"
LABELS = re.compile(
    r"root|suj|obj(\.p|\.cpl)?|a_obj|de_obj|p_obj\.(o|agt)|at[so]|aux\.(tps|pass|caus)|aff(\.demsuj)?|det|arg|dis"
    r"|ponct|mod(\.(rel|app|inc|voc|cleft))?|dep(\.coord)?|coord"
)


@pytest.fixture
def benchmark(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    return importlib.import_module("fr_parse")


def parse(text):
    done = run_cli("convert", "builtin:fr-parse", "-", stdin=text)
    assert done.status == 0, done.err
    return done.out


def sentences_of(text):
    blocks = ([line.split("\t") for line in block.split("\n") if line[:1].isdigit()] for block in text.split("\n\n"))
    return [block for block in blocks if block]


def assert_forests(parsed):
    for sentence in parsed:
        heads = {word[0]: word[6] for word in sentence}
        assert list(heads.values()).count("0") <= 1
        for number, *_, feats, head, label, deps, misc in sentence:
            assert (feats, deps, misc) == ("_", "_", "_")
            assert label == "_" if head == "_" else LABELS.fullmatch(label)
            above = number
            for _ in sentence:
                above = heads.get(above, above)
            assert above in ("0", "_"), "a cycle"


def test_the_example_is_parsed_as_shown_whatever_heads_it_had():
    tagged, parsed = ((EXAMPLES / name).read_text(encoding="utf-8") for name in ("tagged.conllu", "parsed.conllu"))
    misparsed = tagged.replace("\t_\t_\t_\t_\t_\n", "\t_\t0\troot\t_\t_\n")
    assert misparsed != tagged
    assert parse(tagged + misparsed) == parsed + parsed


def test_every_rule_has_a_comment_and_an_example_that_holds():
    text = "".join(path.read_text(encoding="utf-8") for path in RULES.glob("*.grs"))
    rules = re.findall(r"(?m)^((?: *%.*\n)*) *rule (\w+)", text)
    assert [
        name for comment, name in rules if not re.match(r"(?s) *% (?!example:).*% example:.*% gives:", comment)
    ] == []
    done = run_cli("test", "builtin:fr-parse")
    assert done.status == 0, done.out
    assert f"{len(rules)} passed" in done.out


def test_any_sequence_of_tagged_words_gives_a_forest_and_no_working_marks():
    text = "".join(path.read_text(encoding="utf-8") for path in sorted(RULES.glob("*.grs")))
    phrases = [
        [word.split("/") for word in example.split() if "/" in word and "\\" not in word]
        for example in re.findall(r"% example: (.*)", text)
    ]
    choose, lines = random.Random(1), []
    for _ in range(150):
        words = [word for phrase in choose.sample(phrases, 5) for word in phrase[choose.randrange(3) :]]
        for number, (form, coarse, *rest) in enumerate([*words, ["?", "UNKNOWN"]], 1):
            fine, lemma = rest[0] if rest else coarse, rest[1] if rest[1:] else form
            lines.append("\t".join([str(number), form, lemma, coarse, fine, *"_____"]))
        lines.append("")
    parsed = sentences_of(parse("\n".join(lines) + "\n"))

    assert len(parsed) == 150
    assert_forests(parsed)


def test_a_stray_relative_pronoun_after_a_relative_verb_makes_no_cycle():
    words = "s'/CL/CLR qui/PRO/PROREL dans/P/P le/D/DET lait/N/NC nage/V/V où/PRO/PROREL"
    rows = [word.split("/") for word in words.split()]
    lines = ["\t".join([str(number), form, form, *tags, *"_____"]) for number, (form, *tags) in enumerate(rows, 1)]
    assert_forests(sentences_of(parse("\n".join(lines) + "\n\n")))


def test_every_fifth_sentence_is_set_aside_and_the_parser_sees_no_annotation(benchmark):
    assert benchmark.split(list(range(1, 12))) == {"development": [1, 2, 3, 4, 6, 7, 8, 9, 11], "set-aside": [5, 10]}
    word = ["1", "dort", "dormir", "V", "V", "m=ind", "0", "root", "0", "root"]
    assert benchmark.stripped([[word]]) == [[[*word[:5], "_", "_", "_", "_", "_"]]]


def test_the_derived_lexicon_is_what_the_script_gives(benchmark):
    derived = importlib.import_module("fr_lexicon").lexicon(shared(SEQUOIA))
    assert derived == (RULES / "lexicons" / "sequoia-noun-frames.lex").read_text(encoding="utf-8")


def test_accuracy_on_a_slice_of_the_development_part(benchmark, tmp_path):
    """The part set aside is left to the benchmark, so that no change is tuned against it."""
    sentences = benchmark.split(benchmark.read(shared(SEQUOIA)))["development"][::8]
    gold = benchmark.write(tmp_path / "gold.conll", sentences)
    tagged = benchmark.write(tmp_path / "tagged.conll", benchmark.stripped(sentences))
    parsed = parse(tagged.read_text(encoding="utf-8"))
    assert_forests(sentences_of(parsed))
    done = run_cli("eval", gold, "-", "--no-punct", "--format", "json", stdin=parsed)
    assert json.loads(done.out)["recall"] > 92


def test_check_passes_with_the_baseline():
    some = [] if os.environ.get("CHECK_PARSER") else ["--strategy", "Seq(Onf(quotes), Onf(commas), Onf(cleanup))"]
    done = run_cli("check", "builtin:fr-parse", *some, "--baseline", RULES / "accepted.tsv", "--format", "json")
    found = json.loads(done.out)
    assert (done.status, found["conflicts"]) == (0, [])
    assert found["known"]
    assert some or found["unneeded"] == []
