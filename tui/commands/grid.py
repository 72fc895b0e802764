"""`alignscope grid`."""

import re
from collections.abc import Sequence

from engine import InputError, solve
from engine.analysis.advice import better_settings
from engine.writing.tables import PROBABILITY, Layer, check_grid_size, format_grid
from tui.commands.console import Console
from tui.commands.request import Request


def run(request: Request) -> None:
    settings, direction = request.settings(), request.options.get("direction", "prefix").lower()
    if direction not in ("prefix", "suffix"):
        raise InputError(f"--direction takes prefix or suffix, not '{direction}'", "direction")
    if "arrows" in request.options and request.format in ("tsv", "json"):
        raise InputError("--arrows are drawn in text and in figures; drop it or --format", "arrows")
    with Console(request).working() as console:
        job = console.job
        a, b = request.read_pair(settings.type, job)
        console.notice(*a.notices, *b.notices)
        check_grid_size(len(a.record), len(b.record), request.format, (a.record, b.record))
        result = solve(a.record, b.record, settings, job=job)
        console.notice(*result.notices, *better_settings(result, settings, job))
        grid = result.suffix_grid(job) if direction == "suffix" else result.grid
        layer = _layer(request.options.get("layer", "1"), grid.layers)
        if layer == PROBABILITY:
            console.notice(*grid.chances(job).caveats)
        arrows = "arrows" in request.options
        console.write(
            [
                format_grid(
                    grid, request.format, layer=layer, arrows=arrows, result=result, layout=console.layout, job=job
                )
            ]
        )


def _layer(wanted: str, layers: Sequence[str]) -> Layer:
    if _slug(wanted) == PROBABILITY:
        return PROBABILITY
    for index, name in enumerate(layers):
        if _slug(wanted) in (_slug(name), str(index + 1)) and not wanted.startswith("-"):
            return index
    names = [f"{number} {_slug(name)}" for number, name in enumerate(layers, 1)]
    listed = ", ".join(names if len(names) <= 6 else [*names[:4], "...", names[-1]])
    raise InputError(f"this model has no layer '{wanted}'; give a number or a name: {listed}", "layer")


def _slug(name: str) -> str:
    return "-".join(re.findall(r"[^\W_]+", name.lower()))
