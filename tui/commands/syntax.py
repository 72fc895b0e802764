"""The commands as click sees them: their arguments, options, help and completion."""

import importlib
from collections.abc import Sequence
from typing import Any

import click
from click.shell_completion import CompletionItem

from tui.commands import options as o

_APP = "(app)"
_HELP_FLAGS = ["--help", "-h"]
_SEQUENCES = (
    "A and B are files, - for standard input, or the letters themselves. One file with two or more records gives its "
    "first two."
)


def _write_options(options: Sequence[click.Parameter], context: click.Context, formatter: click.HelpFormatter) -> None:
    groups: dict[str, list[tuple[str, str]]] = {}
    for option in options:
        if isinstance(option, click.Option) and (row := option.get_help_record(context)):
            groups.setdefault(getattr(option, "group", "Help"), []).append(row)
    for title, rows in groups.items():
        with formatter.section(title):
            formatter.write_dl(rows, col_max=24)


def _examples(*lines: str) -> str:
    return "\b\nExamples:\n" + "\n".join(f"  {line}" for line in lines)


class _Command(click.Command):
    """Runs `tui.commands.<module>.run`, which is imported only then."""

    def __init__(self, name: str, usage: str, options: list[o.Option], module: str = "", **more: Any) -> None:
        words = click.Argument(["words"], nargs=-1, type=click.Path(readable=False), metavar=usage)
        super().__init__(name, params=[words, *options], **more)
        self.usage, self.module = usage, module or name

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        _write_options(self.get_params(ctx), ctx, formatter)

    def collect_usage_pieces(self, ctx: click.Context) -> list[str]:
        return [*self.usage.split(), "[OPTIONS]"]

    def get_help(self, ctx: click.Context) -> str:
        return ctx.find_root().get_help() if self.name == _APP else super().get_help(ctx)

    def invoke(self, ctx: click.Context) -> Any:
        from tui.commands.request import Request

        request = Request.parsed(ctx.params)
        if self.name == _APP:
            request.refuse_misplaced_command(list(COMMANDS))
        if not (self.name == _APP and request.names_many_reads):
            request.check_words(self.usage)
        return importlib.import_module(f"tui.commands.{self.module}").run(request) or 0


class _Root(click.Group):
    """Whatever does not start with a command's name opens the app."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if args[:1] == ["help"] and set(args[1:]) <= set(COMMANDS):
            args = [*args[1:], "--help"]
        is_for_app = args[0] not in (*COMMANDS, *_HELP_FLAGS) if args else not ctx.resilient_parsing
        return super().parse_args(ctx, [_APP, *args] if is_for_app else args)

    def format_usage(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        formatter.write_usage(ctx.command_path, "[A [B]] [OPTIONS]")
        formatter.write_usage(ctx.command_path, f"{_CHECK.usage} [OPTIONS]", prefix="       ")
        formatter.write_usage(ctx.command_path, "COMMAND ... [OPTIONS]", prefix="       ")

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands, which print and exit (each has its own --help)"):
            formatter.write_dl([(f"{name} {each.usage}", each.short_help or "") for name, each in COMMANDS.items()])
        _write_options(_OPEN_APP.get_params(ctx), ctx, formatter)

    def shell_complete(self, ctx: click.Context, incomplete: str) -> list[CompletionItem]:
        if incomplete.startswith("-"):
            return _OPEN_APP.shell_complete(ctx, incomplete)
        return super().shell_complete(ctx, incomplete) or [CompletionItem(incomplete, type="file")]


_ALIGNING = [*o.READING, *o.SCORING, *o.WHICH]
_CHECKING = [
    *o.group(
        "Checking reads",
        ("--sheet", "FILE", "A table of each file's clone, and perhaps its reference and expect (default: by name)."),
        ("--min-quality", "N", "The least base quality of a confident difference (default 20)."),
    ),
    o.EXPECT,
]
_ALIGN = _Command(
    "align",
    "A [B]",
    [
        *o.output(
            "text", "json", "emboss", "fasta", "clustal", "sam", "paf", "vcf", "edits", "differences", "svg", "html"
        ),
        *o.THREE_LETTER,
        *o.SIGNIFICANCE,
        *o.CONFIDENCE,
        *o.FEATURES,
        *o.SPLIT,
        *o.group(
            "Many pairs",
            ("--each", None, "Align every record of A with B."),
            ("--paired", None, "Align the first record of A with the first of B, and so on."),
        ),
        *_ALIGNING,
        *o.ANNOTATION,
        *o.RUNNING,
    ],
    short_help="The best alignment, or its SNPs and indels.",
    help=(
        "Print the best alignment of A, the query, with B, the reference. "
        f"To list its substitutions (SNPs) and indels, use --format differences.\n\n{_SEQUENCES}\n\n"
        "For a rearranged plasmid, two genomes or a draft assembly, use --split. It writes text, json, paf, sam, "
        "differences and vcf; vcf needs it."
    ),
    epilog=_examples(
        "alignscope align GATTACA GCATGCT --match 1 --mismatch -1 --all",
        "alignscope align alpha.fa beta.fa --preset needle --format emboss",
        "alignscope align read.ab1 plasmid.gb --mode local --strand both",
        "alignscope align mrna.fa gene.fa --splice --format html -o exons.html",
        "alignscope align reads.fq amplicon.fa --each --mode fit --format sam",
        "alignscope align contigs.fa genome.gb --split --format vcf",
        "alignscope align kitten sitting --distance --format edits",
    ),
)
_GRID = _Command(
    "grid",
    "A [B]",
    [*o.GRID, *o.output("text", "tsv", "json", "svg", "latex"), *o.without(_ALIGNING, *o.LISTING_NAMES), *o.RUNNING],
    short_help="The dynamic programming table with its path.",
    help=f"Print the dynamic programming table, with A down the rows and B along the columns.\n\n{_SEQUENCES}",
    epilog=_examples(
        "alignscope grid ATGAC ACGC --gap-open 0 --arrows",
        "alignscope grid ATGAC ACGC --layer gap-in-a --direction suffix",
        "alignscope grid alpha.fa beta.fa --format tsv -o table.tsv",
    ),
)
_DOTPLOT = _Command(
    "dotplot",
    "A [B]",
    [
        *o.DOTS,
        *o.output("text", "svg", "json"),
        *o.HEIGHT,
        *o.without(o.READING, "strand"),
        *o.group(
            "What to read", ("--circular", None, "The record is circular: a range such as 231-50 crosses the origin.")
        ),
        *o.only(o.RUNNING, "ascii"),
    ],
    short_help="The dot plot of shared k-mers or similar windows.",
    help=f"Print the dot plot of A against B. One sequence alone is plotted against itself.\n\n{_SEQUENCES}",
    epilog=_examples(
        "alignscope dotplot GATTACA GGATTAC --window 3 --threshold 3",
        "alignscope dotplot cluster.fa --format svg -o repeats.svg",
    ),
)
_SEARCH = _Command(
    "search",
    "QUERY DATABASE",
    [
        *o.SEARCH,
        *o.only(o.READING, "type", "strand"),
        *o.output("text", "tsv", "json"),
        *o.THREE_LETTER,
        *o.SIGNIFICANCE,
        *o.SCORING,
        *o.only(o.WHICH, "prefer"),
        *o.RUNNING,
    ],
    short_help="The records that a query fits best.",
    help="Score QUERY exactly against every record of DATABASE and list the best. The mode is local by default.",
    epilog=_examples(
        "alignscope search query.fa proteins.fa.gz --top 20",
        "alignscope search GGATCCTTAGC plasmids.gb --strand both --alignments",
    ),
)
_COMPARE = _Command(
    "compare",
    "A [B]",
    [
        *o.output("text", "tsv", "json"),
        *o.MATRICES,
        *o.without(_ALIGNING, "matrix", *o.LISTING_NAMES),
        *o.RUNNING,
    ],
    short_help="Modes and substitution matrices side by side.",
    help=f"Align A with B in each mode, or in the one given, and under each substitution matrix.\n\n{_SEQUENCES}",
    epilog=_examples(
        "alignscope compare alpha.fa beta.fa",
        "alignscope compare alpha.fa beta.fa --mode local --matrix BLOSUM62 --matrix PAM250",
    ),
)
_SCORE = _Command(
    "score",
    "ALIGNED [ROW]",
    [
        *o.output("text", "json"),
        *o.only(o.READING, "type"),
        *o.RESCORING,
        *o.only(o.WHICH, "prefer"),
        *o.RUNNING,
    ],
    short_help="The score of a given alignment, and how far it is from the best.",
    help=(
        "Score a given alignment, column by column, and compare it with the best.\n\n"
        "ALIGNED is gapped FASTA, Clustal, Stockholm or the like, or two plain lines, in a file or - for standard "
        "input. Or type the two rows; put -- before them if one starts with a gap."
    ),
    epilog=_examples(
        "alignscope score mine.fa --matrix PAM250",
        "alignscope score ATGAC A-CGC --match 1 --mismatch -1 --gap-open 0",
        "alignscope score -- ATGAC-- ---ACGC",
    ),
)
_CHECK = _Command(
    "check",
    "READS... REFERENCE",
    [
        *_CHECKING,
        o.TOGETHER,
        *o.group("What to read", ("--b-id", "ID", "Only the record of REFERENCE with this name or accession.")),
        *o.ANNOTATION,
        *o.output("text", "json", "tsv", "vcf", "sam", "html"),
        *o.only(o.RUNNING, "ascii"),
    ],
    short_help="Which clone is right? A verdict for each, from Sanger chromatograms or nanopore reads.",
    help=(
        "Check clones against a reference: a verdict for each from all its reads, its substitutions (SNPs) and indels "
        "with their quality, feature and effect, and what is not confirmed.\n\n"
        "READS are Sanger chromatograms (.ab1), other files with any number of records, or folders. Poor ends are "
        "trimmed. Reads whose names differ only in the primer are one clone, and so is a file or barcode of long "
        "reads. Each is held to the record of REFERENCE that fits it best.\n\n"
        "A read may be the reverse complement, or cross the origin of a circular reference: both are found unasked."
    ),
    epilog=_examples(
        "alignscope check traces/ plasmid.gb",
        "alignscope check clone3_F.ab1 clone3_R.ab1 plasmid.dna --expect I20C",
        "alignscope check reads.fastq plasmid.gb --format vcf -o clones.vcf",
    ),
)
_PRIMERS = _Command(
    "primers",
    "PRIMERS... REFERENCE",
    [
        *o.group(
            "What to read",
            ("--b-id", "ID", "Only the record of REFERENCE with this name or accession."),
            ("--circular", None, "REFERENCE is circular, though its file does not say so."),
        ),
        *o.ANNOTATION,
        *o.output("text", "json", "tsv", "fasta"),
        *o.only(o.RUNNING, "ascii"),
    ],
    short_help="Where primers anneal, and the length of their PCR products.",
    help=(
        "List every site of each primer on both strands, with mismatches and any 5' tail, and the PCR product of "
        "each two that face each other.\n\n"
        "PRIMERS are the letters themselves, 5' to 3', or files: FASTA, one on each line, or a CSV, TSV or xlsx table. "
        "IUPAC codes work. Every record of REFERENCE is searched. --format fasta writes the products."
    ),
    epilog=_examples(
        "alignscope primers primers.fa plasmid.gb",
        "alignscope primers order.xlsx contigs.fa --format fasta",
        "alignscope primers GTAAAACGACGGCCAGT CAGGAAACAGCTATGAC puc19.fa --circular",
    ),
)
_WARM_UP = _Command(
    "warm-up",
    "",
    o.only(o.RUNNING, "ascii"),
    module="warm_up",
    short_help="Check that the install has every kernel.",
    help=(
        "Check that the library of kernels loads on this machine and was built from this source, and say which "
        "instructions it uses here. For an install script, an image or a cluster."
    ),
    epilog=_examples("alignscope warm-up"),
)
_OPEN_APP = click.version_option(package_name="alignscope", message="alignscope %(version)s")(
    _Command(
        _APP,
        "[A [B]]",
        [*_ALIGNING, *o.ANNOTATION, *o.FEATURES, *o.SPLIT, *_CHECKING, *o.RUNNING],
        module="opening",
        hidden=True,
    )
)

COMMANDS = {
    str(each.name): each for each in (_ALIGN, _GRID, _DOTPLOT, _SEARCH, _COMPARE, _SCORE, _CHECK, _PRIMERS, _WARM_UP)
}
ROOT = _Root(
    "alignscope",
    commands=[*COMMANDS.values(), _OPEN_APP],
    context_settings={"help_option_names": _HELP_FLAGS, "max_content_width": 110},
    help=(
        "Exact pairwise sequence alignment, with every cell of the grid explained.\n\n"
        f"With no command it opens the app; with no terminal it prints the alignment. {_SEQUENCES} "
        "Several READS, or a folder of them, are checked against the REFERENCE."
    ),
    epilog=_examples(
        "alignscope",
        "alignscope alpha.fa beta.fa --matrix PAM250",
        "alignscope traces/ plasmid.gb",
        "cat read.fq | alignscope - plasmid.gb --mode local --strand both",
        "alignscope align ATGAC ACGC --format json",
    ),
)
