"""Saving what is on show to a file, or sending it to the clipboard."""

import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING

import engine
from engine import InputError, Job, Record
from engine.base.text import printable
from engine.pairwise.significance import Statistics
from engine.writing.files import write_file
from engine.writing.layout import Layout
from tui.app.actions.stretch import Stretch
from tui.app.state.inputs import SIDES
from tui.app.state.questions import Ask, Choice, Confirm, Pick
from tui.app.state.session import Session
from tui.app.state.solved import Solved
from tui.commands.overwriting import refuse_overwriting
from tui.commands.spelling import in_flag_words

if TYPE_CHECKING:
    from engine import CheckResult, FeatureFate, PrimerResult, SplitResult

# Many terminals drop a longer OSC 52 sequence without a word.
MOST_COPIED_BYTES = 70_000
_MOST_TIES = 100
_FASTA_LINE = 70
_CHECK_FORMATS = {
    "html": ("html", "one page to send to a colleague"),
    "text": ("txt", "the verdicts and differences, to read"),
    "tsv": ("tsv", "for a spreadsheet"),
    "vcf": ("vcf", "the differences"),
    "sam": ("sam", "the reads on the reference"),
    "json": ("json", "for scripts"),
}
_PRIMER_FORMATS = {
    "text": ("txt", "the products and sites, to read"),
    "tsv": ("tsv", "the sites, for a spreadsheet"),
    "fasta": ("fa", "the products' letters"),
    "json": ("json", "for scripts"),
}
_SPLIT_FORMATS = {
    "text": ("txt", "the answer and the events, to read"),
    "vcf": ("vcf", "the events and the small differences"),
    "differences": ("differences.txt", "how A differs from B, at B's positions"),
    "paf": ("paf", "a line for each segment"),
    "sam": ("sam", "a line for each segment, A as reads on B"),
    "json": ("json", "for scripts, with every setting"),
}
_TABLE_EXPORTS = {
    "grid": ("tsv", "tsv", "TSV"),
    "table with arrows": ("text", "txt", "a text table"),
    "table figure": ("svg", "svg", "an SVG figure"),
    "table in LaTeX": ("latex", "tex", "a TikZ figure"),
}
_FORMAT_NOTES = {
    "text": ("txt", "to read"),
    "json": ("json", "for scripts, with every setting"),
    "emboss": ("pair", "EMBOSS's pair layout"),
    "fasta": ("fa", "two gapped rows"),
    "clustal": ("aln", "for alignment viewers"),
    "sam": ("sam", "A as a read on B"),
    "paf": ("paf", "one line, with a CIGAR"),
    "edits": ("edits.txt", "what turns A into B"),
    "differences": ("differences.txt", "how A differs from B, at B's positions"),
    "svg": ("svg", "a coloured figure"),
    "html": ("html", "a coloured page"),
}
_OF_SELECTION = ("selection", "selection for a slide", "selection in FASTA", "selected A", "selected B")
_ROWS = ("slide", "html", "svg", "fasta", "clustal", "emboss")
_FOR_PROGRAMS = ("sam", "paf", "json")
_SUITED = {
    "Grid": (
        "text",
        "table with arrows",
        "table figure",
        "table in LaTeX",
        "grid",
        "all optimal",
        *_ROWS,
        *_FOR_PROGRAMS,
    ),
    "Alignment": ("text", *_ROWS, "differences", *_FOR_PROGRAMS),
    "Differences": ("differences", "html", "text", "edits", *_FOR_PROGRAMS),
    "Features": ("features", "features as TSV"),
    "Dot plot": ("dot plot",),
    "Compare": ("text", "html", "json"),
    "Hits": ("hits", "text", *_ROWS, *_FOR_PROGRAMS),
    "Search": ("search",),
}
_FOR_ANY_VIEW = ("command line", "sequence A", "sequence B", "screen")


@dataclass(frozen=True)
class Export:
    """`make` runs off the screen's thread. `check` refuses at once what cannot be made, before a name is typed."""

    label: str
    note: str
    file: str
    make: Callable[[Job], str]
    check: Callable[[], None] | None = None


def offer_files(session: Session, everything: bool = False) -> None:
    screen = session.host.screenshot()  # before the dialogs cover it
    exports = [*_exports(session), Export("screen", "SVG", "screen.svg", lambda _: screen)]
    if "a" in session.study.checked.records and session.dots in session.numbered_tabs.values():
        exports.append(Export("dot plot", "SVG", "dotplot.svg", session.dots.svg_maker()))
    _offer(session, "Export", exports if everything else _suited(session, exports), partial(_ask_path, session))


def offer_copies(session: Session) -> None:
    _offer(session, "Copy", _suited(session, _exports(session)), partial(_copy, session))


def _suited(session: Session, exports: list[Export]) -> list[Export]:
    """Those for the view in use, likeliest first. The reads and a split alignment have only their own."""
    title, view = session.tab.TITLE, session.study.view
    if title not in _SUITED:
        return exports
    if session.focus == "alignment" or (title == "Grid" and not session.shows_inspector):
        title = "Alignment"
    labels = [*_OF_SELECTION, "clone report", *_SUITED[title], *_FOR_ANY_VIEW]
    if view and (view.alignment.type != "dna" or view.alignment.translated):
        labels = [label for label in labels if label not in ("sam", "paf")]
    by_label = {each.label: each for each in exports}
    return [by_label[label] for label in labels if label in by_label]


def _offer(session: Session, title: str, exports: list[Export], chosen: Callable[[Export], None]) -> None:
    def checked(export: Export) -> None:
        if export.check:
            export.check()
        chosen(export)

    session.ask(Pick(title, [Choice(each.label, each.note, each) for each in exports], checked))


def _exports(session: Session) -> list[Export]:
    from engine.analysis.search import format_search

    study, inputs = session.study, session.study.inputs
    exports = [] if study.stale or not study.solved else _of_result(session, study.solved)
    if study.split and not study.stale:
        report = partial(_split_report, study.split, Layout(ascii=session.appearance.ascii))
        exports = [
            Export(format, note, f"split.{ending}", partial(report, format))
            for format, (ending, note) in _SPLIT_FORMATS.items()
        ]
    command = session.tab.command()
    if session.tab is session.search and (found := session.search.searched):
        exports.insert(
            0, Export("search", "the ranking, as TSV", "search.tsv", lambda _: format_search(found.result, "tsv"))
        )
    if session.tab is session.features and session.features.listed:
        table = partial(_feature_report, session.features.every, Layout(ascii=session.appearance.ascii))
        exports.insert(0, Export("features as TSV", "for a spreadsheet", "features.tsv", partial(table, "tsv")))
        exports.insert(0, Export("features", "this table, to read", "features.txt", partial(table, "text")))
    if session.reads and session.tab is session.reads and (checked := session.reads.result):
        layout = Layout(ascii=session.appearance.ascii)
        exports = [
            Export(format, note, f"check.{ending}", partial(_check_report, checked, format, layout))
            for format, (ending, note) in _CHECK_FORMATS.items()
            if format != "sam" or all(sample.aligned_reads is not None for sample in checked.samples)
        ]
    elif report_of_reads := _clone_report(session):
        exports.insert(0, Export("clone report", _CHECK_FORMATS["html"][1], "check.html", report_of_reads))
    if session.primers and session.tab is session.primers and (placed := session.primers.result):
        layout = Layout(ascii=session.appearance.ascii)
        exports = [
            Export(
                format,
                note,
                f"{'products' if format == 'fasta' else 'primers'}.{ending}",
                partial(_primer_report, placed, format, layout),
            )
            for format, (ending, note) in _PRIMER_FORMATS.items()
        ]
    exports.append(Export("command line", "gives this view again", "alignscope.sh", lambda _: command + "\n"))
    for side in SIDES:
        if held := inputs.entry(side).held:
            name = side.upper()
            exports.append(Export(f"sequence {name}", "FASTA", f"{name}.fa", partial(_fasta, held.record)))
    return exports


def _clone_report(session: Session) -> Callable[[Job], str] | None:
    """While one read is on show: the page of the list that it came from, or of that read alone."""
    layout = Layout(ascii=session.appearance.ascii)
    if session.shows_a_read and session.reads and (checked := session.reads.result):
        return partial(_check_report, checked, "html", layout)
    if not (path := session.unchecked_read):
        return None
    reference, least = session.study.inputs.b.cut("b"), session.launch.min_quality
    return lambda job: _check_report(engine.check([path], reference, min_quality=least, job=job), "html", layout, job)


def _of_result(session: Session, solved: Solved) -> list[Export]:
    from engine.writing.alignments import FORMATS, format_alignments
    from engine.writing.given import format_given
    from engine.writing.tables import check_grid_size, format_grid

    result, view = solved.result, solved.view
    layout = Layout(ascii=session.appearance.ascii, three_letter_names=session.blocks.three_letters)
    alignment, grid, layer = view.alignment, view.optimal_grid or view.grid, view.layer
    hits = list(session.hits.found)
    is_given = bool(result.loss(alignment)) and alignment not in hits
    most = session.launch_number("limit", _MOST_TIES)
    weights = solved.statistics if isinstance(solved.statistics, Statistics) else None
    count = solved.ties.count if solved.ties else None

    def shown(format: str, job: Job) -> str:
        if is_given and format in ("text", "json"):
            return format_given(result, alignment, format, layout)
        notices = list(map(in_flag_words, result.notices))  # as the command line would write them
        # A figure is sent to people who cannot ask the app how much the match means.
        own = weights if format in ("svg", "html") else None
        listed = [alignment] if alignment.length else []
        return format_alignments(result, format, listed, notices=notices, layout=layout, statistics=own)

    def ties(job: Job) -> str:
        return format_alignments(result, "text", islice(result.alignments(job), most), count=count, layout=layout)

    exports = []
    for format in FORMATS:
        ending, note = _FORMAT_NOTES[format]
        exports.append(Export(format, f"this alignment: {note}", f"alignment.{ending}", partial(shown, format)))
    exports += _of_stretch(session, solved, layout) if alignment.length else []
    exports.append(Export("all optimal", f"the first {most} tied alignments, as text", "optimal.txt", ties))
    if hits:
        make = partial(format_alignments, result, "text", hits, are_hits=True, layout=layout)
        exports.append(Export("hits", "those found so far, as text", "hits.txt", lambda _: make()))

    def table(format: str, job: Job) -> str:
        own = result if grid.alignment.score == result.score else None
        return format_grid(grid, format, layer=layer, arrows=True, result=own, layout=layout, job=job)

    of_layer = "" if grid.is_one_table else f" of the layer '{grid.layers[layer]}'"
    for label, (format, ending, note) in _TABLE_EXPORTS.items():
        check = partial(check_grid_size, grid.m, grid.n, format, (grid.a.record, grid.b.record))
        exports.append(Export(label, note + of_layer, f"grid.{ending}", partial(table, format), check))
    return exports


def _of_stretch(session: Session, solved: Solved, layout: Layout) -> list[Export]:
    """The selection in each of its forms; with none, the whole alignment for a slide."""
    from tui.app.style.slide import check_slide_size

    stretch = Stretch(solved, session.blocks.lettering)
    text, figure, rows, a, b = _OF_SELECTION
    fits = partial(check_slide_size, stretch.alignment, stretch.columns)
    slide = Export(
        "slide", "a figure with a title and a ruler; m selects a part", "slide.svg", lambda _: stretch.figure(), fits
    )
    if not solved.view.selection:
        return [slide]
    exports = [
        Export(text, "the rows with their positions, to read", "selection.txt", lambda _: stretch.text(layout)),
        replace(slide, label=figure, note="an SVG figure with a title and a ruler"),
        Export(a, "its letters without gaps, as FASTA", "selected_A.fa", lambda _: stretch.fasta("a")),
        Export(b, "its letters without gaps, as FASTA", "selected_B.fa", lambda _: stretch.fasta("b")),
    ]
    if not stretch.alignment.translated:  # a codon and a residue make no columns of FASTA
        exports.append(Export(rows, "two gapped rows", "selection.fa", lambda _: stretch.fasta("ab")))
    return exports


def _ask_path(session: Session, export: Export, path: str = "", note: str = "") -> None:
    note = note or f"The file's name. A bare name is saved in {os.getcwd()}"
    session.ask(Ask(f"Export: {export.label}", note, [path or export.file], partial(_check, session, export)))


def _check(session: Session, export: Export, path: str) -> None:
    if not (path := path.strip()):
        raise InputError("give a file name")
    refuse_overwriting(path, session.input_paths)
    if not os.path.isfile(os.path.expanduser(path)):
        _write(session, export, path)
        return
    text = f"{printable(path)} exists. Replace it?"
    session.ask(Confirm("Overwrite?", text, lambda yes: (_write if yes else _ask_path)(session, export, path)))


def _write(session: Session, export: Export, path: str) -> None:
    def failed(error: InputError) -> None:
        if session.question or error.field != "output":
            session.study.complain(error)
        else:
            _ask_path(session, export, path)
            session.complain(error)

    session.close()
    session.study.tasks.start(
        f"export {path}",
        "Writing",
        lambda job: write_file(path, export.make(job)),
        lambda _: session.study.say(f"Saved {path}", "hint"),
        failed,
    )


def _copy(session: Session, export: Export) -> None:
    def send(text: str) -> None:
        if (size := len(text.encode(errors="replace"))) > MOST_COPIED_BYTES:
            _ask_path(
                session, export, note=f"{size:,} bytes are more than terminals copy. Save them as a file instead:"
            )
        else:
            session.host.copy(text)
            session.study.say(f"{size:,} bytes sent to the terminal. If they do not paste, e saves a file.", "hint")

    session.study.ask("Writing", export.make, send)


def _primer_report(result: "PrimerResult", format: str, layout: Layout, _: Job) -> str:
    return engine.format_primers(result, format, layout=layout)


def _feature_report(fates: "list[FeatureFate]", layout: Layout, format: str, _: Job) -> str:
    return engine.format_features(fates, format, layout=layout)


def _check_report(checked: "CheckResult", format: str, layout: Layout, job: Job) -> str:
    return engine.format_check(checked, format, list(map(in_flag_words, checked.notices)), layout)


def _split_report(result: "SplitResult", layout: Layout, format: str, job: Job) -> str:
    return engine.format_split(result, format, layout=layout)


def _fasta(record: Record, job: Job) -> str:
    letters = record.letters
    lines = (letters[start : start + _FASTA_LINE] for start in range(0, len(letters), _FASTA_LINE))
    return "\n".join([printable(f">{record.id} {record.description}").rstrip(), *lines]) + "\n"
