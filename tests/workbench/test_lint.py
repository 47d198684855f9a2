"""`lint`: the `forbid` lines of a rule file, their baseline, and the shipped set."""

import json
import shlex
from pathlib import Path

import pytest

import sgp_asp
from support import ROOT, conllu, run_cli, shared

TWO = 'forbid two "one x": {}=head >x {}=first >x {}=second\n'
GOOD, BAD, WORSE = "a/A/0/root b/B/1/x", "c/C/2/y a/A/0/root b/B/2/x d/D/2/x", "a/A/0/root b/B/1/x d/D/1/x e/E/1/x"


def treebank(**sentences):
    return "".join(f"# sent_id = {name}\n{conllu(words)}" for name, words in sentences.items())


def test_a_violation_names_its_line_and_words(run):
    status, out, err = run("lint", ("rules", TWO), treebank(s1=GOOD, s2=BAD))
    assert out == "in.conllu:7: two: one x (head 2 `a`, first 3 `b`, second 4 `d`; in s2)\n"
    assert (status, err) == (1, "2 sentences, 1 violation\n")
    assert run("lint", ("rules", TWO), [GOOD], "--quiet") == (0, "", "")


def test_json_and_the_library_agree(run):
    (entry,) = json.loads(run("lint", ("rules", TWO), treebank(s=BAD), "--format", "json").out)["violations"]
    place = {"name": "two", "message": "one x", "file": "in.conllu", "line": 3, "sentence": 1, "sent_id": "s"}
    words = {"nodes": {"head": 2, "first": 3, "second": 4}, "forms": {"head": "a", "first": "b", "second": "d"}}
    assert entry == place | words
    (violation,) = sgp_asp.lint("r.rules", "in.conllu").violations
    assert {key: getattr(violation, key) for key in entry} == entry
    assert "<svg" in violation._repr_html_()


def test_a_forbid_sees_what_its_stage_receives_and_convert_warns(run):
    rules = f"{{}}=h >y {{}}=d => {{}}=h >x {{}}=d\nstage output\n{TWO}"
    given = treebank(s="a/A/0/root b/B/1/x c/C/1/y")
    assert run("lint", ("rules", rules), given).out.startswith("in.conllu:2: two:")
    assert run("lint", ("rules", TWO + rules.partition("stage")[0]), given).status == 0
    status, out, err = run("convert", ("rules", rules), given)
    assert (status, out.count("\tx\t")) == (0, 2)
    assert "in.conllu:2: warning[X003]: sentence 1 (s) breaks `forbid two`: one x" in err


BASELINED = {
    "the same": (treebank(s1=GOOD, s2=BAD), 0, ""),
    "reordered and renumbered": (treebank(s2="a/A/0/root b/B/1/x d/D/1/x", s0=GOOD), 0, ""),
    "another sentence": (treebank(s2=BAD, s3=BAD), 1, ""),
    "one more in the sentence": (treebank(s2=WORSE), 1, ""),
    "mended": (treebank(s2=GOOD), 0, "known:2: warning[B042]"),
    "only other files": (treebank(s9=GOOD), 0, ""),
}


@pytest.mark.parametrize(("later", "status", "warning"), BASELINED.values(), ids=list(BASELINED))
def test_a_baseline_excuses_what_it_lists(later, status, warning, run):
    assert run("lint", ("rules", TWO), treebank(s1=GOOD, s2=BAD), "--write-baseline", "known")[:2] == (0, "")
    assert Path("known").read_text().splitlines()[1:] == ["s2\ttwo\ta b d"]
    done = run("lint", ("rules", TWO), later, "--baseline", "known")
    assert (done.status, "B042" in done.err, warning in done.err) == (status, bool(warning), True)


def test_a_baseline_for_a_whole_sentence_and_for_one_without_an_id(run):
    run("lint", ("rules", TWO), [BAD], "--write-baseline", "known")
    Path("known").write_text(Path("known").read_text() + "s two\r\n")
    done = run("lint", ("rules", TWO), treebank(s=WORSE) + conllu(BAD), "--baseline", "known")
    assert done == (0, "", "2 sentences, 0 violations (4 more in the baseline)\n")


REFUSED = {
    "nothing is forbidden": (("rules", "{}=a => {tag:B}=a\n"), [], "B040"),
    "a DepEdit file": (("ini", "pos=/A/\tnone\t#1:pos=B\n"), [], "B040"),
    "a misspelt name": (("rules", TWO), ["--ignore", "too"], "did you mean `two`"),
    "no baseline": (("rules", TWO), ["--baseline", "none"], "F001"),
    "not a baseline": (("rules", TWO), ["--baseline", "in.conllu"], "in.conllu:1:1: error[B041]"),
    "overwriting the treebank": (("rules", TWO), ["--write-baseline", "in.conllu"], "overwrite"),
}


@pytest.mark.parametrize(("rules", "flags", "said"), REFUSED.values(), ids=list(REFUSED))
def test_refusals(rules, flags, said, run):
    status, _, err = run("lint", rules, [BAD], *flags)
    assert (status, said in err) == (2, True), err


def test_a_cycle_ends_the_run_unless_it_is_skipped(run):
    sentences = ["a/A/2/x b/B/1/x", BAD]
    assert run("lint", ("rules", TWO), sentences).status == 2
    status, out, err = run("lint", ("rules", TWO), sentences, "--skip-invalid")
    assert (status, out.count("\n"), "T011" in err) == (1, 1, True)


def test_examples_of_a_forbid_can_fail(run):
    notes = "# example: a b  x(a, b)\n# counterexample: a b c  x(a, b) x(a, c)\n"
    status, out, _ = run("test", ("rules", notes + TWO))
    assert (status, "does not break `forbid two`" in out, "sentence breaks `forbid two`" in out) == (1, True, True)


def test_every_shipped_check_has_an_example_that_breaks_it():
    text = (ROOT / "rules" / "ud-lint.rules").read_text(encoding="utf-8")
    assert text.count("\n# example: ") == text.count("\nforbid ") > 25
    assert run_cli("test", "builtin:ud-lint").status == 0


def test_the_shipped_checks_are_quiet_on_a_clean_treebank():
    assert not sgp_asp.lint("builtin:ud-lint", shared("treebanks/en_ewt-ud-dev.conllu")).violations


def test_the_pre_commit_hook_is_a_command_that_runs():
    entry = next(line for line in (ROOT / ".pre-commit-hooks.yaml").read_text().splitlines() if "entry:" in line)
    assert run_cli(*shlex.split(entry)[2:], ROOT / "examples" / "tutorial" / "old.conllu").status == 1
