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


OTHER = "dogs/N/2/nsubj bark/V/0/root"
REFUSED = {
    "fewer sentences": ([GOLD, GOLD], [GOLD], "gold:6: error[B001]"),
    "more sentences": ([GOLD], [GOLD, GOLD], "system:6: error[B001]"),
    "a sentence missing": ([GOLD, OTHER, GOLD], [GOLD, GOLD], "system lacks this sentence"),
    "an empty file": ([GOLD], [], "gold:1: error[B001]"),
    "another text": ([GOLD], [OTHER], "system:1: error[B002]: most of the text differs"),
    "empty": ([], [], "error[B003]"),
}


@pytest.mark.parametrize(("gold", "system", "message"), REFUSED.values(), ids=list(REFUSED))
def test_files_of_different_texts_are_refused(score, gold, system, message):
    status, out, err = score(conllu(*gold), conllu(*system))
    assert (status, out) == (2, "")
    assert message in err


def test_a_word_added_to_every_short_sentence_does_not_put_the_files_out_of_step(score):
    gold = ["Thanks/N/0/root", "Go/V/0/root", "Yes/X/0/root", "Go/V/0/root", GOLD]
    system = [f"{sentence} !/PUNCT/1/punct" for sentence in gold]
    status, out, _ = score(conllu(*gold), conllu(*system), "--format", "json")
    assert (status, json.loads(out)["recall"]) == (0, 100)


JOINED = f"{GOLD} dogs/N/6/nsubj bark/V/3/conj"
REPORTED = {
    "another word": ([GOLD.replace("cat", "dog"), OTHER], "system:2: warning[B002]: sentence 1 has `dog` where", 100),
    "a longer word": ([GOLD.replace("cat", "cats"), OTHER], "has `cats` where the gold sentence has `cat`", 100),
    "the last word": ([GOLD, OTHER.replace("bark", "bar")], "system:7: warning[B002]", 100),
    "fewer words": ([GOLD.rpartition(" ")[0], OTHER], "has nothing where the gold sentence has `.`", 90.91),
    "more words": ([f"{GOLD} !/PUNCT/3/punct", OTHER], "system:5: warning[B002]", 92.31),
    "more words at the end": ([GOLD, f"{OTHER} !/PUNCT/2/punct"], "system:8: warning[B002]", 92.31),
    "misspelt and joined": ([JOINED.replace("dogs", "dgs")], "system:5: warning[B002]", 83.33),
    "a head as a float": ([GOLD.replace("2/det", "2.0/det"), OTHER], "system:1: warning[B006]", 83.33),
    "a head too far": ([GOLD.replace("2/det", "5/det"), OTHER], "`5` in the HEAD of word 1 is no word", 83.33),
}


@pytest.mark.parametrize(("system", "message", "las"), REPORTED.values(), ids=list(REPORTED))
def test_a_slip_is_reported_and_the_rest_is_scored(score, system, message, las):
    status, out, err = score(conllu(GOLD, OTHER), conllu(*system), "--format", "json")
    assert (status, json.loads(out)["las"], err.count("warning[")) == (0, las, 1)
    assert message in err


def test_underscores_for_spaces_are_no_slip(score):
    _, out, err = score(conllu(GOLD), conllu("the_cat/N/2/nsubj sleeps/V/0/root ./PUNCT/2/punct"), "--format", "json")
    assert (json.loads(out)["ud"]["words"]["correct"], err) == (2, "")


def test_a_gold_head_that_is_no_word_is_never_matched(score):
    text = conllu(GOLD.replace("2/det", "9/det"))
    _, out, err = score(text, text, "--format", "json")
    assert json.loads(out)["uas"] == 75
    assert "gold:1: warning[B006]" in err


def test_exact_match_counts_gold_sentences(score):
    scores = json.loads(score(conllu(GOLD, OTHER), conllu(JOINED), "--format", "json").out)
    assert (scores["sentences"], scores["exact_match"], scores["ud"]["sentences"]["f1"]) == (2, 50, 0)


def test_leaving_out_a_label_that_never_occurs_warns(score):
    assert "B004" in score(conllu("a/X/0/root"), conllu("a/X/0/root"), "--no-punct").err


def test_a_gold_file_without_heads_warns(score):
    assert "no gold relation to score" in score(conllu("a/X/_/_"), conllu("a/X/0/root")).err


def test_sequoia_punctuation_goes_by_label():
    path = shared("treebanks/sequoia-7.0-dev.conll")
    scores = json.loads(run_cli("eval", path, path, "--no-punct", "--format", "json").out)
    assert scores["left_out"] == path.read_text("utf-8").count("\tponct\t") > 0


def random_pieces(rng, text, longest):
    while text:
        size = rng.randint(1, longest)
        yield text[:size]
        text = text[size:]


def random_sentence(rng, tokens):
    """A random tree over the tokens, some of which become multiword tokens."""
    words, ranges = [], {}
    for token in tokens:
        parts = rng.choices(["a", "A", "b", "ab"], k=rng.randint(2, 3)) if rng.random() < 0.2 else [token]
        if len(parts) > 1:
            ranges[len(words) + 1] = f"{len(words) + 1}-{len(words) + len(parts)}\t{token}" + "\t_" * 8 + "\n"
        words += parts
    text = ""
    for number, word in enumerate(words, 1):
        head = rng.randint(max(1, number - 2), number - 1) if number > 1 else 0
        feats = rng.choice(["_", "Case=Nom", "Case=Nom|Typo=Yes"])
        label = rng.choice(["obj", "obj:x", "det", "punct"])
        deps = rng.choice(["_", f"{head}:{label}", f"0:root|{head}:obj:y>det", f"{head}:{label}|1.1:obj"])
        fields = number, word, rng.choice("lm_"), rng.choice("NNV"), rng.choice("xxy"), feats, head, label, deps, "_"
        text += ranges.get(number, "") + "\t".join(map(str, fields)) + "\n"
    return text + "\n"


def random_treebank(rng, text):
    """The text in random sentences and tokens."""
    tokens = list(random_pieces(rng, text, 2))
    return "".join(random_sentence(rng, sentence) for sentence in random_pieces(rng, tokens, 5))


@pytest.mark.parametrize("seed", range(3))
def test_agrees_with_the_ud_scorer(score, tmp_path, seed):
    scorer = pytest.importorskip("udtools.udeval")
    rng = random.Random(seed)
    text = "".join(rng.choices("ab", k=1000))
    ours = json.loads(score(random_treebank(rng, text), random_treebank(rng, text), "--format", "json").out)
    theirs = scorer.evaluate(*(scorer.load_conllu_file(str(tmp_path / name)) for name in ("gold", "system")))
    counts = {name: (each["gold"], each["system"], each["correct"]) for name, each in ours["ud"].items()}
    assert counts == {name.lower(): (each.gold_total, each.system_total, each.correct) for name, each in theirs.items()}
    for key, measure in {"uas": "UAS", "las_without_subtypes": "LAS", "upos": "UPOS", "xpos": "XPOS"}.items():
        assert 0 < ours[key] == pytest.approx(100 * theirs[measure].f1, abs=0.006)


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


def test_a_converted_word_is_shown_by_its_line_in_the_source(conversion, tmp_path):
    (tmp_path / "source").write_text(conllu(SOURCE.replace("cat", "cot")), "utf-8")
    err = run_cli(*conversion).err
    assert "source:2: warning[B002]: once converted, sentence 1 has `cot`" in err
    assert "subj" in err
    assert err.count(" N ") + err.count("\tN\t") == 1  # The gold line has this tag, and so would the converted one.
