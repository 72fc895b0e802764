"""A transcript against its gene."""

from engine import Scoring, Settings
from engine.sequences.letters import reverse_complement
from tests.engine.dp.models.test_spliced_codons import gene_with_intron
from tests.tui.app.driving import launch, random_dna, started
from tests.tui.commands.shell import SAMPLES
from tui.app.state.form import options_of, with_value

MRNA, GENE = SAMPLES / "fau_mrna.fa", SAMPLES / "fau_gene.fa"
INTRONS = "4 introns in B 505-773, 857-950, 1096-1556, 1613-1786"
TWINS = [SAMPLES.parent / "tests" / "faults" / name for name in ("twins_mrna.fa", "twins.fa")]
SMALL = (80, 24)


def track_of(user):
    return next(line for line in user.lines if "◆" in line).split()[1]


async def test_the_first_screen_says_where_the_introns_are():
    async with started(launch(MRNA, GENE), SMALL) as user:
        assert INTRONS in user.screen
        track = track_of(user)
        assert len(track.replace("─", " ").split()) == 5


async def test_the_track_shows_every_exon_however_long_the_introns_are():
    exons = [random_dna(40, seed) for seed in range(6)]
    gene = "".join(f"{exon}GT{random_dna(2000, 20 + seed)}AG" for seed, exon in enumerate(exons))
    async with started(launch("".join(exons), gene), SMALL) as user:
        track = track_of(user)
        assert len(track.replace("─", " ").split()) == len(exons)


async def test_the_list_has_the_introns_among_the_differences():
    async with started(launch(MRNA, GENE), SMALL) as user:
        await user.press("3")
        rows = [line.split() for line in user.lines[3:8]]
        assert [row[0] for row in rows] == ["505-773", "857-950", "1096-1556", "1564", "1613-1786"]
        assert rows[0][1:] == ["intron", "of", "269", "GT...AG"]
        assert user.session.tab.place == 3
        await user.press("home")
        assert user.view.cursor == (48, 505)


async def test_more_introns_than_fit_lead_to_the_list():
    exons = [random_dna(60, seed) for seed in range(12)]
    gene = "".join(f"{exon}GT{random_dna(70, 20 + seed)}AG" for seed, exon in enumerate(exons))
    async with started(launch("".join(exons), gene), SMALL) as user:
        assert "11 introns in B 61-134, " in user.screen
        assert "press 3 for all" in user.screen


async def test_the_advice_leads_from_a_gene_given_first_to_its_introns():
    async with started(launch(GENE, MRNA, mode="local"), SMALL) as user:
        assert "B is a transcript of A. Press x" in user.screen
        await user.press("x")
        assert "A is a transcript of B. Press G" in user.screen
        await user.press("G")
        assert INTRONS in user.screen


async def test_a_gene_given_first_changes_places_with_its_transcript():
    async with started(launch(GENE, MRNA), SMALL) as user:
        assert INTRONS in user.screen
        assert "A and B changed places" in user.screen
    other_strand = reverse_complement(launch(GENE).a.record.letters)
    async with started(launch(other_strand, MRNA), SMALL) as user:
        assert "4 introns in B" in user.screen


async def test_against_a_protein_the_list_says_that_an_intron_is_in_a():
    gene, protein = gene_with_intron(0)
    async with started(launch(protein, gene), SMALL) as user:
        await user.press("3")
        assert user.lines[3].split() == ["in", "A", "91-290", "intron", "of", "200", "GT...AG"]


async def test_the_palette_offers_splicing_for_a_protein():
    gene, protein = gene_with_intron(0)
    async with started(launch(gene, protein, mode="local", translate="true"), SMALL) as user:
        await user.run("splice protein")
        assert "1 intron in A 91-290" in user.screen


async def test_a_protein_on_its_gene_has_no_empty_label_and_no_broken_reason():
    gene, protein = gene_with_intron(0)
    protein = protein[:5] + ("W" if protein[5] != "W" else "C") + protein[6:]
    async with started(launch(protein, gene), SMALL) as user:
        labelled = [line.split() for line in user.lines if "reads as" in line]
        assert [len(words) for words in labelled] == [3]
        assert "The gene has introns. Chose splicing, translation.  ! notices" in user.screen


async def test_the_first_screen_stays_within_one_of_two_genes_and_names_the_other():
    async with started(launch(*TWINS), SMALL) as user:
        assert "2 introns in B 7074-7193, 7344-7493" in user.screen
        assert "Another copy lies at 201-920. Chose introns up to 200, splicing." in user.screen


async def test_without_auto_two_joined_genes_get_a_warning():
    async with started(launch(*TWINS, splice="true", mode="local"), SMALL) as user:
        assert "2 introns in B 351-7193, 7344-7493" in user.screen
        assert "set Max intron to 200" in user.screen


def test_an_option_of_the_model_that_auto_chose_is_used():
    in_force = Settings(Scoring(splice=True)).in_force("dna")
    assert options_of(with_value({"preset": "auto"}, "max_intron", "500", in_force))["max_intron"] == "500"
