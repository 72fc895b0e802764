"""Makes the simulated Sanger reads of samples/simulated_reads: `python -m tests.simulated_reads`."""

import math
import random
import struct
from pathlib import Path

import numpy as np
from Bio import SeqIO
from Bio.Seq import reverse_complement

SAMPLES = Path(__file__).parent.parent / "samples"
FOLDER = SAMPLES / "simulated_reads"
SAMPLES_PER_BASE = 10

# File: first position, length, strand, and the planted changes as (position, bases removed, bases put in).
READS = {
    "sim_matches.fastq": (3200, 760, "+", []),
    "sim_missense.ab1": (3950, 720, "-", [(4349, 1, "A")]),
    "sim_frameshift.fastq": (3450, 740, "+", [(3800, 1, "")]),
    "sim_origin.fastq": (5300, 750, "+", [(150, 1, "T")]),
    "sim_poor.fastq": (1000, 300, "+", []),
}


def simulated_files():
    plasmid = str(SeqIO.read(SAMPLES / "pmg103.embl", "embl").seq)
    for name, (first, length, strand, changes) in READS.items():
        rng = random.Random(name)
        clone = list(plasmid)
        for position, removed, added in changes:
            clone[position - 1 : position - 1 + removed] = [added] + [""] * (removed - 1)
        bases = "".join((clone * 2)[first - 1 : first - 1 + length])
        bases = reverse_complement(bases) if strand == "-" else bases
        scores = [_quality(rng, k, len(bases), "poor" in name) for k in range(len(bases))]
        bases = "".join(_called(rng, base, score) for base, score in zip(bases, scores, strict=True))
        id = name.partition(".")[0]
        if name.endswith(".ab1"):
            yield name, ab1(id, bases, scores, *_signals(rng, bases, scores))
        else:
            quality = "".join(chr(33 + score) for score in scores)
            yield name, f"@{id} simulated from AB031077.1\n{bases}\n+\n{quality}\n".encode()


def _quality(rng, index, length, is_poor):
    """Poor at the start, good in the middle, and fading at the end."""
    level = 8 if is_poor else min(56, 4 + 2 * max(index - 18, 0), 5 + 0.6 * max(length - index - 40, 0))
    return max(2, round(level + 8 * (rng.random() - 0.5)))


def _called(rng, base, score):
    if score < 12 and rng.random() < 0.5 * 10 ** (-score / 10):
        return "N" if score < 5 else "ACGT"[int(4 * rng.random())]
    return base


def _signals(rng, bases, scores):
    """A bell curve for each base, over noise that grows as the quality falls."""
    peaks = [SAMPLES_PER_BASE * (k + 1) for k in range(len(bases))]
    channels = {base: [0] * (peaks[-1] + SAMPLES_PER_BASE + 1) for base in "GATC"}
    for peak, called, score in zip(peaks, bases, scores, strict=True):
        for base, signal in channels.items():
            height = 700 + 500 * rng.random() if base == called else 900 * rng.random() * 10 ** (-score / 35)
            for step in range(-SAMPLES_PER_BASE, SAMPLES_PER_BASE + 1):
                signal[peak + step] += round(height * math.exp(-step * step / 12))
    return channels, peaks


def mixed_signals(rng, alleles, noise=0.03):
    """The calls, qualities, channels and peaks of (bases, share) alleles that are read together, as `ab1` takes them.

    Each allele's peaks vary in height on their own, and those of later alleles run up to a sample out of step.
    """
    count, numbers = max(len(bases) for bases, _ in alleles), np.random.default_rng(rng.getrandbits(32))
    peaks = SAMPLES_PER_BASE * np.arange(1, count + 1)
    impulses = np.zeros((4, peaks[-1] + SAMPLES_PER_BASE + 1))
    for number, (bases, share) in enumerate(alleles):
        at = peaks[: len(bases)] + (rng.randint(-1, 1) if number else 0)
        impulses[["ACGT".index(base) for base in bases], at] += share * numbers.uniform(700, 1300, len(bases))
    # Any read is noisy at its start, and ever more so towards its end.
    calls = np.arange(count)
    levels = noise + 0.6 * (calls < 20) + 0.4 * np.clip((calls - count + 80) / 80, 0, 1) ** 2
    impulses[:, peaks] += 1000 * levels * numbers.random((4, count)) ** 2
    bell = np.exp(-(np.arange(-SAMPLES_PER_BASE, SAMPLES_PER_BASE + 1) ** 2) / 12)
    signals = np.array([np.convolve(row, bell, "same") for row in impulses]).round().astype(int)
    *_, second, first = np.sort(signals[:, peaks], axis=0)
    scores = np.clip(-35 * np.log10((second + 1) / (first + 1)) + 5, 2, 60).astype(int).tolist()
    bases = "".join("ACGT"[base] for base in signals[:, peaks].argmax(0))
    return bases, scores, dict(zip("ACGT", signals, strict=True)), peaks.tolist()


def ab1(id, bases, scores, channels, peaks):
    """An ABIF file with just the tags of a base-called trace. `channels` are stored in their own order."""
    char, short, pascal_string = 2, 4, 18

    def shorts(values):
        return struct.pack(f">{len(values)}h", *values)

    tags = [
        *((b"DATA", 9 + k, short, shorts(signal)) for k, signal in enumerate(channels.values())),
        (b"FWO_", 1, char, "".join(channels).encode()),
        (b"PBAS", 2, char, bases.encode()),
        (b"PCON", 2, char, bytes(scores)),
        (b"PLOC", 2, short, shorts(peaks)),
        (b"SMPL", 1, pascal_string, bytes([len(id)]) + id.encode()),
    ]
    header_size, entry = 128, struct.Struct(">4sIHHII4sI")
    data = directory = b""
    for name, number, type, value in tags:
        size = 2 if type == short else 1
        place = value if len(value) <= 4 else struct.pack(">I", header_size + len(data))
        directory += entry.pack(name, number, type, size, len(value) // size, len(value), place, 0)
        data += value if len(value) > 4 else b""
    root = entry.pack(b"tdir", 1, 1023, 28, len(tags), len(directory), struct.pack(">I", header_size + len(data)), 0)
    return (b"ABIF" + struct.pack(">H", 101) + root).ljust(header_size, b"\0") + data + directory


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for name, content in simulated_files():
        (FOLDER / name).write_bytes(content)
