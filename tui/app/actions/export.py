"""Saving what is on show to a file, or sending it to the clipboard."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import islice

from engine.errors import InputError
from engine.job import Job
from engine.sequences.record import Record
from engine.text import printable
from engine.writing import FORMATS, Layout, format_alignments, format_given, format_grid, format_search, write_file
from tui.app.actions.base import Actions
from tui.app.dialogs.chooser import Choice, Chooser
from tui.app.dialogs.prompt import Prompt, Question
from tui.app.state.study import SIDES, Solved
from tui.app.tabs.dots import DotPlotTab
from tui.app.tabs.hits import HitsTab
from tui.app.tabs.search import SearchTab

# Many terminals drop a longer OSC 52 sequence without a word.
MOST_COPIED_BYTES = 70_000
_MOST_TIES = 100
_FASTA_LINE = 70
_FORMAT_NOTES = {
    "text": ("txt", "to read"),
    "json": ("json", "for scripts, with every setting"),
    "emboss": ("pair", "EMBOSS's pair layout"),
    "fasta": ("fa", "two gapped rows"),
    "clustal": ("aln", "for alignment viewers"),
    "sam": ("sam", "A as a read on B"),
    "paf": ("paf", "one line, with a CIGAR"),
    "edits": ("edits.txt", "what turns A into B"),
}


@dataclass(frozen=True)
class Export:
    """`make` runs off the screen's thread."""

    label: str
    note: str
    file: str
    make: Callable[[Job], str]


class Exporter(Actions):
    def offer_files(self) -> None:
        screen = self.desk.app.export_screenshot()  # before the dialogs cover it
        exports = [*self._exports(), Export("screen", "SVG", "screen.svg", lambda _: screen)]
        if "a" in self.study.checked.records:
            dots = self.desk.tab_of(DotPlotTab)
            exports.insert(
                0 if dots is self.desk.tab else -1, Export("dot plot", "SVG", "dotplot.svg", dots.svg_maker())
            )
        self._offer("Export", exports, self._ask_path)

    def offer_copies(self) -> None:
        self._offer("Copy", self._exports(), self._copy)

    def _offer(self, title: str, exports: list[Export], chosen: Callable[[Export], None]) -> None:
        self.desk.open(Chooser(self.desk, title, [Choice(each.label, each.note, each) for each in exports], chosen))

    def _exports(self) -> list[Export]:
        study, inputs = self.study, self.study.inputs
        exports = [] if study.stale or not study.solved else self._of_result(study.solved)
        command = self.desk.tab.command()
        if isinstance(tab := self.desk.tab, SearchTab) and (found := tab.found):
            exports.insert(
                0, Export("search", "the ranking, as TSV", "search.tsv", lambda _: format_search(found, "tsv"))
            )
        exports.append(Export("command line", "gives this view again", "alignscope.sh", lambda _: command + "\n"))
        for side in SIDES:
            if held := inputs.entry(side).held:
                name = side.upper()
                exports.append(Export(f"sequence {name}", "FASTA", f"{name}.fa", partial(_fasta, held.record)))
        return exports

    def _of_result(self, solved: Solved) -> list[Export]:
        result, view = solved.result, solved.view
        layout = Layout(ascii=self.desk.look.ascii, three_letter_names=self.desk.alignment.three_letters)
        alignment, grid, layer = view.alignment, view.grid, view.layer
        hits = list(self.desk.tab_of(HitsTab).found)
        is_given = bool(result.loss(alignment)) and alignment not in hits
        limit = self.desk.launch.options.get("limit", "")
        most = int(limit) if limit.isdecimal() else _MOST_TIES
        count = solved.ties.count if solved.ties else None

        def shown(format: str, job: Job) -> str:
            if is_given and format in ("text", "json"):
                return format_given(result, alignment, format, layout)
            return format_alignments(result, format, [alignment] if alignment.length else [], layout=layout)

        def ties(job: Job) -> str:
            return format_alignments(result, "text", islice(result.alignments(job), most), count=count, layout=layout)

        exports = []
        for format in FORMATS:
            ending, note = _FORMAT_NOTES[format]
            exports.append(Export(format, f"this alignment: {note}", f"alignment.{ending}", partial(shown, format)))
        exports.append(Export("all optimal", f"the first {most} tied alignments, as text", "optimal.txt", ties))
        if hits:
            make = partial(format_alignments, result, "text", hits, are_hits=True, layout=layout)
            exports.append(Export("hits", "those found so far, as text", "hits.txt", lambda _: make()))
        note = f"TSV of the layer '{grid.layers[layer]}'"
        return [*exports, Export("grid", note, "grid.tsv", lambda job: format_grid(grid, "tsv", layer=layer, job=job))]

    def _ask_path(self, export: Export, path: str = "", note: str = "") -> None:
        note = note or f"The file's name. A bare name is saved in {os.getcwd()}"
        self.desk.open(
            Prompt(self.desk, f"Export: {export.label}", note, [path or export.file], partial(self._check, export))
        )

    def _check(self, export: Export, path: str) -> None:
        if not (path := path.strip()):
            raise InputError("give a file name")
        if not os.path.isfile(os.path.expanduser(path)):
            self._write(export, path)
            return
        text = f"{printable(path)} exists. Replace it?"
        self.desk.open(
            Question(
                self.desk, "Overwrite?", text, lambda: self._write(export, path), lambda: self._ask_path(export, path)
            )
        )

    def _write(self, export: Export, path: str) -> None:
        def failed(error: InputError) -> None:
            if self.desk.dialog or error.field != "output":
                self.study.complain(error)
            else:
                self._ask_path(export, path)
                assert self.desk.dialog
                self.desk.dialog.complain(error)

        self.desk.close()
        self.study.tasks.start(
            f"export {path}",
            "Writing",
            lambda job: write_file(path, export.make(job)),
            lambda _: self.study.say(f"Saved {path}", "gold"),
            failed,
        )

    def _copy(self, export: Export) -> None:
        def send(text: str) -> None:
            if (size := len(text.encode(errors="replace"))) > MOST_COPIED_BYTES:
                self._ask_path(
                    export, note=f"{size:,} bytes are more than terminals copy. Save them as a file instead:"
                )
            else:
                self.desk.app.copy_to_clipboard(text)
                self.study.say(f"{size:,} bytes sent to the terminal. If they do not paste, e saves a file.", "gold")

        self.study.ask("Writing", export.make, send)


def _fasta(record: Record, job: Job) -> str:
    letters = record.letters
    lines = (letters[start : start + _FASTA_LINE] for start in range(0, len(letters), _FASTA_LINE))
    return "\n".join([printable(f">{record.id} {record.description}").rstrip(), *lines]) + "\n"
