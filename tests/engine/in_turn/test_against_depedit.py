"""Random rules on random trees give the bytes of the `depedit` package, outside the faults in docs/depedit.md."""

import os
import random
from types import SimpleNamespace

import pytest

import sgp_asp
from sgp_asp.dropin.editor import DepEdit

reference = pytest.importorskip("depedit")

SEEDS = int(os.environ.get("SGP_ASP_SEEDS", "12"))
FILES_PER_SEED = 25

FORMS = ["a", "ab", "Ba", "b", "cab", "é", "e\u0301", "x;y", '"', "\\", "½"]
TAGS = ["N", "V", "A", "NP"]
LABELS = ["obj", "iobj", "conj", "obl", "obl:to"]
FEATS = ["_", "_", "A=1", "B=2|a=3", "A=1,2|C=3"]
TESTS = {
    "text": ["a", "a|b", "(?i)b.?", ".*b", r"\w+", r"[^\W\d]", r".*\b", "x;y", "^(a|ab)$", ".*"],
    "lemma": ["a", "b|c|d", ".", "_"],
    "upos": ["N", "V", "N|V", "(N|A)", "N.*", "^(?i)n$"],
    "cpos": ["N", "V|A", "[NV]"],
    "func": ["obj", "i?obj", "obl.*", "conj|obl", "root", ".*"],
    "morph": ["_", ".*A=1.*", ".*B.*"],
    "misc": ["_", ".*No.*", ".*K.*"],
    "num": ["1", "[23]", r".*\..*"],
    "storage": ["^$", "s", ".*t.*"],
    "storage2": [".+", "s"],
    "deps": ["_", ".*obj.*"],
    "edep": ["obj", ".*obj", "conj|obl", ".*"],
    "edom": [r"[12]\.0\|\|.*", ".*conj"],
}
CAPTURES = ["text=/(.*)/", "form=/(.)(.+)/", "func=/(ob.).*/", "edep=/(.*o.*)/", "lemma=/(a|b)/"]
WRITES = {
    "text=": FORMS[:5],
    "lemma=": ["a", "z"],
    "pos=": TAGS,
    "xpos=": TAGS,
    "deprel=": LABELS,
    "morph=": ["_", "Z=1|A=2"],
    "feats+=": ["A=9", "b=1|B=5"],
    "feats-=": ["A", "B=7|C"],
    "morph,=": ["A=0", "D=2|B=1"],
    "misc+=": ["K=v", "SpaceAfter=No"],
    "misc-=": ["SpaceAfter"],
    "storage=": ["s", ""],
    "storage+=": ["t"],
    "storage2=": ["s"],
    "deps=": ["_", "1:dep"],
}


def sentence(rng, empty_nodes):
    size = rng.randint(1, 7)
    order = rng.sample(range(1, size + 1), size)
    heads = {word: rng.choice(order[:index]) if index else 0 for index, word in enumerate(order)}
    lines = rng.sample(["# sent_id = s", "# text = t", "#kind=x", "# kind2 = y", "# note", "# meta::a = b"], 3)
    for word in range(1, size + 1):
        label = rng.choice(LABELS) if heads[word] else "root"
        edges = sorted({rng.randint(1, size): rng.choice(LABELS), heads[word]: label}.items())
        deps = rng.choice(["_", f"{heads[word]}:{label}", "|".join(f"{head}:{it}" for head, it in edges)])
        if word == 2 < size and rng.random() < 0.2:
            lines.append("2-3\tmw\t_\t_\t_\t_\t_\t_\t9:x\t" + rng.choice(["_", "SpaceAfter=No"]))
        fields = [rng.choice(values) for values in (FORMS, FORMS, TAGS, TAGS, FEATS)]
        lines.append("\t".join([str(word), *fields, str(heads[word]), label, deps, rng.choice(["_", "SpaceAfter=No"])]))
        if empty_nodes and word != 2 and rng.random() < 0.15:
            lines.append(f"{word}.1\ta\ta\tV\tV\t_\t_\t_\t{word}:conj\t_")
    return "\n".join(lines) + "\n\n"


def condition(rng, empty_nodes):
    special = [f"position=/{rng.choice(['first', 'mid', 'last'])}/"]
    if not empty_nodes:
        special.append(f"head=/{rng.randint(0, 2)}/")
    if rng.random() < 0.1:
        return rng.choice(special)
    field = rng.choice(list(TESTS))
    return f"{field}{rng.choice(['=', '=', '!='])}/{rng.choice(TESTS[field])}/"


def relations(rng, size, empty_nodes):
    """Each relation shares a node with an earlier one, and no two join the same pair."""
    operators = [">", ">", ">", ".", ".*", ".2", ".1,3", ":upos=="] + ["~"] * 2 * (not empty_nodes)
    order = rng.sample(range(1, size + 1), size)
    pairs = [{node, rng.choice(order[:index])} for index, node in enumerate(order) if index]
    if size > 2 and rng.random() < 0.3 and (extra := set(rng.sample(order, 2))) not in pairs:
        pairs.append(extra)
    ends = (rng.sample(sorted(pair), 2) for pair in pairs)
    return [f"#{left}{rng.choice(operators)}#{right}" for left, right in ends]


def action(rng, size, groups, empty_nodes, has_loop):
    node, other = (f"#{rng.randint(1, size)}" for _ in range(2))
    kind = rng.random()
    if kind < 0.15 and groups:
        field = rng.choice(["lemma=", "misc+=K=", "storage=", "func=x:"])
        return f"{node}:{field}${rng.randint(1, groups)}{rng.choice(['', 'L', 'U', '-'])}"
    if kind < 0.3:
        return f"{other}>{node}"
    # DepEdit lists the matches of a loop several times, and so opens their edges several times.
    if kind < 0.45 and other != node and not has_loop:
        return f"{other}~{node};{node}:{rng.choice(['edep=', 'edep=', 'edep+='])}{rng.choice(LABELS)}"
    if kind < 0.55:
        rare = ["last", "#S:new=yes", f"{node}:deps=;{node}:edep=", f"{node}:ehead=0;{node}:edep=root"]
        return rng.choice([*rare[: 4 - has_loop], f"{node}:head=0", f"{node}:edom=1.0||obl"])
    field = rng.choice(list(WRITES))
    return f"{node}:{field}{rng.choice(WRITES[field])}"


def rule(rng, empty_nodes):
    size = rng.choice([1, 1, 2, 2, 2, 3, 3, 4])
    nodes = [[condition(rng, empty_nodes) for _ in range(rng.choice([0, 1, 1, 2]))] for _ in range(size)]
    for conditions in nodes:
        conditions += rng.sample(CAPTURES, rng.random() < 0.3)
    texts = ["&".join(conditions) or "text=/.*/" for conditions in nodes]
    groups = sum(part.count("(") - part.count("(?") for conditions in nodes for part in conditions if "!=" not in part)
    links = relations(rng, size, empty_nodes)
    if size > 2:  # DepEdit loses groups where two nodes are one token.
        groups = 0
    actions = [action(rng, size, groups, empty_nodes, len(links) >= size) for _ in range(rng.randint(1, 3))]
    if size == 1 and rng.random() < 0.3:
        texts.append(rng.choice(["#S:kind=/x/", "#S:new=/yes/", "#S:new!=/yes/", "#S:docname=/.+/"]))
        links.append("#2>#1")
    return "\t".join([";".join(texts), ";".join(links) or "none", ";".join(actions)])


def cases(seed):
    rng = random.Random(seed)
    for _ in range(FILES_PER_SEED):
        empty_nodes = rng.random() < 0.25
        rules = [rule(rng, empty_nodes) for _ in range(rng.randint(1, 8))]
        yield rng, rules, [sentence(rng, empty_nodes) for _ in range(6)]


@pytest.mark.parametrize("seed", range(SEEDS))
def test_same_bytes_as_depedit(seed):
    compared = edited = 0
    for rng, rules, sentences in cases(seed):
        options = SimpleNamespace(quiet=True, kill=rng.choice([None, None, "supertoks", "comments"]))
        flags = {"sent_text": rng.random() < 0.3, "enhanced": rng.random() < 0.3}
        ours = DepEdit(rules, options).run_depedit("".join(sentences), **flags).split("\n\n")
        theirs = reference.DepEdit(rules, options)
        # One sentence a run, since DepEdit's numbers are right only in the first.
        for given, result in zip(sentences, ours, strict=True):
            try:
                expected = theirs.run_depedit(given, **flags)
            except TypeError:  # An enhanced edge was left without a head or a label.
                continue
            assert result == expected.replace("\t_:_\t", "\t_\t"), "\n".join([*rules, given])
            compared += 1
            edited += expected != reference.DepEdit([], options).run_depedit(given, **flags)
    assert compared > 5 * FILES_PER_SEED
    assert edited > 2 * FILES_PER_SEED


RETOKENISING = [
    "text=/(.)(.)(.)/\tnone\t#1:split=$1|$2|$3;#1:lemma=cut",
    "text=/a|b/\tnone\t#1:split=p|q\npos=/N/;func=/dep/\t#1>#2\t#2:lemma=piece",
    "pos=/N/;pos=/V/\t#1.#2\t#1><#2",
]


@pytest.mark.parametrize("rules", RETOKENISING)
def test_split_and_join_as_depedit(rules):
    rng, lines, edited = random.Random(0), rules.split("\n"), 0
    for _ in range(40):
        rows = [line.split("\t") for line in token_lines(sentence(rng, empty_nodes=False))]
        # DepEdit does not renumber DEPS, and cannot split beside a multiword token or an empty node.
        given = "".join("\t".join([*row[:8], "_", row[9]]) + "\n" for row in rows if "-" not in row[0])
        expected = reference.DepEdit(lines).run_depedit(given)
        assert DepEdit(lines).run_depedit(given) == expected
        edited += expected != given.rstrip()
    assert edited > 1


@pytest.mark.filterwarnings("ignore:Possible nested set")
@pytest.mark.parametrize("regex", ["[[:alpha:]]", "[^[:alpha:]]+", "[[:digit:]]", r"[\[a]", "[[(]", r"[\w[:x:]]"])
def test_a_bracket_in_a_set_stands_for_itself(regex):
    rules = [f"text=/{regex}/\tnone\t#1:lemma=hit"]
    forms = ["a", "7", "[", "d]", "a]", "7]"]
    given = "".join(f"{number}\t{form}\t_\t_\t_\t_\t0\troot\t_\t_\n" for number, form in enumerate(forms, 1))
    expected = reference.DepEdit(rules).run_depedit(given)
    assert "hit" in expected
    assert DepEdit(rules).run_depedit(given) == expected


def token_lines(text):
    return [line for line in text.splitlines() if line[:1].isdigit()]


@pytest.mark.parametrize("seed", range(3))
def test_convert_makes_the_same_edits(seed):
    for _, rules, sentences in cases(seed):
        text = "".join(sentences).replace("e\u0301", "é")
        converted = sgp_asp.convert(sgp_asp.parse_rules("\n".join(rules), dialect="depedit"), text).text
        assert token_lines(converted) == token_lines(DepEdit(rules).run_depedit(text)), "\n".join(rules)
