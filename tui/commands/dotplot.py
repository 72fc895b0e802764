"""`alignscope dotplot`."""

import shutil
from dataclasses import replace

from engine import InputError, Settings, solve
from engine.analysis.dotplot import DotPlot, dotplot, to_json, to_svg, to_text
from engine.scoring.numbers import parse_number
from tui.commands.console import Console
from tui.commands.request import Request

_USUAL_WIDTH, _USUAL_HEIGHT, _MOST_LINES = 80, 40, 1000


def run(request: Request) -> None:
    options, settings = request.options, request.settings()
    window, height = request.whole("window"), request.whole("height", 10, _MOST_LINES)
    threshold = parse_number(options["threshold"], "threshold") if "threshold" in options else None
    if request.format != "svg" and (overlay := next((name for name in ("path", "chain") if name in options), None)):
        raise InputError(f"--{overlay} is drawn in SVG only; add --format svg", overlay)
    if (dense := "dense" in options) and request.format == "json":
        raise InputError("--dense thins a picture, and JSON lists every hit; drop it or --format json", "dense")
    with Console(request).working() as console:
        a, b = request.read_pair(settings.type, console.job, alone_ok=True)
        console.notice(*a.notices, *b.notices)
        plot = dotplot(
            a.record,
            b.record,
            window=window,
            threshold=threshold,
            type=settings.type,
            matrix=settings.scoring.loaded_matrix,
            reversed="reversed" in options,
            job=console.job,
        )
        console.notice(*plot.notices)
        if not dense and request.format != "json" and plot.is_crowded:
            console.notice("most marks are short repeats; to leave them out, try --dense")
        if request.format == "text":
            height = height or (shutil.get_terminal_size().lines - 1 if console.on_screen else _USUAL_HEIGHT)
            text = to_text(plot, console.layout.width or _USUAL_WIDTH, height, console.layout.ascii, dense)
        else:
            text = to_json(plot) if request.format == "json" else _svg(plot, settings, request, console)
        console.write([text])


def _svg(plot: DotPlot, settings: Settings, request: Request, console: Console) -> str:
    # The plot shows B as it lies, so the path may not rotate it.
    settings = replace(settings, circular=False)
    path = solve(plot.a, plot.b, settings, job=console.job).alignment.cells if "path" in request.options else None
    chain = plot.best_chain(console.job) if "chain" in request.options else None
    if chain is not None and plot.chain_notice:
        console.notice(plot.chain_notice)
    return to_svg(plot, path, chain, "dense" in request.options)
