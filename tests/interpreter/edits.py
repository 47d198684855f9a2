"""Seeded random rules over the whole language, and sentences with tokens, empty nodes, DEPS, spacing and comments.

The searches are short, so that many matches meet. `generator` has the long ones.
"""

from interpreter import generator
from interpreter.sentences import SPACE, Sentence, Token, id_of

FORMS = ["ab", "b", "Cd", "a_b", "b_c_d", "l'a", "l'", ",", ".", "_x"]
TESTS = [""] * 8 + ["upos:N", "upos:V", "upos!:N", "Case:A", "form:/.*[_'].*/", "deprel:p", "$", "is_mwt:true"]
RARE_TESTS = ["comment.genre:x", "comment.genre!:__", "eroot:root", "empty:false", "is_first_mwt:true", "mwt_text:du"]
NEIGHBOURS = [".", "-"]
LINKS = [">", ">", ">p", "<", "<q", ">>", "<<", "..", "--", "$++", "first", "last", "farthest ..", "highest <<"]
LINKS += [
    "farthest >",
    "nearest >++E:__",
    ">E:p",
    ">E:__",
    "<E:/[pq].*/",
    ">q@enhanced",
    ">>E:p",
    "<>E:q",
    "!>E:p {} >",
]
LINKS += NEIGHBOURS * 2

# In a rewrite A, B and C are the nodes in any order, and a, b and c the nodes as searched.
VALUES = ["{Case:B}=A", "{form:z}=A", "{lemma:${A.form|upper}}=A", "{lemma:${A.form|lower|capital}x}=A", "{upos:V}=A"]
VALUES += ['{misc.K:$A.form" "$A.upos}=A', "{comment.genre:$A.upos}=A", "{comment.genre:_}=A", "{comment.text:t}=A"]
VALUES += ["{misc.K:$A.comment.genre}=A", "{eroot:root}=A", "{eroot:_}=A", "{misc.SpaceAfter:No}=A"]
ONE_NODE = ["delete {}=A"] * 3 + ["{mwt_text:_}=A", "{mwt_text:au}=A"]
ONE_NODE += [
    "{}=A . (+{form:n} <x {}=A)",
    "{}=A - (+{form:n; upos:N} <x {}=A)",
    '{}=A . (+{form:"!"} <y {}=A) . (+{form:$A.form} <y {}=A)',
    "+{form:t}=n >x {}=A : {}=n . {}=A",
    "delete {}=A : +{form:n}=n . {}=A takes {} from {}=A",
    "token {form:d}=A . (+{form:e} <x {}=A)",
    "token {mwt_text:tk}=A . (+{form:n} <x {}=A)",
    "split {form:a}=A . (+{form:b} <x {}=A)",
    'split {}=A at "_" >f {upos:X}',
    "split {}=A at /(?<=')/ >f {}",
    "{}=A . +{empty:true; form:e}=e : {}=A >E:x {}=e",
]
TWO_NODES = ["{}=A >x {}=B"] * 3 + ["{}=A >p {}=B", "{}=A . {}=B", "{}=A - {}=B", "token {}=A . {}=B"]
TWO_NODES += [
    "{}=A takes {} from {}=B",
    "{}=A >x {}=B takes {} from {}=B",
    "{}=A >y {}=B takes {upos!:N} from {}=B",
    "delete {}=B : {}=A takes {} from {}=B",
    "delete {}=B : {Case:B}=A",
    "{}=A >E:x {}=B",
    "{}=A >E:p {}=B",
    "{}=A !>E:p {}=B",
    "{}=A !>E:__ {}=B",
    "{}=A >x +{form:n}=n : {}=B . {}=n",
    "token {form:d}=A . (+{form:e} <x {}=B)",
]
TWO_NODES += ["{}=A >E:q {}=B : {Case:B}=B", "{}=A !>E:q {}=B", "{deprel:x}=A", "delete {}=A : delete {}=B"]
TWO_NODES += ["{}=A . (+{form:n} <x {}=A) . {}=B", "+{form:t}=n >x {}=A : {}=B - {}=n", "split {}=A . {}=B"]
THREE_NODES = ["{}=A . {}=B . {}=C", "{}=A >x {}=B >y {}=C", "delete {}=C : {}=A >x {}=B", "{}=A >x {}=B : {}=B . {}=C"]
MERGES = ["merge {}=a . {}=b", "merge {form:m}=a . {}=b", "merge {}=a . {}=b", "token {}=a . {}=b"]
WITH_EMPTY = ["delete {}=e", "{lemma:k}=e", "{}=e >E:x {}=a", "{}=a !>E:__ {}=e", "{misc.K:$e.id}=a"]


def search(rng, links):
    def node(name):
        return f"{{{rng.choice(RARE_TESTS if rng.random() < 0.08 else TESTS)}}}={name}"

    text = node("abc"[len(links)])
    for name, link in reversed(list(zip("ab", links, strict=False))):
        text = f"{node(name)} {link} ({text})"
    return text


def rule(rng):
    kind = rng.random()
    if kind < 0.1:
        row = rng.choice([".", ".", ".."])
        return f"{search(rng, row)} => {rng.choice(MERGES)}{' . {}=c' * (row == '..')}\n"
    if kind < 0.13:
        edge, drawn = rng.choice([(">E:p", ">E:p"), (">E:__=L", ">=L"), (">E:__=L", ">$L"), (">p=L", ">E:$L")])
        ends = rng.choice(["ab", "ab", "ba"])
        return f"{search(rng, [edge])} => {{}}={ends[0]} {drawn} {{}}={ends[1]}\n"
    if kind < 0.19:
        link = rng.choice([".", "-", "..", ">E:__", "<E:__"])
        return f"{search(rng, [])} {link} {{empty:true}}=e => {rng.choice(WITH_EMPTY)}\n"
    size = rng.choice([1, 2, 2, 2, 3])
    links = rng.choices(LINKS, k=size - 1)
    rewrite = rng.choice(
        rng.choice([VALUES, ONE_NODE, ONE_NODE, *[TWO_NODES] * 4 * (size > 1), *[THREE_NODES] * 3 * (size > 2)])
    )
    for letter, name in zip("ABC", rng.sample("abc"[:size], size), strict=False):
        for before in ("=", "$", "${"):
            rewrite = rewrite.replace(before + letter, before + name)
    return f"{search(rng, links)} => {rewrite}\n"


def forbid(rng):
    return f'forbid f "a message": {search(rng, rng.choices(LINKS, k=rng.randint(1, 2)))}\n'


def rule_file(rng, staged=True):
    lines = [rule(rng) for _ in range(rng.randint(1, 3))]
    if staged and rng.random() < 0.3:
        lines.insert(rng.randrange(len(lines)), f"stage next {rng.choice(['', 'repeat 4', 'ordered repeat 4'])}\n")
    if rng.random() < 0.25:
        lines.insert(0, "stage first ordered\n")
    if rng.random() < 0.15:
        lines.insert(rng.randint(0, len(lines)), forbid(rng))
    return "".join(lines)


def sentence(rng):
    tree = generator.sentence(rng)
    words, nodes, tokens, enhanced = tree.words(), dict(tree), [], set()
    for word in words:
        nodes[word]["form"] = form = rng.choice(FORMS)
        nodes[word] |= rng.choice([{}, {"lemma": form.lower()}, {"lemma": "x_y"}])
    for first in words[:-1]:
        if rng.random() < 0.15 and not (tokens and first in tokens[-1].words):
            row = tuple(words[first - 1 : first + rng.choice([1, 1, 2])])
            tokens.append(Token(row, rng.choice(["du", "".join(nodes[w]["form"] for w in row)]), rng.random() < 0.3))
    for word in words[:-1]:
        if rng.random() < 0.3 and not any(word in token.words for token in tokens):
            nodes[word][SPACE] = "No"
    if rng.random() < 0.5:
        enhanced = {
            (tree.head(w), w, nodes[w]["deprel"] + rng.choice(["", "", ":k"]) * bool(tree.head(w))) for w in words
        }
        enhanced |= {(*rng.sample(words, 2), rng.choice("pq")) for _ in range(rng.randint(0, 2))}
        for key in sorted({rng.choice([0, *words]) + 0.01 for _ in range(rng.choice([0, 0, 1, 2]))}):
            nodes[key] = {"id": id_of(key), "form": "e", "upos": "V"}
            enhanced |= {(rng.choice(words), key, "p"), (key, rng.choice(words), "q")}
    tree = Sentence(sorted(nodes.items()), tokens, enhanced)
    tree.comments |= {"text": tree.text()} if rng.random() < 0.8 else {}
    tree.comments |= rng.choice([{}, {"genre": "x"}, {"genre": "y"}])
    return tree
