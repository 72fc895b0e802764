"""Remake the manual's pictures from the app: `python -m tests.tui.app.screenshot`.

The genomes are those of Debian's ragout-examples, and the opsins those of its emboss-test.
"""

import asyncio
import os

from tests.tui.app.driving import started
from tests.tui.terminal import ROOT
from tui.commands.opening import launch_for
from tui.commands.request import Request

CHOLERA = "/usr/share/doc/ragout/examples/V.Cholerae/references"
UNIPROT = "/usr/share/EMBOSS/test/swiss/seq.dat"


def command_line(*words, size, **options):
    return started(launch_for(Request(words, options)), size)


async def save(name, app, *keys):
    async with app as user:
        await user.press(*keys)
        (ROOT / "docs" / f"{name}.svg").write_text(user.app.export_screenshot(), encoding="utf-8")


async def main():
    os.chdir(ROOT)
    lecture = command_line("PAWHEAE", "HEAGAWGHEE", matrix="BLOSUM50", gap_open="0", gap_extend="8", size=(120, 37))
    await save("screenshot", lecture, *"g3 6", "enter")
    await save("haemoglobin", command_line("samples/hba_human.fa", "samples/hbb_human.fa", size=(120, 40)))
    await save("clone", command_line("samples/simulated_reads", "samples/pmg103.embl", size=(120, 36)), "down", "down")
    read = "samples/simulated_reads/sim_frameshift.fastq"
    await save("differences", command_line(read, "samples/pmg103.embl", size=(120, 30)), "3")
    await save("dotplot", command_line("samples/hbb_cluster.fa", size=(110, 32)))
    opsins = command_line(UNIPROT, UNIPROT, a_id="OPS2_DROME", b_id="OPSD_HUMAN", size=(120, 24))
    await save("features", opsins, "8", "down", "down", "down")
    await save("introns", command_line("samples/fau_mrna.fa", "samples/fau_gene.fa", size=(120, 36)))
    await save("genomes", command_line(f"{CHOLERA}/O395.fasta.gz", f"{CHOLERA}/O1_biovar.fasta.gz", size=(120, 36)))


if __name__ == "__main__":
    asyncio.run(main())
