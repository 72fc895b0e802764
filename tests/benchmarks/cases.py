"""The engine's cases. Each takes the command line's arguments and yields rows."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import islice
from pathlib import Path

import engine
from engine import Record, Scoring, Settings
from tests.benchmarks.confidence import confidence_calibration, confidence_speed
from tests.benchmarks.every_mode import auto_preset, free_ends, satellite
from tests.benchmarks.globins import globins
from tests.benchmarks.inputs import (
    PROTEIN,
    genbank_plasmid,
    protein_database,
    random_letters,
    related_pair,
    sanger_reads,
)
from tests.benchmarks.long_targets import proven_target, read_in_target, short_reads_in_a_genome
from tests.benchmarks.mixtures import mixed_traces, real_mixtures
from tests.benchmarks.pileup import many_features, nanopore, real_nanopore
from tests.benchmarks.pileup_evidence import pileup_evidence
from tests.benchmarks.plates import plates
from tests.benchmarks.primers import primers_on_a_genome
from tests.benchmarks.proteins_on_genes import protein_introns, protein_on_gene_speed
from tests.benchmarks.read_evidence import read_evidence
from tests.benchmarks.seeded import genomes
from tests.benchmarks.similar import biwfa, edit_distances, edlib_distance, proven, similar_pairs
from tests.benchmarks.small import many_pairs, paired_files, small_calls, start_of_a_process, stretcher_command
from tests.benchmarks.split import split_genomes, split_plasmid
from tests.benchmarks.stopping import dot_plot_stop
from tests.benchmarks.timing import Row, in_turn, megabytes, peak_memory, seconds, versus
from tests.benchmarks.transcripts import transcripts


def read_or_make(paths, *recipe):
    return tuple(engine.read_sequence(path).record.letters for path in paths) if paths else related_pair(*recipe)


def medium_pair(arguments):
    return read_or_make(arguments.pair, 1, 16_500, 0.14, 0.004)


def aligned(a, b, **options):
    """Our whole answer, rows and CIGAR included."""
    best = engine.align(a, b, **options)
    return best.score if best.a_aligned and best.cigar else None


def parasail_peers(a, b, mode, trace, protein=False):
    def run(name):
        import parasail

        # parasail's opening cost includes the first letter.
        costs = (12, 1, parasail.blosum62) if protein else (7, 2, parasail.matrix_create("ACGT", 2, -3))
        result = getattr(parasail, name)(a, b, *costs)
        return None if result.saturated or (trace and not result.cigar.decode) else result.score

    prefix = {"global": "nw", "local": "sw"}[mode] + "_trace" * trace
    names = [f"{prefix}_{method}_{bits}" for method in ("scan", "striped", "diag") for bits in (16, 32)]
    return {f"parasail {name}": partial(run, name) for name in names}


def global_traceback(arguments):
    a, b = medium_pair(arguments)
    yield versus("16 kb pair, global, traceback", partial(aligned, a, b), parasail_peers(a, b, "global", True))


def global_score(arguments):
    a, b = medium_pair(arguments)
    ours = partial(engine.score, a, b, threads=1)
    yield versus("16 kb pair, global, score only, one thread", ours, parasail_peers(a, b, "global", False), runs=21)


def local_traceback(arguments):
    a, b = medium_pair(arguments)
    ours = partial(aligned, a, b, mode="local")
    yield versus("16 kb pair, local, traceback", ours, parasail_peers(a, b, "local", True))


def edit_distance(arguments):
    a, b = medium_pair(arguments)
    ours = partial(aligned, a, b, scoring=Scoring(distance=True))
    yield versus("16 kb pair, edit distance, traceback", ours, {"edlib": partial(edlib_distance, a, b)})


def proteins(_):
    a, b = related_pair(2, 5000, 0.5, 0.02, PROTEIN)
    for mode in ("global", "local"):
        peers = parasail_peers(a, b, mode, True, protein=True)
        row = versus(f"5,000-residue proteins, {mode}, traceback", partial(aligned, a, b, mode=mode), peers)
        yield row if mode == "global" else row._replace(memory="")


def whole_process(arguments):
    if not shutil.which("stretcher"):
        yield Row("16 kb pair, whole process", "skipped: EMBOSS is not installed")
        return
    usages = []

    def run(pattern, *command):
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
            output = process.stdout.read()
            usages.append(os.wait4(process.pid, 0)[2])
        return int(re.search(pattern, output)[1])

    with tempfile.TemporaryDirectory() as folder:
        a, b, stretcher = stretcher_command(folder, medium_pair(arguments))
        ours = partial(run, r"(?i)score\W+?(-?\d+)", Path(sys.executable).with_name("alignscope"), "align", a, b)
        peer = partial(run, r"Score: (-?\d+)", *stretcher)
        row = versus("16 kb pair, whole process", ours, {"EMBOSS stretcher": peer}, runs=5)
    yield row._replace(memory=megabytes(usages[0]))


def cold_start(arguments):
    yield from start_of_a_process(medium_pair(arguments))


def megabase(arguments):
    a, b = read_or_make(arguments.megabase, 3, 1_000_000, 0.0034, 0.0066)
    peer = {"pywfa BiWFA": partial(biwfa, a, b)}
    yield versus("1 Mb pair, global, traceback, proven", partial(proven, a, b), peer, runs=5)
    yield versus("the same, one thread", partial(proven, a, b, threads=1), peer, runs=5)._replace(memory="")


def spliced(_):
    if not shutil.which("est2genome"):
        yield Row("3 kb transcript, 100 kb gene", "skipped: EMBOSS is not installed")
        return
    exons = [random_letters(seed, 300) for seed in range(10)]
    gene = "".join(f"{random_letters(20 + seed, 9696)}AG{exon}GT" for seed, exon in enumerate(exons))

    def introns():
        return engine.align("".join(exons), gene, Scoring(splice=True)).cigar.count("N")

    def est2genome():
        command = "est2genome", transcript_file, gene_file, "-mode", "forward", "-stdout", "-auto"
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.count("Intron")

    with tempfile.TemporaryDirectory() as folder:
        transcript_file, gene_file = Path(folder, "transcript.fa"), Path(folder, "gene.fa")
        transcript_file.write_text(f">transcript\n{''.join(exons)}\n")
        gene_file.write_text(f">gene\n{gene}\n")
        yield versus("3 kb transcript, 100 kb gene, spliced", introns, {"EMBOSS est2genome": est2genome}, runs=3)


def unrelated(_):
    def two_at_once():
        with ThreadPoolExecutor(2) as pool:
            return [future.result() for future in [pool.submit(single), pool.submit(single)]]

    a, b = random_letters(4, 100_000), random_letters(5, 100_000)
    single = partial(aligned, a, b, threads=1)
    aligned(a, b)
    memory = peak_memory()
    one, two, both = in_turn(11, single, partial(aligned, a, b, threads=2), two_at_once)
    yield Row(
        "100 kb x 100 kb unrelated, two threads",
        seconds(two),
        f"one thread: {seconds(one)}",
        f"{one / two:.2f}x",
        memory,
    )
    work = "the machine's own limit: two such jobs at once, a thread each"
    yield Row(work, seconds(both), f"in turn: {seconds(2 * one)}", f"{2 * one / both:.2f}x")


def long_target(arguments):
    # Unrelated, so that no good hit spares the table any cells.
    query, target = random_letters(6, 4000), random_letters(8, 12_500_000)
    a, b = medium_pair(arguments)
    aligned(a, b, mode="local")
    long, medium = in_turn(3, partial(aligned, query, target, mode="local"), partial(aligned, a, b, mode="local"))
    rate, medium_rate = len(query) * len(target) / long / 1e9, len(a) * len(b) / medium / 1e9
    ours, peer = f"{seconds(long)}, {rate:.0f} Gcells/s", f"the 16 kb pair: {medium_rate:.0f} Gcells/s"
    yield Row("4 kb x 12.5 Mb, unrelated, local", ours, peer, f"{rate / medium_rate:.1f}x", peak_memory())


def search(_):
    query, sequences = random_letters(10, 300, PROTEIN), protein_database(11, 20_000)
    records = [Record(f"p{index}", letters) for index, letters in enumerate(sequences)]

    def ours(threads):
        return [hit.score for hit in engine.search(query, records, Settings(threads=threads), top=100).hits]

    def with_parasail(method, bits):
        import parasail

        profile = getattr(parasail, f"profile_create_{bits}")(query, parasail.blosum62)
        function = getattr(parasail, f"sw_{method}_profile_{bits}")
        return sorted((function(profile, letters, 12, 1).score for letters in sequences), reverse=True)[:100]

    def with_pyopal():
        import pyopal

        results = pyopal.Aligner("BLOSUM62", gap_open=12, gap_extend=1).align(query, pyopal.Database(sequences))
        return sorted((result.score for result in results), reverse=True)[:100]

    kinds = [(method, bits) for method in ("striped", "scan") for bits in ("sat", "8", "16")]
    peers = {f"parasail sw_{method}_profile_{bits}": partial(with_parasail, method, bits) for method, bits in kinds}
    yield versus("300 residues against 20,000 proteins, one thread", partial(ours, 1), peers, runs=5)
    yield versus("the same, against pyopal", partial(ours, 1), {"pyopal": with_pyopal}, runs=5)._replace(memory="")
    yield versus("the same, default threads", partial(ours, None), peers, runs=5)._replace(memory="")


def hits(arguments):
    def first(count):
        return list(islice(engine.solve(a, b, Settings(mode="local")).hits(), count))

    a, b = medium_pair(arguments)
    first(2)
    ten, one = in_turn(7, partial(first, 10), partial(aligned, a, b, mode="local"))
    yield Row(
        "16 kb pair, ten local hits", seconds(ten), f"one hit: {seconds(one)}", f"{one / ten:.2f}x", peak_memory()
    )


def alone(work, run):
    run()
    return Row(work, seconds(in_turn(3, run)[0]), memory=peak_memory())


def ties(arguments):
    large = read_or_make(arguments.megabase, 3, 1_000_000, 0.0034, 0.0066)
    yield alone("counting ties, 1 Mb pair", engine.solve(*large).ties)
    run = engine.solve("A" * 2000, "A" * 1000, Settings(Scoring(gap_open=0)))
    yield alone("counting ties, 2,000 A against 1,000, linear gaps", run.ties)._replace(memory="")


def dot_plots(arguments):
    yield alone("dot plot, 16 kb pair", partial(engine.dotplot, *medium_pair(arguments)))
    large = read_or_make(arguments.megabase, 3, 1_000_000, 0.0034, 0.0066)
    yield alone("k-mer dot plot, 1 Mb pair", partial(engine.dotplot, *large))


def models(arguments):
    dna, protein = random_letters(12, 10_000), random_letters(13, 1000, PROTEIN)
    yield alone(
        "10 kb against 1,000 residues, translated", partial(aligned, dna, protein, scoring=Scoring(translate=True))
    )
    a, b = related_pair(14, 1000, 0.1, 0.02)
    yield alone("1,000-letter pair, logarithmic gaps", partial(aligned, a, b, scoring=Scoring(gap_log=True)))
    yield alone("16 kb pair, joined gaps", partial(aligned, *medium_pair(arguments), scoring=Scoring(joined_gaps=True)))


def many_reads(_):
    def run(reads, reference):
        command = Path(sys.executable).with_name("alignscope"), "check", reads, reference, "--format", "tsv"
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
            verdicts = {line.split("\t")[2] for line in process.stdout.readlines()[1:]}
            usages[reads] = os.wait4(process.pid, 0)[2]
        if verdicts != {"matches", "differs"}:
            raise SystemExit(f"checking reads gave the verdicts {verdicts}")

    usages, plasmid = {}, random_letters(15, 10_000)
    with tempfile.TemporaryDirectory() as folder:
        reference, plate, plates = (Path(folder, name) for name in ("plasmid.gb", "96.fq", "960.fq"))
        reference.write_text(genbank_plasmid(plasmid))
        plate.write_text(sanger_reads(16, plasmid, 96))
        plates.write_text(sanger_reads(17, plasmid, 960))
        one, ten = in_turn(3, partial(run, plate, reference), partial(run, plates, reference))
    yield Row("96 reads of 1 kb checked against 10 kb, whole process", seconds(one), memory=megabytes(usages[plate]))
    yield Row("960 reads", seconds(ten), f"96 reads: {seconds(one)}", f"{one / ten:.2f}x", megabytes(usages[plates]))


def app(arguments):
    from tests.benchmarks.app import measure

    for work, value, unit in measure(medium_pair(arguments)):
        yield Row(work, f"{value:.3g} {unit}" if value < 1000 else f"{value:.0f} {unit}")


CASES = [
    global_traceback,
    global_score,
    local_traceback,
    edit_distance,
    proteins,
    whole_process,
    cold_start,
    small_calls,
    many_pairs,
    paired_files,
    megabase,
    split_genomes,
    split_plasmid,
    similar_pairs,
    edit_distances,
    free_ends,
    auto_preset,
    satellite,
    unrelated,
    long_target,
    read_in_target,
    short_reads_in_a_genome,
    proven_target,
    genomes,
    search,
    hits,
    ties,
    confidence_speed,
    confidence_calibration,
    dot_plots,
    dot_plot_stop,
    models,
    spliced,
    transcripts,
    protein_introns,
    globins,
    protein_on_gene_speed,
    primers_on_a_genome,
    many_reads,
    plates,
    read_evidence,
    pileup_evidence,
    mixed_traces,
    real_mixtures,
    many_features,
    nanopore,
    real_nanopore,
    app,
]
