"""Strategies, packages and files."""

import pickle

import pytest

from sgp_asp.engine.batch import Job
from sgp_asp.engine.sentence_run import Options
from sgp_asp.treebank.sentence import Batch, sentences
from support import ROOT, brief, conllu, grs, run_cli

TWO = conllu("x/X/2/a y/Y/0/root z/Z/2/a")
RULES = """
    package p {
      rule b { pattern { e: X -[a]-> Y } commands { e.1 = b } }
      rule c { pattern { e: X -[a]-> Y } commands { e.1 = c } }
      package inner { rule d { pattern { e: X -[b|c]-> Y } commands { e.1 = d } } }
      strat own { Seq(Onf(b), Onf(inner), Onf(back)) }
    }
    rule back { pattern { e: X -[d]-> Y } commands { e.1 = e } }
    rule never { pattern { e: X -[none]-> Y } commands { del_edge e } }
    rule same { pattern { e: X -[a]-> Y } commands { e.1 = a } }
    rule undo { pattern { e: X -[b]-> Y } commands { e.1 = a } }
    strat again { Try(Seq(Pick(p.b), again)) }
"""


def results(strategy):
    """The labels of the first and the last word in each result."""
    blocks = grs.run(RULES, TWO, strategy, compat=True).text.split("\n\n")[:-1]
    return " ".join("".join(word[-1] for word in brief(block).split()[::2]) for block in blocks)


STRATEGIES = {
    "Empty": "aa",
    "Onf(p)": "cc",
    "Onf(Alt(p.b, p.c))": "bb",
    "Onf(Alt(p.b, p))": "bb",
    "p.own": "ee",
    "p.b": "ab ba",
    "Pick(p)": "ac",
    "never": "",
    "Seq(p.b, never)": "",
    "Seq(p.b, p.b)": "bb",
    "Alt(never, Pick(p.b), Pick(p.c), Pick(p.b))": "ab ac",
    "Alt()": "",
    "Try(never)": "aa",
    "Try(Seq(p.b, never))": "aa",
    "If(p.b, Onf(p.c), never)": "cc",
    "If(never, never, Onf(p.b))": "bb",
    "Iter(p)": "cc bc cb bb",
    "Pick(Iter(p))": "cc",
    "Iter(same)": "aa",
    "Iter(Alt(p.b, undo))": "",
    "Onf(Seq(p.b, p.inner))": "dd",
    "Onf(Seq(p.b, never))": "aa",
    "Onf(Alt(Seq(p.b, never), p.c))": "cc",
    "Onf(Try(p.b))": "bb",
    "again": "bb",
}


@pytest.mark.parametrize(("strategy", "expected"), STRATEGIES.items(), ids=list(STRATEGIES))
def test_strategy(strategy, expected):
    assert results(strategy) == expected


def test_each_sentence_of_a_batch_takes_its_own_branch():
    treebank = TWO + conllu("y/Y/0/root x/X/1/b") + TWO
    text = grs.run(RULES, treebank, "Seq(If(p.b, Iter(p.c), Onf(undo)), Try(never))").text
    assert text == TWO.replace("\ta\t", "\tc\t").join(["", conllu("y/Y/0/root x/X/1/a"), ""])


def test_several_results_are_numbered_and_warned_of():
    result = grs.run(RULES, "# sent_id = s\n" + TWO.rstrip(), "p.b")
    assert [block.split("\n")[0] for block in result.text.split("\n\n")] == ["# sent_id = s_0", "# sent_id = s_1", ""]
    assert [warning.code for warning in result.warnings] == ["G111"]


def test_a_sentence_without_a_result_is_kept_and_warned_of():
    result = grs.run(RULES, TWO, "Seq(Onf(p), never)")
    assert (result.text, result.tally.matches, [warning.code for warning in result.warnings]) == (TWO, 0, ["G110"])


def test_a_trace_has_the_steps_that_led_to_the_result():
    job = Job(grs.load(RULES, "Seq(Try(Seq(p.c, never)), Onf(p.b))"), Options(trace=True))
    [work] = job.run(sentences(Batch("in", 1, 1, TWO)))
    steps = [(step.rule, step.matches, [change[1:] for change in step.changes]) for step in work.steps]
    assert steps == [(1, ({"X": "2", "Y": word},), [("deprel", "a", "b")]) for word in "31"]


def test_a_rule_set_can_be_sent_to_a_worker():
    job = pickle.loads(pickle.dumps(Job(grs.load(RULES, "again"), Options())))
    assert brief(job(Batch("in", 1, 1, TWO)).text) == "x/X/2/b y/Y/0/root z/Z/2/b"


def test_groups_are_the_packages_that_can_be_reached():
    groups = grs.load(RULES, "Seq(again, p.own, Onf(p))").strategy.groups()
    assert [(name, [rule.number for rule in rules]) for name, rules in groups] == [
        ("p.b", [1]),
        ("p.inner", [3]),
        ("back", [4]),
        ("p", [1, 2]),
    ]


def test_files_are_found_beside_the_file_that_names_them(tmp_path):
    (tmp_path / "parts").mkdir()
    (tmp_path / "main.grs").write_text('import "parts/words.grs"\nstrat main { Onf(words) }')
    (tmp_path / "parts/words.grs").write_text('include "tag.grs"')
    (tmp_path / "parts/tag.grs").write_text(
        'rule tag (lex from "1.lex", lex from "2.lex") {'
        " pattern { W [form=lex.form]; W.xpos = W.upos } commands { W.xpos = lex.tag } }"
    )
    (tmp_path / "parts/1.lex").write_bytes(b"\xef\xbb\xbfform\ttag\r\nx\tFirst\r\n")
    (tmp_path / "parts/2.lex").write_text("tag\tform\nLast\tz")
    assert brief(run_cli("convert", tmp_path / "main.grs", "-", stdin=TWO).out) == "x/First/2/a y/Y/0/root z/Last/2/a"


def test_a_file_without_main_loads_but_does_not_run(tmp_path):
    assert [name for name, _ in grs.load(RULES).strategy.groups()][:3] == ["p", "p.inner", "back"]
    (tmp_path / "lib.grs").write_text(RULES)
    done = run_cli("convert", tmp_path / "lib.grs", "-", stdin=TWO)
    assert done.status == 2
    assert "lib.grs: error[G003]: there is no strategy `main`" in done.err


def test_the_example_in_the_manual_passes(tmp_path):
    manual = (ROOT / "docs/grew.md").read_text(encoding="utf-8")
    (tmp_path / "manual.grs").write_text(manual.split("```grew\n")[1].split("```")[0])
    done = run_cli("test", tmp_path / "manual.grs")
    assert done.status == 0, done.out + done.err
