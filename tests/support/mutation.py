"""Damaged copies of good input, and the promise that they must keep: a result or a located error."""

import os
import random
import re

from sgp_asp import dialects, limits
from sgp_asp.diagnostics import InputError
from sgp_asp.engine.batch import Job
from sgp_asp.engine.sentence_run import Options
from sgp_asp.treebank.files import text_source
from sgp_asp.treebank.reader import text_batches

ROUNDS = int(os.environ.get("SGP_ASP_FUZZ_ROUNDS", "250"))

TREEBANK = """\
# sent_id = s1
# text = L'été du chat dort
1	L'	le	DET	DT	Definite=Def	2	det	2:det	SpaceAfter=No
2	été	été	NOUN	NN	Gender=Masc|Number=Sing	6	nsubj	6:nsubj	_
3-4	du	_	_	_	_	_	_	_	_
3	de	de	ADP	IN	_	5	case	5:case	_
4	le	le	DET	DT	_	5	det	5:det	_
5	chat	chat	NOUN	NN	Number=Sing	2	nmod:poss	2:nmod:de|6.1:obj	Gloss=cat
6	dort	dormir	VERB	VB	Mood=Ind	0	root	0:root	_
6.1	dort	dormir	VERB	VB	_	_	_	6:conj	_

# 7
1	cats	cat	NOUN	NNS	_	0	root	_	_
2	and	and	CCONJ	CC	_	1	cc	_	_
3	dogs	dog	NOUN	NNS	_	1	conj	_	_

"""

RULES = {
    "semgrex": [
        '"{}=1 >cc=A {tag:CC}=2 >conj=B {}=3"\t"{}=1 >conj=B ({tag:X}=3 >cc=A {}=2)"\n'
        '"{tag:/N.*/}=1 >case=A {}=2"\t"{}=2 >pobj=A {}=1"\n',
        "stage one repeat 3\ntable labels (old, new):\n    det  spec\n    cc  coord\n"
        "rule relabel:\n    {}=h >$old {}=w  =>  {}=h >$new {}=w\n    where labels($old, $new)\n",
        "{upos:NOUN; Number:$n}=a !>amod {} [>det {}=d | >> {lemma:/(d)e/}=d] ?$++ {}=s => {misc.N:$n}=a\n"
        "# a comment\n{upos:CCONJ}=c nearest .. {upos!:DET|ADP}=n => {}=n >cc {lemma:$n.form}=c\n",
    ],
    "depedit": [
        ";a comment\n{nouns}=/NN|NNS/\nxpos=/{nouns}/&func!=/root/;lemma=/(l)e/\t#1>#2\t#2:lemma=$1U;#2:morph+=A=b\n",
        "func=/cc/;func=/conj/;upos=/.*/\t#1.1,3#2;#3>#2\t#2>#1;#1:misc+=Moved=Yes;last\n"
        "text=/chat/&position=/mid/;edep=/.*nsubj/\t#1:upos==#2\t#1~#2;#2:edep=dep;#S:seen=yes\n",
    ],
    "grew": [
        "package p {\n rule up { pattern { N [upos=NOUN]; e: N -[1=nmod, 2=poss]-> M; N << M } without { M [Seen] }\n"
        '  commands { del_edge e; add_edge N -[obl]-> M; M.Seen = yes; N.lemma = N.form + "x" } }\n}\n'
        "strat main { Seq(Onf(p), Try(Pick(Alt(p, Empty)))) }\n",
        'rule r { pattern { A [lemma=lex.word, form=re"c.*"]; A -[cc|conj]-> B; A < B } global { is_tree }\n'
        " commands { add_node C :> B; shift_in B ==> C; append_feats A ==> C; C.form = lex.new; del_node B } }\n"
        "#BEGIN lex\nword\tnew\ncat\tchat\n#END\n% a comment\nstrat main { Onf(r) }\n",
    ],
}

_ODD = [
    *"\t\n\r\0 \"'\\/%#$&|!?*+.,:;=<>~@^_-()[]{}",
    *["\ufeff", "\u0301", "\u2028", "\x85", "\x1c", "\xa0", "“", "²", "٣", "İ", "\U0001f600", "\n\n", "\r\n"],
    *["0", "-1", "00", "1.5", "1-2", "99", "4294967296", "9" * 5000, "(" * 300, "{9999999}", "\\9", "$9", "#9", "(?"],
]
_TOKEN = re.compile(r"(?s)\w+|.")


def mutated(text, rng):
    """`text` with a few of its words, marks or stretches dropped, doubled, moved or replaced."""
    tokens = _TOKEN.findall(text)
    for _ in range(rng.choice([1, 1, 1, 2, 4])):
        at, other = rng.randrange(len(tokens) + 1), rng.randrange(len(tokens) + 1)
        words = [index for index, token in enumerate(tokens) if token.isalnum()]
        match rng.randrange(8):
            case 0:
                del tokens[at : at + rng.choice([1, 1, 3, 10, 1000])]
            case 1:
                tokens[at:at] = tokens[other : other + rng.choice([1, 3, 10])]
            case 2:
                tokens[at:at] = tokens[at : at + rng.randrange(1, 12)]
            case 3 | 4:
                tokens[at : at + rng.randrange(2)] = [rng.choice(_ODD)]
            case 5 if words:
                tokens[rng.choice(words)] = rng.choice(_ODD)
            case _ if words:
                tokens[rng.choice(words)] = tokens[rng.choice(words)]
    return "".join(tokens)


def mutants(texts, name):
    for round in range(ROUNDS):
        rng = random.Random(f"{name} {round}")
        yield mutated(rng.choice(texts), rng)


def job(dialect, rules, **options):
    return Job(dialects.lower(text_source("rules", rules), dialect), Options(**options))


def outcome(make_job, treebank):
    """The converted text, or None for a refusal that says where the fault is."""
    try:
        with limits.applied(limits.Limits(steps=20)):
            return "".join(result.text for result in map(make_job(), text_batches(treebank)))
    except InputError as problem:
        for diagnostic in problem.diagnostics:
            assert diagnostic.place and diagnostic.place.file in ("rules", "<text>"), str(problem)
        assert str(problem).replace("\n", "").encode()
        return None
