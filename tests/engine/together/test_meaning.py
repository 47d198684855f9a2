"""What a conversion does to a tree, one behaviour a row."""

import pytest

import sgp_asp
from support import brief, conllu

INVERT = '"{tag:det}=1 >arg=A {tag:noun}=2"\t"{tag:DET}=1 <DET=A {tag:NN}=2"\n'
PAIR = "a/X/0/root b/Y/1/p"
FORK = "a/X/0/root b/Y/1/p c/Y/1/p"
CHAIN = "a/X/0/root b/Y/1/p c/Z/2/q"
X, Y = "{}=1 >p=A {}=2\t{}=1 >x=A {}=2\n", "{}=1 >p=A {}=2\t{}=1 >y=A {}=2\n"
RESTATING = "{}=1 >p=A ({}=2 >q=B {}=3)\t{}=1 >p=A ({}=2 >z=B {}=3)\n{}=1 >p=A {}=2\t{}=1 >a=A {}=2\n"
UNDER_EACH_OTHER = (
    "{}=1 >p {}=2 >p {}=3 => {}=2 >x {}=3\n",
    "{}=1 >p {}=2 >p {}=3 => {}=3 >y {}=2\n",
)

AGREEING = {
    "an inverted edge at the root": (INVERT, "the/det/0/root dog/noun/1/arg", "the/DET/2/DET dog/NN/0/root"),
    "an inverted edge further down": (
        INVERT,
        "saw/v/0/root the/det/1/obj dog/noun/2/arg",
        "saw/v/0/root the/DET/3/DET dog/NN/1/obj",
    ),
    "the new top gets the place that another match leaves": (
        INVERT + "{}=1 >obj=A {}=2\t{}=1 >dobj=A {}=2\n",
        "saw/v/0/root the/det/1/obj dog/noun/2/arg",
        "saw/v/0/root the/DET/3/DET dog/NN/1/dobj",
    ),
    "other dependents stay": (
        INVERT,
        "all/q/2/pre the/det/0/root dogs/noun/2/arg",
        "all/q/2/pre the/DET/3/DET dogs/NN/0/root",
    ),
    "no rule sees another's result": (X + "{}=1 >x=A {}=2\t{}=1 >z=A {}=2\n", PAIR, "a/X/0/root b/Y/1/x"),
    "restated context writes nothing": (RESTATING, CHAIN, "a/X/0/root b/Y/1/a c/Z/2/z"),
    "equal writes agree": (X + X, PAIR, "a/X/0/root b/Y/1/x"),
    "siblings match in order": ("{}=1 >p {}=2 >p {}=3 => {}=2 >x {}=3\n", FORK, "a/X/0/root b/Y/1/p c/Y/2/x"),
    "named nodes are distinct": ("{}=1 >p {}=2 >p {}=3 => {}=2 >x {}=3\n", PAIR, PAIR),
    "a forest": (X, "a/X/0/root b/Y/1/p c/X/0/root d/Y/3/p", "a/X/0/root b/Y/1/x c/X/0/root d/Y/3/x"),
    "an unattached word": (X, "a/X/_/_ b/Y/1/p", "a/X/_/_ b/Y/1/x"),
}

CONFLICTING = {
    "the earlier rule wins": (Y + X, PAIR, "a/X/0/root b/Y/1/y", [("attachment", 2, (1,))]),
    "tags": ("{tag:Y}=1\t{tag:B}=1\n{tag:Y}=1\t{tag:C}=1\n", PAIR, "a/X/0/root b/B/1/p", [("attribute", 2, (1,))]),
    "a cycle": ("".join(UNDER_EACH_OTHER), FORK, "a/X/0/root b/Y/1/p c/Y/2/x", [("cycle", 2, (1,))]),
    "a match that is a cycle by itself blames no other rule": (
        "{form:f}=f - ({} - ({} - {}=c)) => {}=f >x {}=c\n"
        "{form:b}=b . ({}=c . ({}=d . {}=e)) => {}=d >y {}=b : {}=c >y {}=e\n",
        "a/X/0/root b/X/1/p c/X/2/p d/X/5/p e/X/1/p f/X/2/p",
        "a/X/0/root b/X/1/p c/X/6/x d/X/5/p e/X/1/p f/X/2/p",
        [("cycle", 2, (2,))],
    ),
    "a match is dropped whole": (
        X + "{}=1 >p=A {}=2\t{tag:N}=1 >y=A {}=2\n",
        PAIR,
        "a/X/0/root b/Y/1/x",
        [("attachment", 2, (1,))],
    ),
    "within a rule the earlier words win": (
        "{}=1 >p=A {}=2 >p=B {}=3\t{}=1 >x=A {}=2 >y=B {}=3\n",
        FORK + " d/Y/1/p",
        "a/X/0/root b/Y/1/x c/Y/1/y d/Y/1/y",
        [("attachment", 1, (1,))],
    ),
}

COMPAT = {
    "the last in byte order wins": (Y + X, PAIR, "a/X/0/root b/Y/1/y", ""),
    "restated context is written again": (RESTATING, CHAIN, "a/X/0/root b/Y/1/p c/Z/2/z", ""),
    "the new top is lost": (INVERT, "the/det/0/root dog/noun/1/arg", "the/DET/2/DET dog/NN/1/_DUMMY_", "_DUMMY_"),
    "a cycle is written": ("".join(UNDER_EACH_OTHER), FORK, "a/X/0/root b/Y/3/y c/Y/2/x", "cycle"),
}


@pytest.mark.parametrize(("rules", "before", "after"), AGREEING.values(), ids=list(AGREEING))
def test_matches_that_agree_are_all_carried_out(rules, before, after):
    done = sgp_asp.convert(rules, conllu(before))
    assert (brief(done.text), done.conflicts) == (after, ())


@pytest.mark.parametrize(("rules", "before", "after", "dropped"), CONFLICTING.values(), ids=list(CONFLICTING))
def test_conflicts_under_each_policy(rules, before, after, dropped):
    done = sgp_asp.convert(rules, conllu(before))
    assert brief(done.text) == after
    assert [(conflict.kind, conflict.rule, conflict.rivals) for conflict in done.conflicts] == dropped
    kept = sgp_asp.convert(rules, conllu(before), on_conflict="keep")
    assert (kept.text, kept.conflicts, kept.converted) == (conllu(before), done.conflicts, 0)
    with pytest.raises(sgp_asp.ConflictError) as stopped:
        sgp_asp.convert(rules, conllu(before), on_conflict="error")
    assert stopped.value.conflicts == done.conflicts


@pytest.mark.parametrize(("rules", "before", "after", "warning"), COMPAT.values(), ids=list(COMPAT))
def test_compat_does_as_the_original_and_says_so(rules, before, after, warning):
    done = sgp_asp.convert(rules, conllu(before), compat=True)
    assert brief(done.text) == after
    assert any(warning in found.message for found in done.warnings) if warning else done.conflicts


@pytest.mark.parametrize(
    ("before", "compat", "after"), [("N\tN", False, "S\tS"), ("NOUN\tN", False, "NOUN\tS"), ("NOUN\tN", True, "S\tS")]
)
def test_tag_reaches_upos_where_the_two_were_equal(before, compat, after):
    word = "1\ta\ta\t{}\t_\t0\troot\t_\t_\n\n"
    assert sgp_asp.convert("{tag:N}=1\t{tag:S}=1\n", word.format(before), compat=compat).text == word.format(after)


@pytest.mark.parametrize("compat", [False, True])
@pytest.mark.parametrize(
    ("rule", "after"),
    [
        ("{}=1 => {tag:S; upos:NOUN}=1", "NOUN\tS"),
        ("{}=1 => {upos:NOUN}=1 : {tag:_}=1", "NOUN\t_"),
        ("{upos:N}=1 => {upos:N; tag:S}=1", "N\tS"),
        ("{tag:N}=1 => {tag:N; upos:NOUN}=1", "NOUN\tN"),
    ],
)
def test_tag_spares_a_upos_that_the_rewrite_states(rule, after, compat):
    word = "1\ta\ta\t{}\t_\t0\troot\t_\t_\n\n"
    assert sgp_asp.convert(rule, word.format("N\tN"), compat=compat).text == word.format(after)


@pytest.mark.parametrize(
    ("deps", "follow", "expected"),
    [("1:p", True, "1:x"), ("1:p|1.1:p", True, "1:x|1.1:p"), ("1:q", True, "1:q"), ("1:p", False, "1:p")],
)
def test_deps_follows_the_basic_edge_that_it_repeats(deps, follow, expected):
    text = "1\ta\t_\t_\t_\t_\t0\troot\t0:root\t_\n1.1\te\t_\t_\t_\t_\t_\t_\t1:r\t_\n2\tb\t_\t_\t_\t_\t1\t{}\t{}\t_\n\n"
    assert sgp_asp.convert(X, text.format("p", deps), follow_deps=follow).text == text.format("x", expected)
