"""Seeded random rule files and sentences. A new construct is one more entry in a list below."""

import re

from interpreter.sentences import Sentence, conllu

__all__ = ["conllu", "in_files", "original_file", "rule_file", "sentence"]

TABLES = "table t:\n  p q\n  q|r p\n  q r\ntable some:\n  N|A\n"
TESTS = [""] * 9 + ["upos:N", "tag:V", "upos!:N", "upos:N|A", "tag:/[NV]/", "Case:__", "Case!:__", "Case:A", "$"]
TESTS += ["upos:@some", 'form:"ab"', "upos:V; Case!:B", "feats:{Case:A}", "feats:{/C.*/!:B}", "cpos:N"]
TESTS += ["feats:/Case=./", "feats!:__", "deprel:p", "idx:1|2"]
EDGES = [">", ">", ">", "<", ">++", ">--", "<++", "<--", "<>", ">>", "<<", "1,2>>", "2,3<<"]
ORDERS = [".", "..", "-", "--", "$+", "$++", "$-", "$--", "=="]
LABELS = ["", "", "", "p", "q", "/[pr]/"]


class RuleMaker:
    def __init__(self, rng):
        self.rng, self.pick, self.names, self.variables = rng, rng.choice, [], []

    def node(self, sure):
        tests = [*TESTS, *(f"{key}:${name}.upos" for name in self.names for key in ("upos", "upos!"))]
        test, name = self.pick(tests), ""
        if sure and len(self.names) < 3 and (not self.names or self.rng.random() < 0.8):
            name = "abc"[len(self.names)]
            self.names.append(name)
            if self.rng.random() < 0.2:
                test = self.pick(["Case:$v", "form:/(?<v>.).*/"])
                self.variables.append("$v")
        elif self.rng.random() < 0.15:
            return f"!{{{test or 'upos:N'}}}"
        named = f"={name}" * bool(name)
        if test in TESTS and self.rng.random() < 0.1:
            return f"[{{{test}}} | {{upos:V}}]{named}"
        return f"{{{test}}}{named}"

    def phrase(self, depth, sure):
        return " ".join([self.node(sure), *(self.link(depth - 1, sure) for _ in range(self.rng.randint(0, depth)))])

    def link(self, depth, sure):
        kind = self.pick(["", "", "", "nearest", "farthest", "unordered", "!", "?", "|", "|"])
        if kind == "|" and depth >= 0:
            return f"[{self.link(depth - 1, False)} | {self.link(depth - 1, False)}]"
        if kind in ("!", "?") and depth >= 0:
            return f"{kind}[{self.link(depth - 1, False)}]"
        sign = self.pick(EDGES) + self.pick(LABELS) if self.rng.random() < 0.7 else self.pick(ORDERS)
        if sign == "==":
            return f"== ({self.phrase(0, False)})"
        if sure and sign in (">", "<", ">p") and self.rng.random() < 0.3:
            sign += self.pick(["=L", "~L"])
            self.variables.append("$L")
        return f"{kind if kind.isalpha() else ''} {sign} ({self.phrase(max(depth, 0), sure)})".lstrip()

    def rule(self):
        search = self.pick(["", "", "", "unordered "]) + self.phrase(2, True)
        if len(self.names) == 1 and self.rng.random() < 0.6:
            search += f" : {{}}=a {self.link(-1, True)}"
        if self.rng.random() < 0.2:
            search += f" : {{}}={self.pick(self.names)} " + self.pick(
                ["?>p {}=z", "[> {}=z | . {}]", "?nearest .. {}=z"]
            )
        if len(self.names) == 2 and self.rng.random() < 0.3:
            earlier = ["{upos:$b.upos}=a", "{Case!:$b.Case}=a", "{}=a ?> {}=y", "{}=a ?.. {upos:N}=y"]
            search = re.sub("^(unordered )?", rf"\g<0>{self.pick(earlier)} : ", search)
        one, *others = self.rng.sample(self.names, len(self.names))
        other = self.pick(self.names)
        values = ["tag:X", "upos:V", "Case:A", "Case:_", f"Case:${other}.Case", f"lemma:x${other}.Case"]
        values += ["feats:_", 'feats:"Case=B|Number=S"', f"feats:${other}.feats", "feats:{Case:B; Number:P}", "misc:_"]
        values += [f"misc.K:{variable}" for variable in self.variables]
        rewrites = [f"{{{self.pick(values)}}}={one}", f"{{misc.K:$n}}={one} where t(${other}.deprel, $n)"]
        rewrites += [f"{{tag:Y}}={one} where {test}" for test in (f"!t(${other}.deprel, _)", f"${other}.form > 2")]
        rewrites.append(f"{{deprel:{self.pick(['x', f'${other}.deprel'])}}}={one}")
        if others:
            edges = " ".join(f">{self.pick('pxy')} {{}}={name}" for name in others)
            rewrites.append(f"{{}}={one} >y {{}}={others[-1]} : {{Case:B}}={other}")
            rewrites += [f"{{}}={one} {edges}", f"{{}}={one} <x {{{self.pick(values)}}}={others[0]}"] * 3
            rewrites.append(
                f"{{}}={one} >$n {{}}={others[0]} where t(${other}.deprel, $n), ${one}.id < ${others[0]}.id"
            )
        return f"{search} => {self.pick(rewrites)}\n"


def original_rule(rng):
    """A rule in the form of the original tool: a tree of named edges, a tab, and another tree of the same edges."""
    size = rng.randint(2, 3)

    def side(nodes, tests, labels):
        first, second, *third = (f"{{{rng.choice(tests)}}}={node}" for node in nodes)
        one, two = (f"{rng.choice(labels)}={name}" for name in "AB")
        if not third:
            return f"{first} {rng.choice('<>')}{one} {second}"
        return rng.choice(
            [f"{first} >{one} {second} >{two} {third[0]}", f"{first} >{one} ({second} >{two} {third[0]})"]
        )

    search = side("123"[:size], ["", "", "tag:N", "tag:V"], ["", "p", "q"])
    rewrite = side(rng.sample("123"[:size], size), ["", "", "tag:N", "tag:X", "lemma:x"], ["", "p", "x"])
    return rng.choice([f'"{search}"\t"{rewrite}"\n', f"{search}\t{rewrite}\n"])


def original_file(rng, staged=True):
    """Such rules move many words, so their matches often make cycles."""
    return "".join(original_rule(rng) for _ in range(rng.randint(1, 4)))


def in_files(rng, text):
    """The same rules by path, with some tables and rules in files of their own, and some rules over several lines."""
    files, lines = {}, []
    if text.startswith(TABLES) and rng.random() < 0.5:
        files["parts/t.tsv"] = rng.choice(["", "old\tnew\n"]) + "p\tq\n# a remark\nq\tp\nr\tp\nq\tr\n"
        files["parts/tables.rules"] = 'table t (old, new) from "t.tsv"\ntable some:\n  N\n  A\n'
        text = text.replace(TABLES, 'include "parts/tables.rules"\n')
    for index, line in enumerate(text.splitlines(keepends=True)):
        if " => " in line and rng.random() < 0.4:
            line = f"rule name-{index}:\n    " + re.sub(" (=>|where) ", r"  # a remark\n    \1 ", line)
        if not line.startswith(("table", " ", "include")) and rng.random() < 0.2:
            files[f"parts/{index}.rules"] = line
            line = f'include "parts/{index}.rules"\n' * (1 if line.startswith("stage") else rng.randint(1, 2))
        lines.append(line)
    return files | {"main.rules": "".join(lines)}


def rule_file(rng, staged=True):
    lines = [original_rule(rng) if rng.random() < 0.15 else RuleMaker(rng).rule() for _ in range(rng.randint(1, 3))]
    if staged and rng.random() < 0.3:
        lines.insert(rng.randrange(len(lines)), rng.choice(["stage next\n", "stage next repeat 5\n"]))
    return TABLES + "".join(lines)


def sentence(rng):
    order = rng.sample(range(1, (size := rng.randint(2, 6)) + 1), size)
    tree = Sentence()
    for word in sorted(order):
        head, upos = rng.choice(order[: order.index(word)] or [0]), rng.choice("NNVA")
        tree[word] = {"id": str(word), "head": str(head), "deprel": rng.choice("ppqr") if head else "root"}
        tree[word] |= {"form": rng.choice(["ab", "b", "1", "10", "inf"]), "upos": upos, "xpos": rng.choice([upos, "V"])}
        tree[word] |= rng.choice([{}, {"feats.Case": "A"}, {"feats.Case": "B"}])
    return tree
