"""A plate of primers against E. coli and its draft, from Debian's ragout-examples."""

import random
import timeit
from functools import partial
from statistics import median
from time import process_time

import engine
from engine.sequences.letters import reverse_complement
from tests.benchmarks.seeded import GENOMES
from tests.benchmarks.timing import Row, peak_memory, seconds


def primers_on_a_genome(_):
    if not GENOMES.is_dir():
        yield Row("primers on a genome", "skipped: ragout-examples is not installed")
        return
    genome, draft = (
        list(engine.read_records(GENOMES / f"E.Coli/{name}.fasta.gz"))
        for name in ("references/MG1655-K12", "mg1655_contigs")
    )
    rng, letters, primers = random.Random(1), genome[0].letters, {}
    for number in range(50):
        start, length = rng.randrange(len(letters) - 1000), rng.randrange(18, 28)
        tail = "".join(rng.choices("ACGT", k=rng.choice([0, 0, 9, 20])))
        primers[f"F{number}"] = tail + letters[start : start + length]
        primers[f"R{number}"] = reverse_complement(letters[start + 900 : start + 900 + length])
    for name, records in (("E. coli", genome), (f"its {len(draft)} contigs", draft)):
        place = partial(engine.place_primers, primers, records)
        sites, time = len(place().sites), median(timeit.repeat(place, timer=process_time, number=1, repeat=3))
        yield Row(f"100 primers against {name}, CPU time", f"{seconds(time)}; {sites} sites", memory=peak_memory())
