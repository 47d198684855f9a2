"""`sgp-asp convert` and `sgp-asp apply`."""

from pathlib import Path

import pytest

from support import conllu, run_cli

RELABEL = "{}=1 >p=A {}=2\t{}=1 >x=A {}=2\n"
RIVAL = "{}=1 >p=A {}=2\t{}=1 >y=A {}=2\n"
BEFORE, AFTER = conllu("a/X/0/root b/Y/1/p c/Z/2/q"), conllu("a/X/0/root b/Y/1/x c/Z/2/q")
BROKEN = {
    "a cycle": (conllu("a/X/2/p b/Y/1/p"), 5),
    "a head that is no word": (conllu("a/X/0/root b/Y/9/p"), 6),
    "a short line": ("1\ta\ta\n\n", 5),
}


def test_the_summary_counts_and_names_idle_rules(write):
    rules = write("r.rules", f"# note\n{RELABEL}\n{{tag:Q}}=1\t{{tag:R}}=1\n")
    assert run_cli("convert", rules, "-", stdin=BEFORE) == (
        0,
        AFTER,
        "1 sentence, 1 match, 1 of 3 relations converted (33.3%), 0 conflicts\n"
        "1 of 2 rules never fired: rule 2 (line 4)\n",
    )


def test_a_dropped_match_is_reported_with_its_rules_and_sentence(write):
    treebank = write("in.conllu", conllu("a/X/0/root") + "# sent_id = s2\n" + BEFORE)
    status, _, err = run_cli("convert", write("r.rules", RELABEL + RIVAL), treebank)
    assert status == 0
    assert "in.conllu:3: conflict in sentence 2 (s2): rule 2 on words 1, 2 conflicts with rule 1" in err


def test_stopping_at_a_conflict_leaves_the_old_output(write):
    rules, out = write("r.rules", RELABEL + RIVAL), write("out.conllu", "old")
    assert run_cli("convert", rules, "-", "-o", out, "--on-conflict", "error", stdin=BEFORE).status == 1
    assert Path(out).read_text() == "old"


def test_the_output_can_be_the_input(write):
    treebank = write("in.conllu", BEFORE)
    assert run_cli("convert", write("r.rules", RELABEL), treebank, "-o", treebank).status == 0
    assert Path(treebank).read_text() == AFTER


@pytest.mark.parametrize(("broken", "line"), BROKEN.values(), ids=list(BROKEN))
def test_a_broken_sentence_stops_the_run_or_is_passed_through(broken, line, write):
    rules, treebank = write("r.rules", RELABEL), write("in.conllu", BEFORE + broken + BEFORE)
    status, _, err = run_cli("convert", rules, treebank)
    assert (status, err.split(":")[:2]) == (2, ["in.conllu", str(line)])
    status, out, err = run_cli("convert", rules, treebank, "--skip-invalid")
    assert (status, out) == (0, AFTER + broken + AFTER)
    assert "1 invalid sentence passed through" in err


def test_a_command_list_has_every_kind_of_edit_and_gives_the_same_treebank(write):
    rules = write("r.rules", "{}=1 >p {}=2 => {tag:T; Case:Nom}=2 >x {}=1\n")
    treebank = write("in.conllu", "# 7\n" + BEFORE)
    converted = run_cli("convert", rules, treebank, "--ops", "ops").out
    assert Path("ops").read_text().replace("\t", " ").splitlines() == [
        "7 DEL_REL p b-2 a-1",
        "7 DEL_REL root a-1 ROOT-0",
        "7 INS_REL root b-2 ROOT-0",
        "7 INS_REL x a-1 b-2",
        "7 REN_TAG T b-2",
        "7 SET_ATTR feats=Case=Nom b-2",
    ]
    assert run_cli("apply", "ops", treebank).out == converted


def test_an_edited_list_may_have_comments_and_any_order(write):
    ops = write("ops", "# mine\n1\tINS_REL\tx\tb-2\ta-1\n\n1\tDEL_REL\tp\tb-2\ta-1\n")
    assert run_cli("apply", ops, "-", stdin=BEFORE)[:2] == (0, AFTER)


def test_a_list_may_come_through_a_pipe(write):
    ops = "1\tDEL_REL\tp\tb-2\ta-1\n1\tINS_REL\tx\tb-2\ta-1\n"
    assert run_cli("apply", "-", write("in.conllu", BEFORE), stdin=ops)[:2] == (0, AFTER)
    assert run_cli("apply", "-", "-", stdin=ops)[:2] == (2, "")


WRONG_LISTS = {
    "no command": ("1 MOVE x b-2", "not a command"),
    "a word without its ID": ("1 REN_TAG T b", "REN_TAG takes"),
    "an unknown column": ("1 SET_ATTR colour=red b-2", "cannot be set"),
    "another treebank's sentence": ("5 REN_TAG T b-2", "no sentence 5"),
    "another treebank's word": ("1 REN_TAG T z-2", "is `b`"),
    "a word past the end": ("1 REN_TAG T z-9", "no word 9"),
    "a relation that is not there": ("1 DEL_REL z b-2 a-1", "no such relation"),
    "a word left without a head": ("1 DEL_REL p b-2 a-1", "more trees"),
    "a cycle": ("1 INS_REL x b-2 c-3", "cycle"),
    "two tags": ("1 REN_TAG U b-2\n1 REN_TAG T b-2", "disagrees with the one on line 2"),
    "a tag and an XPOS": ("1 SET_ATTR xpos=U b-2\n1 REN_TAG T b-2", "disagrees with the one on line 2"),
    "an edge and a label": ("1 SET_ATTR deprel=y b-2\n1 INS_REL x b-2 a-1", "disagrees with the one on line 2"),
    "two features as one": ("1 SET_ATTR feats.Case=Nom|Number=Sing b-2", "cannot hold `|`"),
}


@pytest.mark.parametrize(("lines", "cause"), WRONG_LISTS.values(), ids=list(WRONG_LISTS))
def test_a_wrong_list_is_refused_at_its_line(lines, cause, write):
    status, _, err = run_cli("apply", write("ops", lines.replace(" ", "\t") + "\n"), "-", "-o", "out", stdin=BEFORE)
    assert (status, err[:6]) == (2, "ops:1:")
    assert cause in err
    assert not Path("out").exists()


def test_a_conflict_too_large_to_settle_is_refused(write):
    rules = write("r.rules", "{}=1 >p {}=2 >p {}=3 => {}=2 >x {}=3\n")
    treebank = write("in.conllu", BEFORE + conllu("a/X/0/root" + " b/Y/1/p" * 150))
    status, _, err = run_cli("convert", rules, treebank, "--max-memory", 80)
    assert status == 2
    assert "conflicting matches of rule 1 in sentence 2 at in.conllu:5" in err


def test_the_summary_tells_a_rule_that_lost_from_one_that_never_matched(write):
    rules = write("r.rules", "{tag:X}=1 => {tag:A}=1\n{tag:X}=1 => {tag:B}=1\n{tag:Q}=1 => {tag:C}=1\n")
    said = run_cli("convert", rules, "-", stdin=conllu("a/X/0/root")).err
    assert said.endswith("never fired: rule 2 (line 2; it matched, but lost to conflicts), rule 3 (line 3)\n")
