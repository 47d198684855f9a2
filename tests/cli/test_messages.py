"""How much `convert` says."""

import pytest

from support import conllu, run_cli

SENTENCE = "eat/V/0/root fish/N/1/dobj"
RIVALS = "".join(f"{{}}=h >dobj {{}}=d => {{}}=h >l{number} {{}}=d\n" for number in range(3))
SPACES = '{upos:V}=a => {xpos:"a b"}=a\n{upos:N}=a => {xpos:"c d"}=a\n'
FORBIDS = 'forbid v "no verbs": {upos:V}=w\nforbid n "no nouns": {upos:N}=w\n{upos:V}=a => {xpos:X}=a\n'


def test_a_few_conflicts_are_all_shown(run):
    err = run("convert", ("rules", RIVALS), [SENTENCE] * 2).err
    assert (err.count(": conflict in sentence"), "--report" in err) == (4, False)


@pytest.mark.parametrize(
    ("rules", "flags", "lines"),
    [
        (RIVALS, [], ["50 conflicts from rule 2 at r.rules:2, such as:", "50 conflicts from rule 3", "Add --report"]),
        (RIVALS, ["--report", "r.json"], ["r.json shows them"]),
        (SPACES, [], [f"warning[T014]: 50 warnings from rule {rule} at r.rules:{rule}" for rule in (1, 2)]),
        (FORBIDS, [], [f"50 warnings from `forbid {name}` at r.rules:{line}" for line, name in ((1, "v"), (2, "n"))]),
    ],
    ids=["conflicts", "with a report", "warnings", "forbids"],
)
def test_many_are_grouped_by_rule(run, rules, flags, lines):
    err = run("convert", ("rules", rules), [SENTENCE] * 50, *flags).err
    assert [line for line in lines if line not in err] == []
    assert len(err) < 2000


def test_many_rules_are_capped(run):
    rules = "".join(f"{{}}=h >dobj {{}}=d => {{}}=h >l{number} {{}}=d\n" for number in range(15))
    err = run("convert", ("rules", rules), [SENTENCE] * 3).err
    assert (err.count("such as:"), "and 12 more conflicts from 4 other rules" in err) == (10, True)


def test_verbose_and_quiet(run):
    loud, quiet = (run("convert", ("rules", RIVALS + SPACES), [SENTENCE] * 30, flag) for flag in ("--verbose", "-q"))
    assert (loud.err.count(": conflict in sentence"), loud.err.count("warning[T014]")) == (60, 60)
    assert quiet == (0, loud.out, "")


def test_quiet_keeps_what_ends_a_run(run):
    stopped = run("convert", ("rules", RIVALS), [SENTENCE], "-q", "--on-conflict", "error")
    assert (stopped.status, "conflict in sentence 1" in stopped.err) == (1, True)
    assert "error[T001]" in run("convert", ("rules", RIVALS), "1\tword\n", "-q").err


def test_a_quiet_search():
    assert run_cli("search", "{upos:X}", "-", "-q", stdin=conllu(SENTENCE)) == (0, "", "")
