"""Rules that all match the same tree and are carried out at once."""

from collections.abc import Sequence
from dataclasses import replace

from sgp_asp import limits
from sgp_asp.asp.choice import Contest, best_sets
from sgp_asp.asp.matcher import Match
from sgp_asp.asp.operations import Operations
from sgp_asp.diagnostics import InputError, error
from sgp_asp.engine.matching import RuleMatcher
from sgp_asp.engine.sentence_run import Options, Work
from sgp_asp.engine.together import compat
from sgp_asp.engine.together.conflicts import Dispute
from sgp_asp.engine.together.forbidden import ForbiddenPatterns
from sgp_asp.engine.together.proposal import Proposal
from sgp_asp.engine.together.tracing import Tracer
from sgp_asp.graphs.tree import Tree
from sgp_asp.ir.claims import spread_columns
from sgp_asp.ir.rules import Together
from sgp_asp.treebank.sentence import DEPREL

# A sentence that grows in every round never comes back to an earlier state, and can fill the memory long before
# `--max-steps`. So a stage with no limit of its own stops at this many times its CoNLL text, plus these characters.
_MOST_GROWTH, _SPARE_CHARACTERS = 20, 10_000


def _tree(work: Work) -> Tree:
    assert isinstance(work.graph, Tree)
    return work.graph


class Stage:
    """The runner of a `Together`."""

    def __init__(self, stage: Together, options: Options) -> None:
        self._stage = stage
        self._options = options
        self._rules = spread_columns(stage.rules)
        self._numbers = [rule.number for rule in self._rules]
        # The original tool has neither ordered stages nor edits of words, so there is nothing of it to copy in those.
        self._as_the_original = options.compat and not stage.ordered and all(map(compat.can_run, self._rules))
        if self._as_the_original:
            self._rules = [replace(rule, actions=rule.actions + rule.restated) for rule in self._rules]
        self._operations = Operations(self._rules)
        self._matcher = RuleMatcher(self._rules, operations=self._operations)
        self._forbidden = ForbiddenPatterns(stage.forbidden) if stage.forbidden else None

    def __call__(self, works: Sequence[Work]) -> None:
        if self._forbidden:
            self._forbidden(works, list(map(_tree, works)))
        if not self._rules:
            return
        if not self._stage.repeat:
            self._round(works)
            return
        limit = self._stage.limit or limits.current().steps
        # Going back to an earlier state is a loop for certain. Comparing with the state at each power of two
        # finds any such loop without keeping them all.
        landmarks = {id(work): work.graph.text() for work in works}
        largest = {key: len(text) * _MOST_GROWTH + _SPARE_CHARACTERS for key, text in landmarks.items()}
        for rounds in range(1, limit + 2):
            before = [(work, work.graph.text(), len(work.fired)) for work in works]
            self._round(works)
            works = []
            for work, text, fired in before:
                now = work.graph.text()
                if now == text:
                    del work.fired[fired:]
                    continue
                if rounds > limit or now == landmarks[id(work)]:
                    reason = "it comes back to an earlier state" if rounds <= limit else None
                    raise self._loop(work, work.fired[fired:], reason)
                if len(now) > largest[id(work)] and not self._stage.limit:
                    reason = f"it has grown to over {_MOST_GROWTH} times its size"
                    raise self._loop(work, work.fired[fired:], reason)
                if rounds & (rounds - 1) == 0:
                    landmarks[id(work)] = now
                works.append(work)
            if not works:
                return

    def _loop(self, work: Work, fired: list[int], reason: str | None) -> InputError:
        rules = [rule for rule in self._rules if rule.number in fired]
        where = f"{work.sentence.title} at {work.sentence.place()}"
        what = f"{' and '.join(rule.title for rule in rules[:5])} never stop{'s' * (len(rules) == 1)} changing {where}"
        advice = "add a condition that the rule's own result does not meet"
        if reason:
            return error("X001", f"{what}: {reason}", rules[0].span, advice)
        if self._stage.limit:
            message = f"{what} within the stage's limit of {self._stage.limit} rounds"
            return error("X001", message, rules[0].span, f"{advice}, or raise the limit of the stage")
        return limits.exceeded("steps", what, rules[0].span, advice)

    def _round(self, works: Sequence[Work]) -> None:
        for work in works:
            work.offer(self._stage.rules)
        disputes = []
        for work, matches in zip(works, self._matcher.matches(works), strict=True):
            if matches and not self._carry_out(work, matches):
                disputes.append((work, Dispute(_tree(work), matches, self._rules, self._operations)))
        if not disputes:
            return
        contests = [_contest(dispute) for _, dispute in disputes]
        for (work, dispute), kept in zip(disputes, best_sets(contests), strict=True):
            # A repeating stage meets the same conflict in every round.
            known = set(work.conflicts)
            giving_way = dispute.giving_way(kept) if self._stage.ordered else None
            work.conflicts += [conflict for conflict in dispute.conflicts(kept, giving_way) if conflict not in known]
            if giving_way:
                work.gave_way = tuple(dict.fromkeys((*work.gave_way, *giving_way.values())))
            if not self._carry_out(work, [dispute.matches[index] for index in sorted(kept)]):
                raise RuntimeError(f"the solver kept matches that leave no tree in {work.sentence.title}")

    def _carry_out(self, work: Work, matches: list[Match]) -> bool:
        tree = _tree(work)
        tracer = (
            None
            if work.steps is None
            else Tracer(tree, matches, self._rules, self._operations, self._options.follow_deps)
        )
        if self._as_the_original:
            compat.carry_out(work, Dispute(tree, matches, self._rules, self._operations), self._options.follow_deps)
        elif not Proposal(tree, matches, self._operations).carry_out(self._options.follow_deps):
            return False
        numbers = self._numbers
        work.fired += [numbers[match[0]] for match in matches]
        if tracer and work.steps is not None:
            work.steps += tracer.steps(work.steps[-1].round + 1 if work.steps else 1)
        return True


def _contest(dispute: Dispute) -> Contest:
    tree = dispute.tree
    attached = [(word, tree.heads[word], tree.rows[word][DEPREL]) for word in tree.words()]
    if not any(proposal.restructuring for proposal in dispute.proposals):
        return Contest(attached, dispute.writes, dispute.suspect)
    in_token = [(word, first) for word in tree.words() if (first := tree.token_start(word))]
    return Contest(attached, dispute.writes, dispute.suspect, in_token)
