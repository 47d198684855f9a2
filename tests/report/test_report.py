"""What `convert --report` and `--validate` find."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from sgp_asp.report import conversion
from support import conllu

DOGS = "the/DET/3/det old/ADJ/3/mod dogs/NOUN/4/subj bark/VERB/0/root"
RELABEL = {
    "semgrex": ("rules", "{tag:X}=1 => {tag:Y}=1\n{}=1 >subj {}=2 => {}=1 >nsubj {}=2\n"),
    "depedit": ("ini", "xpos=/X/\tnone\t#1:xpos=Y\nfunc=/subj/\tnone\t#1:func=nsubj\n"),
    "grew": (
        "grs",
        "rule a { pattern { X [upos=X] } commands { X.upos = Y } }\n"
        "rule b { pattern { e: X -[subj]-> Y } commands { e.label = nsubj } }\nstrat main { Onf(Alt(a, b)) }\n",
    ),
}


@pytest.fixture
def report(run):
    def made(rules, sentences, *flags):
        status, out, err = run("convert", rules, sentences, "--report", "r.json", *flags)
        assert (status, out) == run("convert", rules, sentences, *flags)[:2], err
        return json.loads(Path("r.json").read_text("utf-8"))

    return made


@pytest.mark.parametrize("rules", RELABEL.values(), ids=list(RELABEL))
def test_each_change_is_charged_to_its_rule(report, rules):
    data = report(rules, [DOGS, "it/PRON/2/subj old/ADJ/0/root", "go/VERB/0/root"])
    assert [(rule["matches"], rule["examples"]) for rule in data["rules"]] == [(0, []), (2, [2, 1])]
    assert [data["totals"][key] for key in ("sentences", "changed", "converted")] == [3, 2, 2]
    first, _, last = data["sentences"]
    assert first["after"] == [0, 1, [2, "3\tdogs\tdogs\tNOUN\tNOUN\t_\t4\tnsubj\t_\t_", {"deprel": 2}], 3]
    assert (last["after"], data["sampled"]) == (None, False)
    assert [(left["head"], left["label"], left["dependent"]) for left in data["unconverted"]] == [
        ("NOUN", "det", "DET"),
        ("NOUN", "mod", "ADJ"),
    ]


def test_a_label_that_is_mapped_to_itself_is_converted(report):
    data = report(("rules", '"{}=1 >/det|mod/=A {}=2"\t"{}=1 >det=A {}=2"'), [DOGS])
    assert (data["totals"]["converted"], [left["label"] for left in data["unconverted"]]) == (2, ["subj"])


def test_scaffolding_takes_no_credit(report):
    rules = """
        rule chain { pattern { X [upos]; Y [upos]; X < Y } without { X -[next]-> Y }
            commands { add_edge X -[next]-> Y } }
        rule object { pattern { X [upos=V]; X -[next]-> Y } commands { add_edge X -[obj]-> Y } }
        rule clean { pattern { e: X -[next]-> Y } commands { del_edge e } }
        strat main { Seq(Onf(chain), object, Onf(clean)) }"""
    data = report(("grs", rules), ["eat/V/_/_ it/N/_/_ now/ADV/_/_"])
    assert data["sentences"][0]["after"][1][2] == {"head": 2, "deprel": 2}
    assert [(left["head"], left["label"], left["dependent"]) for left in data["unconverted"]] == [("N", None, "ADV")]


AWKWARD = 'a/P+D/0/root b/PRP$/1/obj.p c/,/1/acl:relcl d/_/1/a_obj e/";{\\/1/x-y f/É&=/_/_ g/-LRB-/1/1st'


@pytest.mark.parametrize("rules", RELABEL.values(), ids=list(RELABEL))
def test_each_starter_rule_converts_its_configuration(report, rules):
    left = report(rules, [AWKWARD])["unconverted"]
    assert len(left) == 6
    for configuration in left:
        text = configuration["rule"]
        if rules[0] == "grs":
            text = f"package p {{ {text} }}\nstrat main {{ Onf(p) }}"
        (sentence,) = report((rules[0], text), [AWKWARD])["sentences"]
        changed = [entry[1].split("\t") for entry in sentence["after"] if isinstance(entry, list)]
        assert [(word[0], word[7]) for word in changed] == [(configuration["examples"][0]["word"], "NEW")], text


def test_an_input_without_relations_has_no_coverage(run):
    err = run("convert", RELABEL["semgrex"], ["a/X/_/_"], "--report", "r.html").err
    assert "1 sentence, 1 match, 0 conflicts" in err
    assert "relations converted" not in Path("r.html").read_text("utf-8")


def test_conflicts_and_warnings_are_listed(report):
    (conflict,) = report(("rules", "{tag:ADJ}=1 => {tag:A}=1\n{tag:ADJ}=1 => {tag:B}=1\n"), [DOGS, DOGS])["problems"]
    assert [conflict[key] for key in ("topic", "kind", "rules", "count")] == ["conflict", "attribute", [2, 1], 2]
    assert conflict["message"].startswith("rule 2 conflicts with rule 1: it ")
    (warning,) = report(("ini", "func=/det/;func=/subj/\t#2>#1\t#1>#2\n"), [DOGS])["problems"]
    assert (warning["topic"], warning["rules"], "cycle" in warning["message"]) == ("warning", [1], True)


def test_a_rule_counts_what_it_changed_restated_and_lost(report):
    rules = "{}=1 >/det|mod/ {}=2 => {}=1 >det {}=2\n{}=1 >mod {}=2 => {}=1 >amod {}=2\n"
    data = report(("rules", rules), ["a/DET/2/det dog/N/0/root", DOGS])
    keys = "found", "matches", "lost", "sentences", "changed", "examples"
    assert [[rule[key] for key in keys] for rule in data["rules"]] == [[3, 3, 0, 2, 1, [2, 1]], [1, 0, 1, 0, 0, []]]
    assert [sentence["changed_by"] for sentence in data["sentences"]] == [[], [1]]


KEPT = {
    "the first rule wins": ([], [[1, ["2"]]], [1, 1]),
    "the sentence is left alone": (["--on-conflict", "keep"], [], [0, 1]),
}


@pytest.mark.parametrize(("flags", "kept", "found"), KEPT.values(), ids=list(KEPT))
def test_a_conflict_names_the_match_that_was_kept(report, flags, kept, found):
    data = report(("rules", "{tag:ADJ}=1 => {tag:A}=1\n{tag:ADJ}=1 => {tag:B}=1\n"), [DOGS], *flags)
    (note,) = data["sentences"][0]["notes"]
    assert (note["words"], note["kept"], [rule["found"] for rule in data["rules"]]) == (["2"], kept, found)


TOKEN = "2-3\tab" + "\t_" * 8
WITH_TOKEN = "# genre=old\n" + conllu("x/X/0/root a/A/1/dep b/B/1/dep").replace("2\ta", f"{TOKEN}\n2\ta")
BYSTANDER = "text=/a/\tnone\t#1:lemma=z\n"
LINE_CHANGES = {
    "a comment, between two other steps": (
        ("ini", f"{BYSTANDER}text=/x/\tnone\t#S:genre=new\n{BYSTANDER}"),
        [],
        [("# genre=old", "# genre = new", 2)],
    ),
    "a comment that --compat spells anew": (("ini", BYSTANDER), ["--compat"], []),
    "a token that is only renumbered": (("ini", "text=/x/\tnone\t#1:split=x|y\n"), [], []),
    "a token that loses a word": (
        ("grs", "rule r { pattern { X [form=b] } commands { del_node X } } strat main { r }"),
        [],
        [(TOKEN, None, 1)],
    ),
}


@pytest.mark.parametrize(("rules", "flags", "expected"), LINE_CHANGES.values(), ids=list(LINE_CHANGES))
def test_lines_that_are_no_words_are_charged_to_their_rule(report, rules, flags, expected):
    (sentence,) = report(rules, WITH_TOKEN, *flags)["sentences"]
    assert sentence["lines"]["before"] == [TOKEN]
    assert [tuple(change.values()) for change in sentence.get("line_changes", [])] == expected


def test_a_sample_keeps_exact_counts_and_the_rare_rule(report, monkeypatch):
    monkeypatch.setattr(conversion, "SENTENCE_BYTES", 4_000)
    data = report(RELABEL["semgrex"], [*[DOGS] * 150, "x/X/0/root", *[DOGS] * 150])
    assert (data["sampled"], [rule["matches"] for rule in data["rules"]]) == (True, [1, 300])
    numbers = [sentence["number"] for sentence in data["sentences"]]
    assert len(numbers) < 15
    assert 151 in numbers
    assert max(numbers) > 151


def test_an_empty_input_gives_an_empty_report(report):
    assert report(RELABEL["semgrex"], "")["sentences"] == []


@pytest.mark.parametrize(("name", "code"), [("r.txt", "B032"), ("in.conllu", "U003"), ("no/r.html", "no/r.html")])
def test_a_bad_name_is_refused_before_anything_is_written(run, name, code):
    status, out, err = run("convert", RELABEL["semgrex"], [DOGS], "--report", name)
    assert (status, out, code in err) == (2, "", True)


def test_a_failed_conversion_leaves_no_report(run, tmp_path):
    assert run("convert", RELABEL["semgrex"], "1\tbroken\n\n", "--report", "r.html").status == 2
    assert sorted(path.name for path in tmp_path.iterdir()) == ["in.conllu", "r.rules"]


def test_a_plain_conversion_loads_none_of_this(run):
    run("convert", RELABEL["semgrex"], [DOGS])
    command = [sys.executable, "-X", "importtime", "-m", "sgp_asp", "convert", "r.rules", "in.conllu"]
    imported = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "sgp_asp.engine.batch" in imported
    assert not [name for name in ("jinja2", "udtools", "report.observer") if name in imported]


UD = "# sent_id = a\n# text = it sees her\n" + conllu("it/PRON/2/nsubj sees/VERB/0/root her/PRON/2/obj")
VALIDATION = {
    "harmless": (("rules", "{}=1 >obj {}=2 => {}=1 >iobj {}=2"), UD, [], []),
    "old errors": (("rules", "{}=1 >obj {}=2 => {}=1 >iobj {}=2"), UD.replace("nsubj", "suj"), [], []),
    "old errors of the sentence": (
        ("grs", "rule r { pattern { X [form=it] } commands { del_node X } } strat main { Onf(r) }"),
        UD.partition("her\n")[2],
        [],
        [],
    ),
    "unknown label": (
        ("rules", "{tag:VERB}=1 => {lemma:see}=1\n{}=1 >obj {}=2 => {}=1 >dobj {}=2"),
        UD,
        [],
        ["unknown-udeprel: 1 error", "words: rule 2 at r.rules:2 (1)\n", "in.conllu:5: sentence 1 (a), word 3"],
    ),
    "the same error on another word": (
        ("rules", "{}=1 >obj {}=2 => {}=1 >dobj {}=2\n{}=1 >suj {}=2 => {}=1 >nsubj {}=2"),
        UD.replace("nsubj", "suj"),
        [],
        ["added 1 error", "word 3"],
    ),
    "reported on another word": (
        ("ini", "func=/obj/\tnone\t#1:func=nsubj\n"),
        UD,
        [],
        ["too-many-subjects", "rule 1 at r.ini:1"],
    ),
    "broken tree": (
        ("ini", "func=/obj/;func=/root/\t#2>#1\t#1>#2\n"),
        UD,
        [],
        ["non-tree", "r.ini:1", "(a): Non-tree"],
    ),
    "unknown to the language": (
        ("ini", "func=/obj/\tnone\t#1:func=obj:zz\n"),
        UD,
        ["--lang", "en"],
        ["unknown-deprel"],
    ),
    "any subtype without a language": (("ini", "func=/obj/\tnone\t#1:func=obj:zz\n"), UD, [], []),
    "label taken away": (("ini", "func=/obj/\tnone\t#1:func=_\n"), UD, [], ["invalid-deprel: 1 error"]),
    "behind a missing tag": (
        ("ini", "func=/obj/\tnone\t#1:func=nsubj\n"),
        UD.replace("VERB", "_"),
        [],
        ["added 1 error", "too-many-subjects"],
    ),
    "behind malformed features": (
        ("ini", "func=/obj/\tnone\t#1:func=nsubj\n"),
        conllu("he/PRON/2/nsubj sees/VERB/0/root it/PRON/2/obj").replace("_\t0", "n=s\t0"),
        [],
        ["added 1 error", "too-many-subjects"],
    ),
    "old error behind a broken tree": (
        ("ini", "text=/it/;text=/sees/\t#2.#1\t#2>#1;#1:func=obj\n"),
        conllu("he/PRO/2/suj sees/VERB/0/root it/PRO/_/_"),
        [],
        [],
    ),
    "new error in a mended tree": (
        ("ini", "text=/it/;text=/sees/\t#2.#1\t#2>#1;#1:func=dobj\n"),
        conllu("he/PRO/2/suj sees/VERB/0/root it/PRO/3/obj"),
        [],
        ["added 1 error", "'dobj'"],
    ),
    "deleted word": (
        (
            "grs",
            "rule a { pattern { e: X -[nsubj]-> Y } commands { e.label = dep } }\n"
            "rule b { pattern { X -[obj]-> Y } commands { del_node Y } }\nstrat main { Onf(Alt(a, b)) }\n",
        ),
        UD,
        [],
        ["these words: rule 2 (b) at r.grs:2 (1)\n"],
    ),
}


@pytest.mark.parametrize(("rules", "text", "flags", "said"), VALIDATION.values(), ids=list(VALIDATION))
def test_only_added_errors_are_reported(run, rules, text, flags, said):
    pytest.importorskip("udtools")
    status, out, err = run("convert", rules, text, "--validate", *flags)
    assert (status, "sees" in out) == (1 if said else 0, True)
    for piece in said or ["added no errors"]:
        assert piece in err


def test_validation_says_what_it_lacks(run, monkeypatch):
    pytest.importorskip("udtools")
    assert "B031" in run("convert", RELABEL["semgrex"], UD, "--lang", "english").err
    monkeypatch.setitem(sys.modules, "udtools.validator", None)
    assert "pip install udtools" in run("convert", RELABEL["semgrex"], UD, "--lang", "fr").err


def test_each_token_that_a_stage_makes_is_charged_to_its_own_rule(run):
    rules = "".join(f"{{form:{form}}}=w => token {{}}=w . (+{{form:le}} <det {{}}=w)\n" for form in ("du", "au"))
    run("convert", ("rules", rules), ["au/P/0/root du/P/1/x"], "--report", "r.json")
    (sentence,) = json.loads(Path("r.json").read_text())["sentences"]
    assert [(change["after"].split("\t")[1], change["rule"]) for change in sentence["line_changes"]] == [
        ("au", 2),
        ("du", 1),
    ]
