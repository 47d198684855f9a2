"""`eval` against figures worked out by hand, and against the UD scorer."""

import json
import random

import pytest

from support import conllu, run_cli, shared

GOLD = "the/D/2/det cat/N/3/nsubj:pass sleeps/V/0/root ./PUNCT/3/punct"


@pytest.fixture
def score(tmp_path):
    def run(gold, system, *flags):
        (tmp_path / "gold").write_text(gold, "utf-8")
        (tmp_path / "system").write_text(system, "utf-8")
        return run_cli("eval", tmp_path / "gold", tmp_path / "system", *flags)

    return run


SCORES = {
    "equal": (GOLD, [], {"uas": 100, "las": 100, "f1": 100, "exact_match": 100}),
    "wrong head": (GOLD.replace("2/det", "3/det"), [], {"uas": 75, "las": 75, "exact_match": 0}),
    "wrong subtype": (GOLD.replace(":pass", ""), [], {"uas": 100, "las": 75, "las_without_subtypes": 100}),
    "subtypes ignored": (GOLD.replace(":pass", ""), ["--no-subtypes"], {"las": 100, "confusions": []}),
    "partial": (GOLD.replace("2/det", "_/_"), [], {"las": 75, "precision": 100, "recall": 75, "f1": 85.71}),
    "nothing attached": ("the/D/_/_ cat/N/_/_ sleeps/V/_/_ ./PUNCT/_/_", [], {"precision": 0, "f1": 0, "upos": 100}),
    "two heads": (GOLD.replace("2/det", "2|3/det|x"), [], {"uas": 75}),
    "punctuation out": (GOLD.replace("3/punct", "1/dep"), ["--no-punct"], {"las": 100, "words": 3, "left_out": 1}),
    "label out": (GOLD.replace("3/nsubj", "1/nsubj"), ["--ignore", "nsubj"], {"las": 100, "words": 3}),
    "tag": (
        GOLD.replace("/N/", "/V/"),
        [],
        {"upos": 75, "lemma": 100, "las": 100},
    ),
    "confusion": (GOLD.replace("det", "amod"), [], {"confusions": [{"gold": "det", "system": "amod", "count": 1}]}),
    "other tokens": ("thecat/N/2/nsubj:pass sleeps/V/0/root ./PUNCT/2/punct", [], {"las": 57.14, "recall": 50}),
}


@pytest.mark.parametrize(("system", "flags", "expected"), SCORES.values(), ids=list(SCORES))
def test_scores(score, system, flags, expected):
    scores = json.loads(score(conllu(GOLD), conllu(system), "--format", "json", *flags).out)
    assert {key: scores[key] for key in expected} == expected


def test_scores_of_each_label(score):
    labels = json.loads(score(conllu(GOLD), conllu(GOLD.replace("det", "punct")), "--format", "json").out)["labels"]
    assert labels["punct"] == {"gold": 1, "system": 2, "correct": 1, "precision": 50, "recall": 100, "f1": 66.67}
    assert labels["det"]["recall"] == 0


def test_words_without_a_gold_head_are_not_scored(score):
    scores = json.loads(score(conllu(GOLD.replace("2/det", "_/_")), conllu(GOLD), "--format", "json").out)
    assert (scores["words"], scores["las"], scores["precision"]) == (3, 100, 100)


def test_text_spells_out_control_characters(score):
    out = score(conllu(GOLD), conllu(GOLD.replace("det", "\x1b[31m"))).out
    assert "75.00" in out
    assert r"det   \x1b[31m" in out


REFUSED = {
    "fewer sentences": ([GOLD, GOLD], [GOLD], "gold:6: error[B001]"),
    "more sentences": ([GOLD], [GOLD, GOLD], "system: error[B001]"),
    "another word": ([GOLD], [GOLD.replace("cat", "dog")], "system:2: error[B002]: sentence 1 has `dog` where"),
    "fewer words": ([GOLD], [GOLD.rpartition(" ")[0]], "has no more words where the gold sentence has `.`"),
    "more words": ([GOLD], [f"{GOLD} !/PUNCT/3/punct"], "system:5: error[B002]"),
    "empty": ([], [], "error[B003]"),
}


@pytest.mark.parametrize(("gold", "system", "message"), REFUSED.values(), ids=list(REFUSED))
def test_files_of_different_texts_are_refused(score, gold, system, message):
    status, out, err = score(conllu(*gold), conllu(*system))
    assert (status, out) == (2, "")
    assert message in err


def test_leaving_out_a_label_that_never_occurs_warns(score):
    assert "B004" in score(conllu("a/X/0/root"), conllu("a/X/0/root"), "--no-punct").err


def test_a_gold_file_without_heads_warns(score):
    assert "no gold relation to score" in score(conllu("a/X/_/_"), conllu("a/X/0/root")).err


def test_sequoia_punctuation_goes_by_label():
    path = shared("treebanks/sequoia-7.0-dev.conll")
    scores = json.loads(run_cli("eval", path, path, "--no-punct", "--format", "json").out)
    assert scores["left_out"] == path.read_text("utf-8").count("\tponct\t") > 0


def random_sentence(rng, tokens):
    """A random tree over the tokens, some of which are cut in two or become multiword tokens."""
    words, ranges = [], {}
    for token in tokens:
        kind = rng.choice(["whole"] * 6 + ["cut", "multiword"])
        if kind == "multiword":
            ranges[len(words)] = f"{len(words) + 1}-{len(words) + 2}\t{token}" + "\t_" * 8 + "\n"
        words += [token] if kind == "whole" else [token[:1], token[1:]]
    heads = [0, *(rng.randint(max(1, index - 1), index) for index in range(1, len(words)))]
    tagged = (
        f"{word}/{rng.choice('NV')}/{head}/{rng.choice(['a', 'a:x', 'b'])}"
        for word, head in zip(words, heads, strict=True)
    )
    lines = conllu(" ".join(tagged)).splitlines(keepends=True)
    return "".join(ranges.get(index, "") + line for index, line in enumerate(lines))


@pytest.mark.parametrize("seed", range(5))
def test_agrees_with_the_ud_scorer(score, tmp_path, seed):
    scorer = pytest.importorskip("udtools.udeval")
    rng = random.Random(seed)
    texts = [rng.sample(["ab", "cd", "ef", "gh", "ij", "kl", "mn"], rng.randint(1, 7)) for _ in range(40)]
    gold, system = ("".join(random_sentence(rng, tokens) for tokens in texts) for _ in range(2))
    ours = json.loads(score(gold, system, "--format", "json", "--no-subtypes").out)
    theirs = scorer.evaluate(*(scorer.load_conllu_file(str(tmp_path / name)) for name in ("gold", "system")))
    for measure in ("UAS", "LAS", "UPOS", "XPOS"):
        assert ours[measure.lower()] == pytest.approx(100 * theirs[measure].f1, abs=0.006)
        assert 0 < ours[measure.lower()] < 100


RULES = '"{}=1 >mod=A {}=2"\t"{}=1 >amod=A {}=2"\n"{tag:n}=1"\t"{tag:N}=1"\n'
SOURCE = "old/A/2/mod cat/n/3/subj sleeps/V/0/root here/n/3/mod"
TARGET = "old/A/2/amod cat/N/3/nsubj sleeps/V/0/root here/ADV/3/advmod"


@pytest.fixture
def conversion(tmp_path):
    for name, text in {"r.rules": RULES, "source": conllu(SOURCE), "gold": conllu(TARGET)}.items():
        (tmp_path / name).write_text(text, "utf-8")
    return ["eval", "--rules", tmp_path / "r.rules", "--source", tmp_path / "source", tmp_path / "gold"]


def test_coverage_error_rate_and_errors_by_rule(conversion):
    scores = json.loads(run_cli(*conversion, "--format", "json").out)
    assert (scores["coverage"], scores["error_rate"], scores["las"]) == (50, 50, 50)
    by_rule = [
        [rule[key] for key in ("rule", "converted", "wrong", "retagged", "wrong_tags")] for rule in scores["rules"]
    ]
    assert by_rule == [[1, 2, 1, 0, 0], [2, 0, 0, 2, 1]]
    assert "sentence 1, word 4" in run_cli(*conversion).out


def test_a_correction_by_hand_is_charged_to_no_rule(conversion):
    _, out, err = run_cli(*conversion, conversion[-1], "--format", "json")
    scores = json.loads(out)
    assert (scores["las"], scores["converted"], scores["wrong"], scores["not_from_rules"]) == (100, 1, 0, 2)
    assert "B005" in err


def test_rules_need_their_source(conversion):
    assert "--source and --rules go together" in run_cli(*conversion[:3], conversion[-1]).err
