"""Wrong rules, failures at run time, and warnings."""

import random
import re

import pytest

from sgp_asp import limits
from sgp_asp.diagnostics import InputError
from support import conllu, grs, run_cli

OWLS = "# sent_id = night\n" + conllu("owls/N/2/subj hunt/V/0/root mice/N/2/obj")


def rule(pattern="e: V -[subj]-> S", commands="del_edge e", name="r"):
    return f"rule {name} {{ pattern {{ {pattern} }} commands {{ {commands} }} }}\n"


def problem(rules, strategy="Onf(r)", treebank=OWLS, **options):
    with pytest.raises(InputError) as raised:
        grs.run(rules, treebank, strategy, **options)
    return raised.value.diagnostics[0]


def underlined(diagnostic):
    place = diagnostic.place
    return place.line_text[place.column - 1 :][: place.width]


WRONG = {
    "no semicolon": (rule("V -> S S [upos=N]"), "G001", "S", "put a `;`"),
    "no comma": (rule("S [upos=N lemma=x]"), "G001", "lemma", "put a `,`"),
    "a misspelt keyword": ("rule r { patern { S [] } commands { } }", "G001", "patern", "`pattern`"),
    "an open brace": ("rule r { pattern { S [] commands { } }", "G001", "commands", "`}` is missing"),
    "curly quotes": (rule("S [form=“a”]"), "G001", "“", "straight"),
    "alternatives in a clause": (rule("S []; S.upos = A|B"), "G001", "|", "node clause"),
    "a star on a named edge": (rule("V []; e: V -> *"), "G001", "*", "give this node a name"),
    "a label part without a value": (rule("V -[1=obl, 2]-> S"), "G001", "]", "`2=*`"),
    "the lexical rules of 2015": (
        'lex_rule obj (feature $lem; file "verbs.lp") { match { V [lemma=$lem] } commands { } }',
        "G002",
        "lex_rule",
        'rule obj (lex from "verbs.lp") { pattern { V [lemma=lex.lem] }',
    ),
    "a lexical variable": (rule("V [lemma=$lem]"), "G002", "$lem", "lex.lem"),
    "order declares nothing": (rule("V []; V < Next"), "G003", "Next", "`Next []`"),
    "a star declares nothing": (rule("Top -> *"), "G003", "Top", "`Top []`"),
    "a filter's name in a command": (rule("S [] } with { H -> S", "del_node H"), "G003", "H", "not those in `with`"),
    "an unknown lexicon": (rule("S [form=a.b]"), "G003", "a.b", "in quotes"),
    "an unknown column": (rule("S [form=l.lema]") + "#BEGIN l\nlemma\nx\n#END", "G003", "l.lema", "`lemma`"),
    "an unknown property": (rule("global.is_projectiv"), "G003", "global.is_projectiv", "`is_projective`"),
    "an unknown strategy": (rule(name="mine") + "strat r { Onf(mien) }", "G003", "mien", "`mine`"),
    "an unknown operator": ("strat r { seq() }", "G003", "seq", "`Seq`"),
    "a keyword as a value": (rule("S [lemma=with]"), "G005", "with", '"with"'),
    "a tab in a value": (rule(commands='S.form = "a\tb"'), "G005", '"a\tb"', "quote"),
    "a word for a number": (rule(commands="e.level = high"), "G006", "high", "number"),
    "a sum": (rule(commands="S.level = S.level + 1"), "G006", "S.level + 1", "no arithmetic"),
    "a sum on an edge": (rule(commands="e.weight = V.freq + S.freq"), "G006", "V.freq + S.freq", "no arithmetic"),
    "ordering texts": (rule("S []; S.Person > 1"), "G006", "S.Person", "Person=2|3"),
    "a wrong regex": (rule('S [form=re"\\(a"]'), "G007", 're"\\(a"', "group"),
    "equal nodes": (rule("V -> S; V = S"), "G008", "V = S", "`<<`"),
    "two edges of one name": (rule("e: V -> S; e: S -> T"), "G009", "e", "another name"),
    "two rules of one name": (rule() + rule(), "G009", "r", "rename"),
    "a length of one node": (rule("V -> S; length(V) < 2"), "G010", "length(V)", "length(X,Y)"),
    "a misspelt measure": (rule("V -> S; heigth(V) < 2"), "G003", "heigth", "height"),
    "a lexicon in an alternative": (rule("S [a=l.x]|[b]") + "#BEGIN l\nx\ny\n#END", "G011", "[a=l.x]", "one rule"),
    "a removed edge": (rule(commands="del_edge e; S.L = e.1"), "G012", "e.1", "move"),
    "an edge of a removed node": (rule(commands="del_node S; del_edge e"), "G012", "e", "move"),
    "two labels for a new edge": (rule(commands="add_edge V -[a|b]-> S"), "G013", "a|b", "one label"),
    "reading a length": (rule(commands="S.Far = e.length"), "G013", "e.length", "`e.length > 2`"),
    "setting a delta": (rule(commands="e.delta = 1"), "G013", "e.delta", "in the pattern"),
    "too many arguments": ("strat r { Onf(Empty, Empty) }", "G014", "Onf", "Alt"),
    "a short line in a lexicon": (rule() + "#BEGIN l\na\tb\nx y\n#END", "G020", "x y", "tabs"),
    "deep strategies": ("strat r { " + "Try(" * 2000 + "Empty" + ")" * 2000 + "}", "L001", "Try", "--max-nesting"),
}


@pytest.mark.parametrize(("rules", "code", "place", "hint"), WRONG.values(), ids=list(WRONG))
def test_a_wrong_rule_is_shown_with_a_hint(rules, code, place, hint):
    found = problem(rules)
    assert (found.code, underlined(found)) == (code, place)
    assert hint in found.hint


def test_all_wrong_rules_are_reported_at_once():
    with pytest.raises(InputError) as raised:
        grs.load(rule("A < B") + rule(name="fine") + rule(commands="del_node Q", name="s"))
    assert [found.place.line for found in raised.value.diagnostics] == [1, 3]


def test_a_file_that_includes_itself_is_refused(tmp_path):
    (tmp_path / "a.grs").write_text('include "b.grs"')
    (tmp_path / "b.grs").write_text('\nimport "a.grs"')
    assert "b.grs:2:8: error[G021]" in run_cli("convert", tmp_path / "a.grs", "-").err


FLIP = rule("e: V -[subj]-> S", "e.1 = x; add_node N :< S; del_node N", "a") + rule("e: V -[x]-> S", "e.1 = subj", "b")
FAILING = {
    "a missing feature": (rule(commands="S.Case = V.Case"), "G101", "word 2 (hunt), which has no `Case`", "`V [Case]`"),
    "a missing label part": (rule(commands='S.A = "x" + e.2[1:]'), "G101", "no part `2`", "`e.2 = *`"),
    "a word for a number": (rule(commands="e.weight = S.form"), "G101", "`owls`", "another name"),
    "joined numbers": (rule(commands="S.freq=1; V.freq=2; append_feats S ==> V"), "G101", "`freq`", "del_feat S.freq"),
    "a node in two places": (rule(commands="insert S :> V"), "G101", "already has a position", "`unorder S`"),
    "a removed node's other name": (rule("S [form=owls]; T$ [form=owls]", "del_node S"), "G101", "removed", "`$`"),
    "a value that doubles": (rule(commands="S.form = S.form + S.form"), "G101", "has grown", "`without`"),
    "no change to a feature": (rule(commands="S.Seen = Yes"), "G102", "changes nothing", "without { S.Seen = Yes }"),
    "no change to edges": (rule(commands="add_edge S -[x]-> V"), "G102", "changes nothing", "without { S -[x]-> V }"),
    "an edit and its undoing": (rule(commands="del_edge e; add_edge V -[subj]-> S"), "G102", "nothing", "without"),
    "two rules in a circle": (f"package r {{ {FLIP} }}", "G102", "(r.a)", "different packages"),
    "a strategy that cannot fail": ("strat r { Onf(Empty) }", "G102", "always succeeds", "a rule or a package"),
    "ever more nodes": (rule(commands="add_node N :> V; add_edge V -[x]-> N"), "L001", "(r)", "{ V -[x]-> * }"),
    "ever longer values": (rule(commands='S.form = S.form + "s"'), "L001", "(r)", "--max-steps"),
}


@pytest.mark.parametrize(("rules", "code", "message", "hint"), FAILING.values(), ids=list(FAILING))
def test_a_failure_names_the_rule_the_sentence_and_a_cure(rules, code, message, hint):
    with limits.applied(limits.Limits(steps=500)):
        found = problem(rules, "r" if rules.startswith("strat") else "Onf(r)")
    assert (found.code, found.place.file, found.related[-1].file) == (code, "rules.grs", "in.conllu")
    assert "sentence 1 (night)" in found.message
    assert message in found.message
    assert hint in found.hint


LOOPS = {
    "a constant": ("S [upos=N]", "S.Seen = Yes"),
    "a constant that the pattern asks for": ("S [upos=N]", "S.upos = N"),
    "a value made of itself": ("S [upos=N]", 'S.form = S.form + "s"'),
    "a value made of another": ("S [upos=N]", 'S.Plural = S.form + "s"'),
    "a copy within a node": ("S [upos=N]", "S.upos = S.form; S.upos = N"),
    "a copy from either of two nodes": ("V -> S; S [upos=N]", "V.Arg = S.form"),
    "a copy into a column": ("V -> S; S [upos=N]", "V.form = S.form"),
    "an edge that turns round": ("e: V -[subj]-> S", "del_edge e; add_edge S -[subj]-> V"),
    "an edge that is there": ("V -[subj]-> S", "add_edge V -[subj]-> S"),
    "a new edge": ("V -[subj]-> S", "add_edge V -[x]-> S"),
    "a new node": ("V [upos=V]", "add_node N :> V"),
    "a shift": ("V -[subj]-> S", "shift V ==> S"),
    "a label part": ("e: V -[1=subj]-> S", "e.2 = x"),
}


@pytest.mark.parametrize(("pattern", "commands"), LOOPS.values(), ids=list(LOOPS))
def test_the_suggested_guard_ends_the_loop_and_lets_the_rule_apply(pattern, commands):
    with limits.applied(limits.Limits(steps=100)):
        without, *mark = re.findall(r"`(.*?)`", problem(rule(pattern, commands)).hint)
        mended = f"rule r {{ pattern {{ {pattern} }} {without} commands {{ {'; '.join([commands, *mark])} }} }}"
        result = grs.run(mended, OWLS, "Onf(r)")
    assert result.tally.matches
    assert "_done" not in result.text


def test_endless_recursion_is_an_error():
    assert problem("strat r { Seq(r) }", "r").code == "G103"


BAD_INPUT = {
    "a head that is not there": ("1 w _ X _ _ 7 a _ _", False, "G204"),
    "more heads than labels": ("1 w _ X _ _ 0|1 a _ _", False, "G204"),
    "an enhanced head that is not there": ("1 w _ X _ _ 0 a 1.1:b _", False, "G204"),
    "an empty node twice": ("1 w _ X _ _ 0 a _ _\n1.1 w _ X _ _ _ _ _ _\n1.1 w _ X _ _ _ _ _ _", False, "G201"),
    "FEATS that would be lost": ("1 w _ X _ plural 0 a _ _", True, "G202"),
    "a word for a number": ("1 w _ X _ _ 0 a _ level=high", True, "G203"),
}


@pytest.mark.parametrize(("lines", "compat", "code"), BAD_INPUT.values(), ids=list(BAD_INPUT))
def test_a_sentence_that_is_no_graph_is_refused(lines, compat, code):
    found = problem(rule(), treebank=grs.table(lines), compat=compat)
    assert (found.code, found.place.file) == (code, "in.conllu")


LOAD_WARNINGS = {
    "a SUD label": (rule("V -[comp@x]-> S", ""), None, ["G050"]),
    "a SUD label, said to be UD": (rule("V -[comp@x]-> S", ""), "ud", []),
    "the part deep, once": (rule(commands="e.deep = x; del_feat e.deep"), None, ["G050"]),
    "a plain bar": (rule('S [form=re"a|b"]', ""), None, ["G051"]),
    "bars that are meant": (rule('S [form=re"a\\|[|]", lemma=/a|b/]', ""), None, []),
    "old column names": ("rule r { match { V [cat=V] } commands { } }", None, ["G052"]),
    "Onf in Onf": ("strat r { Seq(Onf(Empty)) }", None, ["G053"]),
}


@pytest.mark.parametrize(("rules", "config", "codes"), LOAD_WARNINGS.values(), ids=list(LOAD_WARNINGS))
def test_warnings_about_rules(rules, config, codes):
    assert [warning.code for warning in grs.load(rules, "Onf(r)", config).warnings] == codes


RUN_WARNINGS = {
    "a tree stays a tree": ("e.1 = x", OWLS, None),
    "a lost head": ("del_edge e", OWLS, "word 1 (owls) has no head, after rule 1 (r)"),
    "two heads": ("e.1 = x; add_edge S -[y]-> V", OWLS, "word 2 (hunt) has more than one head"),
    "a cycle": ("del_edge e; add_edge S -[y]-> S", OWLS, "is part of a cycle"),
    "no tree to begin with": ("del_edge e", conllu("owls/N/2/subj hunt/V/_/_"), None),
    "two heads after unattached words": (
        "e.1 = x; add_edge S -[y]-> V",
        conllu("owls/N/2/subj hunt/V/0/root mice/N/_/_"),
        "word 2 (hunt) has more than one head",
    ),
    "a label that UD cannot spell": ("e.1 = x; e.deep = y", OWLS, "`deep=y,1=x` has no spelling"),
    "input that looks like SUD": ("e.1 = x", conllu("owls/N/0/subj@pass"), "`subj@pass` looks like SUD"),
}


@pytest.mark.parametrize(("commands", "treebank", "message"), RUN_WARNINGS.values(), ids=list(RUN_WARNINGS))
def test_warnings_about_results(commands, treebank, message):
    warnings = grs.run(rule(commands=commands), treebank, "Onf(r)").warnings
    assert [message in warning.message for warning in warnings] == ([True] if message else [])


PIECES = ["$", ".", "*", "|", '"', "/", "=", "<", "<<", "e", "X", "lex", "e.label", "meta.a", "1", "!", "[", ";", ""]


@pytest.mark.parametrize("seed", range(5))
def test_a_damaged_file_gives_a_result_or_a_located_error(seed):
    rng, outcomes = random.Random(seed), set()
    for _ in range(60):
        words = grs.random_package(rng).split(" ")
        words[rng.randrange(len(words))] = rng.choice([rng.choice(PIECES), rng.choice(words)])
        try:
            with limits.applied(limits.Limits(steps=100)):
                grs.run(" ".join(words), grs.random_sentence(rng))
            outcomes.add("result")
        except InputError as refusal:
            outcomes.update(found.place.file for found in refusal.diagnostics)
    assert outcomes == {"result", "rules.grs"}
