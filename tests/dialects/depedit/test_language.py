"""What DepEdit rules mean where DepEdit itself is wrong, and what is said about wrong rules."""

import pytest

from sgp_asp import InputError, convert, limits, parse_rules
from sgp_asp.dropin.editor import DepEdit
from support import brief, conllu

CATS = conllu("big/A/3/amod old/A/3/amod cats/N/4/nsubj sleep/V/0/root")
GAPPED = (
    "1\tAl\t_\tN\t_\t_\t0\troot\t0:root\t_\n"
    "1.1\tate\t_\tV\t_\t_\t_\t_\t1:conj\t_\n"
    "1.10\tit\t_\tV\t_\t_\t_\t_\t1:conj\t_\n"
    "2\tfigs\t_\tN\t_\t_\t1\torphan\t1.1:obj\t_\n\n"
)
JOINED = (
    "1\ta-b\t_\tN\t_\t_\t3\tnsubj\t3:nsubj\t_\n"
    "2-3\tcd\t_\t_\t_\t_\t_\t_\t_\t_\n"
    "2\tc\t_\tP\t_\t_\t3\taux\t3:aux\t_\n"
    "3\td\t_\tV\t_\t_\t0\troot\t0:root\t_\n\n"
)
ID, FORM, LEMMA, FEATS, HEAD, DEPREL, DEPS, MISC = 0, 1, 2, 5, 6, 7, 8, 9


def rules(text):
    return text.replace("  ", "\t")


def column(text, index):
    """Of the last sentence."""
    last = text.strip().split("\n\n")[-1]
    return " ".join(line.split("\t")[index] for line in last.split("\n") if line[0] != "#")


MENDED = {
    "once": ("pos=/A/  none  #1:misc=X;once", CATS, MISC, "X _ _ _"),
    "once, before the action": ("pos=/N/;pos=/A/  #1>#2  once;#2:misc=X", CATS, MISC, "X _ _ _"),
    "once, after last": ("pos=/A/  none  #1:misc=X;last;once", CATS, MISC, "X _ _ _"),
    "relations in any order": ("num=/1/;pos=/A/;pos=/N/;pos=/V/  #1.#2;#3.#4;#2.#3  #4:misc=X", CATS, MISC, "_ _ _ X"),
    "a relation twice": ("pos=/V/;pos=/N/  #1>#2;#1>#2  #2:misc=X", CATS, MISC, "_ _ X _"),
    "chain after ~": ("pos=/V/;pos=/N/;num=/1/  #1~#2.0,9#3  #2:misc=X", GAPPED, MISC, "_ _ _ _"),
    "head=N": ("num=/1/  none  #1:head=2", CATS, HEAD, "2 3 4 0"),
    "head=0 is seen": ("pos=/N/  none  #1:head=0\nhead=/0/  none  #1:misc=X", CATS, MISC, "_ _ X X"),
    "head from a group": ("head=/(.*)/;num=/1/  #1>#2  #2:head=$1", CATS, HEAD, "4 3 4 0"),
    "ehead=N": ("num=/1/  none  #1:ehead=4;#1:edep=x", CATS, DEPS, "4:x _ _ _"),
    "label before edge": ("pos=/N/;pos=/V/  #1.#2  #1:edep=x;#2~#1", CATS, DEPS, "_ _ 4:x _"),
    "edom numbers": ("edom=/(.*)obj/  none  #1:misc=$1", GAPPED, MISC, "_ _ _ 1.1||"),
    "ehead condition": ("ehead=/1/  none  #1:misc=X", GAPPED, MISC, "_ X X _"),
    "~ tells 1 from 1.1": ("text=/.*/;edep=/obj/  #1~#2  #1:misc=X", GAPPED, MISC, "_ X _ _"),
    "empty nodes are no roots": ("head=/0/  none  #1:misc=X", GAPPED, MISC, "X _ _ _"),
    "ID 1.10": ("pos=/V/  none  #1:misc=X", GAPPED, ID, "1 1.1 1.10 2"),
    "an empty node gets no HEAD": ("pos=/N/;pos=/V/  #1~#2  #1>#2", GAPPED, HEAD, "0 _ _ 1"),
    "split #2": ("pos=/V/;pos=/N/  #1>#2  #2:split=cat|s;#1:misc=X", CATS, MISC, "_ _ SpaceAfter=No _ X"),
    "split twice": ("text=/(.)(..)/  none  #1:split=$1U|$2", CATS, FORM, "B ig O ld cats sleep"),
    "one split a word": ("pos=/N/;pos=/A/  #1>#2  #1:split=cat|s", CATS, FORM, "big old cat s sleep"),
    "split renumbers DEPS": ("text=/(a)-(b)/  none  #1:split=$1|$2", JOINED, DEPS, "4:nsubj _ _ 4:aux 0:root"),
    "split moves a range": ("text=/(a)-(b)/  none  #1:split=$1|$2", JOINED, ID, "1 2 3-4 3 4"),
    "split widens a range": ("text=/d/  none  #1:split=d|e", JOINED, ID, "1 2-4 2 3 4"),
    "split moves empty nodes": ("text=/Al/  none  #1:split=A|l", GAPPED, DEPS, "0:root _ 1:conj 1:conj 2.1:obj"),
    "rules after a split": (
        "pos=/N/  none  #1:split=a|b\nhead=/3/  none  #1:misc=X",
        CATS,
        MISC,
        "X X SpaceAfter=No X _",
    ),
    "join #2 and #3": ("pos=/V/;pos=/A/;pos=/N/  #2.#3.#1  #2><#3", CATS, FORM, "big oldcats old cats sleep"),
    "join three": ("num=/1/;pos=/N/  #1.*#2  #1><#2", CATS, FORM, "bigoldcats big old cats sleep"),
    "optional group": ("text=/(x)?(cats)/  none  #1:lemma=$1-$2", CATS, LEMMA, "big old -cats sleep"),
    "$1 and $1U": ("text=/(b)ig/  none  #1:lemma=$1-$1U", CATS, LEMMA, "b-B old cats sleep"),
    "counted repeat": ("text=/.{3}/  none  #1:misc=X", CATS, MISC, "X X _ _"),
    "final \\$ is anchored": ("pos=/A/  none  #1:pos=P$x\npos=/P\\$/  none  #1:misc=X", CATS, MISC, "_ _ _ _"),
    "slash in a regex": ("text=/a\\/b|big/;pos=/A/  #1.#2  #1:misc=X", CATS, MISC, "X _ _ _"),
    "values stay as written": ("num=/1/  none  #1:misc=a.*:form=><", CATS, MISC, "a.*:form=>< _ _ _"),
    "empty value": ("pos=/A/  none  #1:lemma=", CATS, LEMMA, "_ _ cats sleep"),
    ",= beside a bare item": ("num=/1/  none  #1:misc=b;#1:misc,=A=1", CATS, MISC, "A=1|b _ _ _"),
    "variable as a condition": ("{a}=/pos=/A//\n{a}&num=/2/  none  #1:misc=X", CATS, MISC, "_ X _ _"),
    "#S with token conditions": ("#S:k=/^$/&pos=/N|V/  none  #1:misc=X", CATS, MISC, "_ _ X _"),
}


@pytest.mark.parametrize(("text", "treebank", "index", "expected"), MENDED.values(), ids=list(MENDED))
def test_meaning_in_a_later_sentence(text, treebank, index, expected):
    assert column(DepEdit(rules(text).split("\n")).run_depedit(treebank * 2), index) == expected
    assert column(convert(parse_rules(rules(text), dialect="depedit"), treebank * 2).text, index) == expected


WRONG = {
    "spaces for tabs": ("pos=/A/ none #1:pos=B", "D001", "pos=/A/ none #1:pos=B"),
    "a third tab": ("pos=/A/  none  #1:pos=B  # why", "D001", "pos=/A/\tnone\t#1:pos=B\t# why"),
    "no slashes": ("pos=A  none  #1:pos=B", "D002", "A"),
    "open regex": ("pos=/A  none  #1:pos=B", "D002", "/"),
    "no such operator": ("pos=/A/;pos=/B/  #1<#2  #1:pos=B", "D002", "<"),
    "none among relations": ("pos=/A/;pos=/B/  #1>#2;none  #1:pos=B", "D002", "n"),
    "action without node": ("pos=/A/  none  pos=B", "D002", "p"),
    "undefined variable": ("pos=/{tag}/  none  #1:pos=B", "D003", "{tag}"),
    "field after a variable": ("{t}=/A|B|C|D/\npos=/{t}/&lema=/x/  none  #1:pos=B", "D004", "lema"),
    "field in a relation": ("pos=/A/;pos=/B/  #1:lema==#2  #1:pos=B", "D004", "lema"),
    "field in an action": ("pos=/A/  none  #1:tag=B", "D004", "tag"),
    "bad regex": ("pos=/(A/  none  #1:pos=B", "D005", "/(A/"),
    "bad regex in a variable": ("{t}=/(A/\npos=/{t}/  none  #1:pos=B", "D005", "/{t}/"),
    "empty regex": ("pos=//  none  #1:pos=B", "D005", "//"),
    "position": ("position=/2/  none  #1:pos=B", "D006", "/2/"),
    "none with two nodes": ("pos=/A/;pos=/B/  none  #1:pos=B", "D007", "pos=/A/;pos=/B/\tnone"),
    "no such node": ("pos=/A/  none  #2>#1", "D008", "#2"),
    "no such group": ("pos=/(A)/&text!=/(a)/  none  #1:pos=$2", "D008", "$2"),
    "num": ("pos=/A/  none  #1:num=3", "D009", "#1:num=3"),
    "edep-=": ("pos=/A/  none  #1:edep-=obj", "D009", "#1:edep-=obj"),
    "head is no number": ("pos=/A/  none  #1:head=#2", "D009", "#2"),
    "one piece": ("pos=/A/  none  #1:split=a", "D009", "#1:split=a"),
    ",= without key": ("pos=/A/  none  #1:misc,=a", "D009", "a"),
    "annotation": ("pos=/A/  none  #S:n=1", "D009", "#S:n=1"),
}


def marked(diagnostic):
    place = diagnostic.place
    return diagnostic.code, place.line_text[place.column - 1 :][: place.width]


@pytest.mark.parametrize(("text", "code", "spot"), WRONG.values(), ids=list(WRONG))
def test_wrong_rule_is_marked(text, code, spot):
    with pytest.raises(InputError) as raised:
        parse_rules(rules(text), dialect="depedit")
    assert [marked(found) for found in raised.value.diagnostics] == [(code, spot)]
    assert raised.value.diagnostics[0].hint


def test_all_problems_come_in_one_run():
    text = "; note\npso=/A/&pos=/(/  #1>  #1:pos\npos=/A/  none  #1:pos=B\npos=/A/  none  #2:pos=B;#1:pos=$1"
    with pytest.raises(InputError) as raised:
        parse_rules(rules(text), dialect="depedit")
    found = [(problem.place.line, problem.code) for problem in raised.value.diagnostics]
    assert found == [(2, "D004"), (2, "D005"), (2, "D002"), (2, "D002"), (4, "D008"), (4, "D008")]


SUSPECT = {
    "bare alternatives": ("pos=/A|N/  none", ["D010"]),
    "bare alternatives from a variable": ("{t}=/A|N/\npos=/{t}/  none", ["D010"]),
    "grouped": ("pos=/(?:A|N)/  none", []),
    "each anchored": ("pos=/^A$|^N$/  none", []),
    "open on purpose": ("pos=/A.*|.*N/  none", []),
    "bar in a class or escaped": ("pos=/[A|N]\\|/  none", []),
    "missing &": ("pos=/A/text=/big/  none", ["D011"]),
    "relation to no node": ("pos=/N/;pos=/A/  #1>#2>#3", ["D012"]),
    "loose node": ("pos=/N/;pos=/A/;pos=/V/  #1>#2", ["D012"]),
}


@pytest.mark.parametrize(("start", "codes"), SUSPECT.values(), ids=list(SUSPECT))
def test_warnings_about_rules(start, codes):
    rule_set = parse_rules(rules(f"{start}  #1:pos=X"), dialect="depedit")
    assert [warning.code for warning in rule_set.warnings] == codes
    if codes and codes != ["D010"]:
        assert convert(rule_set, CATS).text == CATS


MISHAPS = {
    "cycle": ("pos=/N/;num=/1/  #1>#2  #2>#1", ["D022"]),
    "own head": ("pos=/N/  none  #1:head=3", ["D022"]),
    "cycle opened by the same rule": ("pos=/V/;pos=/N/  #1>#2  #2>#1;#2:head=0", []),
    "cycle opened by a later rule": ("pos=/V/;pos=/N/  #1>#2  #2>#1\npos=/N/  none  #1:head=0", []),
    "second root": ("pos=/N/  none  #1:head=0", ["D027"]),
    "another root": ("pos=/V/;pos=/N/  #1>#2  #2:head=0\nhead=/0/&pos=/V/;pos=/N/  #2.#1  #2>#1", []),
    "head beyond the end": ("pos=/N/  none  #1:head=9", ["D023"]),
    "two values": ("pos=/N/;text=/(.*)/  #1>#2  #1:lemma=$1", ["D021"]),
    "one value twice": ("pos=/N/;pos=/A/  #1>#2  #1:lemma=x", []),
    "one match overwrites itself": ("pos=/N/;pos=/A/  #1>#2  #1:lemma=x;#1:lemma=y", []),
    "two values, once": ("pos=/N/;text=/(.*)/  #1>#2  #1:lemma=$1;once", []),
    "two actions": ("pos=/A|N/;pos=/A|N/  #1.#2  #1:misc=L;#2:misc=R", ["D021"]),
    "two heads": ("pos=/A/;pos=/V/  #1.*#2  #1>#2;#1:head=0", ["D021", "D027"]),
    "one key": ("pos=/N/;text=/(.*)/  #1>#2  #1:misc+=K=$1", ["D021"]),
    "two keys": ("pos=/N/;text=/(.*)/  #1>#2  #1:misc+=$1=K", []),
    "merged values": ("pos=/N/;text=/(.*)/  #1>#2  #1:misc,=K=$1", []),
    "one enhanced edge": ("pos=/V/;pos=/N/;text=/(.*)/  #1>#2>#3  #1~#2;#2:edep=$1", ["D021"]),
    "edge without label": ("pos=/V/;pos=/N/  #1>#2  #1~#2", ["D024"]),
    "label without edge": ("pos=/N/  none  #1:edep=x", ["D024"]),
    "edom without head": ("pos=/N/  none  #1:edom=x", ["D024"]),
    "overlapping tokens": ("pos=/A/;pos=/A|N/  #1.#2  #1><#2", ["D025"]),
}


@pytest.mark.parametrize(("text", "codes"), MISHAPS.values(), ids=list(MISHAPS))
def test_convert_warns_with_rule_and_sentence(text, codes):
    rule_set = parse_rules(rules(f"pos=/none/  none  last\n{text}"), dialect="depedit")
    warnings = [it for it in convert(rule_set, conllu("a/X/0/root") + CATS).warnings if it.code != "D010"]
    assert [warning.code for warning in warnings] == codes
    assert all(it.message.startswith("sentence 2: rule 2 ") and it.place.line == 2 for it in warnings)


def test_a_cycle_in_the_input_can_be_mended_and_is_blamed_on_no_rule():
    looped = conllu("a/A/2/dep b/B/1/dep c/C/0/root")
    assert not convert(parse_rules(rules("pos=/C/  none  #1:pos=D"), dialect="depedit"), looped).warnings
    mended = convert(parse_rules(rules("pos=/B/;pos=/C/  #1.#2  #2>#1"), dialect="depedit"), looped)
    assert brief(mended.text) == "a/A/2/dep b/B/3/dep c/C/0/root"


def test_a_captured_head_must_be_a_number():
    with pytest.raises(InputError, match=r"<rules>:1:.*sentence 1: rule 1: `big` is no word's number"):
        convert(parse_rules(rules("text=/(.*)/  none  #1:head=$1"), dialect="depedit"), CATS)


@pytest.mark.parametrize(("limit", "words"), [("matches", "too many matches"), ("pattern_size", "too many conditions")])
def test_limits(limit, words):
    with limits.applied(limits.Limits(**{limit: 2})), pytest.raises(InputError, match=f"<rules>:1:.*{words}"):
        convert(parse_rules(rules("text=/.*/;text=/.*/  #1.*#2  #1:misc=X"), dialect="depedit"), CATS)


@pytest.mark.parametrize(("value", "codes"), [("case # checked", ["D013"]), ("case #1:pos=X", ["D013"]), ("#", [])])
def test_a_value_that_swallowed_what_follows_it(value, codes):
    rule_set = parse_rules(f"pos=/A/\tnone\t#1:lemma={value}\n", dialect="depedit")
    assert [warning.code for warning in rule_set.warnings] == codes
