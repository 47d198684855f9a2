"""The public API."""

import pkgutil
from pathlib import Path

import conllu as conllu_package
import pytest

import sgp_asp
from support import conllu

RULES = "{}=1 >p=A {}=2\t{}=1 >x=A {}=2\n"
BEFORE, AFTER = conllu("a/X/0/root b/Y/1/p"), conllu("a/X/0/root b/Y/1/x")


def test_every_public_name_can_be_imported():
    assert [getattr(sgp_asp, name).__name__ for name in sgp_asp.__all__] == sgp_asp.__all__


def test_rules_and_treebanks_come_as_paths_text_or_objects(write):
    lists = conllu_package.parse(BEFORE)
    for rules in (RULES, write("r.rules", RULES), Path("r.rules"), sgp_asp.parse_rules(RULES)):
        for treebank in (BEFORE, write("in.conllu", BEFORE), Path("in.conllu"), lists, lists[0], iter(lists)):
            assert sgp_asp.convert(rules, treebank).text == AFTER
    assert lists == conllu_package.parse(BEFORE)
    assert sgp_asp.convert(RULES, lists).token_lists() == conllu_package.parse(AFTER)


def test_a_result_can_go_to_a_file(tmp_path):
    done = sgp_asp.convert(RULES, BEFORE, output=tmp_path / "out")
    assert (done.text, done.matches, done.converted, done.relations, done.unfired) == ("", 1, 1, 2, ())
    assert (tmp_path / "out").read_text() == AFTER


def test_a_rule_on_one_line_is_text():
    assert sgp_asp.convert("{}=1 >p {}=2 => {}=1 >x {}=2", BEFORE).text == AFTER


def test_the_output_cannot_replace_the_rules(write):
    with pytest.raises(sgp_asp.InputError, match="overwrite the rules"):
        sgp_asp.convert(write("r.rules", RULES), BEFORE, output="./r.rules")
    assert Path("r.rules").read_text() == RULES


def test_a_result_or_an_open_file_is_a_treebank(write):
    done = sgp_asp.convert(RULES, BEFORE)
    with open(write("after.conllu", AFTER), encoding="utf-8") as file:
        for system in (done, done.sentences, done.sentences[0], sgp_asp.search("{$}", done), file):
            assert sgp_asp.evaluate(AFTER, system).las == 100


def test_results_without_a_last_blank_line_stay_apart():
    done = sgp_asp.convert(RULES, BEFORE.rstrip())
    assert sgp_asp.convert(RULES, [done, done]).text == AFTER + AFTER.rstrip()


def test_a_conversion_that_went_to_a_file_is_not_taken_for_an_empty_treebank():
    with pytest.raises(ValueError, match="has no text"):
        sgp_asp.lint("builtin:ud-lint", sgp_asp.convert(RULES, BEFORE, output="out.conllu"))


def test_learnt_rules_can_be_run():
    assert sgp_asp.convert(sgp_asp.learn(BEFORE * 3, AFTER * 3, folds=0), BEFORE).text == AFTER


def test_lint_can_write_its_baseline(write):
    rules, treebank = 'forbid p "no p": {deprel:p}=word', write("in.txt", BEFORE)
    assert not sgp_asp.lint(rules, treebank).passed
    assert sgp_asp.lint(rules, treebank, write_baseline="known.tsv").passed
    assert sgp_asp.lint(rules, treebank, baseline="known.tsv").known == 1
    with pytest.raises(sgp_asp.InputError, match="overwrite an input"):
        sgp_asp.lint(rules, treebank, write_baseline=treebank)


@pytest.mark.parametrize(
    ("rules", "treebank", "message"),
    [
        (RULES, ["1\ta\n", "1\tb\n"], "a treebank is .* not this series of str"),
        (RULES, None, "a treebank is .* not NoneType"),
        ([RULES], BEFORE, "rules are .* not list"),
    ],
)
def test_an_argument_of_another_type_is_refused(rules, treebank, message):
    with pytest.raises(TypeError, match=message):
        sgp_asp.convert(rules, treebank)


def test_wrong_rules_are_raised_together_and_nothing_is_printed(capsys):
    with pytest.raises(sgp_asp.InputError) as raised:
        sgp_asp.parse_rules("{lema:a}=1\t{tag:B}=1\n" + RULES + "{}=1 >p=A {}=2\t{}=1 >x=A {}=3\n")
    assert sorted({found.place.line for found in raised.value.diagnostics}) == [1, 3]
    assert capsys.readouterr() == ("", "")


def test_a_treebank_in_the_place_of_the_rules_is_pointed_out(write):
    with pytest.raises(sgp_asp.InputError, match="the rules come first"):
        sgp_asp.convert(write("in.conllu", BEFORE), write("r.rules", RULES))


def test_an_unknown_policy_is_refused():
    with pytest.raises(ValueError, match="on_conflict"):
        sgp_asp.convert(RULES, BEFORE, on_conflict="last")


def test_limits_hold_for_a_block():
    with sgp_asp.Limits(sentence_length=1).applied(), pytest.raises(sgp_asp.InputError, match="limit is 1"):
        sgp_asp.convert(RULES, BEFORE)
    assert sgp_asp.convert(RULES, BEFORE).text == AFTER


def test_no_module_can_replace_a_public_function():
    modules = {module.name for module in pkgutil.iter_modules(sgp_asp.__path__)}
    assert "api" in modules
    assert not modules & set(sgp_asp.__all__)
