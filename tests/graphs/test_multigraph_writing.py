"""Graphs as CoNLL-U: with only the changes, or afresh for `--compat`."""

import pytest

from support import grs, run_cli, shared

ODD = grs.table("""
    #note=kept
    # _scratch = 1
    1 Nous nous PRON _ Person=1|Local=x|Case=Nom 2 nsubj 3.1:nsubj|2:nsubj Zed=1|Case=Gen|weight=1.50
    2 parlons parler VERB _ _ 0 _ 0:root plain
    3-4 du _ _ _ _ _ _ _ SpaceAfter=No
    3 de de ADP _ _ 4 case _ _
    3.1 parlons _ _ _ _ _ _ 2:conj _
    4 lequel lequel PRON _ _ 2 obl _ _
""")


def changed_lines(pattern, commands, treebank=ODD, **options):
    rules = f"rule r {{ pattern {{ {pattern}; W [!_done] }} commands {{ W._done = yes; {commands} }} }}"
    lines = grs.run(rules, treebank, "Onf(r)", **options).text.splitlines()
    return [line.replace("\t", " ") for line in lines if line not in treebank.splitlines()]


EDITS = {
    "scratch features leave no trace": ("W [upos]", "", []),
    "features stay in their columns": (
        "W [Local]",
        "W.Local = y; W.__MISC__Case = Dat; del_feat W.Person; W.Mood = Ind; W.Mine = z",
        ["1 Nous nous PRON _ Local=y|Case=Nom|Mood=Ind 2 nsubj 3.1:nsubj|2:nsubj Mine=z|Zed=1|Case=Dat|weight=1.50"],
    ),
    "free text in MISC stays": ("W [upos=VERB]", "W.A = b", ["2 parlons parler VERB _ _ 0 _ 0:root A=b|plain"]),
    "the old form is kept": ("W [form=lequel]", "W.form = le", ["4 le lequel PRON _ _ 2 obl _ wordform=lequel"]),
    "an empty value is a blank": ("W [form=de]", "W.lemma = W.form[5:]", ["3 de _ ADP _ _ 4 case _ _"]),
    "only the column that changed": (
        "e: V -[nsubj]-> W",
        "e.2 = x",
        ["1 Nous nous PRON _ Person=1|Local=x|Case=Nom 2 nsubj:x 3.1:nsubj|2:nsubj Zed=1|Case=Gen|weight=1.50"],
    ),
    "renumbering keeps a token's MISC": (
        "W [upos=VERB]; N [form=Nous]",
        "del_node N",
        [
            "1 parlons parler VERB _ _ 0 _ 0:root plain",
            "2-3 du _ _ _ _ _ _ _ SpaceAfter=No",
            "2 de de ADP _ _ 3 case _ _",
            "2.1 parlons _ _ _ _ _ _ 1:conj _",
            "3 lequel lequel PRON _ _ 1 obl _ _",
        ],
    ),
    "the rest of a token is not glued on": (
        "W [form=lequel]; D [form=de]",
        "del_node D",
        [
            "1 Nous nous PRON _ Person=1|Local=x|Case=Nom 2 nsubj 2:nsubj|2.1:nsubj Zed=1|Case=Gen|weight=1.50",
            "2.1 parlons _ _ _ _ _ _ 2:conj _",
            "3 lequel lequel PRON _ _ 2 obl _ _",
        ],
    ),
    "a word added inside a token": (
        "W [form=lequel]",
        "add_node N :< W",
        [
            "3-5 du _ _ _ _ _ _ _ SpaceAfter=No",
            "3 de de ADP _ _ 5 case _ _",
            "4 _ _ _ _ _ _ _ _ _",
            "5 lequel lequel PRON _ _ 2 obl _ _",
        ],
    ),
}


@pytest.mark.parametrize(("pattern", "commands", "lines"), EDITS.values(), ids=list(EDITS))
def test_only_what_changed_is_rewritten(pattern, commands, lines):
    assert changed_lines(pattern, commands) == lines


def test_compat_writes_every_line_afresh():
    assert grs.run("", ODD, "Empty", compat=True).text == grs.table("""
        # note = kept
        1 Nous nous PRON _ Case=Nom|Person=1 2 nsubj 2:nsubj|3.1:nsubj Case=Gen|Local=x|weight=1.5|Zed=1
        2 parlons parler VERB _ _ 0 root 0:root plain
        3-4 du _ _ _ _ _ _ _ SpaceAfter=No
        3 de de ADP _ _ 4 case _ _
        3.1 parlons _ _ _ _ _ _ 2:conj _
        4 lequel lequel PRON _ _ 2 obl _ _
    """)


RELABEL = "rule r { pattern { e: X -[a]-> Y } commands { e.1 = b } }"
FORMATS = {
    "CRLF": "# c\r\n1\tw\t_\tX\t_\t_\t0\ta\t_\t_\r\n\r\n",
    "no last line break": "1\tw\t_\tX\t_\t_\t0\ta\t_\t_",
    "eight columns": "1\tw\t_\tX\t_\t_\t0\ta\n\n",
    "the projective columns of CoNLL-X": "1\tw\t_\tX\t_\tsg|masc\t0\ta\t0\tROOT\n\n",
    "decomposed accents": "1\te\u0301\t_\tX\t_\t_\t0\ta\t_\t_\n\n",
    "a word that is an underscore": "1\tw\t_\tX\t_\t_\t0\ta\t_\t_\n2\t_\t_\tX\t_\t_\t1\tc\t_\t_\n\n",
    "a comment among the words": "1\tw\t_\tX\t_\t_\t0\ta\t_\t_\n# c\n2\tv\t_\tX\t_\t_\t1\tc\t_\t_\n\n",
    "a token of one word": "1-1\tW\t_\t_\t_\t_\t_\t_\t_\t_\n1\tw\t_\tX\t_\t_\t0\ta\t_\t_\n\n",
    "other columns": "# global.columns = ID FORM HEAD DEPREL OWN\n1\tw\t0\ta\tmine\n\n",
}


@pytest.mark.parametrize("treebank", FORMATS.values(), ids=list(FORMATS))
def test_the_rest_of_a_file_stays_as_it_was(treebank):
    assert grs.run(RELABEL, treebank, "Onf(r)").text == treebank.replace("\t0\ta", "\t0\tb")


def test_compat_starts_with_one_header(tmp_path):
    (tmp_path / "none.grs").write_text("strat main { Empty }")
    once = run_cli("convert", tmp_path / "none.grs", "-", "--compat", stdin=ODD).out
    assert once.startswith("# global.columns = ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC\n# note")
    assert run_cli("convert", tmp_path / "none.grs", "-", "--compat", stdin=once).out == once


def test_an_edit_and_its_undoing_give_back_a_real_treebank():
    treebank = shared("treebanks/en_ewt-ud-dev.conllu").read_text(encoding="utf-8")[:300_000].rpartition("\n\n")[0]
    rules = """
        rule add { pattern { e: V -[nsubj]-> S } commands { add_node N :< V; N.form = new; e.1 = x; S.Mark = Yes } }
        rule drop { pattern { N [form=new, !upos] } commands { del_node N } }
        rule back { pattern { e: V -[x]-> S } commands { e.1 = nsubj; del_feat S.Mark } }
    """
    there = grs.run(rules, treebank, "Onf(add)").text
    assert there.count("\tnew\t_\t_") > 100
    assert grs.run(rules, there, "Seq(Onf(drop), Onf(back))").text == treebank
