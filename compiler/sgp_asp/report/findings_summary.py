"""The summary line of `check`: what was found, what was proved, and on what assumptions."""

from collections.abc import Mapping

from sgp_asp.proofs.findings import Findings
from sgp_asp.report.columns import counted

_MOST_STAGES = 3


def summary_line(findings: Findings) -> str:
    return " ".join(filter(None, (_counts(findings), _proof(findings))))


def _counts(findings: Findings) -> str:
    accepted = {each.group for each in findings.known}
    new = "new " * ("conflict" in accepted)
    conflicts = counted(len(findings.conflicts), f"{new}conflict") if findings.conflicts else f"no {new}conflicts"
    if findings.conflicts and findings.corpus_sentences is not None:
        occurring = sum(bool(conflict.occurrences) for conflict in findings.conflicts)
        conflicts += f" ({occurring:,} seen in the corpus of {counted(findings.corpus_sentences, 'sentence')})"
    elif not findings.conflicts and (findings.undecided or "undecided" in accepted):
        conflicts += " found"
    parts = [conflicts]
    parts += [f"{counted(len(findings.order), 'place')} where order matters"] * bool(findings.order)
    parts += [f"{len(findings.undecided):,} undecided"] * bool(findings.undecided)
    if findings.lints:
        typos = sum(bool(lint.meant) for lint in findings.lints)
        parts.append(counted(len(findings.lints), "warning") + f" ({counted(typos, 'likely typo')})" * bool(typos))
    parts += [f"{counted(len(findings.known), 'finding')} in the baseline"] * bool(findings.known)
    return f"{counted(len(findings.rule_set.rules), 'rule')}: {', '.join(parts)}."


def _proof(findings: Findings) -> str:
    """Only rules that are carried out at once have a `reach`. A red check says no more than what it assumed."""
    names = ", ".join(dict.fromkeys(assumption.name for assumption in findings.assumptions))
    if findings.conflicts or not findings.reach:
        return f"The proof assumes: {names}." if names else ""
    has_gaps = findings.undecided or any(each.group != "warning" for each in findings.known)
    cycles = _how_many({each.stage: each.cycles for each in findings.reach})
    attachments = _how_many({each.stage: each.attachments for each in findings.reach})
    beyond = f"cycles and attachments of {cycles}"
    if cycles != attachments:
        beyond = f"cycles of {cycles} and attachments of {attachments}"
    proved = f"{'The rest is proved' if has_gaps else 'Proved'} for any two matches, and for {beyond}."
    if any(each.deletions for each in findings.reach):
        proved += " Not checked: whether three or more deletions leave no word."
    return proved + f" The proof assumes: {names}." * bool(names)


def _how_many(reach: Mapping[str, int | None]) -> str:
    bounded = {stage: most for stage, most in reach.items() if most is not None}
    if not bounded:
        return "any number"
    least = f"up to {min(bounded.values())}"
    if len(bounded) == len(reach):
        return least
    named = len(bounded) <= _MOST_STAGES and all(bounded)
    where = f"stage{'s' * (len(bounded) > 1)} {', '.join(bounded)}" if named else counted(len(bounded), "stage")
    return f"any number ({least} in {where})"
