"""Typing, pasting and opening sequences."""

from samples import SAMPLES
from tests.tui.app.driving import TEXTBOOK, opened, random_dna

THREE_RECORDS = ">first one\nACGTACGT\n>second kinase\nTTTTGGGG\n>third phosphatase\nGATCACAGGCTCA\n"


async def test_opens_on_an_example_that_is_already_aligned():
    async with opened() as user:
        assert "score 14 · alignment 1 of 3" in user.screen
        assert "GATCACA-GGCTCA" in user.screen
        assert "example_A" in user.pane(user.main.controls.panel)
        assert "14 nt DNA" in user.screen


async def test_results_follow_the_typing_even_when_all_keys_arrive_at_once():
    async with opened(**TEXTBOOK) as user:
        user.send("a", *"ATGAC", "escape", "b", *"ACGC", "escape")
        await user.settle()
        assert "score 0 " in user.screen
        assert (user.view.alignment.a_aligned, user.view.alignment.b_aligned) == ("ATGAC", "ACG-C")


async def test_arrows_keep_the_letters_for_correcting():
    async with opened("ACGT", "AGGT") as user:
        await user.press("a", "left", "left", "backspace", "G")
        assert "identity 4/4" in user.screen


async def test_an_illegal_letter_is_named_beside_the_field_and_the_old_result_is_stale():
    async with opened() as user:
        await user.fill("a", "ACG?T")
        sidebar = " ".join(user.pane(user.main.controls.panel).replace("│", "").split())
        assert "ACG?T" in sidebar
        assert "'?' at position 4" in sidebar
        assert "stale" in user.pane(user.main.views.alignment)
        await user.press("left", "backspace")
        assert "stale" not in user.screen
        assert user.view.result.a.letters == "ACGT"


async def test_a_long_paste_on_the_grid_keeps_every_letter_and_is_summarised():
    letters = random_dna(100_000, 1)
    async with opened() as user:
        await user.paste(">pasted\r" + "\r".join(letters[at : at + 60] for at in range(0, len(letters), 60)))
        assert user.view.result.a.letters == letters
        assert "100,000 nt" in user.screen
        assert "…" + letters[-10:] in user.screen
        await user.paste("ACGT")
        assert (len(user.view.result.a), user.view.result.b.letters) == (100_000, "ACGT")


async def test_typing_goes_on_after_a_paste_of_numbered_lines():
    async with opened() as user:
        await user.press("b")
        await user.paste("1 gattaca\n8 gggctc")
        await user.type("A")
        assert user.view.result.b.letters == "GATTACAGGGCTCA"


async def test_pasted_records_fill_both_sides_and_the_others_can_be_chosen():
    async with opened() as user:
        await user.paste(THREE_RECORDS)
        assert (user.view.result.a.id, user.view.result.b.id) == ("first", "second")
        await user.press("b", "enter", "down", "down", "enter")
        assert user.view.result.b.id == "third"


async def test_the_file_picker_and_the_record_picker_filter_as_you_type(tmp_path, monkeypatch):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "three.fa").write_text(THREE_RECORDS)
    monkeypatch.chdir(tmp_path)
    async with opened() as user:
        await user.type("Oda")
        await user.press("enter", "down", "enter")
        assert "kinase" in user.screen
        await user.type("phos")
        assert "kinase" not in user.screen
        await user.press("enter")
        assert user.view.result.b.id == "third"
        assert user.study.inputs.command().endswith("data/three.fa --b-id third")


async def test_an_unreadable_file_keeps_its_path_in_the_picker(tmp_path, monkeypatch):
    (tmp_path / "empty.fa").touch()
    monkeypatch.chdir(tmp_path)
    async with opened() as user:
        await user.type("oempty.fa")
        await user.press("enter")
        assert "empty.fa: it is empty" in user.screen
        assert user.app.dialog.input.value == "empty.fa"
        assert user.view.result.score == 14


async def test_a_path_typed_in_the_field_opens_on_enter():
    async with opened() as user:
        await user.fill("b", str(SAMPLES[0].a))
        await user.press("enter")
        assert "identity 14/14" in user.screen


async def test_a_range_keeps_the_records_positions():
    async with opened("haemoglobin") as user:
        await user.fill("a_range", "101-120")
        assert (user.view.alignment.a_start, user.view.alignment.a_end) == (101, 120)
        await user.type("0")
        assert "not inside HBA_HUMAN" in user.screen


async def test_swap_turn_sample_and_undo():
    async with opened("AACC", "GGTTA") as user:
        await user.press("x")
        assert user.view.result.a.letters == "GGTTA"
        await user.run("reverse")
        assert user.view.alignment.a_aligned == "TAACC"
        await user.type("shaem")
        await user.press("enter")
        assert "score 282" in user.screen
        await user.run("reverse")
        assert "only nucleotides have another strand" in user.screen
        await user.press("Z", "Z", "Z")
        assert (user.view.result.a.letters, user.view.result.strand) == ("AACC", "+")


async def test_a_far_better_strand_is_pointed_out():
    letters = random_dna(200, 2)
    async with opened(letters[::-1].translate(str.maketrans("ACGT", "TGCA")), letters) as user:
        assert "The other strand does far better (400)" in user.screen
        await user.run("reverse")
        assert "score 400" in user.screen
        assert "other strand" not in user.screen


async def test_dna_against_protein_is_offered_in_either_order():
    dna, protein = "ATGAAATGGTTTCATGAACTGCCG", "MKWFHELP"
    for pair in ((dna, protein), (protein, dna)):
        async with opened(*pair) as user:
            assert "Type :translate to align codons with residues" in user.screen
            await user.run("translate")
            assert " M  K  W  F  H  E  L  P" in user.pane(user.main.views.alignment)
            await user.run("three-")
            assert "MetLysTrpPheHisGluLeuPro" in user.screen


async def test_hostile_headers_stay_text(tmp_path):
    path = tmp_path / "[red]x.fa"
    path.write_text(">[b]\x1b[2Jx[/]\nACGT\n")
    async with opened(path, path) as user:
        assert "[b]\\x1b[2Jx[/]" in user.screen
        assert "\x1b" not in user.screen


async def test_a_field_has_the_usual_editing_keys_and_a_click_places_the_caret():
    async with opened("GATTACA", "GATACA") as user:
        await user.press("a", "ctrl+a", "C", "shift+right", "shift+right", "T")
        assert user.view.result.a.letters == "CTTTACA"
        await user.press("end", "space", "G", "G", "ctrl+w")
        assert user.view.result.a.letters == "CTTTACA"
        await user.pilot.click(user.main.controls.panel.fields["b"], (2, 0))
        await user.settle()
        await user.press("C")
        assert user.view.result.b.letters == "GACTACA"


async def test_a_file_of_many_records_is_listed_as_far_as_it_is_read(tmp_path):
    (path := tmp_path / "many.fa").write_text("".join(f">r{number}\nACGT\n" for number in range(5000)))
    async with opened() as user:
        await user.type(f"o{path}")
        await user.press("enter")
        assert user.app.dialog.options.option_count < 500
        user.send(*["pagedown"] * 40, "enter")
        await user.settle()
        assert user.view.result.a.id == "r400"
