"""Past a limit there is a refusal that names the place and the flag, and the flag lifts it."""

import math
import random
from dataclasses import fields

import pytest

import sgp_asp
from sgp_asp import limits
from sgp_asp.asp.matcher import Matcher
from sgp_asp.asp.matcher.blame import heaviest
from sgp_asp.diagnostics import InputError
from sgp_asp.treebank.reader import text_batches
from sgp_asp.treebank.sentence import sentences
from sgp_asp.workers import child as serve
from support import ROOT, conllu, random_ir, run_cli


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(serve, "SLOW_CALL_SECONDS", 0.05)
    return tmp_path


def star(dependents):
    return "# sent_id = star\n" + conllu("hub/V/0/root" + " spoke/N/1/dep" * dependents)


def grew(pattern, commands="H.lemma = x", without="H [lemma=x]"):
    rule = f"rule r {{ pattern {{ {pattern} }} without {{ {without} }} commands {{ {commands} }} }}"
    return f"{rule} strat main {{ Onf(r) }}"


def siblings(count):
    """In each dialect, a rule for a word with so many unconstrained dependents."""
    numbers = range(2, count + 2)
    search = "{}=1 " + " ".join(f">dep=E{number} {{}}={number}" for number in numbers)
    edges = ";".join(f"#1>#{number}" for number in numbers)
    return {
        "r.rules": f'"{search}"\t"{search.replace("dep", "x")}"',
        "r.ini": f"{';'.join(['text=/.*/'] * (count + 1))}\t{edges}\t#2:func=x",
        "r.grs": grew("; ".join(f"H -> D{number}" for number in numbers)),
    }


def convert(folder, files, treebank, *flags):
    for name, text in files.items():
        (folder / name).write_text(f"{text}\n")
    return run_cli("convert", next(iter(files)), "-", *flags, stdin=treebank)


def chain(first, step, last):
    return {first: step.format("a"), "a": step.format("b"), "b": step.format("c"), "c": last}


LIFTED = {
    "sentence length": ("sentence-length", {"r.rules": siblings(1)["r.rules"]}, "<stdin>:1:"),
    "line length": ("line-length", {"r.rules": siblings(1)["r.rules"]}, "<stdin>:1:"),
    "semgrex size": ("pattern-size", {"r.rules": "{}=a" + " > {tag:Z}" * 30 + " => {lemma:x}=a"}, "r.rules:1:"),
    "depedit size": ("pattern-size", {"r.ini": siblings(3)["r.ini"]}, "r.ini:1:"),
    "grew size": ("pattern-size", {"r.grs": siblings(3)["r.grs"]}, "r.grs:1:"),
    **{f"matches in {name}": ("matches", {name: rule}, f"{name}:1:") for name, rule in siblings(2).items()},
    "brackets": ("nesting", {"r.rules": "{}=a > (((({}=b)))) => {lemma:x}=b"}, "r.rules:1:"),
    "strategies": ("nesting", {"r.grs": "strat main { Try(Try(Try(Try(Empty)))) }"}, "r.grs:1:"),
    "semgrex includes": ("include-depth", chain("r.rules", 'include "{}"', "{}=a => {lemma:x}=a"), ":1:"),
    "grew includes": ("include-depth", chain("r.grs", 'include "{}"', "strat main { Empty }"), ":1:"),
    "grew steps": ("steps", {"r.grs": grew("H [upos=N]")}, "r.grs:1:"),
    "stage rounds": ("steps", {"r.rules": "stage s repeat\n{tag:V}=a . {tag:N}=b => {tag:V}=b"}, "r.rules:2:"),
}


@pytest.mark.parametrize(("flag", "files", "place"), LIFTED.values(), ids=list(LIFTED))
def test_the_flag_that_a_refusal_names_lifts_it(flag, files, place, folder):
    refused = convert(folder, files, star(3), f"--max-{flag}", 2)
    assert (refused.status, refused.out) == (2, "")
    assert place in refused.err.splitlines()[0]
    assert f"--max-{flag}" in refused.err
    assert convert(folder, files, star(3), f"--max-{flag}", 100).status == 0


@pytest.mark.parametrize(("name", "rule"), siblings(8).items(), ids=list(siblings(8)))
def test_eight_siblings_among_two_hundred_are_refused(name, rule, folder):
    refused = convert(folder, {name: rule}, conllu("a/V/0/root b/N/1/dep") * 2 + star(200), "--max-memory", 300)
    assert refused.status == 2
    assert refused.err.startswith(f"{name}:1:")
    assert "sentence 3 (star)" in refused.err
    assert "--max-matches" in refused.err


def test_the_library_refuses_them_too():
    with pytest.raises(InputError, match=r"rule 2 on sentence 1 \(star\)"):
        sgp_asp.convert(f"{siblings(1)['r.rules']}\n{siblings(8)['r.rules']}", star(200))


def sample(rules, treebank, dialect="semgrex"):
    rule_set = sgp_asp.parse_rules(rules, dialect=dialect)
    matcher = Matcher([rule.pattern for rule in rule_set.rules])
    graphs = [rule_set.model.open(sentence, False) for sentence in sentences(next(text_batches(treebank)))]
    return heaviest(matcher._plans, matcher.writer.facts(enumerate(graphs))[0])


@pytest.mark.parametrize(("count", "dependents"), [(2, 30), (3, 100), (4, 60)])
def test_sampling_comes_near_the_true_number(count, dependents):
    estimate = sample(siblings(count)["r.rules"], star(dependents)).partial_matches
    assert 0.5 < estimate / math.comb(dependents, count) < 2


def test_a_pattern_that_only_looks_explosive_is_not_hopeless():
    in_a_row = " . ".join(f"({{}}=w{number}" for number in range(8)) + ")" * 8
    assert not sample(f"{in_a_row} => {{lemma:x}}=w0", star(200)).hopeless


def test_an_explosion_under_a_negation_is_seen():
    assert sample(grew("H []", without="; ".join(f"H -> D{n}" for n in range(8))), star(200), "grew").hopeless


@pytest.mark.parametrize("seed", range(20))
def test_any_pattern_can_be_sampled(seed):
    rng = random.Random(seed)
    matcher = Matcher([random_ir.pattern(rng) for _ in range(5)])
    facts, live = matcher.writer.facts(enumerate(random_ir.Tangle(rng) for _ in range(3)))
    assert live
    assert not heaviest(matcher._plans, facts).hopeless


RUNAWAY = {
    "r.rules": "{form:/(a|aa)+/}=w => {lemma:x}=w",
    "r.ini": "text=/(a|aa)+$/\tnone\t#1:lemma=x",
    "r.grs": grew("H [form=/(a|aa)+/]"),
}


@pytest.mark.parametrize(("name", "rule"), RUNAWAY.items(), ids=list(RUNAWAY))
def test_a_regex_that_backtracks_without_end_is_refused(name, rule, folder):
    (folder / name).write_text(rule)
    refused = pytest.raises(InputError, match=rf"(?s){name}:1:.*--max-regex-seconds")
    with refused, limits.applied(limits.Limits(regex_seconds=0.05)):
        sgp_asp.convert(name, conllu(f"{'a' * 80}!/N/0/root"))


@pytest.mark.parametrize("limit", fields(limits.Limits), ids=lambda limit: limit.name)
def test_the_manual_states_each_limit(limit):
    assert f"| `--max-{limit.name.replace('_', '-')}` | {limit.default:,} |" in (ROOT / "docs/limits.md").read_text()
