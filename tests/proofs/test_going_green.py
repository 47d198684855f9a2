"""What takes a maintainer from a red `check` to a green one, in all three rule languages."""

import json
from pathlib import Path

import pytest

import sgp_asp
from sgp_asp.proofs.typos import suggestion
from support import ROOT, conllu, run_cli

ANY = "{}=1 >mod {}=2 => {}=1 >nmod {}=2"
ADJECTIVE = "{}=1 >mod {tag:A}=2 => {}=1 >amod {}=2"
ADVERB = "{}=1 >mod {tag:B}=2 => {}=1 >advmod {}=2"
COPULA = "{}=1 >cop {}=2 => {}=2 >pred {}=1"
IDLE = "{tag:Z}=1 => {tag:Z}=1"

# For each suffix: rules that conflict on `SHOWING`, an unrelated rule, and a rule with a conflict of its own.
DIALECTS = {
    "rules": ([ANY.replace("{}=1 >mod", "{tag:N}=1 >mod"), ADJECTIVE], "{tag:X}=1 => {lemma:x}=1", ADVERB),
    "ini": (
        ["text=/(.*)/;func=/mod/&text=/(.*)/\t#1>#2\t#1:lemma=$2"],
        "xpos=/X/\tnone\t#1:upos=Y",
        "text=/(.*)/;func=/obj/&text=/(.*)/\t#1>#2\t#1:misc=$2",
    ),
    "grs": (
        [f"rule {it} {{ pattern {{ e: H -[mod]-> D }} commands {{ e.label = {it} }} }}" for it in ("one", "two")],
        "rule other { pattern { N [upos=X] } commands { N.upos = Y } }",
        "rule endless { pattern { N [upos=Q] } commands { N.Seen = Yes } }",
    ),
}
SHOWING = conllu("a/N/0/root b/A/1/mod c/A/1/mod")
PLAIN = conllu("a/N/0/root b/A/1/det")
BROKEN = "1\tno\tcolumns\n\n"


@pytest.fixture
def check(write):
    def run(rules, *flags, suffix="rules", corpus=None):
        text = "\n".join(rules) + "\n"
        name = write(f"my.{suffix}", f"package p {{\n{text}}}\nstrat main {{ Onf(p) }}\n" if suffix == "grs" else text)
        return run_cli("check", name, *flags, *(["--corpus", write("in.conllu", corpus)] if corpus else []))

    return run


@pytest.mark.parametrize("suffix", DIALECTS)
def test_a_baseline_excuses_what_it_lists_and_no_more(check, suffix):
    rules, unrelated, new = DIALECTS[suffix]
    assert check(rules, "--write-baseline", "known", suffix=suffix).status == 0
    moved = check([unrelated, "", *reversed(rules)], "--baseline", "known", "--strict", suffix=suffix)
    assert (moved.status, "no new conflicts" in moved.out, "C031" in moved.out) == (0, True, False)
    assert check([*rules, new], "--baseline", "known", suffix=suffix).status == 1
    mended = check([unrelated], "--baseline", "known", suffix=suffix)
    assert (mended.status, "known:2: warning[C031]" in mended.out) == (0, True)


@pytest.mark.parametrize("suffix", DIALECTS)
def test_only_attested_conflicts_fail_and_invalid_sentences_are_skipped(check, suffix):
    rules, flags = DIALECTS[suffix][0], ("--fail-on", "attested", "--format", "json")
    assert check(rules, *flags, suffix=suffix, corpus=PLAIN).status == 0
    refused = check(rules, *flags, suffix=suffix, corpus=BROKEN + SHOWING)
    assert (refused.status, "--skip-invalid" in refused.err) == (2, True)
    status, out, err = check(rules, *flags, "--skip-invalid", suffix=suffix, corpus=BROKEN + SHOWING)
    found = json.loads(out)
    assert (status, found["passed"], found["corpus_sentences"], "in.conllu:1" in err) == (1, False, 1, True)
    example = found["conflicts"][0]["example"]
    assert (example["title"], example["place"]) == ("sentence 2", "in.conllu:3")


EDITS = {
    "spaces": ([ANY.replace(" => ", "  =>  "), ADJECTIVE, IDLE], 0),
    "lines and a comment": ([ANY.replace(" => ", "  # any modifier\n    => "), ADJECTIVE, IDLE], 0),
    "the rule itself": ([ANY, ADJECTIVE.replace("amod", "adj"), IDLE], 1),
    "a copy of the rule": ([ANY, ADJECTIVE, ADJECTIVE, IDLE], 1),
    "a new warning": ([ANY, ADJECTIVE, IDLE, IDLE.replace("Z", "Y")], 1),
}


@pytest.mark.parametrize(("rules", "status"), EDITS.values(), ids=list(EDITS))
def test_which_edits_a_baseline_outlasts(check, write, rules, status):
    write(
        "known",
        f"# why\nconflict attachment\t{ANY}\t{ADJECTIVE}\nwarning C013\t{ADJECTIVE}\t{ANY}\nwarning C011\t{IDLE}\n",
    )
    assert check(rules, "--baseline", "known", "--strict").status == status


BOUNDS = {
    "exact": ("conflict * (at most 2)\tmod-*", 0, ""),
    "too high": ("conflict attachment (at most 3)\tmod-*", 0, "write `at most 2`"),
    "too low": ("conflict * (at most 1)\tmod-*", 1, "allows 1, but 2 findings fit it"),
    "one rule of each pair": ("conflict * (at most 2)\tmod-any", 1, "no longer needed"),
    "no bound": ("conflict *\tmod-*", 2, "needs a bound"),
}


@pytest.mark.parametrize(("line", "status", "said"), BOUNDS.values(), ids=list(BOUNDS))
def test_one_line_of_a_baseline_for_many_findings(check, write, line, status, said):
    rules = [f"rule mod-any: {ANY}", f"rule mod-a: {ADJECTIVE}", f"rule mod-b: {ADVERB}"]
    done = check(rules, "--baseline", write("known", line))
    assert (done.status, said in done.out + done.err, "C03" in done.out + done.err) == (status, True, bool(said))


def test_an_entry_from_the_corpus_is_not_judged_without_one(check):
    check([ANY], "--write-baseline", "known", corpus=PLAIN)
    assert Path("known").read_text().splitlines()[1:] == ["warning C014 (corpus)\tlabel mod"]
    assert "C031" not in check([ANY], "--baseline", "known").out
    assert "C031" in check([ANY], "--baseline", "known", corpus=SHOWING).out


def test_the_corpus_can_be_what_a_shell_makes_of_a_pattern(check, write):
    done = check([ANY], "--corpus", write("a.conllu", PLAIN), write("b.conllu", SHOWING), "--format", "json")
    assert json.loads(done.out)["corpus_sentences"] == (PLAIN + SHOWING).count("\n\n")


@pytest.mark.parametrize("command", [["check", "--corpus"], ["lint"]], ids=["check", "lint"])
def test_a_baseline_whose_name_was_forgotten_replaces_no_treebank(command, write):
    name, *flags = command
    first, second = write("a.conllu", PLAIN), write("b.conllu", PLAIN)
    done = run_cli(name, "builtin:ud-lint", "--write-baseline", first, *flags, second)
    assert (done.status, "U003" in done.err, Path(first).read_text()) == (2, True, PLAIN)


MISUSE = {
    "no corpus": (["--fail-on", "attested"], "C033"),
    "a treebank without its flag": (["a.conllu"], "name that with --corpus"),
    "both flags": (["--baseline", "a", "--write-baseline", "b"], "C030"),
    "no baseline": (["--baseline", "my.rules"], "my.rules:1:1: error[C030]"),
    "over the rules": (["--write-baseline", "my.rules"], "U003"),
}


@pytest.mark.parametrize(("flags", "said"), MISUSE.values(), ids=list(MISUSE))
def test_misuse(check, flags, said):
    status, _, err = check([ANY], *flags)
    assert (status, said in err, Path("my.rules").read_text()) == (2, True, ANY + "\n")


def test_the_library_has_the_same_options(tmp_path):
    rules, known = f"{ANY}\n{ADJECTIVE}\n", tmp_path / "known"
    done = sgp_asp.check(rules, corpus=BROKEN + PLAIN, fail_on="attested", skip_invalid=True, write_baseline=known)
    assert (len(done.conflicts), len(done.skipped)) == (1, 1)
    assert not sgp_asp.check(rules).passed
    again = sgp_asp.check(rules, baseline=known)
    assert (again.passed, again.conflicts, again.known[0].rules) == (True, [], [1, 2])


TYPOS = {
    "a name": ("rules", "{feats.VerbFom:Part}=1 => {lemma:x}=1", ["VerbForm"]),
    "a value": ("rules", "{VerbForm:Prat}=1 => {lemma:x}=1", ["Part"]),
    "another value": ("rules", "{VerbForm:Fin}=1 => {lemma:x}=1", [""]),
    "what a rule writes": ("rules", "{}=1 => {VerbForm:Prat}=1\nstage b\n{VerbForm:Prat}=1 => {lemma:x}=1", []),
    "in a regex": ("ini", "morph=/.*VerbFom=Part.*/\tnone\t#1:lemma=x", ["VerbForm"]),
    "the start of a value": ("ini", "morph=/.*Form=Pa.*/\tnone\t#1:lemma=x", []),
    "in a without": (
        "grs",
        "rule r { pattern { N[upos=V] } without { N[VerbFom=Part] } commands { N.upos=W } }",
        ["VerbForm"],
    ),
    "a value in Grew": ("grs", "rule r { pattern { N[upos=V, VerbForm=Prat] } commands { N.upos=W } }", ["Part"]),
}


@pytest.mark.parametrize(("suffix", "rule", "meant"), TYPOS.values(), ids=list(TYPOS))
def test_misspelt_features(check, suffix, rule, meant):
    corpus = "1\tgone\tgo\tV\tV\tVerbForm=Part\t0\troot\t_\t_\n\n"
    found = json.loads(check([rule], "--format", "json", suffix=suffix, corpus=corpus).out)
    assert [lint["meant"] for lint in found["lints"] if lint["code"] == "C014"] == meant


@pytest.mark.parametrize(
    ("text", "known", "likely"),
    [
        ("NUON", "NOUN", True),
        ("noun", "NOUN", True),
        ("nsubj:pas", "nsubj:pass", True),
        ("advmad", "advmod", True),
        ("csubj", "nsubj", False),
        ("iobj", "obj", False),
        ("Ind", "Inf", False),
        ("aux@pass", "aux:pass", False),
        ("xcomp:obj", "comp:obj", False),
        ("obl:arg", "obl:agent", False),
    ],
)
def test_what_is_likely_a_typo(text, known, likely):
    assert suggestion(text, [known])[1] is likely


def test_a_long_report_has_typos_then_what_the_corpus_shows_then_counts(check):
    rivals = [f"{{tag:{tag}}}=1 => {{lemma:{it}}}=1" for tag in ("A", *(f"T{n}" for n in range(40))) for it in "xy"]
    out = check([*rivals, "{}=1 >dte {}=2 => {}=1 >x {}=2"], corpus=PLAIN).out
    parts = ["did you mean `det`?", "in the corpus: 1 sentence", "conflicts that the corpus never has", "1 likely typo"]
    assert sorted(parts, key=out.index) == parts
    assert out.count("\n") < 200


ONE_COPULA = conllu("is/V/2/cop good/A/0/root", "has/V/2/aux gone/V/0/root")
OFFERS = {
    "two of a label": ([COPULA], ONE_COPULA, 1),
    "of either label": ([COPULA.replace("cop", "/cop|aux/")], ONE_COPULA, 3),
    "a tag with a label": (["{}=1 >cop {}=2 => {lemma:x}=2", "{upos:A}=1 => {lemma:y}=1"], ONE_COPULA, 1),
    "the corpus has it": ([COPULA], conllu("is/V/3/cop is/V/3/cop good/A/0/root"), 0),
    "an earlier stage makes it": (
        ["{}=1 >aux {}=2 => {}=1 >cop {}=2", "stage b", "{}=1 >cop {tag:X}=2 => {}=2 >pred {}=1"],
        conllu("has/V/3/aux is/V/3/cop good/A/0/root"),
        0,
    ),
}


@pytest.mark.parametrize(("rules", "corpus", "count"), OFFERS.values(), ids=list(OFFERS))
def test_the_offered_forbid_lines_settle_the_conflict(check, rules, corpus, count):
    shown = check(rules, corpus=corpus)
    lines = [line.strip() for line in shown.out.splitlines() if line.lstrip().startswith("forbid ")]
    assert (shown.status, len(lines)) == (1, count)
    if lines:
        status, out, _ = check([*lines, *rules], "--strict", corpus=corpus)
        assert (status, lines[0].split()[1] in out.partition("The proof assumes")[2]) == (0, True)


def test_a_corpus_that_breaks_what_the_proof_needed(check):
    rules = ['forbid two "m": {} >cop {}=a >cop {}=b', 'forbid idle "m": {tag:A}=a', COPULA]
    out = check(rules, corpus=conllu("is/V/3/cop is/V/3/cop good/A/0/root")).out
    assert out.startswith("my.rules:1: warning[C032]: the proof needs `forbid two`, but the corpus breaks it in 1 ")
    assert (out.count("C032"), "rules this out by `forbid two`" in out) == (1, True)


def test_a_cycle_of_three_matches_is_counted(check):
    rules = [
        "{upos:A}=a $+ {upos:B}=b => {}=a >x {}=b",
        "{upos:B}=a $+ {upos:C}=b => {}=a >x {}=b",
        "{upos:C}=a $- ({upos:B} $- {upos:A}=b) => {}=a >x {}=b",
    ]
    found = json.loads(check(rules, "--format", "json", corpus=conllu("r/R/0/root a/A/1/d b/B/1/d c/C/1/d")).out)
    assert [(each["rules"], each["occurrences"]) for each in found["conflicts"]] == [([1, 2, 3], 1)]


def test_the_first_example_passes_and_all_its_rules_fire():
    rules = sgp_asp.load_rules(ROOT / "examples" / "italian.rules")
    assert sgp_asp.check(rules, strict=True).passed
    assert sgp_asp.convert(rules, ROOT / "examples" / "italian.conllu").unfired == ()
