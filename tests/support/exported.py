"""Running an export in clingo alone, and carrying out what it shows."""

import clingo

COLUMNS = ["id", "form", "lemma", "upos", "xpos", "feats", "head", "deprel", "deps", "misc"]


def shown(*files):
    """The atoms of the best answer, as tuples. Any remark by clingo is a failure."""
    remarks = []
    control = clingo.Control(logger=lambda code, text: remarks.append(text))
    for file in files:
        control.load(str(file))
    control.ground()
    answers = []
    assert control.solve(on_model=lambda model: answers.append(model.symbols(shown=True))).satisfiable
    assert remarks == []
    return {(atom.name, *map(plain, atom.arguments)) for atom in answers[-1]}


def plain(term):
    if term.type == clingo.SymbolType.Function:
        return None if term.name == "none" else tuple(map(plain, term.arguments))
    return term.number if term.type == clingo.SymbolType.Number else term.string


def both_forms(folder):
    """What program.lp shows, which the programs of the rules must show too."""
    atoms = shown(folder / "program.lp", folder / "facts.lp")
    assert shown(*sorted(folder.glob("rules/*.lp")), folder / "facts.lp") == atoms
    return atoms


def carried_out(atoms, treebank):
    """For a treebank that has nothing but words."""
    trees = [[line.split("\t") for line in block.split("\n")] for block in treebank.strip("\n").split("\n\n")]
    for name, sentence, word, *rest in sorted((atom for atom in atoms if atom[0] != "dropped"), key=lambda a: a[:4]):
        row = trees[sentence - 1][word - 1]
        if name == "del_rel":
            assert row[6] == str(rest[0])
            row[6:8] = "_", "_"
        elif name == "ins_rel":
            assert row[6] == "_"
            row[6:8] = map(str, rest)
        elif name == "ren_tag":
            row[3:5] = rest[0] if row[3] == row[4] else row[3], rest[0]
        else:
            (column, _, key), value = rest[0].partition("."), rest[1]
            at = COLUMNS.index(column)
            if key:
                items = dict(item.split("=") for item in row[at].split("|") if item != "_") | {key: value}
                value = "|".join(f"{key}={value}" for key, value in sorted(items.items()) if value)
            row[at] = value or "_"
    return "".join("".join("\t".join(row) + "\n" for row in tree) + "\n" for tree in trees)
