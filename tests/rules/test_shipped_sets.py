"""The rule sets in the Semgrex dialect that ship with the package."""

import json
import runpy

import pytest

from support import ROOT, conllu, run_cli, shared

NAMES = sorted(path.stem for path in (ROOT / "rules").glob("*.rules"))


@pytest.mark.parametrize("name", NAMES)
def test_check_proves_that_the_rules_do_not_interfere(name):
    status, out, err = run_cli("check", f"builtin:{name}", "--format", "json")
    findings = json.loads(out)
    assert (status, findings["conflicts"], findings["undecided"]) == (0, [], []), err


def test_function_heads_and_back():
    treebank = shared("treebanks/en_ewt-ud-dev.conllu").read_text(encoding="utf-8")
    counts = runpy.run_path(str(ROOT / "benchmarks" / "round_trip.py"))["measure"](treebank)
    assert counts["restored"] >= 0.995 * counts["words"]
    assert counts["moved"] >= 0.99 * counts["function words"] > 0


def test_rules_folded_into_tables_give_the_same_bytes(tmp_path):
    rules = "".join(
        f'"{{tag:{head}}}=1 >{label}=A {{tag:N}}=2"\t"{{tag:m{head}}}=1 >{label.upper()}=A {{tag:mN}}=2"\n'
        for head, label in [("V", "subj"), ("P", "obj")]
    )
    (tmp_path / "long.rules").write_text(rules)
    folded = runpy.run_path(str(ROOT / "benchmarks" / "tables.py"))["fold"](rules, tmp_path)
    assert folded.read_text().count("=>") == 1
    before = conllu("a/N/2/subj b/V/0/root c/N/2/obj d/P/2/prep e/N/4/obj")
    after = conllu("a/mN/2/SUBJ b/mV/0/root c/N/2/obj d/mP/2/prep e/mN/4/OBJ")
    assert [run_cli("convert", path, "-", stdin=before).out for path in (tmp_path / "long.rules", folded)] == [
        after
    ] * 2


def test_enhanced_dependencies_of_real_sentences(tmp_path):
    sentences = shared("treebanks/en_ewt-ud-dev.conllu").read_text(encoding="utf-8").split("\n\n")
    gold = tmp_path / "gold.conllu"
    gold.write_text("\n\n".join(sentences[:-1:10]) + "\n\n", encoding="utf-8")
    assert runpy.run_path(str(ROOT / "benchmarks" / "ud_enhance.py"))["elas"]("builtin:ud-enhance", gold)["f1"] >= 99
