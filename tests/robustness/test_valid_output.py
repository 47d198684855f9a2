"""What is written can be read again and is valid, or a warning says where it is not."""

import pytest

import sgp_asp
from support import run_cli


def sentence(*words):
    """From words such as `cats 0 root 0:root`: form, head, label and DEPS."""
    rows = ((number, *word.split()) for number, word in enumerate(words, 1))
    return (
        "".join(f"{n}\t{form}\t_\tX\t_\t_\t{head}\t{label}\t{deps}\t_\n" for n, form, head, label, deps in rows) + "\n"
    )


ROOT, OBJECT = "a 0 root 0:root", "b 1 obj 1:obj"
MOVE = "{}=v >obj {}=o >/obl|conj/ {}=c => {}=o >%s {}=c"
SWAP = "{}=a >conj {}=b => {}=b >dep {}=a"
DEPS = {
    "a preposition stays": (MOVE % "nmod", [ROOT, OBJECT, "c 1 obl 1:obl:with"], "0:root 1:obj 2:nmod:with", 0),
    "a conjunction stays": (MOVE % "conj", [ROOT, OBJECT, "c 1 conj 1:conj:or"], "0:root 1:obj 2:conj:or", 0),
    "another relation drops it": (MOVE % "dep", [ROOT, OBJECT, "c 1 conj 1:conj:or"], "0:root 1:obj 2:dep", 0),
    "a subtype is not doubled": (MOVE % "obl:of", [ROOT, OBJECT, "c 1 obl 1:obl:of"], "0:root 1:obj 2:obl:of", 0),
    "other heads stay": (MOVE % "dep", [ROOT, OBJECT, "c 1 obl 1:obl:of|2:x"], "0:root 1:obj 2:dep|2:x", 0),
    "a longer word is no extension": (MOVE % "dep", [ROOT, OBJECT, "c 1 obl 1:oblique"], "0:root 1:obj 1:oblique", 1),
    "the new edge was there": (MOVE % "nmod", [ROOT, OBJECT, "c 1 obl 2:nmod:of"], "0:root 1:obj 2:nmod:of", 0),
    "the PHEAD of CoNLL-X": (MOVE % "dep", ["a 0 root 0", "b 1 obj 1", "c 1 obl 1"], "0 1 1", 0),
    "a new root": (SWAP, [ROOT, "b 1 conj 1:conj:and"], "2:dep 0:root", 0),
    "a new root with nothing to move": (SWAP, [ROOT, "b 1 conj 1:ref"], "2:dep 0:root|1:ref", 0),
    "a word cut off from the root": (
        "{}=v >obj {}=o >obl {}=c => {}=c >dep {}=o",
        [ROOT, OBJECT, "c 1 obl 2:ref"],
        "0:root 3:dep 2:ref",
        1,
    ),
}


@pytest.mark.parametrize(("rule", "words", "deps", "warnings"), DEPS.values(), ids=list(DEPS))
def test_deps_follow_or_say_why_not(rule, words, deps, warnings):
    done = sgp_asp.convert(rule, sentence(*words))
    assert [line.split("\t")[8] for line in done.text.strip().split("\n")] == deps.split()
    assert [warning.code for warning in done.warnings] == ["T015"] * warnings
    assert not sgp_asp.convert(rule, sentence(*words), follow_deps=False).warnings


CHAIN = sentence(ROOT, OBJECT, "c 2 nmod 2:nmod")
BLANK = sentence("a 0 root _", "b 1 obj _")
GAPPED = CHAIN.replace("3\tc", "2.1\te\t_\tX\t_\t_\t_\t_\t1:conj\t_\n3\tc").replace("2:nmod", "2.1:obj")
BROKEN = sentence(ROOT, OBJECT, "c 1 nmod _")
ENHANCED = {
    "the last edge goes": ("{}=a >E:obj {}=b => {}=a !>E:obj {}=b", CHAIN, "word 2 (b) is left with no"),
    "it is replaced": ("{}=a >E:obj {}=b => {}=a !>E:obj {}=b >E:x {}=b", CHAIN, None),
    "a later stage mends it": (
        "{form:b}=b => {deps:_}=b\nstage mend\n{}=a >obj {}=b => {}=a >E:x {}=b",
        CHAIN,
        None,
    ),
    "a blank column": ("{form:c}=c => {deps:_}=c", CHAIN, "word 3 (c) is left with no"),
    "all are blank": ("{}=w => {deps:_}=w", CHAIN, None),
    "the root's edge goes": ("{$}=r => {eroot:_}=r", CHAIN, "word 1 (a) is left with no"),
    "a head that is no word": ('{form:c}=c => {deps:"9:x"}=c', CHAIN, "from the root to word 3 (c)"),
    "one edge where there were none": ("{}=a >obj {}=b => {}=a >E:obj {}=b", BLANK, "filled only in part"),
    "all edges where there were none": ("{$}=a >obj {}=b => {eroot:root}=a >E:obj {}=b", BLANK, None),
    "a loose empty node": ("{form:c}=c => {}=c . +{empty:true; form:e}", CHAIN, "empty node 3.1 (e) is left"),
    "an empty head goes": ("{empty:true}=e => delete {}=e", GAPPED, "word 3 (c) is left with no"),
    "an old fault with a new ID": ("{form:b}=b => delete {}=b", BROKEN, None),
    "a new fault with the old one's ID": (
        "{form:a}=a . {}=b => {}=a . (+{form:n} <dep {}=a) : {deps:_}=b",
        BROKEN,
        "word 3 (b) is left with no",
    ),
}


@pytest.mark.parametrize(("rules", "treebank", "problem"), ENHANCED.values(), ids=list(ENHANCED))
def test_a_node_that_the_enhanced_graph_loses_is_named(rules, treebank, problem):
    done = sgp_asp.convert(sgp_asp.parse_rules(rules), treebank)
    assert done.matches
    assert [(each.code, problem in each.message) for each in done.warnings] == [("T015", True)] * bool(problem)


SPELLED = (
    "# text = a bc\n"
    + BLANK.replace("2\tb", "2-3\tbc" + "\t_" * 8 + "\n2\tb")[:-1]
    + "3\tc\t_\tX\t_\t_\t1\tx\t_\t_\n\n"
)
ANEW = "mwt_text:$w.mwt_text"
TEXTS = {
    "a form": ("{form:a}=w => {form:x}=w", SPELLED, "a bc", ["T016"]),
    "a space": ("{form:a}=w => {misc.SpaceAfter:No}=w", SPELLED, "a bc", ["T016"]),
    "a space inside a token": ("{form:c}=w => {misc.SpaceAfter:No}=w", SPELLED, "a bc", ["T016"]),
    "a form, as the hint says": (f"{{form:a}}=w => {{form:x; {ANEW}}}=w", SPELLED, "x bc", []),
    "a space, as the hint says": (f"{{form:a}}=w => {{misc.SpaceAfter:No; {ANEW}}}=w", SPELLED, "abc", []),
    "a token's space, as it says": (f"{{form:c}}=w => {{misc.SpaceAfter:No; {ANEW}}}=w", SPELLED, "a bc", []),
    "a form inside a token": ("{form:b}=w => {form:x}=w", SPELLED, "a bc", []),
    "the rule writes the text": ('{form:a}=w => {form:x; comment.text:"x bc"}=w', SPELLED, "x bc", []),
    "it never agreed": ("{form:a}=w => {form:x}=w", SPELLED.replace("a bc", "other"), "other", []),
    "a token with a space": ("{form:a}=a . {}=b => merge {}=b - {}=a", SPELLED, "a bc", ["T014"]),
}


@pytest.mark.parametrize(("rules", "treebank", "text", "codes"), TEXTS.values(), ids=list(TEXTS))
def test_a_text_or_token_that_is_left_behind_is_named(rules, treebank, text, codes):
    done = sgp_asp.convert(sgp_asp.parse_rules(rules), treebank)
    assert done.text.startswith(f"# text = {text}\n")
    assert [warning.code for warning in done.warnings] == codes


BLAMED = {
    "a lost edge": ("DEL_ENHANCED\tnmod\tc-3\tb-2", "ops:2:1: warning[T015]"),
    "a blank column": ("SET_ATTR\tdeps\tc-3", "ops:2:1: warning[T015]"),
    "a word that moves too": ("MOVE_WORD\tc-3\tROOT-0\n1\tSET_ATTR\tdeps\tc-3", "ops:3:1: warning[T015]"),
    "a value on a word that moves": ("MOVE_WORD\tc-3\tROOT-0\n1\tREN_TAG\tx y\tc-3", "ops:3:1: warning[T014]"),
    "a circle of edges": ("SET_ATTR\tdeps=3:x\tb-2\n1\tSET_ATTR\tlemma=x\tb-2", "ops:2:1: warning[T015]"),
}


@pytest.mark.parametrize(("commands", "said"), BLAMED.values(), ids=list(BLAMED))
def test_apply_blames_no_other_command(commands, said, tmp_path):
    (tmp_path / "ops").write_text(f"1\tDEL_WORD\td-4\n1\t{commands}\n")
    treebank = sentence(ROOT, OBJECT, "c 2 nmod 2:nmod", "d 1 dep 1:dep")
    assert said in run_cli("apply", tmp_path / "ops", "-", stdin=treebank).err


ODD = "1\ta b\tc|d\tX\tA B\t_\t0\troot\t_\t_\n2\te\te\tY\t_\t_\t1\tdep\t1:dep\t_\n\n"
GREW = "rule r { pattern { N [upos=X]; M [upos=Y]; e: N -[dep]-> M } commands { %s } } strat main { Try(r) }"
DEPEDIT = "text=/(a b)/&lemma=/(.*)/;upos=/Y/\t#1>#2\t%s"
VALUES = {
    "a space in a label": ("semgrex", "{form:$x}=a >dep {}=b => {}=a >$x {}=b", "a b"),
    "a bar in a label": ("semgrex", "{lemma:$x}=a >dep {}=b => {}=a >$x {}=b", "c|d"),
    "a space in a feature": ("semgrex", "{upos:X; form:$x}=a => {feats.Case:$x}=a", "a b"),
    "a space in a tag": ("semgrex", "{form:$x}=a >dep {}=b => {tag:$x}=b", "a b"),
    "a space in a lemma": ("semgrex", "{upos:X; form:$x}=a => {lemma:$x; misc.Gloss:$x}=a", None),
    "a space that was there": ("semgrex", "{upos:X; tag:$x}=a => {xpos:$x; lemma:new}=a", None),
    "DepEdit, a space in a label": ("depedit", DEPEDIT % "#2:func=$1", "a b"),
    "DepEdit, a bar in a label": ("depedit", DEPEDIT % "#2:func=$2", "c|d"),
    "DepEdit, a bar in an enhanced label": ("depedit", DEPEDIT % "#2:edep=$2", "c|d"),
    "DepEdit, a bar in an item": ("depedit", DEPEDIT % "#2:misc+=Gloss=$2", "c|d"),
    "DepEdit, two items": ("depedit", DEPEDIT % "#2:morph=A=b|C=d;#2:misc=A=b|$2", None),
    "Grew, a bar in a feature": ("grew", GREW % 'M.Case = "Nom|Acc"', "Nom|Acc"),
    "Grew, a bar in MISC": ("grew", GREW % "M.Gloss = N.lemma", "c|d"),
    "Grew, a space in a tag": ("grew", GREW % "M.upos = N.form", "a b"),
    "Grew, a space in a label": ("grew", GREW % "e.2 = N.form", "a b"),
    "Grew, a scratch feature": ("grew", GREW % "M._old = N.lemma", None),
}


@pytest.mark.parametrize("compat", [False, True])
@pytest.mark.parametrize(("dialect", "rule", "value"), VALUES.values(), ids=list(VALUES))
def test_a_value_that_does_not_fit_is_named_with_its_rule(dialect, rule, value, compat):
    done = sgp_asp.convert(sgp_asp.parse_rules(rule, dialect=dialect), ODD, compat=compat)
    found = [warning for warning in done.warnings if warning.code == "T014"]
    assert done.matches == 1
    assert {(value in warning.message, warning.place.file) for warning in found} == (
        {(True, "<rules>")} if value else set()
    )


@pytest.mark.parametrize("command", ["INS_REL\ta|b\te-2\ta b-1", "REN_TAG\ta b\te-2", "SET_ATTR\tfeats.A=b c\te-2"])
def test_apply_names_the_command(command, tmp_path):
    (tmp_path / "ops").write_text(f"# edited\n1\t{command}\n")
    assert "ops:2:1: warning[T014]" in run_cli("apply", tmp_path / "ops", "-", stdin=ODD).err


HEADER = "# global.columns = ID FORM UPOS HEAD DEPREL X:Y\n"
PLUS = HEADER + "1\train\tVERB\t0\troot\t*\n\n# newdoc id = d\n1\towls\tNOUN\t0\troot\tkept\n\n"
PLAIN = "1\tcats\t_\tNOUN\t_\t_\t0\troot\t_\t_\n\n"
RETAG = {
    "r.rules": "{upos:NOUN}=a => {upos:N}=a",
    "r.ini": "upos=/NOUN/\tnone\t#1:upos=N",
    "r.grs": "rule r { pattern { X [upos=NOUN] } commands { X.upos = N } } strat main { Onf(r) }",
}


def forms(treebank, upos):
    return run_cli("search", f"{{upos:{upos}}}", "-", "--count-by", "form", stdin=treebank).out


@pytest.fixture
def joined(tmp_path):
    (tmp_path / "plus").write_text(PLUS)
    (tmp_path / "plain").write_text(PLAIN)
    return [tmp_path / name for name in ("plus", "plain", "plus")]


@pytest.mark.parametrize("flags", [[], ["--compat"]])
@pytest.mark.parametrize("name", RETAG)
def test_joined_files_can_be_read_again(name, flags, joined, tmp_path):
    (tmp_path / name).write_text(RETAG[name])
    done = run_cli("convert", tmp_path / name, *joined, *flags, "--jobs", 1)
    assert forms(done.out, "N") == "2\towls\n1\tcats\n"
    dropped = name == "r.grs" and bool(flags)
    assert (done.out.count("\tkept\n"), done.err.count("lacks X:Y")) == ((0, 2) if dropped else (2, 0))


def test_search_and_apply_declare_the_columns(joined, tmp_path):
    found = run_cli("search", "{upos:NOUN}", *joined, "--format", "conllu", "--jobs", 1).out
    assert found.startswith(HEADER)
    assert forms(found, "NOUN") == "2\towls\n1\tcats\n"
    (tmp_path / "ops").write_text("3\tSET_ATTR\tupos=N\tcats-1\n")
    assert forms(run_cli("apply", tmp_path / "ops", *joined).out, "N") == "1\tcats\n"


def test_depedit_keeps_the_declaration_when_it_drops_comments(tmp_path):
    (tmp_path / "r.ini").write_text(RETAG["r.ini"])
    done = run_cli("depedit", "-c", tmp_path / "r.ini", "-k", "comments", "-", stdin=PLUS)
    assert done.out == PLUS.replace("NOUN", "N").replace("# newdoc id = d\n", "")
