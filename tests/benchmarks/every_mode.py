"""A close pair in the modes with free ends, against its own global alignment; and a satellite, against the peers."""

from functools import partial

import numpy as np

from engine import Scoring
from engine.pairwise.auto.choosing import choose_settings
from tests.benchmarks.inputs import edited, random_letters
from tests.benchmarks.similar import NO_DNA, PRIMATE_ENTRIES, biwfa, edlib_distance, human_pair, named, proven
from tests.benchmarks.timing import Row, in_turn, peak_memory, seconds, versus


def free_ends(_):
    if not PRIMATE_ENTRIES.exists():
        yield NO_DNA
        return
    b, copy = human_pair(500_000, 0.003)
    others = [{"mode": "local"}, {"mode": "overlap"}, {"mode": "fit"}]
    for end, a in (("start", copy[3000:]), ("end", copy[:-3000])):
        for options in others:
            works = partial(proven, a, b, **options), partial(proven, a, b)
            for work in works:
                work()
            mine, whole = in_turn(9, *works)
            name = f"{named(500_000, 0.003)}, its {end} 3 kb short, {next(iter(options.values()))}"
            yield Row(name, seconds(mine), f"global: {seconds(whole)}", f"{whole / mine:.2f}x", peak_memory())


def auto_preset(_):
    if not PRIMATE_ENTRIES.exists():
        yield NO_DNA
        return
    b, copy = human_pair(500_000, 0.003)
    for shape, a in {"whole": copy, "its start 3 kb short": copy[3000:], "its end 10 kb short": copy[:-10_000]}.items():
        chosen = choose_settings(a, b).settings
        works = partial(proven, a, b, preset="auto"), partial(proven, a, b, settings=chosen)
        if works[0]() != works[1]():
            raise SystemExit(f"{shape}: the preset and the settings that it chose score differently")
        mine, alone = in_turn(9, *works)
        name, peer = f"{named(500_000, 0.003)}, {shape}, auto", f"{chosen.mode}, which it chooses: {seconds(alone)}"
        yield Row(name, seconds(mine), peer, f"{alone / mine:.2f}x", peak_memory())


def satellite_pair(divergence, share):
    """5,000 units that differ from their consensus by `divergence`, and a copy that lacks one and has edits."""
    rng, consensus = np.random.default_rng(171), random_letters(171, 171)
    units = [edited(rng, consensus, divergence) for _ in range(5000)]
    return "".join(units), edited(rng, "".join(units[:2000] + units[2001:]), share)


def satellite(_):
    for share in (0, 0.0001):
        a, b = satellite_pair(0.02, share)
        name = "850 kb of 171-base units, one lost" + (f", {100 * share:g}% edits" if share else "")
        yield versus(name, partial(proven, a, b), {"pywfa BiWFA": partial(biwfa, a, b)})
        ours = partial(proven, a, b, scoring=Scoring(distance=True))
        yield versus(f"edit distance, {name}", ours, {"edlib": partial(edlib_distance, a, b)})
