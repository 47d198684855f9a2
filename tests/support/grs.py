"""Running Grew rules in a test, and making up random ones."""

from sgp_asp import dialects
from sgp_asp.diagnostics import Source
from sgp_asp.engine.batch import Job
from sgp_asp.engine.sentence_run import Options
from sgp_asp.treebank.sentence import Batch


def load(text, strategy=None, config=None):
    return dialects.lower(Source("rules.grs", text), "grew", dialects.Choices(strategy, config))


def run(rules, treebank, strategy=None, config=None, **options):
    """The `BatchResult` of a rule system on a treebank, both as text."""
    return Job(load(rules, strategy, config), Options(**options))(Batch("in.conllu", 1, 1, treebank))


def table(text):
    """CoNLL-U from lines whose fields are separated by spaces."""
    lines = (line.strip() for line in text.strip().split("\n"))
    return "".join((line if line.startswith("#") else line.replace(" ", "\t")) + "\n" for line in lines) + "\n"


LABELS = ["a", "b", "c", "a:x", "b:x"]
LEXICON = "\n#BEGIN lex\nkey\tvalue\nP\tQ\nQ\tR\nQ\tP\n#END"


def random_sentence(rng):
    """A graph with some unattached words and some with two heads."""
    size, lines = rng.randint(3, 6), []
    for word in range(1, size + 1):
        heads = sorted(rng.choices(range(size + 1), k=rng.choice([0, 1, 1, 1, 1, 2])))
        labels = "|".join(rng.sample(LABELS, len(heads))) or "_"
        feats = rng.choice(["_", "F=P", "F=Q"])
        lines.append(f"{word} w{word} _ {rng.choice('PQ')} _ {feats} {'|'.join(map(str, heads)) or '_'} {labels} _ _")
    return table("\n".join(lines))


def _arrow(rng):
    return rng.choice(["->", "-[^a]->", "-[1=a]->", "-[1=b|c]->", "-[2=*]->", f"-[{rng.choice(LABELS)}]->"])


def _clause(rng, known, others, edges):
    one, two = rng.sample(known, 2)
    new, far = rng.choice(others), rng.choice(others)
    edge, other_edge = rng.choice(edges), rng.choice(edges)
    return rng.choice(
        [
            f"{one} [{rng.choice(['F', '!F', 'F=P', 'F<>P', 'upos=P', 'upos=Q, !F'])}]",
            f"{one} [F=Q]|[upos=P]",
            f"{one} {_arrow(rng)} {new}",
            f"{new} {_arrow(rng)} {one}",
            f"{one} {_arrow(rng)} {new}; {new} [F]; {one} << {new}",
            f"{one} {_arrow(rng)} {new}; {new} {_arrow(rng)} {far}",
            f"{one} {_arrow(rng)} {two}",
            f"{one} {_arrow(rng)} *",
            f"* {_arrow(rng)} {one}",
            f"{one} {rng.choice(['<', '<<', '->>'])} {two}",
            f"{one}.F {rng.choice(['=', '<>'])} {two}.upos",
            f"{one}.F = lex.key; {two}.upos = lex.value",
            f"{edge}.1 {rng.choice(['=', '<>'])} {rng.choice(['a', f'{other_edge}.1'])}",
            f"{new} [F=P]",
            "global.is_forest",
            f"{rng.choice(['proj_size', 'cont_proj_size', 'height'])}({one}) {rng.choice('<=>')} {rng.choice('123')}",
            f"{one}.__out__ = {rng.choice('012')}",
            f"length({one},{two}) {rng.choice('<=>')} {rng.choice([f'{edge}.delta', f'proj_size({one})'])}",
        ]
    )


def _command(rng, nodes):
    one, two = rng.sample(nodes, 2)
    common = [
        f"{one}.F = {rng.choice('PQ')}",
        f"{one}.upos = {rng.choice('PQ')}",
        f"del_feat {one}.F",
        f"add_edge {one} -[{rng.choice(LABELS)}]-> {two}",
        f"del_edge {one} -[a]-> {two}",
        f"{rng.choice(['shift', 'shift_in', 'shift_out'])} {one} ==> {two}",
    ]
    return rng.choice([*common, *common, f"unorder {one}; insert {one} :> {two}", f"{one}.F = lex.value"])


def random_rule(rng, name):
    """Most rules use up the edge that they match, or the lack of a mark, so that most packages come to an end."""
    label = rng.choice(["a", "b", "a:x", "b:x"])
    guard, ending = rng.choice(
        [
            (f"e: X -[{label}]-> Y", "del_edge e"),
            (f"e: X -[{label}]-> Y", "e.1 = c"),
            ("e: X -[1=a]-> Y", "e.1 = b"),
            ("e: X -[2=*]-> Y", "del_feat e.2"),
            ("e: X -[2=*]-> Y", "add_edge n: Y -> X; n.1 = e.1; del_edge e"),
            (f"e: X {_arrow(rng)} Y; Y [!M{name}]", f"Y.M{name} = Yes"),
            (f"e: X -[{label}]-> Y", rng.choice(["del_node Y", "del_edge e; add_node N :< X; N.F = P"])),
        ]
    )
    nodes, edges, clauses = ["X", "Y"], ["e"], [guard]
    if rng.random() < 0.4:
        head, dependent = rng.choice([("X", "Z"), ("Y", "Z"), ("Z", "X")])
        clauses.append(f"f: {head} {_arrow(rng)} {dependent}")
        nodes, edges = [*nodes, "Z"], [*edges, "f"]
    clauses += [_clause(rng, nodes, nodes, edges) for _ in range(rng.choice([0, 0, 1]))]
    filters = (
        f"{rng.choice(['with', 'without', 'without'])} {{ {_clause(rng, nodes, ['U', 'V$'], edges)} }}"
        for _ in range(rng.choice([0, 1, 1, 2]))
    )
    commands = [*(_command(rng, nodes) for _ in range(rng.choice([0, 1, 2]))), ending]
    body = f"pattern {{ {'; '.join(clauses)} }} {' '.join(filters)} commands {{ {'; '.join(commands)} }}"
    return f"rule {name} {{ {body} }}{LEXICON}"


def random_package(rng):
    rules = "\n".join(random_rule(rng, f"r{number}") for number in range(rng.randint(1, 5)))
    return f"package p {{\n{rules}\n}}\nstrat main {{ Onf(p) }}"
