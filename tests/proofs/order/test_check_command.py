"""`sgp-asp check` on DepEdit and Grew files, with and without a corpus."""

import json

import pytest

from support import conllu, run_cli

CORPUS = conllu(
    "dogs/N/2/subj chase/V/0/root cats/N/2/obj",
    "dogs/N/2/subj bark/V/0/root",
    "go/V/0/root",
)
RETAG = "upos=/N/ none #1:upos=X"


def grew(*bodies):
    rules = "\n".join(f"rule r{at} {{ {body} }}" for at, body in enumerate(bodies, 1))
    return f"package p {{\n{rules}\n}}\nstrat main {{ Onf(p) }}"


@pytest.fixture
def check(tmp_path):
    def run(rules, *flags, corpus=None):
        path = tmp_path / ("rules.grs" if isinstance(rules, str) else "rules.ini")
        path.write_text(rules if isinstance(rules, str) else "\n".join(rule.replace(" ", "\t") for rule in rules))
        (tmp_path / "in.conllu").write_text(corpus or "")
        return run_cli("check", path, *flags, *(["--corpus", tmp_path / "in.conllu"] if corpus else []))

    return run


def counted(check, rules):
    found = json.loads(check(rules, "--format", "json", corpus=CORPUS).out)
    assert found["corpus_sentences"] == 3
    return found, {
        "{1} {0} {2}".format(it["kind"], *it["rules"]): it["occurrences"] for it in found["conflicts"] + found["order"]
    }


COUNTS = {
    "feeding": ([RETAG, "upos=/X/&func=/obj/ none #1:lemma=a"], {"1 feeds 2": 1}),
    "blocking": ([RETAG, "upos=/N/ none #1:lemma=a"], {"1 blocks 2": 2}),
    "too late": (["upos=/X/ none #1:lemma=a", RETAG], {"1 would-feed 2": 2}),
    "never": ([RETAG, "upos=/N/&func=/iobj/ none #1:lemma=a"], {"1 blocks 2": 0}),
    "on what earlier rules leave": (
        ["text=/go/ none #1:xpos=A", "xpos=/A/ none #1:lemma=a", "lemma=/a/ none #1:func=b"],
        {"1 feeds 2": 1, "2 feeds 3": 1},
    ),
    "overwriting a value that still stands": (
        ["upos=/N/ none #1:lemma=a", "func=/subj/ none #1:lemma=b", "upos=/N/ none #1:lemma=c"],
        {"1 overwrites 2": 2, "1 overwrites 3": 1, "2 overwrites 3": 2},
    ),
    "after `last`": (
        ["text=/cats/ none last", RETAG, "upos=/X/ none #1:lemma=a"],
        {"1 blocks 2": 1, "1 blocks 3": 0, "2 feeds 3": 1},
    ),
    "matches of one rule": (["upos=/V/;lemma=/(.*)/ #1>#2 #1:xpos=$1"], {"1 attribute 1": 1}),
    "a package": (
        grew(
            "pattern { X [upos=N] } commands { X.upos = A }",
            "pattern { X [upos=N]; * -[obj]-> X } commands { X.upos = B }",
        ),
        {"1 disables 2": 1},
    ),
    "a loop in some sentences": (grew("pattern { X [upos=N] } commands { X.F = a }"), {"1 loops 1": 2}),
}


@pytest.mark.parametrize(("rules", "expected"), COUNTS.values(), ids=list(COUNTS))
def test_a_corpus_counts_sentences(check, rules, expected):
    assert counted(check, rules)[1] == expected


def test_the_example_is_the_shortest_sentence(check):
    (finding,) = counted(check, [RETAG, "upos=/N/ none #1:lemma=a"])[0]["order"]
    assert (finding["example"]["text"], finding["example"]["words"]) == (conllu("dogs/N/2/subj bark/V/0/root"), [1])


def test_a_corpus_settles_an_undecided_question(check):
    rules = ["upos=/N/ none #1:lemma=a", r"lemma=/.*(?<=dogs)/ none #1:func=x"]
    assert [it["kind"] for it in json.loads(check(rules, "--format", "json").out)["undecided"]] == ["blocks"]
    found, counts = counted(check, rules)
    assert (found["undecided"], counts) == ([], {"1 blocks 2": 2})


def test_an_undecided_question_asserts_nothing(check):
    shown = check(["upos=/N/ none #1:lemma=a", r"lemma=/.*(?<=dogs)/ none #1:func=x"]).out
    assert "undecided whether rule 1 blocks rule 2\n" in shown


WARNINGS = {
    "a misspelt label": (["func=/sbj/ none #1:lemma=a"], ["the corpus never has the label `sbj`"]),
    "a label that a rule writes": (["upos=/Z/&text=/a/ none #1:upos=Z;#1:func=x", "func=/x/ none #1:lemma=a"], []),
    "a part of a label": (grew("pattern { e: X -[1=sbj]-> Y } commands { del_edge e }"), ["never has the label `sbj`"]),
    "a label on the way": (
        grew(
            "pattern { e: X -[obj]-> Y } commands { e.2 = x }", "pattern { e: X -[obj:x]-> Y } commands { del_edge e }"
        ),
        [],
    ),
    "labels that an idle rule writes": (
        grew(
            "pattern { e: X -[obj]-> Y; X [form=z] } commands { e.1 = a; e.label = b; add_edge Y -[c:d]-> X }",
            "pattern { e: X -[a|b|c:d]-> Y; Y -[1=c]-> X } commands { del_edge e }",
        ),
        [],
    ),
    "a misspelt feature": (
        grew("pattern { X [Numbr=Sing] } commands { del_feat X.Numbr }"),
        ["never has the feature `Numbr`"],
    ),
    "a command that fails": (
        grew("pattern { X [upos=N] } commands { X.upos = X.F }"),
        ["an error on 2 of the sentences"],
    ),
}


@pytest.mark.parametrize(("rules", "expected"), WARNINGS.values(), ids=list(WARNINGS))
def test_corpus_warnings(check, rules, expected):
    messages = [lint["message"] for lint in counted(check, rules)[0]["lints"]]
    assert len(messages) == len(expected) and all(map(str.__contains__, messages, expected))


def test_order_alone_is_no_failure(check):
    status, out, _ = check([RETAG, "upos=/X/ none #1:lemma=a"])
    assert status == 0
    for said in ("note[C020]: rule 1 feeds rule 2", "sets UPOS of word 1 to `X`", "then matches word 1", "witness"):
        assert said in out


def test_a_conflict_in_a_package_is_an_error(check):
    rules = grew(*(f"pattern {{ e: X -[a]-> Y }} commands {{ e.label = {label} }}" for label in "bc"))
    status, out, _ = check(rules)
    claim = "rule 1 (p.r1) and rule 2 (p.r2) can disable one another"
    assert status == 1 and f"error[C021]: {claim}" in out and "turns 1 -[a]-> 2 into 1 -[b]-> 2" in out
    assert claim in check(rules, "--format", "html").out
    assert {"overlaps", "conflicts", "undecided"} <= json.loads(check(rules, "--format", "json").out).keys()


def test_a_broken_corpus_is_bad_input(check):
    status, _, err = check([RETAG], corpus="1\tword\n\n")
    assert status == 2 and "in.conllu:1" in err


@pytest.mark.parametrize(
    ("name", "rules"), [("r.ini", "pos=/A|N/\tnone\t#1:pos=X\n"), ("r.rules", "{}=x => {tag:A}=x where $x.lemma = _\n")]
)
def test_a_warning_from_loading_is_one_finding(name, rules, tmp_path):
    (tmp_path / name).write_text(rules)
    status, out, err = run_cli("check", tmp_path / name, "--strict")
    assert (status, out.count("warning[D010]") + out.count("warning[R052]"), err) == (1, 1, "")
