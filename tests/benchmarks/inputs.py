"""Seeded stand-ins for real pairs."""

import numpy as np

DNA = "ACGT"
PROTEIN = "ACDEFGHIKLMNPQRSTVWY"


def random_letters(seed, length, alphabet=DNA):
    return np.random.default_rng(seed).choice(np.frombuffer(alphabet.encode(), np.uint8), length).tobytes().decode()


def related_pair(seed, length, substitutions, indels, alphabet=DNA):
    """A random sequence, and a copy with those fractions of its letters changed, and inserted or deleted."""
    rng = np.random.default_rng(seed + 1)
    original = random_letters(seed, length, alphabet)
    copies = rng.choice(3, length, p=[indels / 2, 1 - indels, indels / 2])
    codes = np.frombuffer(original.encode(), np.uint8).repeat(copies)
    changed = rng.random(len(codes)) < substitutions * len(alphabet) / (len(alphabet) - 1)
    codes[changed] = rng.choice(np.frombuffer(alphabet.encode(), np.uint8), changed.sum())
    return original, codes.tobytes().decode()


def edited(rng, letters, share):
    """A copy of DNA with that share of its letters edited: a third each changed, deleted and followed by a new one."""
    bases, codes = np.frombuffer(DNA.encode(), np.uint8), np.frombuffer(letters.encode(), np.uint8).copy()
    changed, deleted, followed = np.array_split(rng.choice(len(codes), round(share * len(codes)), replace=False), 3)
    codes[changed] = bases[(bases.searchsorted(codes[changed]) + rng.integers(1, 4, len(changed))) % 4]
    codes[deleted] = 0
    codes = np.insert(codes, followed + 1, rng.choice(bases, len(followed)))
    return codes[codes > 0].tobytes().decode()


def protein_database(seed, count):
    lengths = np.random.default_rng(seed).gamma(2.5, 140, count).astype(int) + 30
    letters, ends = random_letters(seed, lengths.sum(), PROTEIN), lengths.cumsum()
    return [letters[end - length : end] for length, end in zip(lengths, ends, strict=True)]


def genbank_plasmid(letters):
    """A plasmid with a CDS in each kilobase."""
    lines = [f"LOCUS       plasmid {len(letters)} bp DNA circular", "FEATURES             Location/Qualifiers"]
    for number, start in enumerate(range(1, len(letters) - 900, 1000), 1):
        lines += [f"     CDS             {start}..{start + 899}", f'{"":21}/gene="gene{number}"']
    lines += ["ORIGIN", *(f"{at + 1:9} {letters[at : at + 60]}" for at in range(0, len(letters), 60)), "//", ""]
    return "\n".join(lines)


def sanger_reads(seed, plasmid, count, length=1000):
    """FASTQ from both strands, with ends of falling quality and errors to match. Every other read has a mutation."""
    rng, entries = np.random.default_rng(seed), []
    slope = np.interp(np.arange(length), [0, 40, length - 300, length], [4, 55, 55, 8])
    for number in range(count):
        start = rng.integers(len(plasmid))
        letters = list((plasmid * 2)[start : start + length])
        quality = (slope + rng.normal(0, 5, length)).clip(2, 60).astype(int)
        for at in np.flatnonzero(rng.random(length) < 10 ** (-quality / 10)):
            letters[at] = rng.choice([*DNA, "N", "", letters[at] * 2])
        if number % 2:
            at, size = rng.integers(100, 600), rng.choice([1, 20])
            letters[at : at + size] = random_letters(seed + number, size)
        marks = "".join(chr(33 + score) * len(called) for score, called in zip(quality, letters, strict=True))
        read = "".join(letters)
        if rng.random() < 0.5:
            read, marks = read.translate(str.maketrans(DNA, DNA[::-1]))[::-1], marks[::-1]
        entries.append(f"@read{number}\n{read}\n+\n{marks}\n")
    return "".join(entries)


def other_strand(letters):
    return letters.translate(str.maketrans(DNA, DNA[::-1]))[::-1]


def nanopore_reads(seed, plasmid, count, errors=0.03, fragments=0.2, start=None):
    """The letters of reads from both strands of a ring, between adapters. Some are fragments."""
    rng, adapter = np.random.default_rng(seed), random_letters(99, 60)
    for _ in range(count):
        at = rng.integers(len(plasmid)) if start is None else start
        read = plasmid[at:] + plasmid[:at]
        if rng.random() < fragments:
            read = read[: rng.integers(len(read) // 8, len(read))]
        read = other_strand(read) if rng.random() < 0.5 else read
        yield edited(rng, adapter + read + other_strand(adapter)[: rng.integers(60)], errors)


def write_noisy_fastq(path, reads):
    rng = np.random.default_rng(0)
    with open(path, "w") as file:
        for number, read in enumerate(reads):
            quality = (rng.normal(20, 7, len(read)).clip(2, 50) + 33).astype(np.uint8).tobytes().decode()
            file.write(f"@read{number}\n{read}\n+\n{quality}\n")
    return path
