"""Replays an exported conversion and prints the converted treebank. It needs only clingo: python replay.py

In each round of each stage, the sentences become facts and the stage's rules/*.lp answer with operations. The programs
in replay/ turn those into the lines that the next round reads. This script knows CoNLL-U, and nothing of any rule.
The exit status is 1 if the result cannot be trusted, and standard error then says why.
"""

import json
import os
import re
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache, partial
from multiprocessing import Pool
from pathlib import Path
from unicodedata import normalize

import clingo.ast
from clingo import Control, Number, String, Symbol, Tuple_, parse_term

COLUMNS = ["id", "form", "lemma", "upos", "xpos", "feats", "head", "deprel", "deps", "misc"]
SENTENCES_A_BATCH, MOST_PROCESSES = 200, 8
DOUBT = "the result may be wrong: "
STRING = r'"(?:[^"\\\n]|\\.)*"'
ARGUMENT = re.compile(rf"{STRING}|\w*\([^()]*\)|[^,()]+")


def escaped(text: str) -> str:
    """As rules see a text: in Unicode's composed form. A string of clingo's cannot hold NUL, so that is escaped."""
    return normalize("NFC", text).replace("\0", "\n0")


@cache
def quote(text: str) -> str:
    return '"' + escaped(text).replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


@cache
def plain(term: str) -> str:
    """The text of a string of clingo's; any other term as it is."""
    return str(json.loads(term, strict=False)).replace("\n0", "\0") if term[0] == '"' else term


def arguments(atom: str) -> list[str]:
    return ARGUMENT.findall(atom.partition("(")[2][:-1])


@cache
def items(column: str) -> dict[str, str]:
    return {} if column == "_" else dict(item.partition("=")[::2] for item in reversed(column.split("|")))


class Sentence:
    """Its comments, and its other lines under their names in the programs: `3`, `token(3,4)`, `9` for an empty node."""

    def __init__(self, rows: list[str]) -> None:
        self.rows, self.comments = rows, [row for row in rows if row[0] == "#"]
        lines = [row.split("\t") for row in rows if row[0] != "#"]
        ids = sorted((line[0] for line in lines if "-" not in line[0]), key=lambda id_: "." in id_)
        self.nodes = {id_: str(node) for node, id_ in enumerate(ids, 1)}
        self.lines = {self.nodes.get(line[0]) or f"token({line[0].replace('-', ',')})": line for line in lines}

    def facts(self, number: int, names: set[str], empty_nodes: bool) -> Iterator[str]:
        """What the rules read. Of the attributes, only those with these names."""
        yield f"sentence({number})."
        columns = [(index, column) for index, column in enumerate(COLUMNS) if column in names]
        for id_, node in self.nodes.items():
            line = self.lines[node]
            if "." not in id_:
                yield f"basic({number},{node},{-1 if line[6] == '_' else line[6]},{quote(line[7])})."
            elif not empty_nodes:
                break
            else:
                yield f'word({number},{node}). attribute({number},{node},"empty","true").'
            for index, column in columns:
                if index < len(line) and (line[index] != "_" or column == "form"):
                    yield f'attribute({number},{node},"{column}",{quote(line[index])}).'
            for column, text in zip(("feats", "misc"), line[5::4], strict=False):
                for key, value in items(text).items():
                    if (name := f"{column}.{key}") in names:
                        yield f"attribute({number},{node},{quote(name)},{quote(value)})."
            for at, entry in enumerate(line[8].split("|") if "enhanced" in names and line[8:] else ()):
                head, _, label = entry.partition(":")
                if label and (head == "0" or head in self.nodes):
                    yield f"entry({number},{node},{at},{self.nodes.get(head, 0)},{quote(label)})."

    def commented(self, key: str) -> dict[int, re.Match[str]]:
        """The comments `# key = value`, `# key: value` and `# key`, by their places. A `_` fits other gaps too."""
        name = "(?:_| +|::|-)".join(map(re.escape, key.split("_")))
        pattern = re.compile(rf"(#\s*{name})(?:(\s*=\s*|:(?:\s+|$))(.*?))?\s*")
        return {at: found for at, row in enumerate(self.comments) if (found := pattern.fullmatch(row))}

    def value(self, node: str, name: str) -> str:
        column, _, key = name.partition(".")
        if column == "comment":
            return next((found[3] or "" for found in self.commented(key).values()), "_")
        text = dict(zip(COLUMNS, self.lines.get(node, ()), strict=False)).get(column, "_")
        return items(text).get(key, "_") if key else text

    def put(self, node: str, name: str, value: str | None) -> None:
        """A new comment goes below the others, and a new key before the first that is later in the alphabet."""
        column, _, key = name.partition(".")
        if column == "comment":
            own = self.commented(key)
            at = min(own, default=len(self.comments))
            start = own[at][1] + (own[at][2] if own[at][3] else " = ") if own else f"# {key} = "
            self.comments[at : at + 1] = [f"{start}{value}"]
            self.comments = [row for each, row in enumerate(self.comments) if value or each not in (at, *own)]
        elif (index := COLUMNS.index(column)) < len(line := self.lines[node]):
            if key:
                old = line[index].split("|") if line[index] != "_" else []
                keys = [item.partition("=")[0] for item in old]
                later = (at for at, other in enumerate(keys) if other.lower() > key.lower())
                new = [item for item, other in zip(old, keys, strict=True) if other != key]
                new.insert(keys.index(key) if key in keys else next(later, len(old)), f"{key}={value}" if value else "")
                value = "|".join(filter(None, new))
            line[index] = value or "_"

    def edited(self, atoms: dict[str, list[list[str]]]) -> "Sentence":
        """With the lines and values that replay/next.lp gives it: by predicate, the arguments after the sentence."""
        copy, blank = Sentence(self.rows), ["_"] * len(self.lines["1"])
        if order := sorted(atoms["next_line"], key=lambda line: [*map(int, line[0][1:-1].split(","))]):
            copy.lines = {node: [*self.lines.get(old, blank)] for _, node, old in order}
        for node, name, value in sorted(atoms["put"]):
            copy.put(node, plain(name), None if value == "none" else plain(value))
        entries = sorted((plain(head), plain(label), node) for node, head, label in atoms["put_entry"])
        for head, label, node in sorted(entries, key=lambda entry: [(len(n), n) for n in entry[0].split(".")]):
            copy.put(node, "deps", f"{copy.value(node, 'deps')}|{head}:{label}".removeprefix("_|"))
        return Sentence([*copy.comments, *map("\t".join, copy.lines.values())])


class Questions:
    """What the programs in replay/ call as @lines, @join and so on, since clingo cannot look into a text."""

    def __init__(self, sentences: dict[int, Sentence]) -> None:
        self.sentences = sentences

    def lines(self, sentence: Symbol) -> Iterator[Symbol]:
        place = 0
        for node, line in self.sentences[sentence.number].lines.items():
            place += "-" not in line[0]
            yield parse_term(f"({place},{'token' if '-' in line[0] else 'empty' if '.' in line[0] else 'word'},{node})")

    def value(self, sentence: Symbol, node: Symbol, name: Symbol) -> Symbol:
        return String(escaped(self.sentences[sentence.number].value(str(node), name.string)))

    def id(self, sentence: Symbol, node: Symbol) -> Symbol:
        return String(self.sentences[sentence.number].lines.get(str(node), [str(node)])[0])

    def join(self, *parts: Symbol) -> Symbol:
        return String("".join(plain(str(part)) for part in parts).replace("\0", "\n0"))

    def replace(self, text: Symbol, old: Symbol, new: Symbol) -> Symbol:
        return String(text.string.replace(old.string, new.string))

    def cut(self, text: Symbol, separator: Symbol) -> Symbol:
        return Tuple_([String(side) for side in text.string.partition(separator.string)[::2]])

    def pieces(self, text: Symbol, separator: Symbol) -> list[Symbol]:
        return [Tuple_([Number(at), String(piece)]) for at, piece in enumerate(text.string.split(separator.string), 1)]

    def is_alphanumeric(self, text: Symbol, index: Symbol) -> Symbol:
        return Number(int(plain(str(text))[index.number :][:1].isalnum()))


def solve(files: Iterable[Path], text: Iterable[str], sentences: dict[int, Sentence]) -> list[str]:
    """The shown atoms of the best answer."""
    control, answers = Control(["--heuristic=Domain", "--warn=no-atom-undefined"]), []
    for file in files:
        control.load(str(file))
    control.add("base", [], "\n".join(text))
    control.ground([("base", [])], context=Questions(sentences))
    if not control.solve(on_model=lambda model: answers.append(model.symbols(shown=True))).satisfiable:
        raise RuntimeError("the programs have no answer")
    return [str(atom) for atom in answers[-1]]


def lookups(files: list[Path]) -> Iterator[str]:
    """For each use of a table in these programs, a clause that derives `asks(...)` for what is looked up there."""
    statements: list[clingo.ast.AST] = []
    for file in files:
        clingo.ast.parse_files([str(file)], statements.append)
    for body in ([str(literal) for literal in getattr(statement, "body", ())] for statement in statements):
        for index, literal in enumerate(body):
            if found := re.fullmatch(
                r"(?:not )?(?:(accepts\(.*)|((?:derived|joined|number|whole)\(.*),\w+)\)", literal
            ):
                lookup = found[1] or found[2]
                variable = "" if lookup.startswith("joined") else re.split(r"\W", lookup)[-1]
                binders = [each for each in body[:index] if re.match(r"\w+\(", each) and variable in each]
                yield f"asks({lookup})) :- {', '.join(binders) or '#true'}."


def run_stage(top: Path, folder: Path, limit: int, empty_nodes: bool, sentences: dict[int, Sentence]) -> Iterator[str]:
    """Edits the sentences, and gives what there is to say on standard error. A `limit` of 0 means a single round."""
    rules = sorted([*folder.glob("rules/*.lp"), *folder.glob("forbid/*.lp")])
    programs = [*rules, folder / "shared.lp", folder / "tables.lp", top / "replay/lines.lp", top / "replay/round.lp"]
    editors = [top / f"replay/{name}.lp" for name in ("lines", "next", "enhanced", "layout")]
    asks = [*lookups(rules)]
    text = "".join(file.read_text("utf-8") for file in rules)
    quoted = re.findall(STRING, re.sub(r"(?m)^%.*", "", text))
    names = {plain(each) for each in quoted} | ({"upos", "xpos"} if "retag" in text else set())
    names |= {"enhanced"} if re.search(r'enhanced_edge|"eroot"', text) else set()
    asks += (f"reads({each})." for each in sorted(set(quoted)))
    active = list(sentences)
    for round_ in range(limit + 1):
        facts = (fact for number in active for fact in sentences[number].facts(number, names, empty_nodes))
        answer, active = solve(programs, [*asks, *facts], sentences), []
        for atom in sorted(answer):
            if atom.startswith("uncovered("):
                yield f"{DOUBT}{folder / 'tables.lp'} does not cover {atom[10:-1]}, which was taken to fail"
            elif atom.startswith("violation(") and round_ == 0:
                yield "sentence {} breaks {}: {}".format(*map(plain, arguments(atom)))
        edits: defaultdict[int, dict[str, list[list[str]]]] = defaultdict(lambda: defaultdict(list))
        for atom in solve(editors, (f"{atom}." for atom in answer), sentences) if answer else ():
            sentence, *rest = arguments(atom)
            edits[int(sentence)][atom.partition("(")[0]].append(rest)
        for number, atoms in sorted(edits.items()):
            before, sentences[number] = sentences[number], sentences[number].edited(atoms)
            active += [number] if limit and sentences[number].rows != before.rows else []
        if not active:
            return
    yield f"{DOUBT}the rules in {folder} still change sentence {active[0]} after {limit} rounds"


def run_batch(top: Path, blocks: list[tuple[int, str]]) -> tuple[str, list[str]]:
    """Some numbered sentences as the last stage leaves them, and the remarks of all stages."""
    sentences = {number: Sentence(block.split("\n")) for number, block in blocks}
    stages = re.findall(r"(?m)^(\S+) (\d+) (yes|no)$", (top / "replay/stages.txt").read_text("utf-8"))
    remarks: list[str] = []
    for folder, limit, sees in stages:
        remarks += run_stage(top, top / folder, int(limit), sees == "yes", sentences)
    return "".join("\n".join(each.rows) + "\n\n" for each in sentences.values()), remarks


def main(top: Path) -> int:
    text = (top / "replay/input.conllu").read_bytes().decode()
    blocks = list(enumerate(text.split("\n\n")[1:-1], 1))  # The first block is the export's mark.
    batches = [blocks[at : at + SENTENCES_A_BATCH] for at in range(0, len(blocks), SENTENCES_A_BATCH)]
    if len(batches) > 1:  # clingo never frees a symbol, so each batch gets a process of its own.
        with Pool(min(len(batches), os.cpu_count() or 1, MOST_PROCESSES), maxtasksperchild=1) as pool:
            results = list(pool.imap(partial(run_batch, top), batches))
    else:
        results = [run_batch(top, blocks)]
    sys.stdout.buffer.write("".join(converted for converted, _ in results).encode())
    remarks = dict.fromkeys(remark for _, remarks in results for remark in remarks)
    for remark in remarks:
        print(f"replay: {remark}", file=sys.stderr)
    return int(any(remark.startswith(DOUBT) for remark in remarks))


if __name__ == "__main__":
    try:
        sys.exit(main(Path(__file__).parent))
    except (RuntimeError, OSError) as problem:
        sys.exit(f"replay: {problem}")
