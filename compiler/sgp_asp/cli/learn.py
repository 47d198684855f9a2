"""`sgp-asp learn`: write rules from corrected sentences, or pick the sentences to correct next."""

from typing import Annotated

import typer

from sgp_asp.api import learn
from sgp_asp.api.treebanks import Input
from sgp_asp.cli.console import say, steps
from sgp_asp.cli.messages import Messages, Silence
from sgp_asp.cli.options import QuietOption
from sgp_asp.diagnostics import error
from sgp_asp.learning.learner import FOLDS, MAX_RULES
from sgp_asp.report import learning_text
from sgp_asp.treebank.output import output
from sgp_asp.treebank.overwriting import refuse_overwriting


def command(
    source: Annotated[str, typer.Argument(help="The treebank in its old scheme, or a folder.")],
    gold: Annotated[
        str | None, typer.Argument(help="Some of its sentences, corrected. With --pick, they are not picked again.")
    ] = None,
    out: Annotated[str | None, typer.Option("--output", "-o", metavar="FILE", help="Write here.")] = None,
    max_rules: Annotated[
        int, typer.Option(min=1, metavar="N", help="Learn at most this many rules. A table counts as one.")
    ] = MAX_RULES,
    from_rules: Annotated[
        str | None,
        typer.Option("--from", metavar="RULES", help="Keep these rules, and learn what they leave."),
    ] = None,
    pick: Annotated[
        int | None,
        typer.Option(min=1, metavar="N", help="Write the N sentences most worth correcting next, converted by --from."),
    ] = None,
    folds: Annotated[
        int, typer.Option(min=0, metavar="N", help="Parts for the cross-validation; 0 skips it, which is quicker.")
    ] = FOLDS,
    quiet: QuietOption = False,
) -> None:
    """Learn a rule file from the same sentences in two schemes, or pick the sentences to correct next."""
    given, messages = learn.given_rules(from_rules), Silence() if quiet else Messages()
    messages.on_warnings(given.warnings)
    messages.close()
    refuse_overwriting({"-o": out}, given.files, [source, *([gold] if gold else [])], in_place="")
    corrected = Input([gold]) if gold else None
    # The output is opened first, so that a wrong folder is noticed before the wait.
    with output(out) as writer:
        with steps(shown=not quiet) as progress:
            if pick:
                picked = learn.pick(Input([source]), pick, corrected, given.rules, progress)
                text, summary = picked.text, [learning_text.picked(picked)]
            elif corrected:
                learnt = learn.learn(Input([source]), corrected, given.rules, max_rules, folds, progress)
                text, summary = learnt.text, list(learning_text.lines(learnt))
            else:
                hint = "name a file of corrected sentences after the source, or choose some to correct with --pick 50"
                raise error("B050", "there are no corrected sentences to learn from", hint=hint)
        writer.write(text)
    if not quiet:
        say("\n".join(summary))
