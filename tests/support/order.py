"""Checking rules whose order matters, and judging the findings by what the engine really does."""

import re
from collections import Counter

from sgp_asp import dialects
from sgp_asp.diagnostics import InputError, Source
from sgp_asp.engine.in_turn import InTurnRunner
from sgp_asp.engine.matching import RuleMatcher
from sgp_asp.engine.rewriting.bindings import SlotLayout
from sgp_asp.engine.rewriting.states import Budget, State
from sgp_asp.engine.rewriting.strategies import Interpreter
from sgp_asp.engine.sentence_run import Work
from sgp_asp.engine.values import reader, slots_of
from sgp_asp.ir.actions.tokens import Stop
from sgp_asp.ir.strategies import AllNormalForms, NormalForm, Package
from sgp_asp.proofs import order
from sgp_asp.treebank.sentence import Sentence

_STORED = re.compile(r"# (storage.?) of word (\d+) = (.*)")


def ini(*rules):
    """DepEdit rules whose columns are separated by spaces."""
    text = "".join(rule.replace(" ", "\t") + "\n" for rule in rules)
    return dialects.lower(Source("rules.ini", text), "depedit", dialects.Choices())


def reported(findings):
    """Everything that was not proved, as `1 feeds 2`. Conflicts end in `!`, and undecided questions in `?`."""
    groups = {"!": findings.conflicts, "": findings.order, "?": findings.undecided}
    return {f"{it.rules[0]} {it.kind} {it.rules[1]}{mark}" for mark, found in groups.items() for it in found}


def checked(rule_set):
    """The findings, once every witness has been seen to do what is claimed."""
    findings = order.check(rule_set)
    replays = _replays_in_package if rule_set.name.endswith(".grs") else _replays_in_turn
    for finding in (*findings.conflicts, *findings.order):
        assert replays(rule_set, finding, finding in findings.conflicts), finding
    return findings


def works_of(rule_set, texts):
    sentences = [Sentence("in.conllu", 1, 1, text.rstrip("\n"), "\n\n") for text in texts]
    works = [Work(sentence, rule_set.model.open(sentence, False)) for sentence in sentences]
    for work, text in zip(works, texts, strict=True):
        for attribute, word, value in _STORED.findall(text):
            work.graph.set(int(word), attribute, value)
    return works


def after(rule_set, rules, texts):
    works = works_of(rule_set, texts)
    InTurnRunner(rules)(works)
    return works


def fields(work):
    """All that a later rule or a reader can see."""
    graph = work.graph
    names = ["form", "lemma", "upos", "xpos", "feats", "head", "deprel", "deps", "misc", "storage", "sentence.type"]
    found = {(name, graph.keys[node]): graph.column(name)[node] for name in names for node in graph.nodes()}
    return found | {("edges", graph.keys[node]): set(graph.enhanced_edges()[node]) for node in graph.nodes()}


def matches(rule, works):
    found = RuleMatcher([rule]).matches(works)
    keys = [work.graph.keys for work in works]
    return [{tuple(key[node] for node in match[1:]) for match in each} for key, each in zip(keys, found, strict=True)]


def fed_and_blocked(rule_set, actor, target, texts):
    """Whether, in some sentence, the actor gives the target a match, and whether it takes one away."""
    works = after(rule_set, [actor], texts)
    before, later = matches(target, works_of(rule_set, texts)), matches(target, works)
    later = [set() if work.fired and Stop() in actor.actions else it for work, it in zip(works, later, strict=True)]
    pairs = list(zip(before, later, strict=True))
    return any(new - old for old, new in pairs), any(old - new for old, new in pairs)


def copies_the_same(rule_set, actor, target, texts):
    """Whether the matches of the target that outlast the actor compute the same values as before it."""
    slots = slots_of(target.pattern)
    readers = [reader(it.value, slots) for it in target.actions if getattr(it, "value", None)]
    matcher, starts, ends = RuleMatcher([target]), works_of(rule_set, texts), after(rule_set, [actor], texts)
    found = zip(starts, ends, matcher.matches(starts), matcher.matches(ends), strict=True)
    return all(
        read(start.graph, match) == read(end.graph, match)
        for start, end, before, later in found
        for match in before
        if match in later
        for read in readers
    )


def overwrites_itself(rule_set, rule, texts):
    return any(warning.code == "D021" for work in after(rule_set, [rule], texts) for warning in work.warnings)


def _replays_in_turn(rule_set, finding, is_conflict):
    first, second = (rule_set.rules[number - 1] for number in finding.rules)
    texts, kind = [finding.witness], finding.kind
    if is_conflict or first is second:
        return overwrites_itself(rule_set, first, texts)
    actor, target = (second, first) if kind.startswith("would") else (first, second)
    if "feed" in kind or "block" in kind:
        return fed_and_blocked(rule_set, actor, target, texts)["block" in kind]
    start, (acted,), (both,) = (
        works_of(rule_set, texts),
        *(after(rule_set, it, texts) for it in ([actor], [actor, target])),
    )
    if kind == "overwrites":
        return actor.number in acted.fired and fields(acted) != fields(both)
    return fields(start[0]) != fields(acted) and bool(matches(target, start)[0] & matches(target, [acted])[0])


class Steps:
    """What strategies make of graphs, by the interpreter that `convert` uses."""

    def __init__(self):
        self._interpreter = Interpreter()

    def run(self, strategy, starts):
        return self._interpreter.run(strategy, [State(it.work, Budget(), it.graph.copy()) for it in starts])

    def one(self, rule, starts):
        return self.run(Package(f"rule {rule.number}", (rule,)), starts)

    def rejoin(self, first, second, starts):
        """Whether any step of one rule and any of the other can be followed by the other rule to the same graph."""
        ones, others = self.one(first, starts), self.one(second, starts)
        ends = self._ends(second, ones) | self._ends(first, others)
        return all(
            one.graph.fingerprint() == other.graph.fingerprint() or ends[one] & ends[other]
            for left, right in zip(ones, others, strict=True)
            for one in left
            for other in right
        )

    def _ends(self, rule, groups):
        states = [state for group in groups for state in group]
        results = zip(states, self.one(rule, states), strict=True)
        return {state: {end.graph.fingerprint() for end in ends} for state, ends in results}


def states_of(rule_set, texts):
    return [State(work, Budget(), work.graph) for work in works_of(rule_set, texts)]


def _replays_in_package(rule_set, finding, is_conflict):
    rules = tuple(rule_set.rules[number - 1] for number in dict.fromkeys(finding.rules))
    steps, start = Steps(), states_of(rule_set, [finding.witness])
    if finding.kind == "loops":
        return _fails(steps, NormalForm(Package("some", rules if len(rules) == 1 else rule_set.rules)), start)
    if finding.kind == "rematches":
        (results,) = steps.one(rules[0], start)
        return any(steps.one(rules[0], results))
    if finding.kind == "feeds":
        actor, target = (rule_set.rules[effect.rule - 1] for effect in finding.effects)
        return gains_match(steps, actor, target, start)
    orders = [(rules[0], rules[-1]), (rules[-1], rules[0])]
    if finding.kind == "disables" and not any(_loses_match(steps, *order, start) for order in orders):
        return not steps.rejoin(*orders[0], start)
    if not is_conflict:
        ends = (end for one, other in orders for ends in steps.one(other, steps.one(one, start)[0]) for end in ends)
        return finding.kind == "disables" or len({end.graph.fingerprint() for end in ends}) > 1
    try:
        return len(steps.run(AllNormalForms(Package("all", rule_set.rules)), start)[0]) > 1
    except InputError:
        return True


def gains_match(steps, actor, target, starts):
    """In some graph, a step of the actor gives the target more matches on some words than it had."""
    slots, matcher = SlotLayout(target).nodes, RuleMatcher([target])
    for start, results in zip(starts, steps.one(actor, starts), strict=True):
        graphs = [state.graph for state in (start, *results)]
        found = matcher.matches([start.work] * len(graphs), graphs) if results else [[]]
        before, *later = (
            Counter(tuple(graph.identities[match[slot]] for slot in slots if slot < len(match)) for match in each)
            for graph, each in zip(graphs, found, strict=True)
        )
        if any(each - before for each in later):
            return True
    return False


def _loses_match(steps, actor, target, start):
    """Of the matches that the target has, a step of the actor takes away one besides its own."""
    results, slots = steps.one(actor, start)[0], SlotLayout(target).nodes
    graphs = [state.graph for state in (*start, *results)]
    found = RuleMatcher([target]).matches([start[0].work] * len(graphs), graphs)
    before, *later = (
        Counter(tuple(graph.identities[match[slot]] for slot in slots if slot < len(match)) for match in each)
        for graph, each in zip(graphs, found, strict=True)
    )
    if actor is target:
        for each, state in zip(later, results, strict=True):
            own = list(state.trail)[-1][1]
            words = tuple(graphs[0].identities[own[slot]] for slot in slots if slot < len(own))
            each[words] += 1
    return any(before - each for each in later)


def _fails(steps, strategy, start):
    try:
        steps.run(strategy, start)
    except InputError:
        return True
    return False
