"""What release 0.1.0 offered and stored keeps working. Its folder holds that release's own output: never renew it."""

import json
import runpy
from pathlib import Path

import pytest

from support import run_cli

HERE = Path(__file__).parent
RELEASE = HERE / "0.1.0"
OFFERED = json.loads((RELEASE / "interface.json").read_bytes())


@pytest.fixture(autouse=True)
def folder(monkeypatch):
    monkeypatch.chdir(RELEASE)


@pytest.fixture(scope="module")
def today():
    return runpy.run_path(str(HERE / "interface.py"))["interface"]()


@pytest.mark.parametrize(("part", "name"), [(part, name) for part in ("flags", "members") for name in OFFERED[part]])
def test_no_flag_or_member_is_lost(part, name, today):
    assert set(OFFERED[part][name]) <= set(today[part][name])


@pytest.mark.parametrize("name", OFFERED["signatures"])
def test_an_old_call_means_the_same(name, today):
    old, new = OFFERED["signatures"][name], today["signatures"][name]
    by_position = [parameter for parameter in old if not parameter.startswith("*")]
    assert new[: len(by_position)] == by_position
    assert set(old) <= set(new)
    assert all("=" in added or "..." in added for added in set(new) - set(old))


TREEBANKS = {
    "convert italian.rules italian.conllu": "italian.out.conllu",
    "convert italian.rules italian.conllu --compat": "italian.compat.conllu",
    "convert ud-v1-to-v2.rules old.conllu": "ud-v1-to-v2.out.conllu",
    **{f"convert objects.{dialect} old.conllu": f"objects.{dialect}.conllu" for dialect in ("rules", "ini", "grs")},
    "apply italian.ops italian.conllu": "italian.out.conllu",
    "apply italian.compat.ops italian.conllu --compat": "italian.compat.conllu",
    "apply ud-v1-to-v2.ops old.conllu": "ud-v1-to-v2.out.conllu",
}


@pytest.mark.parametrize("command", TREEBANKS)
def test_stored_rules_and_command_lists_give_the_same_treebank(command):
    done = run_cli(*command.split())
    assert (done.status, done.out.encode()) == (0, Path(TREEBANKS[command]).read_bytes())


REPORTS = {
    "convert.json": "convert italian.rules italian.conllu --report",
    **{
        f"check{Path(rules).suffix}.json": f"check {rules} --corpus old.conllu --format json -o"
        for rules in ("objects.rules", "objects.ini", "labels.grs")
    },
    "eval.json": "eval gold.conllu old.conllu --format json",
    "eval.rules.json": "eval gold.conllu --source old.conllu --rules ud-v1-to-v2.rules --format json",
    "search.jsonl": "search {upos:VERB}=v>dobj{}=o old.conllu --format jsonl",
    "search.counts.jsonl": "search {}=v>{}=o old.conllu --count-by o.upos --format jsonl",
}


def shape(value, path=""):
    """Every key that leads to a value, with the value's type, such as `.rules[].line: int`."""
    if isinstance(value, dict):
        return {path}.union(*(shape(inner, f"{path}.{key}") for key, inner in value.items()))
    if isinstance(value, list):
        return {f"{path}[]"}.union(*(shape(inner, f"{path}[]") for inner in value))
    return {f"{path}: {type(value).__name__}"}


@pytest.mark.parametrize("name", REPORTS)
def test_a_report_keeps_its_keys(name, tmp_path):
    arguments, file = REPORTS[name].split(), tmp_path / name
    to_file = arguments[-1].startswith("-")
    done = run_cli(*arguments, *[file] * to_file)
    texts = Path(name).read_text(encoding="utf-8"), file.read_text(encoding="utf-8") if to_file else done.out
    old, new = (list(map(json.loads, text.splitlines() if name.endswith("l") else [text])) for text in texts)
    assert shape(old) - shape(new) == set()
