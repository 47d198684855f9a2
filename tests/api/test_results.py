"""The library gives what the command line prints, and its results draw themselves."""

import dataclasses
import json
import pickle
from pathlib import Path
from xml.etree import ElementTree

import pytest

import sgp_asp
from sgp_asp.treebank import reader
from support import conllu, run_cli

TEXT = "# sent_id = s1\n" + conllu("eat/V/0/root fish/N/1/dobj now/A/1/mod", "sleep/V/0/root")
RULE = "{}=h >dobj {}=d => {}=h >obj {}=d\n"
CLASH = RULE + "{}=h >dobj {upos:N}=d => {}=h >nmod {}=d\n{upos:X}=a => {upos:X}=a\n"
IN_TURN = "func=/dobj/\tnone\t#1:func=obj\nfunc=/obj/\tnone\t#1:func=x\n"


@pytest.fixture(autouse=True)
def files(write):
    write("in.conllu", TEXT)
    write("gold.conllu", TEXT.replace("dobj", "nmod").replace("A", "B"))
    write("r.rules", CLASH)
    write("r.ini", IN_TURN)


def assert_holds(result, data):
    """Every key of the JSON is a field with that value, at any depth."""
    if isinstance(data, dict):
        for key, value in data.items():
            assert_holds(getattr(result, key) if dataclasses.is_dataclass(result) else result[key], value)
    elif isinstance(data, list):
        for item, value in zip(result, data, strict=True):
            assert_holds(item, value)
    else:
        assert result == data


SAME = {
    "check r.rules --corpus in.conllu": lambda: sgp_asp.check("r.rules", corpus="in.conllu"),
    "check r.ini": lambda: sgp_asp.check(Path("r.ini")),
    "eval gold.conllu in.conllu --ignore mod": lambda: sgp_asp.evaluate("gold.conllu", TEXT, ignore="mod"),
    "eval gold.conllu --source in.conllu --rules r.rules": lambda: sgp_asp.evaluate(
        "gold.conllu", source="in.conllu", rules="r.rules"
    ),
}


@pytest.mark.parametrize("command", SAME)
def test_fields_are_the_keys_of_the_json(command):
    result = SAME[command]()
    assert_holds(result, json.loads(run_cli(*command.split(), "--format", "json").out))
    assert str(result) == run_cli(*command.split()).out


@pytest.mark.parametrize("pattern", ["{upos:V}=v > {}=d", "pattern { v [upos=V]; v -> d }"])
def test_search(pattern):
    printed = run_cli("search", pattern, "in.conllu", "--format", "jsonl").out.splitlines()
    matches = list(sgp_asp.search(pattern, [Path("in.conllu")], count_by="d.upos"))
    assert_holds(matches, list(map(json.loads, printed)))
    assert [(match.word("d").form, match.values) for match in matches] == [
        ("fish", {"d.upos": "N"}),
        ("now", {"d.upos": "A"}),
    ]


def test_search_reads_only_as_far_as_it_is_asked(write, monkeypatch):
    monkeypatch.setattr(reader, "BATCH_LINES", 2)
    matches = sgp_asp.search("{upos:N}=n", ["in.conllu", write("bad.conllu", "1\tword\n")])
    assert next(matches).nodes == {"n": 2}
    with pytest.raises(sgp_asp.InputError, match="T001"):
        next(matches)


def test_a_wrong_pattern_fails_at_once_and_limits_hold_later():
    with pytest.raises(sgp_asp.InputError):
        sgp_asp.search("{upos:", TEXT)
    with sgp_asp.Limits(sentence_length=3).applied():
        matches = sgp_asp.search("{}=a", TEXT, skip_invalid=True)
    assert [match.sentence for match in matches] == [2]
    assert [warning.code for warning in matches.warnings] == ["L001"]


def test_an_encoding_holds_while_a_search_goes_on():
    Path("old.conllu").write_bytes(TEXT.replace("fish", "pâté").encode("latin-1"))
    assert next(sgp_asp.search("{upos:N}=n", "old.conllu", encoding="latin-1")).word("n").form == "pâté"


def test_explain():
    told = sgp_asp.explain("r.ini", "in.conllu", sentence="s1")
    assert str(told) == run_cli("explain", "r.ini", "in.conllu").out
    assert [(step.rule, step.changes) for step in told.steps] == [
        (1, [("2", "deprel", "dobj", "obj")]),
        (2, [("2", "deprel", "obj", "x")]),
    ]
    assert (told.before[1].deprel, told.after[1].deprel, told.why_not) == ("dobj", "x", None)
    assert len(sgp_asp.explain(RULE, TEXT, sentence=2, rule=1).why_not) >= 1


@pytest.mark.parametrize(("label", "failures"), [("obj", []), ("nmod", [1])])
def test_examples_also_of_rules_that_are_given_as_text(label, failures):
    results = sgp_asp.run_examples(f"# example: eat/V fish/N dobj(eat, fish)\n# gives: {label}(eat, fish)\n{RULE}")
    assert ([each.line for each in results.failures], results.passed) == (failures, not failures)
    assert results.examples[0].fired == [1]


def test_export():
    sgp_asp.export("r.rules", "in.conllu", output="one")
    run_cli("export", "r.rules", "in.conllu", "-o", "two")
    assert Path("one/facts.lp").read_bytes() == Path("two/facts.lp").read_bytes()


def test_convert_file_by_file():
    assert (
        sgp_asp.convert("r.rules", "in.conllu", diff=True).diff
        == run_cli("convert", "r.rules", "in.conllu", "--diff").out
    )
    assert sgp_asp.convert(RULE, ["in.conllu", "gold.conllu"], output="out/").changed == ("in.conllu",)
    sgp_asp.convert(RULE, "in.conllu", in_place=True, ops="edits.tsv")
    assert Path("in.conllu").read_text() == Path("out/in.conllu").read_text() == TEXT.replace("dobj", "obj")
    assert "INS_REL\tobj" in Path("edits.tsv").read_text()
    with pytest.raises(sgp_asp.InputError, match="U020"):
        sgp_asp.convert(RULE, TEXT, in_place=True)


def test_apply():
    converted = sgp_asp.convert(RULE, TEXT, ops="edits.tsv").text
    assert sgp_asp.apply("edits.tsv", TEXT, output="out.conllu").sentences == 1
    assert Path("out.conllu").read_text() == converted != TEXT


ODD = TEXT.replace("fish", "<script>&")


def stopped():
    with pytest.raises(sgp_asp.ConflictError) as raised:
        sgp_asp.convert(CLASH, ODD, on_conflict="error")
    return raised.value.conflicts[0]


DRAWN = {
    "a match": (lambda: next(sgp_asp.search("{upos:N}=n", ODD)), {"<script>&", "dobj", "2=n"}),
    "a Grew match": (lambda: next(sgp_asp.search("pattern { n [upos=N] }", ODD)), {"<script>&", "2=n"}),
    "a conflict": (lambda: sgp_asp.convert(CLASH, ODD).conflicts[0], {"<script>&", "2: rule 1, 2"}),
    "a conflict that stops the run": (stopped, {"<script>&", "2: rule 1, 2"}),
    "a proved conflict": (lambda: sgp_asp.check(CLASH).conflicts[0], {"dobj", "N"}),
    "a sentence": (lambda: sgp_asp.convert(RULE, ODD).sentences[0], {"<script>&", "dobj", "obj"}),
    "a conversion": (lambda: sgp_asp.convert(RULE, ODD), {"dobj", "obj"}),
}


@pytest.mark.parametrize(("make", "marked"), DRAWN.values(), ids=list(DRAWN))
def test_a_result_draws_itself_without_scripts(make, marked):
    result = pickle.loads(pickle.dumps(make()))
    page = ElementTree.fromstring(f"<body>{result._repr_html_().replace('<br>', '<br/>')}</body>")
    assert {each.tag.rpartition("}")[2] for each in page.iter()} <= {
        "body",
        "p",
        "div",
        "br",
        "svg",
        "title",
        "path",
        "text",
    }
    coloured = {each.text for each in page.iterfind(".//{*}text") if each.get("fill") != "currentColor"}
    assert marked <= coloured
    assert "now" not in coloured


def test_every_public_name_is_there():
    assert {name for name in sgp_asp.__all__ if getattr(sgp_asp, name).__name__ == name} == {*sgp_asp.__all__}
