"""Counts, clustering keys and measures. The expected values are Grew 1.20's."""

import json

import pytest

from support import grs, run_cli

# `today` hangs from `swim` across `and dive`, and `fast` from `Otters` across `swim`.
OTTERS = grs.table("""
    # sent_id = river-1
    1 Otters otter NOUN _ _ 2 nsubj 2:nsubj|6:nsubj Duration=12
    2 swim swim VERB _ _ 0 root 0:root Duration=30|Gloss=go.PL
    3 fast fast ADJ _ ExtPos=ADV 1 amod _ _
    4 , , PUNCT _ _ 6 punct _ _
    5 and and CCONJ _ _ 6 cc _ _
    6 dive dive VERB _ _ 2 conj 2:conj:and Duration=55
    7 today today NOUN _ _ 2 obl:tmod _ _
""")


def search(clauses, *flags):
    return run_cli("search", f"pattern {{ {clauses} }}", "-", "--jobs", 1, *flags, stdin=OTTERS)


COUNTS = {
    "each parallel edge": ("e: H -> D", 11),
    "each unnamed one too": ("H -> D", 11),
    "the basic tree alone": ("H -[!enhanced]-> D", 7),
    "two named edges may be one": ("e: H -> D; f: H -> D; D [form=dive]", 4),
    "an edge between known nodes is only tested": ("H -> D; D < H; D [form=Otters]", 2),
    "the same with other names": ("A -> Z; Z < A; Z [form=Otters]", 1),
    "a star is only tested": ("H []; H -> *", 4),
    "a quoted star is any value": ('X [form="*"]', 8),
    "but not in a clause of its own": ('X []; X.form = "*"', 0),
    "a size": ("X []; proj_size(X) = 2", 2),
    "two sizes": ("X []; cont_proj_size(X) < proj_size(X)", 1),
    "two lengths": ("e: H -[nsubj]-> S; f: H -[!enhanced]-> D; e.length < f.length", 2),
    "a delta and a length": ("e: H -[!enhanced]-> D; e.delta <> e.length", 3),
    "a length and a height": ("H -[!enhanced]-> D; length(H,D) = height(D)", 1),
}


@pytest.mark.parametrize(("clauses", "count"), COUNTS.values(), ids=list(COUNTS))
def test_count(clauses, count):
    assert search(clauses, "--format", "count").out == f"{count}\n"


BELOW = "H [form=swim]; e: H -[!enhanced]-> D"
KEYS = {
    "D.ExtPos/upos": ("D [upos=ADJ|CCONJ]", {"ADV": 1, "CCONJ": 1}),
    "e.2/1": (BELOW, {"nsubj": 1, "conj": 1, "tmod": 1}),
    "e.label": ("e: H -[1=conj]-> D", {"conj": 1, "E:conj:and": 1}),
    "e.delta": (BELOW, {"-1": 1, "4": 1, "5": 1}),
    "length(D,H)": (BELOW, {"1": 1, "4": 1, "5": 1}),
    "meta.sent_id": (BELOW, {"river-1": 3}),
    "{ D -> Z; Z [upos=ADJ, form=/f,?a[^}]*/] }": (BELOW, {"Yes": 1, "No": 2}),
    "D#H": (BELOW, {"H << D": 2, "D << H": 1}),
    "H -> D": (BELOW, {"__multi__": 2, "obl:tmod": 1}),
    "D -> H": (BELOW, {"__none__": 3}),
    "D <-> H": (BELOW, {"__multi__": 2, "-obl:tmod": 1}),
    "(proj_size(X), cont_proj_size(X), constituent_size(X), height(X), X.__out__)": (
        "X [form=Otters|swim]",
        {"(2,1,2,2,1)": 1, "(6,6,4,3,5)": 1},
    ),
    "proj_size(H) - proj_size(D) - height(D) + height(H)": (BELOW, {"5": 2, "7": 1}),
    "(D.upos, (D.Duration))": (BELOW, {"(NOUN,12)": 1, "(VERB,55)": 1, "(NOUN,__undefined__)": 1}),
    "X.Duration[gap=25]": ("X [Duration]", {"[0, 25[": 1, "[25, 50[": 1, "[50, 75[": 1}),
    "X.Duration[gap=25, min=20, max=40]": ("X [Duration]", {"]-∞, 20[": 1, "[20, 40[": 1, "[40, +∞[": 1}),
    "X.Duration[gap=25, max=60]": ("X [Duration]", {"[10, 35[": 2, "[35, 60[": 1}),
    'X.Gloss[sep=".", index=1]': ("X [Gloss]", {"PL": 1}),
}


@pytest.mark.parametrize("key", KEYS)
def test_key(key):
    clauses, groups = KEYS[key]
    lines = search(clauses, "--count-by", key).out.splitlines()
    assert {value: int(count) for count, value in (line.split("\t") for line in lines)} == groups


def test_commas_part_keys_only_outside_brackets():
    done = search("H -[amod]-> D", "--count-by", "delta(H,D),{ D << H },{ H << D },lemma")
    assert done.out == "1\t2\tNo\tYes\totter\n"


WRONG_KEYS = {
    "Z.upos": "there is no node or edge `Z`",
    "D": "NAME.FEATURE",
    "size(D)": "there is no measure `size`",
    "D.Number[psor]": "G001",
    "D.Duration[gap=0]": "not the options of a key",
    "global.text": "meta.text",
    "D.Duration[gap=5]": "has no value",
    'D.form[sep="-", index=1]': "no such piece",
    "D.form + height(D)": "no whole number",
}


@pytest.mark.parametrize(("key", "message"), WRONG_KEYS.items(), ids=list(WRONG_KEYS))
def test_a_wrong_key_is_an_error(key, message):
    done = search(BELOW, "--count-by", key)
    assert (done.status, done.out) == (2, "")
    assert message in done.err


# Each step of `cut` makes a leaf, which `mark` must then see.
PRUNING = """
    package p {
      rule cut { pattern { e: H -[amod|cc]-> D } commands { del_edge e } }
      rule mark { pattern { X [upos=NOUN|VERB, !Leaf]; height(X) = 1 } commands { X.Leaf = Yes } }
    }
    strat main { Onf(p) }
"""


def test_a_measure_follows_the_edits():
    lines = grs.run(PRUNING, OTTERS).text.splitlines()
    assert [line.split("\t")[1] for line in lines if "Leaf=Yes" in line] == ["Otters", "dive", "today"]


@pytest.mark.parametrize("test", ["proj_size(X) = 1", "X.__out__ = 0", "X [__out__=0]"])
def test_check_does_not_prove_a_measure_safe_from_a_new_edge(test, tmp_path):
    rules = tmp_path / "rules.grs"
    rules.write_text(f"""
        package p {{
          rule leaf {{ pattern {{ X [upos=A, !Leaf]; {test} }} commands {{ X.Leaf = Yes }} }}
          rule join {{ pattern {{ X [upos=A]; Y [upos=B, !Done] }} commands {{ add_edge X -[a]-> Y; Y.Done = Yes }} }}
        }}
        strat main {{ Onf(p) }}
    """)
    report = json.loads(run_cli("check", rules, "--format", "json").out)
    assert [1, 2] in [finding["rules"] for finding in report["conflicts"] + report["undecided"]]
