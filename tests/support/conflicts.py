"""Rule texts for the tests of `check`, and what it must find, worked out without it."""

import itertools
import operator

from sgp_asp import dialects
from sgp_asp.diagnostics import Source
from sgp_asp.engine.batch import Job
from sgp_asp.engine.sentence_run import Options
from sgp_asp.graphs.tree import Tree
from sgp_asp.ir.actions import SetAttribute
from sgp_asp.ir.actions.trees import Attach, Retag, TakePlace
from sgp_asp.proofs import conflicts
from sgp_asp.treebank.reader import text_batches
from sgp_asp.treebank.sentence import sentences
from support import oracle

# The example of Tamburini (2017), section 4.
SIX_RULES = [
    '"{}=1 >DEP=A {}=2 >DEP=B {}=3"\t"{}=1 >D1=A {}=2 >D2=B {}=3"',
    '"{}=1 >DEP1=A ({}=2 >DEP1=B {}=3)"\t"{}=1 >P1=A ({}=2 >P2=B {}=3)"',
    '"{}=1 >P=A ({}=2 >N=B {}=3)"\t"{}=1 >P=A ({}=3 >N=B {}=2)"',
    '"{}=1 >P=A ({tag:X}=2 >N=B {}=3)"\t"{}=1 >P=A ({}=2 >C=B {}=3)"',
    '"{}=1 >N=A {}=2"\t"{}=1 >C=A {}=2"',
    '"{tag:Y}=1 >N=A {}=2"\t"{}=1 >C=A {}=2"',
]


def parse(*rules):
    return dialects.lower(Source("test.rules", "\n".join(rules) + "\n"), "semgrex")


def check(*rules):
    return conflicts.check(parse(*rules))


def read(text):
    return [sentence for batch in text_batches(text) for sentence in sentences(batch)]


def size(witness):
    return witness.count("\n") - 1


def reported(rule_set, witnesses):
    """For each sentence, the pairs and kinds that `convert` reports."""
    works = Job(rule_set, Options()).run(read("".join(witnesses)))
    return [{(tuple(sorted((c.rule, rival))), c.kind) for c in work.conflicts for rival in c.rivals} for work in works]


class Writes:
    """What one match writes, straight from the definition."""

    def __init__(self, rule, match, tree):
        self.rule, self.places, self.demotions, self.attributes = rule.number, {}, {}, {}
        bound = dict(zip(rule.pattern.names, match, strict=True))
        heirs = {action.old: bound[action.new] for action in rule.actions if isinstance(action, TakePlace)}
        for action in rule.actions:
            if isinstance(action, Attach) and bound[action.dependent] < 0:
                continue
            if isinstance(action, Attach):
                place = bound[action.head], oracle.value_of(action.label, bound, tree)
                if action.dependent in heirs:
                    self.demotions[bound[action.dependent]] = place, heirs[action.dependent]
                else:
                    self.places[bound[action.dependent]] = place
            elif isinstance(action, Retag | SetAttribute):
                word, value = bound[action.node], action.value and oracle.value_of(action.value, bound, tree)
                tied = tree.column("upos")[word] == tree.column("xpos")[word]
                for name in ["xpos", "upos"][: 1 + tied] if isinstance(action, Retag) else [action.attribute]:
                    if name == "deprel":
                        self.places[word] = tree.heads[word], value
                    else:
                        self.attributes[word, name] = value


def differ(one, other):
    return any(other.get(key, value) != value for key, value in one.items())


def outcome(tree, one, other):
    """`attachment`, `cycle`, or None if the two matches leave a tree."""
    if differ(one.places, other.places) or differ(one.demotions, other.demotions):
        return "attachment"
    demotions = one.demotions | other.demotions
    places = {w: p for w, p in (one.places | other.places).items() if w not in demotions or demotions[w][0] != p}

    def values(word, seen):
        olds = [old for old, (_, heir) in demotions.items() if heir == word]
        if word in seen:
            return {"a circle", "of heirs"}
        found = {places[word]} if word in places else set()
        found = found.union(*(values(old, [*seen, word]) for old in olds))
        return found or {(tree.heads[word], tree.rows[word][7])}

    final = {word: values(word, []) for word in tree.nodes()}
    if any(len(found) > 1 for found in final.values()):
        return "attachment"
    heads = {word: demotions[word][0][0] if word in demotions else final[word].pop()[0] for word in tree.nodes()}
    tops = list(heads)
    for _ in heads:
        tops = [heads[word] for word in tops if word > 0]
    return "cycle" if any(word > 0 for word in tops) else None


def pairwise_conflicts(tree, matches):
    """The pairs and kinds of conflict between any two of the (rule, match) in a tree."""
    found = set()
    writes = [Writes(rule, match, tree) for rule, match in matches]
    for one, other in itertools.combinations_with_replacement(writes, 2):
        pair = tuple(sorted((one.rule, other.rule)))
        if differ(one.attributes, other.attributes):
            found.add((pair, "attribute"))
        if (one.places or one.demotions) and (other.places or other.demotions):
            kind = outcome(tree, one, other)
            alone = (
                kind == "cycle" and one.rule != other.rule and (outcome(tree, one, one) or outcome(tree, other, other))
            )
            if kind and not alone:
                found.add((pair, kind))
    return found


def conflicts_in(rule_set, witness):
    tree = Tree(read(witness)[0])
    matches = [(rule, match) for rule in rule_set.rules for match in oracle.matches(rule.pattern, tree)]
    return pairwise_conflicts(tree, matches)


def all_trees(most, tags="XY", labels="pq"):
    """Every tree of up to so many words: the smaller ones in every order, the largest with heads first."""
    blocks = []
    for count in range(1, most + 1):
        words = range(1, count + 1)
        for heads in itertools.product(range(count + 1), repeat=count):
            tops = list(words)
            for _ in words:
                tops = [heads[word - 1] for word in tops if word]
            if heads.count(0) != 1 or any(tops) or (count == most and any(map(operator.gt, heads, words))):
                continue
            choices = [itertools.product(tags, labels if head else ["root"]) for head in heads]
            for chosen in itertools.product(*choices):
                rows = zip(words, heads, chosen, strict=True)
                blocks.append(
                    "".join(f"{n}\tw\t_\t_\t{t}\t_\t{h}\t{label}\t_\t_\n" for n, h, (t, label) in rows) + "\n"
                )
    return [Tree(sentence) for sentence in read("".join(blocks))]


def random_trees(rng, count, most=7):
    """Trees that `all_trees` does not reach: longer, in any order, with a third tag and label, UPOS and a feature."""
    blocks = []
    for _ in range(count):
        order = rng.sample(range(1, (words := rng.randint(2, most)) + 1), words)
        heads = {word: rng.choice(order[:index] or [0]) for index, word in enumerate(order)}
        for word, head in sorted(heads.items()):
            tag, label = rng.choice("XXYYZ"), rng.choice("ppqqr") if head else "root"
            upos, feats = rng.choice([tag, "U"]), rng.choice(["_", "Case=A", "Case=B"])
            blocks.append(f"{word}\tw\t_\t{upos}\t{tag}\t{feats}\t{head}\t{label}\t_\t_\n")
        blocks.append("\n")
    return [Tree(sentence) for sentence in read("".join(blocks))]


def random_rule(rng, extended=False):
    """A rule of up to three nodes that relabels, retags, moves or inverts; `extended` adds the larger language."""
    count = rng.choice([1, 2, 2, 2, 3, 3, 3])
    heads = {node: rng.randrange(1, node) for node in range(2, count + 1)}
    tags = ["", "", "", "tag:X", "tag:Y", "tag:/X|Z/"] + ["$", "tag!:X"] * extended
    labels = {node: rng.choice(["p", "q", "p", "q", "", "/[pr]/"]) for node in heads}
    context = ["!>p {}", "!> {tag:X}", ">> {tag:Y}", "!<q {}", ". {}", "!.. {tag:X}", "[>p {} | <q {}]", "!<< {tag:Y}"]
    context += ["!> ({} !>q {})", "$++ {}"]

    def side(node, heads, word, edge, more=lambda: ""):
        below = "".join(f" >{edge(d)}=E{d} ({side(d, heads, word, edge, more)})" for d in heads if heads[d] == node)
        return f"{{{word()}}}={node}{more()}{below}"

    search = side(
        1,
        heads,
        lambda: rng.choice(tags),
        labels.get,
        lambda: f" {rng.choice(context)}" * (extended and rng.random() < 0.4),
    )
    order = list(range(1, count + 1))
    if rng.random() < 0.6:
        kept = rng.choice([0, 1])
        order[kept:] = rng.sample(order[kept:], count - kept)
        heads = {node: rng.choice(order[:index]) for index, node in enumerate(order) if index}
    writes = ["", "", "", "", "tag:N", "tag:M"] + ["upos:N", f"tag:${rng.choice(order)}.tag"] * extended

    def label(node):
        return rng.choice(["", "", "a", "b", "p"])

    rewrite = side(order[0], heads, lambda: rng.choice(writes), label).replace("=E1 ", f"=E{order[0]} ")
    return f"{search} => {rewrite}"


TABLES = "table tags:\n  X Y\n  Y N\n  Z N\ntable labels:\n  p a\n  q p\ntable some:\n  X|Z"
_NODES = ["", "", "", "", "tag:X", "tag:Y", "tag!:Y", "tag:@some", "Case:A", "Case!:__", "tag:/[^X]/", "upos:U"]
_RELATIONS = [">p", ">q", ">", "<p", "<q", ">++", "<--", "<>", ">>", "<<", "2,2>>", ".", "..", "$+", "$--"]
_RELATIONS += ["nearest >p", "nearest ..", "nearest <<", "nearest $++", "unordered >q"]
_CONTEXTS = ["!>p {}", "!<q {}", "?>q {}", "!. {tag:X}", "!>> {tag:Y}", "!$-- {}", "[>p {} | !< {}]", ">q {tag:X}"]


def random_modern_rule(rng):
    """A rule with any relation between its nodes, and with the `TABLES`, comparisons and copied values."""
    count = rng.choice([1, 2, 2, 2, 3])

    def node(name):
        return f"{{{rng.choice(_NODES)}}}={name}" + f" {rng.choice(_CONTEXTS)}" * (rng.random() < 0.3)

    search = node(1)
    if count == 3 and rng.random() < 0.5:
        search += f" {rng.choice(_RELATIONS)} ({node(2)} {rng.choice(_RELATIONS)} ({node(3)}))"
    else:
        search += "".join(f" {rng.choice(_RELATIONS)} ({node(name)})" for name in range(2, count + 1))
    one, other = rng.sample(range(1, count + 1), 2) if count > 1 else (1, 1)
    rewrites = [
        f"{{{rng.choice(['tag:N', 'tag:Y', 'upos:N', 'Case:A', 'Case:_', f'Case:${other}.Case'])}}}={one}",
        f"{{tag:$new}}={one} where tags(${other}.tag, $new)",
        f"{{tag:N}}={one} where !tags(${other}.tag, _)",
        f"{{Case:B}}={one} where ${one}.tag {rng.choice(['=', '!='])} ${other}.tag",
    ]
    if count > 1:
        rewrites += [f"{{}}={one} >{rng.choice('abp')} {{}}={other}"] * 3
        rewrites.append(f"{{}}={one} >$new {{}}={other} where labels(${other}.deprel, $new)")
    return f"{search} => {rng.choice(rewrites)}"
