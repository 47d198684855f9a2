"""Blank the DEPS of UD treebanks, derive them again with builtin:ud-enhance, and score the result.

python benchmarks/ud_enhance.py TREEBANK...
"""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import sgp_asp

DEPS = re.compile(r"^((?:[^\t\n]*\t){8})[^\t\n]*", re.MULTILINE)
BASIC_EDGES_ONLY = """
{}=head >$label {}=word  =>  {}=head >E:$label {}=word
{$; deprel:$label}=word  =>  {eroot:$label}=word
"""


def elas(rules: str, gold: Path) -> dict[str, float]:
    """Precision, recall and F1 in percent, with the counts behind them."""
    blanked = DEPS.sub(r"\1_", gold.read_text(encoding="utf-8"))
    with tempfile.TemporaryDirectory() as folder:
        system = Path(folder) / "system.conllu"
        sgp_asp.convert(rules, blanked, output=system, on_conflict="error")
        command = [sys.executable, "-m", "sgp_asp", "eval", str(gold), str(system), "--format", "json"]
        scores = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    return dict(scores["ud"]["elas"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebanks", type=Path, nargs="+")
    for path in parser.parse_args().treebanks:
        for name, rules in ("basic edges only", BASIC_EDGES_ONLY), ("ud-enhance", "builtin:ud-enhance"):
            score = elas(rules, path)
            print(f"{path.name}, {name}: precision {score['precision']:.2f},", end=" ")
            print(f"recall {score['recall']:.2f}, ELAS {score['f1']:.2f} on {score['gold']:,} edges")


if __name__ == "__main__":
    main()
