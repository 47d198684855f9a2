"""`sgp-asp search`: its formats, flags and refusals."""

import json

import pytest

from support import conllu, run_cli

FIRST = "# sent_id = s1\n" + conllu("cats/N/2/subj chase/V/0/root mice/N/2/obj")
SECOND = conllu("dogs/N/2/subj sleep/V/0/root")
THIRD = conllu("cats/N/2/subj purr/V/0/root")
BEFORE = FIRST + SECOND + THIRD
SUBJECTS = "{}=v >subj {}=s"

OUTPUTS = {
    "highlighted": ([SUBJECTS, "--limit", "1"], "<stdin>:1: sentence 1 (s1)\n  [cats]=s [chase]=v mice\n"),
    "no names": (["{form:dogs} < {}"], "<stdin>:6: sentence 2\n  [dogs] sleep\n"),
    "no names, counted": (["{tag:N}", "--format", "count"], "4\n"),
    "no names, one binding": (
        ["{tag:N} $++ {} | $-- {}", "--format", "jsonl"],
        '{"sentence": 1, "nodes": {}, "sent_id": "s1"}\n',
    ),
    "jsonl": (["{}=v > {form:dogs}=s", "--format", "jsonl"], '{"sentence": 2, "nodes": {"v": 2, "s": 1}}\n'),
    "conllu": (["{form:cats}", "--format", "conllu"], FIRST + THIRD),
    "nothing": (["{form:owls}", "--format", "count"], "0\n"),
    "grouped": ([SUBJECTS, "--count-by", "s.word"], "2\tcats\n1\tdogs\n"),
    "grouped by the first node": (["{tag:N}", "--count-by", "deprel"], "3\tsubj\n1\tobj\n"),
    "grouped by a missing word": (["{$}=v ?>obj {}=o", "--count-by", "v.tag,o.form"], "2\tV\t_\n1\tV\tmice\n"),
    "grouped as JSON": (
        ["{$}=v", "--count-by", "v.tag", "--format", "jsonl"],
        '{"count": 3, "values": {"v.tag": "V"}}\n',
    ),
    "uniq": ([f"{SUBJECTS} :: uniq s", "--format", "conllu"], FIRST + SECOND),
    "bare uniq": ([f"{SUBJECTS} :: uniq", "--format", "count"], "1\n"),
    "as a search": (["{} > {}=a > {}=b", "--format", "count"], "6\n"),
    "as a rule": (["{} > {}=a > {}=b", "--format", "count", "--as-rule"], "1\n"),
    "grew": (["pattern { V -[subj]-> S }", "--count-by", "S.form"], "2\tcats\n1\tdogs\n"),
    "grew, by label": (["pattern { e: V -> O; O [upos=N] }", "--count-by", "e.label"], "3\tsubj\n1\tobj\n"),
    "grew, highlighted": (["pattern { e: V -[obj]-> O }"], "<stdin>:1: sentence 1 (s1)\n  cats [chase]=V [mice]=O\n"),
}
REFUSALS = {
    "unknown node": ([SUBJECTS, "--count-by", "x.lemma"], "v.lemma"),
    "unknown attribute": ([SUBJECTS, "--count-by", "v.lema"], "`lemma`"),
    "an edge's label": (["{} >=e {}=d", "--count-by", "e.label"], "`deprel` of its dependent"),
    "a variable": (["{} >$label {}=d", "--count-by", "$label"], "`deprel` of its dependent"),
    "counts as trees": ([SUBJECTS, "--count-by", "v.lemma", "--format", "tree"], "--format"),
    "a whole rule": (["{}=1 => {tag:N}=1"], "left side"),
    "a file for the pattern": ([__file__], "pattern first"),
    "one treebank": (["{} @ {}"], "--aligned"),
    "unknown dialect": ([SUBJECTS, "--dialect", "depedit"], "semgrex or grew"),
    "too many": (["{}=a : {}=b", "--max-matches", "5"], "sentence 1"),
}
AFTER = BEFORE.replace("2\tobj", "1\tnmod").replace("purr\t", "hum\t")
ALIGNED = {
    "{}=a <obj {} @ ({}=b <nmod {}=c)": [(1, {"a": 3, "b": 3, "c": 1})],
    "{}=a !@ {form:$a.form}": [(3, {"a": 2})],
    "{}=a < {}=h @ ({} < ({} !@ {}=h))": [(1, {"a": 3, "h": 2})],
    "{form:mice}=a .. {} @ {}": [],
    "@ {form:hum}=b @ {}=a": [(3, {"b": 2, "a": 2})],
}


@pytest.mark.parametrize(("arguments", "expected"), OUTPUTS.values(), ids=list(OUTPUTS))
def test_output(arguments, expected):
    assert run_cli("search", arguments[0], "-", *arguments[1:], stdin=BEFORE) == (0, expected, "")


@pytest.mark.parametrize(("arguments", "words"), REFUSALS.values(), ids=list(REFUSALS))
def test_refusal(arguments, words):
    status, out, err = run_cli("search", arguments[0], "-", *arguments[1:], stdin=BEFORE)
    assert (status, out) == (2, "")
    assert words in err


def test_a_tree_marks_the_matched_words():
    out = run_cli("search", "{form:mice}=m", "-", "--format", "tree", stdin=BEFORE).out
    assert "m is word 3" in out
    assert [line.split()[2] for line in out.splitlines() if "*" in line] == ["mice"]


def test_a_malformed_sentence_stops_the_search_unless_it_is_skipped():
    broken = conllu("a/N/2/p b/N/1/p") + SECOND
    assert run_cli("search", "{}", "-", stdin=broken).status == 2
    status, out, err = run_cli("search", "{}", "-", "--skip-invalid", "--format", "count", stdin=broken)
    assert (status, out) == (0, "2\n")
    assert "<stdin>:1" in err


def test_results_do_not_replace_the_treebank(tmp_path):
    treebank = tmp_path / "only-copy.conllu"
    treebank.write_text(BEFORE)
    assert run_cli("search", SUBJECTS, tmp_path, "-o", treebank).status == 2
    assert treebank.read_text() == BEFORE


def search_aligned(pattern, after, tmp_path):
    (tmp_path / "after.conllu").write_text(after, encoding="utf-8")
    return run_cli("search", pattern, "-", "--aligned", tmp_path / "after.conllu", "--format", "jsonl", stdin=BEFORE)


@pytest.mark.parametrize(("pattern", "expected"), ALIGNED.items(), ids=list(ALIGNED))
def test_aligned_treebanks(pattern, expected, tmp_path):
    status, out, _ = search_aligned(pattern, AFTER, tmp_path)
    assert status == 0
    assert [(match["sentence"], match["nodes"]) for match in map(json.loads, out.splitlines())] == expected


def test_words_are_aligned_by_form_when_one_was_removed(tmp_path):
    after = conllu("chase/V/0/root mice/N/1/obj") + SECOND + THIRD
    assert json.loads(search_aligned("{form:mice}=a @ {}=b", after, tmp_path).out)["nodes"] == {"a": 3, "b": 2}


@pytest.mark.parametrize("after", [FIRST, BEFORE + FIRST, BEFORE.replace("s1", "s9")], ids=["short", "long", "other"])
def test_aligned_treebanks_must_keep_in_step(after, tmp_path):
    status, _, err = search_aligned("{} @ {}", after, tmp_path)
    assert status == 2
    assert "R061" in err
