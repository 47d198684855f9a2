"""Small and large jobs as shares of the CPU time of an earlier release, and beside the peers that pip installs.

    python benchmarks/against_release.py RELEASE/bin/sgp-asp [--grs UD_to_SUD.grs] [--ini eng_morph.ini]
                                         [--peers PYTHON] [--only WORD] [--runs 2]

Times are of the whole process, with `--jobs 1`. The tools take turns, and each is credited with its best run.
UD_to_SUD.grs is in github.com/surfacesyntacticud/tools, and eng_morph.ini among the examples of
github.com/amir-zeldes/DepEdit. The peers are depedit, udapi and treesearch-ud, which needs Python 3.12. Each is looked
for in this Python and then in the one given with `--peers`. A job or a peer that is not there is named and left out.
"""

import argparse
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from itertools import cycle
from pathlib import Path
from typing import NamedTuple

import fr_parse
import measure

EWT = measure.SHARED / "treebanks" / "en_ewt-ud-dev.conllu"
SEQUOIA = measure.SHARED / "treebanks" / "sequoia-7.0-dev.conll"
TWO_RULES = "pos=/VERB/;func=/obj/\t#1>#2\t#2:func=dobj\nlemma=/be/&func=/cop/\tnone\t#1:pos=VERB\n"

TREESEARCH = """
import sys, treesearch
for tree, match in treesearch.search(sys.argv[2], treesearch.compile_query(sys.argv[1])):
    print(tree.sentence_text, match)
"""
UDAPI = """
import sys
from udapi.core.document import Document
document = Document(sys.argv[1])
for node in document.nodes:
    if node.deprel == "obj":
        node.deprel = "dobj"
print(document.to_conllu_string(), end="")
"""


class Job(NamedTuple):
    name: str
    most: float | None
    """The share of the release's time that it is to stay under."""
    ours: list[object]
    peer: str = ""
    """The module that the peer needs."""
    theirs: tuple[object, ...] = ()
    """The peer's arguments for Python."""
    runs: int = 1
    """A short job is run more often."""


def large_treebank(words: int) -> str:
    """EWT over and over, without the enhanced graph, which treesearch refuses.

    From the second time on, forms and lemmas get a number, but for `give` and punctuation.
    """
    blocks, lines = EWT.read_text(encoding="utf-8").strip().split("\n\n"), []
    for number, block in enumerate(cycle(blocks)):
        mark = str(number // len(blocks) or "")
        for row in (line.split("\t") for line in block.split("\n")):
            if row[0].isdigit():
                row[1:3] = [value + mark if value.isalnum() and value != "give" else value for value in row[1:3]]
                row[8], words = "_", words - 1
            elif row[0].replace(".", "").isdigit():
                continue
            lines.append("\t".join(row))
        lines.append("")
        if words <= 0:
            break
    return "\n".join(lines) + "\n"


def jobs(folder: Path, grs: Path | None, ini: Path | None) -> Iterator[Job]:
    def saved(name: str, text: str) -> Path:
        (folder / name).write_text(text, encoding="utf-8")
        return folder / name

    def depedit(name: str, most: float, rules: Path, treebank: Path, runs: int) -> Job:
        flags = "-q", "-c", rules, treebank
        return Job(name, most, ["depedit", *flags], "depedit", ("-m", "depedit", *flags), runs)

    def search(name: str, most: float, pattern: str, query: str) -> Job:
        return Job(name, most, ["search", pattern, large], "treesearch", ("-c", TREESEARCH, query, large))

    rules, treebank = measure.workload(folder)
    yield Job("the workload", 0.8, ["convert", rules, treebank], "conllu", tuple(measure.baseline(treebank)[1:]))
    if grs:
        yield Job("UD_to_SUD.grs, EWT dev", 0.6, ["convert", grs, EWT, "--compat", "--config", "sud"])
    else:
        print("UD_to_SUD.grs is left out: give --grs")
    tagged = fr_parse.write(folder / "tagged.conll", fr_parse.stripped(fr_parse.read(SEQUOIA)))
    yield Job("the French parser, Sequoia dev", 0.6, ["convert", "builtin:fr-parse", tagged])
    if ini:
        yield depedit("eng_morph.ini, EWT dev", 0.7, ini, EWT, 1)
    else:
        print("eng_morph.ini is left out: give --ini")
    small = saved("small.conllu", "\n\n".join(EWT.read_text(encoding="utf-8").split("\n\n")[:100]) + "\n\n")
    yield depedit("depedit, 2 rules, 100 sentences", 0.55, saved("two.ini", TWO_RULES), small, 4)
    large = saved("large.conllu", large_treebank(300_000))
    query = 'MATCH { V [upos="VERB"]; S []; O [upos="NOUN"]; V -[nsubj]-> S; V -[obj]-> O; }'
    yield search("search, common, 300,000 words", 0.5, "{upos:VERB}=v >nsubj {}=s >obj {upos:NOUN}=o", query)
    query = 'MATCH { V [lemma="give"]; O []; V -[iobj]-> O; }'
    yield search("search, rare, 300,000 words", 0.3, "{lemma:give}=v >iobj {}=o", query)
    relabel = saved("relabel.rules", "{}=h >obj {}=d => {}=h >dobj {}=d\n")
    yield Job("one relabelling, 300,000 words", None, ["convert", relabel, large], "udapi", ("-c", UDAPI, large))


def python_with(module: str, pythons: list[str]) -> str | None:
    tries = ((python, subprocess.run([python, "-c", f"import {module}"], capture_output=True)) for python in pythons)
    return next((python for python, done in tries if not done.returncode), None)


def row(job: Job, release: str, pythons: list[str], runs: int) -> str:
    # Like the release, the present version is started by its script if it has one.
    script = Path(sys.executable).with_name("sgp-asp")
    commands = [
        [*tool, *job.ours, "--jobs", 1] for tool in ([release], [script] if script.exists() else measure.SGP_ASP)
    ]
    python = job.peer and python_with(job.peer, pythons)
    commands += [[python, *job.theirs]] if python else []
    before, now, *peers = measure.in_turns(commands, runs * job.runs)
    text = f"{job.name:36}{before.cpu:8.2f}{now.cpu:8.2f}{now.cpu / before.cpu:7.2f}{job.most or '':>8}"
    text += f"  {'same' if before.digest == now.digest else 'other':6}"
    for peer in peers:
        return f"{text}  {job.peer} {peer.cpu:.2f} s: we take {now.cpu / peer.cpu:.2f} of that"
    return f"{text}  {job.peer} is not installed" if job.peer else text


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("release", help="the `sgp-asp` of the release")
    parser.add_argument("--grs", type=Path, help="UD_to_SUD.grs")
    parser.add_argument("--ini", type=Path, help="eng_morph.ini")
    parser.add_argument("--peers", action="append", default=[], metavar="PYTHON", help="another Python with peers")
    parser.add_argument("--only", default="", metavar="WORD", help="only the jobs with this in their names")
    parser.add_argument("--runs", type=int, default=2, help="the fastest of these counts")
    options = parser.parse_args()
    print(f"{'CPU seconds':36}{'release':>8}{'now':>8}{'share':>7}{'at most':>8}  output  peer")
    with tempfile.TemporaryDirectory() as scratch:
        for job in jobs(Path(scratch), options.grs, options.ini):
            if options.only in job.name:
                print(row(job, options.release, [sys.executable, *options.peers], options.runs), flush=True)


if __name__ == "__main__":
    main()
