"""`alignscope compare`."""

from dataclasses import replace

from engine import Alignment, InputError
from engine.analysis.advice import missed_introns
from engine.analysis.compare import MODES, compare_one, format_comparison
from engine.pairwise.auto.choosing import choose_settings
from tui.commands.console import Console
from tui.commands.options import REPEATED
from tui.commands.request import Request


def run(request: Request) -> None:
    matrices = request.options["matrix"].split(REPEATED) if "matrix" in request.options else []
    # Each matrix is checked with the other options before any work starts.
    per_matrix = [replace(request, options=request.options | {"matrix": matrix}).settings() for matrix in matrices]
    variants = per_matrix or [request.settings()]
    modes = [None] if variants[0].mode or variants[0].free_ends else MODES
    with Console(request).working() as console:
        a, b = request.read_pair(variants[0].type, console.job)
        console.notice(*a.notices, *b.notices)
        if variants[0].preset == "auto":
            variants = [choose_settings(a.record, b.record, settings, console.job).settings for settings in variants]
        rows = [
            compare_one(a.record, b.record, settings, console.job, mode=mode) for mode in modes for settings in variants
        ]
        refusals = [row.outcome for row in rows if isinstance(row.outcome, InputError)]
        if len(refusals) == len(rows):
            raise refusals[0]
        console.notice(*(notice for row in rows for notice in row.notices))
        console.notice(*("a row is left out: " + refusal.message for refusal in refusals))
        best, in_force = next((row.outcome, row.settings) for row in rows if isinstance(row.outcome, Alignment))
        if advice := missed_introns(best, in_force, console.job):
            console.notice(advice)
        console.write([format_comparison(a.record, b.record, rows, request.format, console.notices, console.layout)])
