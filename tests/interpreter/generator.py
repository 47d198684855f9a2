"""Seeded random rule files and sentences. A new construct is one more entry in a list below."""

from interpreter.sentences import Sentence, conllu

__all__ = ["conllu", "rule_file", "sentence"]

TABLES = "table t:\n  p q\n  q|r p\n  q r\ntable some:\n  N|A\n"
TESTS = [""] * 9 + ["upos:N", "tag:V", "upos!:N", "upos:N|A", "tag:/[NV]/", "Case:__", "Case!:__", "Case:A", "$"]
TESTS += ["upos:@some", 'form:"ab"', "upos:V; Case!:B"]
EDGES = [">", ">", ">", "<", ">++", ">--", "<++", "<--", "<>", ">>", "<<", "1,2>>", "2,3<<"]
ORDERS = [".", "..", "-", "--", "$+", "$++", "$-", "$--"]
LABELS = ["", "", "", "p", "q", "/[pr]/"]


class RuleMaker:
    """Of the nodes that a match may lack, only the last can get a name."""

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
        kind = self.pick(["", "", "", "nearest", "nearest", "unordered", "!", "?", "|", "|"])
        if kind == "|" and depth >= 0:
            return f"[{self.link(depth - 1, False)} | {self.link(depth - 1, False)}]"
        if kind in ("!", "?") and depth >= 0:
            return f"{kind}[{self.link(depth - 1, False)}]"
        sign = self.pick(EDGES) + self.pick(LABELS) if self.rng.random() < 0.7 else self.pick(ORDERS)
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
        one, *others = self.rng.sample(self.names, len(self.names))
        other = self.pick(self.names)
        values = ["tag:X", "upos:V", "Case:A", "Case:_", f"Case:${other}.Case", f"lemma:x${other}.Case"]
        values += [f"misc.K:{variable}" for variable in self.variables]
        rewrites = [f"{{{self.pick(values)}}}={one}", f"{{misc.K:$n}}={one} where t(${other}.deprel, $n)"]
        rewrites += [f"{{tag:Y}}={one} where {test}" for test in (f"!t(${other}.deprel, _)", f"${other}.form > 2")]
        if others:
            edges = " ".join(f">{self.pick('pxy')} {{}}={name}" for name in others)
            rewrites.append(f"{{}}={one} >y {{}}={others[-1]} : {{Case:B}}={other}")
            rewrites += [f"{{}}={one} {edges}", f"{{}}={one} <x {{{self.pick(values)}}}={others[0]}"] * 3
            rewrites.append(
                f"{{}}={one} >$n {{}}={others[0]} where t(${other}.deprel, $n), ${one}.id < ${others[0]}.id"
            )
        return f"{search} => {self.pick(rewrites)}\n"


def rule_file(rng, staged=True):
    lines = [RuleMaker(rng).rule() for _ in range(rng.randint(1, 3))]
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
