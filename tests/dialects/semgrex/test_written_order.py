"""The warning for an order of siblings that was probably not meant, and the count of the matches that it hides."""

import json
from pathlib import Path

import pytest

import sgp_asp
from support import conllu, run_cli

WRITE = " => {}=h >x {}=w"
WARNED = {
    "in different pieces": ("{}=h >aux {}=a : {}=h >obj {}=w" + WRITE, True),
    "seen from the dependent": ("{}=w <obj ({}=h >aux {}=a)" + WRITE, True),
    "beside a mere test": ("{}=h >aux {} >obj {}=w" + WRITE, True),
    "a subject second": ("{}=h >aux {}=a >nsubj:pass {}=w" + WRITE, True),
    "in a forbid": ('forbid f "m": {}=h >aux {} >cop {}', True),
    "a row of named words": ("{}=h >nsubj {}=a >obj {}=w" + WRITE, False),
    "equal labels": ("{}=h >conj {} >conj {}=w" + WRITE, False),
    "unordered": ("unordered {}=h >aux {} >obj {}=w" + WRITE, False),
    "one edge unordered": ("{}=h >aux {} unordered >obj {}=w" + WRITE, False),
    "a side is stated": ("{}=h >--aux {} >obj {}=w" + WRITE, False),
    "the order is stated": ("{}=h >aux {}=a >nsubj ({}=w -- {}=a)" + WRITE, False),
    "alternatives": ("{}=h [>aux {}=w | >nsubj {}=w]" + WRITE, False),
    "a negation": ("{}=h !>aux {} >obj {}=w" + WRITE, False),
    "different heads": ("{}=h >obj ({}=w >det {})" + WRITE, False),
    "enhanced edges": ("{}=h >E:aux {} >E:obj {}=w" + WRITE, False),
    "the original form": ('"{}=1 >obj=A {}=2 >subj=B {}=3"\t"{}=1 >O=A {}=2 >S=B {}=3"', False),
}


@pytest.mark.parametrize(("rule", "is_warned"), WARNED.values(), ids=list(WARNED))
def test_which_rules_are_warned_of(rule, is_warned):
    assert [warning.code for warning in sgp_asp.parse_rules(rule + "\n").warnings] == ["R056"] * is_warned


def test_the_summary_and_the_report_count_what_the_order_hides(write):
    rules = "{}=h >s {}=w => {}=h >subj {}=w\nstage next repeat\n"
    rules += "{}=h >aux {} >subj {}=w => {upos:X}=w\n{}=h >subj {}=w >aux {} => {lemma:y}=w\n"
    subject_first, subject_second = "it/N/3/s was/V/3/aux seen/V/0/root", "was/V/3/aux it/N/3/s seen/V/0/root"
    treebank = conllu(subject_first) * 2 + conllu(subject_second)
    _, _, err = run_cli("convert", write("r.rules", rules), write("in.conllu", treebank), "--report", "report.json")
    assert err.splitlines()[-2:] == [
        "rule 2 (line 3) would have 2 more matches with `unordered`",
        "rule 3 (line 4) would have 1 more match with `unordered`",
    ]
    report = json.loads(Path("report.json").read_text(encoding="utf-8"))
    assert [rule["hidden_by_order"] for rule in report["rules"]] == [0, 2, 1]
