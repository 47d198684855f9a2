"""The exported checker gives the verdicts of `check` in clingo alone."""

import random

import clingo
import pytest

from support import conflicts as support
from support import run_cli

TABLE = ["table t:\n  mod nmod\n  subj nsubj", "{}=1 >=A {}=2 => {}=1 >$new {}=2 where t($A, $new)"]
RULE_SETS = {
    "the paper's last four": support.SIX_RULES[2:],
    "regexes and a repeat": ["{tag:/N.*/}=1 => {tag:S}=1", "{tag:/.*P/}=1 => {tag:P}=1", "{tag:/V.*/}=1 => {tag:V}=1"]
    * 2,
    "tables and negation": [
        *TABLE,
        "{}=1 >subj ({}=2 !>p {}) => {}=1 >x {}=2",
        "{}=1 > ({}=2 >p {}) => {}=1 >nmod {}=2",
    ],
    "a cycle": ["{tag:A}=1 . {tag:B}=2 => {}=2 >x {}=1"],
    "random rules": [support.random_rule(random.Random(seed)) for seed in range(4)],
}


def exported(folder, rules):
    (folder / "test.rules").write_text("\n".join(rules) + "\n")
    assert run_cli("export", folder / "test.rules", "-o", folder).status == 0
    return folder / "check"


def consequences(folder, rules="rules.lp", view="whole"):
    remarks, answers = [], []
    control = clingo.Control(["--enum-mode=brave", "-c", f"view={view}"], logger=lambda _, text: remarks.append(text))
    control.load(str(folder / "encoding.lp"))
    control.load(str(folder / rules))
    control.ground()
    control.solve(on_model=lambda model: answers.append(model.symbols(shown=True)))
    assert remarks == []
    atoms = [(atom.name, *map(str, atom.arguments)) for atom in answers[-1]]
    return {(name, (int(one), int(other)), *rest) for name, one, other, *rest in atoms}


def verdicts(atoms):
    def kind(pair):
        return "double" if ("double", pair) in atoms else "full" if ("same_search", pair) in atoms else "partial"

    overlaps = {(atom[1], kind(atom[1])) for atom in atoms if atom[0] == "overlap"}
    return {atom[1:] for atom in atoms if atom[0] == "conflict"}, overlaps


@pytest.mark.parametrize("rules", RULE_SETS.values(), ids=list(RULE_SETS))
def test_plain_clingo_gives_the_same_verdicts(tmp_path, rules):
    findings = support.check(*rules)
    assert findings.conflicts
    expected = {(conflict.rules, conflict.kind) for conflict in findings.conflicts}, set(findings.overlaps)
    assert verdicts(consequences(exported(tmp_path, rules))) == expected


def test_what_is_undecided_shows_only_in_the_partial_view(tmp_path):
    folder = exported(tmp_path, [r"{word:/(a+)b\1/}=1 => {tag:N}=1", "{word:/a+b/}=1 => {tag:M}=1"])
    assert verdicts(consequences(folder))[0] == set()
    assert verdicts(consequences(folder, view="partial"))[0] == {((1, 2), "attribute")}


def test_each_stage_has_its_own_facts(tmp_path):
    folder = exported(tmp_path, ["stage a", "{}=1 => {tag:N}=1", "stage b", "{}=1 => {tag:M}=1", "{}=1 => {tag:V}=1"])
    assert [verdicts(consequences(folder, f"rules-{n}.lp"))[0] for n in (1, 2)] == [set(), {((2, 3), "attribute")}]
