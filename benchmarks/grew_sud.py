"""The CPU time of a Grew rule system in baselines, and how far its output agrees with Grew's.

    python benchmarks/grew_sud.py RULES.grs [TREEBANK] [--expected GREW_OUTPUT] [--config sud] [--runs N]

The usual rules are converter/grs/UD_to_SUD.grs of github.com/surfacesyntacticud/tools. The conversion and the
baseline take turns, and each is credited with its best run.
"""

import argparse
import tempfile
from pathlib import Path

from measure import SGP_ASP, SHARED, baseline, in_turns


def agreement(ours: Path, expected: Path) -> str:
    mine, theirs = (path.read_text(encoding="utf-8").strip().split("\n\n") for path in (ours, expected))
    same = sum(one == other for one, other in zip(mine, theirs, strict=False))
    return f"{same:,} of {max(len(mine), len(theirs)):,} sentences have Grew's bytes"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("rules", type=Path)
    parser.add_argument("treebank", type=Path, nargs="?", default=SHARED / "treebanks" / "en_ewt-ud-dev.conllu")
    parser.add_argument("--expected", type=Path, help="what `grew transform` made of the treebank")
    parser.add_argument("--config", default="sud")
    parser.add_argument("--strategy", default="main")
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        output = Path(scratch, "out.conllu")
        flags = ["--compat", "--jobs", 1, "--config", options.config, "--strategy", options.strategy, "-o", output]
        command = [*SGP_ASP, "convert", options.rules, options.treebank, *flags]
        ours, yardstick = (done.cpu for done in in_turns([command, baseline(options.treebank)], options.runs))
        print(f"{options.rules.name}: {ours:.2f} s, baseline {yardstick:.2f} s, {ours / yardstick:.1f} baselines")
        if options.expected:
            print(agreement(output, options.expected))


if __name__ == "__main__":
    main()
