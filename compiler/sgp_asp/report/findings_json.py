"""The findings of `check` as JSON."""

from typing import Any

from sgp_asp.diagnostics import Diagnostic
from sgp_asp.ir.rules import Rule
from sgp_asp.proofs.findings import Findings, Interference, Lint
from sgp_asp.report.findings_summary import summary_line

VERSION = 1


def as_json(findings: Findings, passed: bool) -> dict[str, Any]:
    return {
        "version": VERSION,
        "rule_set": findings.rule_set.name,
        "summary": summary_line(findings),
        "passed": passed,
        "conflicts": list(map(_interference, findings.conflicts)),
        "order": list(map(_interference, findings.order)),
        "undecided": [each._asdict() | {"rules": list(each.rules)} for each in findings.undecided],
        "lints": list(map(_lint, findings.lints)),
        "assumptions": [
            {
                "name": name,
                "place": str(span.place()),
                "needed_by": [{"rules": list(rules), "kind": kind} for rules, kind in questions],
            }
            for name, span, questions in findings.assumptions
        ],
        "reach": [each._asdict() for each in findings.reach],
        "known": [each._asdict() | {"rules": list(each.rules)} for each in findings.known],
        "unneeded": list(map(_said, findings.unneeded)),
        "corpus_sentences": findings.corpus_sentences,
        "overlaps": [{"rules": list(rules), "kind": kind} for rules, kind in findings.overlaps],
        "rules": list(map(_rule, findings.rule_set.rules)),
    }


def _rule(rule: Rule) -> dict[str, Any]:
    span = rule.span
    return {"number": rule.number, "name": rule.name, "file": span.source.name, "line": span.line, "text": span.text}


def _interference(found: Interference) -> dict[str, Any]:
    entry: dict[str, Any] = {
        "rules": list(found.involved),
        "kind": found.kind,
        "witness": found.witness,
        "effects": [{"rule": effect.rule, "word": effect.word, "text": effect.text} for effect in found.effects],
        "hint": found.hint,
        "note": found.note,
        "claim": found.claim,
        "forbid": list(found.forbid),
    }
    if found.occurrences is not None:
        example = found.example and found.example._asdict() | {"words": list(found.example.words)}
        entry |= {"occurrences": found.occurrences, "example": example}
    return entry


def _lint(lint: Lint) -> dict[str, Any]:
    return {"rules": list(lint.rules), "kind": lint.kind, **_said(lint.diagnostic), "meant": lint.meant}


def _said(said: Diagnostic) -> dict[str, Any]:
    place = None if said.place is None else str(said.place)
    return {"code": said.code, "message": said.message, "place": place, "hint": said.hint}
