"""Simulated traces with a planted second allele, and with flaws that are no mixture."""

from typing import NamedTuple

import numpy as np
from Bio.Seq import reverse_complement

from engine import Record
from engine.sequences.annotation import Trace
from tests.simulated_reads import mixed_signals

KINDS = ("substitution", "deletion", "insertion")
FLAWS = ("none", "failed", "blob", "spike", "shadow", "product's end", "sudden noise")
READ_LENGTH = 600


class Planted(NamedTuple):
    read: Record
    reference: Record
    second_alone: Record
    share: float


def bases(rng, count):
    return "".join(rng.choices("ACGT", k=count))


def as_read(letters, scores, channels, peaks):
    trace = Trace({base: np.asarray(signal).astype(np.int16) for base, signal in channels.items()}, np.array(peaks))
    return Record("read", letters, quality="".join(chr(33 + score) for score in scores), trace=trace)


def planted(rng, kind, share, at=None):
    """On either strand of a ring, often over its origin. `share` is the changed allele's."""
    ring, at, size = bases(rng, 1500), at or rng.randint(40, 400), rng.choice([1, 1, 2, 3, 7, 12, 30])
    change = {
        "substitution": rng.choice("ACGT".replace(ring[at], "")) + ring[at + 1 :],
        "deletion": ring[at + size :],
        "insertion": bases(rng, size) + ring[at:],
    }[kind]
    first, second = ring[:READ_LENGTH], (ring[:at] + change)[:READ_LENGTH]
    read = as_read(*mixed_signals(rng, [(first, 1 - share), (second, share)]))
    origin = rng.choice([rng.randrange(len(ring)), at + rng.randint(-30, 60)])
    letters = ring[origin:] + ring[:origin]
    reference = Record("ring", rng.choice([letters, reverse_complement(letters)]), circular=True)
    return Planted(read, reference, Record("second", second), min(share, 1 - share))


def flawed(rng, flaw):
    """A read of one sequence, and its reference."""
    reference = bases(rng, 1500)
    own, at = reference[100 : 100 + READ_LENGTH], rng.randint(60, 450)
    alleles = [(own, 1.0)]
    if flaw == "shadow":
        alleles.append((own[1:], rng.uniform(0.08, 0.35)))
    elif flaw == "product's end":
        alleles = [(own[:at] + "A", 1.0), (bases(rng, READ_LENGTH), 0.02)]
    letters, scores, channels, peaks = mixed_signals(rng, alleles, noise=1.5 if flaw == "failed" else 0.03)
    samples, channel = np.arange(len(channels["A"])), rng.choice("ACGT")
    if flaw == "blob":
        bell = np.exp(-(((samples - peaks[at]) / rng.uniform(20, 90)) ** 2))
        channels[channel] = channels[channel] + rng.uniform(400, 3000) * bell
    elif flaw == "spike":
        for base in rng.choice(["ACGT", channel]):
            channels[base][peaks[at]] += rng.randint(500, 3000)
    elif flaw == "sudden noise":
        _, _, noisy, _ = mixed_signals(rng, alleles, noise=rng.uniform(0.4, 1))
        for base, signal in channels.items():
            signal[peaks[at] :] = noisy[base][peaks[at] :]
    return as_read(letters, scores, channels, peaks), Record("reference", reference)
