"""Damaged rules and treebanks give a result or a located error. SGP_ASP_FUZZ_ROUNDS makes the search longer."""

import gzip
import random
from contextlib import nullcontext
from functools import partial

import pytest

from sgp_asp import dialects
from sgp_asp.cli import flags
from sgp_asp.diagnostics import InputError
from sgp_asp.engine.batch import Job
from sgp_asp.engine.sentence_run import Options
from sgp_asp.treebank import files, reader
from sgp_asp.treebank.reader import batches, text_batches
from sgp_asp.treebank.sentence import sentences
from sgp_asp.workbench.observer import Observer
from support import run_cli
from support.mutation import ROUNDS, RULES, TREEBANK, job, mutants, outcome

PLUS = "# global.columns = FORM ID HEAD DEPREL UPOS X:Y\nchat\t1\t0\troot\tNOUN\t*\nle\t2\t1\tdet\tDET\t1\n\n"
TREEBANKS = [TREEBANK, TREEBANK, TREEBANK.replace("\n", "\r\n"), PLUS]


def tally(cases, attempt):
    """How many cases gave a result. Both outcomes must be common, or the mutations test nothing."""
    results = 0
    for case in cases:
        try:
            results += attempt(case) is not None
        except Exception as problem:
            problem.add_note(f"on {case!r}")
            raise
    assert ROUNDS // 25 < results < ROUNDS


@pytest.mark.parametrize("dialect", RULES)
def test_the_undamaged_rules_do_something(dialect):
    for rules in RULES[dialect]:
        assert job(dialect, rules)(next(text_batches(TREEBANK))).text != TREEBANK


@pytest.mark.parametrize("dialect", RULES)
def test_damaged_rules(dialect):
    tally(mutants(RULES[dialect], dialect), lambda rules: outcome(partial(job, dialect, rules), TREEBANK))


@pytest.mark.parametrize("dialect", RULES)
def test_damaged_treebanks(dialect):
    jobs = [job(dialect, rules, compat=compat) for rules in RULES[dialect] for compat in (False, True)]
    rng = random.Random(0)
    tally(mutants(TREEBANKS, dialect), lambda treebank: outcome(lambda: rng.choice(jobs), treebank))


@pytest.mark.parametrize("dialect", RULES)
def test_odd_cells_are_reported_and_validated(dialect):
    pytest.importorskip("udtools")
    rule_sets = [dialects.lower(files.text_source("rules", rules), dialect) for rules in RULES[dialect]]
    jobs = [Job(each, Options(trace=True), Observer(each, False, report=True, validate=True)) for each in rule_sets]

    def attempt(seed):
        rng = random.Random(seed)
        lines = [line.split("\t") for line in TREEBANK.split("\n")]
        for fields in rng.sample([fields for fields in lines if len(fields) > 1], 2):
            fields[rng.randrange(10)] = rng.choice(["_", "_", "_", "0", "1", "2", "9", "", "x y", "6.1", "1|2", "a=b"])
        return outcome(lambda: rng.choice(jobs), "\n".join(map("\t".join, lines)))

    tally(range(ROUNDS // 2), attempt)


def test_endless_recursion_is_located_in_the_rule_file():
    assert outcome(partial(job, "grew", "strat main { Seq(Empty, Try(main)) }"), TREEBANK) is None


PATTERNS = [
    "{upos:NOUN; Number:/S.*/}=a !>amod {} [>det {}=d | >> {lemma:/(d)e/}=d] ?$++ {}=s",
    "{$}=r >/n.*/=e ({}=a . {}=b) : {}=a < {}",
    "pattern { N [upos=NOUN]; e: N -[1=nmod]-> M; N << M } without { M [Seen] } global { is_tree }",
]


def test_damaged_search_patterns(monkeypatch):
    monkeypatch.setattr(flags, "isolated", nullcontext)

    def attempt(pattern):
        done = run_cli("search", "--", pattern, "-", stdin=TREEBANK)
        if done.status != 2:
            return done.out
        assert done.err.startswith("<pattern>:")
        return None

    tally(mutants(PATTERNS, "search"), attempt)


IDLE = {
    "semgrex": "{lemma:absent}=w => {lemma:x}=w",
    "depedit": "lemma=/absent/\tnone\t#1:lemma=x",
    "grew": "rule r { pattern { N [lemma=absent] } commands { N.lemma = x } } strat main { Onf(r) }",
}


@pytest.mark.parametrize("dialect", IDLE)
def test_whatever_no_rule_touches_comes_out_as_it_went_in(dialect):
    idle = job(dialect, IDLE[dialect], skip_invalid=True)
    for treebank in mutants(TREEBANKS, "idle"):
        assert outcome(lambda: idle, treebank) == treebank


def test_damaged_treebanks_are_cut_alike_at_any_batch_size(monkeypatch):
    def read(text):
        found = (sentence for batch in text_batches(text) for sentence in sentences(batch))
        return [(sentence.number, sentence.line, sentence.columns, sentence.text) for sentence in found]

    texts = list(mutants([f"{TREEBANK}# alone\n\n{PLUS}\n{TREEBANK}", "1\n\n#\n\n#\n2\n \n3\n\n4\n\n5"], "cut"))
    whole = list(map(read, texts))
    monkeypatch.setattr(reader, "BATCH_LINES", 1)
    monkeypatch.setattr(files, "CHUNK_BYTES", 13)
    assert list(map(read, texts)) == whole


def test_damaged_bytes(tmp_path):
    stored = [TREEBANK.encode(), TREEBANK.encode("utf-16"), gzip.compress(TREEBANK.encode(), mtime=0)]

    def attempt(seed):
        rng = random.Random(seed)
        data = bytearray(rng.choice(stored))
        at = rng.randrange(len(data))
        data[at : at + rng.choice([0, 1, 1, 9999])] = rng.randbytes(rng.randrange(3))
        (tmp_path / "in").write_bytes(data)
        try:
            return [sentence.split() for batch in batches([tmp_path / "in"]) for sentence in sentences(batch)]
        except InputError as problem:
            assert str(problem).startswith(f"{tmp_path / 'in'}:")
            return None

    tally(range(ROUNDS), attempt)
