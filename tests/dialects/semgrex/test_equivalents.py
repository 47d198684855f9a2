"""Every `.rules` form in docs/equivalents.md does what the edits beside it do."""

import re

import pytest

import sgp_asp
from support import ROOT

SENTENCE = """\
# text = The old dog cannot sleep in New_York
1 The the DET _ _ 3 det 3:det _
2 old old ADJ _ _ 3 amod 3:amod _
3 dog dog NOUN _ Number=Sing 6 nsubj 6:nsubj _
4 can can AUX _ _ 6 aux 6:aux SpaceAfter=No
5 not not PART _ Polarity=Neg 6 advmod 6:advmod _
6 sleep sleep VERB _ _ 0 root 0:root _
7 in in ADP _ _ 8 case 8:case _
8 New_York New_York PROPN _ _ 6 obl 6:obl _
"""
TREEBANK = re.sub(r"(?m)^\d.*", lambda line: line[0].replace(" ", "\t"), SENTENCE) + "\n"
TABLE = "table lemmas:\n    sleep  slumber\n"

# For each row of the page, in order: a piece of its rule, and lines that the result has and the input has not.
ROWS = [
    (">neg", ["5 not not PART _ Polarity=Neg 4 neg 4:neg _"]),
    (">nmod", ["8 New_York New_York PROPN _ _ 6 nmod 6:nmod _"]),
    ("$p.lemma", ["8 New_York New_York PROPN _ _ 6 obl:in 6:obl:in _"]),
    ("$main", ["8 New_York New_York PROPN _ _ 6 obl 6:obl _"]),
    (">xcomp", ["4 can can AUX _ _ 0 root 0:root SpaceAfter=No", "6 sleep sleep VERB _ _ 4 xcomp 4:xcomp _"]),
    (">np", ["1 The the DET _ _ 6 nsubj 6:nsubj _", "2 old old ADJ _ _ 1 amod 1:amod _"]),
    (">$l", ["2 old old ADJ _ _ 6 nsubj 6:nsubj _"]),
    ("nsubj|advmod", ["3 dog dog NOUN _ Number=Sing 4 nsubj 4:nsubj _"]),
    (">E:nsubj", ["3 dog dog NOUN _ Number=Sing 6 nsubj 2:nsubj|6:nsubj _"]),
    ("!>E:amod", ["2 old old ADJ _ _ 3 amod _ _"]),
    ("deps:_", ["2 old old ADJ _ _ 3 amod _ _"]),
    ("Seen", ["5 not not ADV _ Polarity=Neg 6 advmod 6:advmod Seen=Yes"]),
    ("Case", ["3 dog dog NOUN _ Case=Nom|Number=Sing 6 nsubj 6:nsubj _"]),
    ("Number:_", ["3 dog dog NOUN _ _ 6 nsubj 6:nsubj _"]),
    ("Plur,", ["3 dog dog NOUN _ Number=Plur,Sing 6 nsubj 6:nsubj _"]),
    ("$n.feats", ["2 old old+dog ADJ _ Number=Sing 3 amod 3:amod _"]),
    ("$start", ["8 New_York Ne PROPN _ _ 6 obl 6:obl _"]),
    ("upper", ["1 THE the DET _ _ 3 det 3:det _"]),
    ("lemmas", ["6 sleep slumber VERB _ _ 0 root 0:root _"]),
    ("well", ["7 well _ _ _ _ 6 advmod 6:advmod _", "# text = The old dog cannot sleep well in New_York"]),
    ("delete", ["# text = The dog cannot sleep in New_York"]),
    ("<<", ["# text = cannot sleep in New_York"]),
    ("merge", ["4 cannot can AUX _ _ 5 aux 5:aux _"]),
    ("split", ["9 York York PROPN _ _ 8 flat 8:flat _"]),
    ("token", ["4-5 cannot _ _ _ _ _ _ _ _"]),
    ("{}=n . {}=a", ["# text = The dog old cannot sleep in New_York"]),
    ("empty", ["6.1 does _ _ _ _ _ _ 6:conj _"]),
    ("comment", ["# negated = yes"]),
    ("First", ["3 dog dog NOUN _ Number=Sing 6 nsubj 6:nsubj First=Yes"]),
]
PAGE = (ROOT / "docs" / "equivalents.md").read_text(encoding="utf-8")
FORMS = [form.replace("\\|", "|") for form in re.findall(r"`([^`]* => [^`]*)` \|$", PAGE, re.MULTILINE)]


@pytest.mark.parametrize(("form", "row"), list(zip(FORMS, ROWS, strict=True)), ids=[piece for piece, _ in ROWS])
def test_a_form(form, row):
    piece, lines = row
    given = TREEBANK.replace("obl", "obl:x") if piece == "$main" else TREEBANK
    done = sgp_asp.convert(f"{TABLE}{form}\n", given)
    new = {line.replace("\t", " ") for line in set(done.text.splitlines()) - set(given.splitlines())}
    assert (piece in form, done.conflicts) == (True, ())
    assert new >= set(lines)
