"""Primer sites and products as text, TSV, JSON or FASTA."""

from collections.abc import Iterator, Sequence

from engine.analysis.primers.placing import PrimerResult
from engine.analysis.primers.products import LONGEST_PRODUCT, Product, can_prime
from engine.analysis.primers.sites import PrimerSite, pairs
from engine.base.errors import InputError, check_made_by
from engine.base.text import counted, printable, shortened
from engine.writing.data import Data, json_pieces, record_data
from engine.writing.layout import PLAIN, Layout
from engine.writing.tsv import Verbatim, tsv_row

PRIMER_FORMATS = ("text", "tsv", "json", "fasta")
_SITE_COLUMNS = ("primer", "strand", "start", "end", "mismatches", "gaps", "tail", "loose_end", "features")
_MOST_SITES_DRAWN = 3
_FASTA_LINE = 60


def format_primers(
    result: PrimerResult, format: str = "text", notices: Sequence[str] | None = None, layout: Layout = PLAIN
) -> str:
    """What `alignscope primers` prints.

    Args:
        result: what `place_primers` returns.
        format: "text", "json", "fasta" for the products' letters, or "tsv", which has a row for each site and for a
            primer without any.
        notices: those that JSON lists, by default the result's own.
        layout: the width and the colours of text, as `engine.writing.Layout` has them.

    >>> len(format_primers(place_primers("CGCTCAGCAGTGACGTGACA", "samples/fau_gene.fa"), "tsv").splitlines())
    2
    """
    check_made_by("place_primers", PrimerResult, result)
    if format == "text":
        return layout.text(_text_lines(result, layout))
    if format == "tsv":
        return "".join(map(tsv_row, _tsv_rows(result)))
    if format == "fasta":
        return "".join(line + "\n" for line in _fasta_lines(result))
    if format != "json":
        raise InputError(f"primers are written as {', '.join(PRIMER_FORMATS)}, not {shortened(format)}", "format")
    head = {
        "reference": record_data(result.reference),
        "references": list(map(record_data, result.references)),
        "primers": list(map(record_data, result.primers)),
        "notices": [*result.notices, *result.failures] if notices is None else list(notices),
        "products": list(map(_product_data, result.products)),
    }
    return "".join(json_pieces(head, "sites", map(_site_data, result.sites)))


def primers_headline(result: PrimerResult) -> str:
    if len(result.products) == 1:
        words = [f"one product of {result.products[0].length:,} bp"]
        words += ["doubtful"] if result.products[0].is_doubtful else []
    elif result.products:
        words = [counted(len(result.products), "product")]
    else:
        words = [f"no product up to {LONGEST_PRODUCT // 1000} kb"] if len(result.primers) > 1 else []
    words.append(f"{counted(len(result.sites), 'site')} of {counted(len(result.primers), 'primer')}")
    if unplaced := len(result.primers) - len({id(site.primer) for site in result.sites}):
        words.append(f"{unplaced:,} with no site")
    return "; ".join(words)


def site_words(site: PrimerSite) -> str:
    """How well it anneals."""
    mismatches = f"{site.mismatches} mismatch{'es' if site.mismatches > 1 else ''}"
    flaws = [mismatches] if site.mismatches else []
    flaws += [f"{counted(site.gaps, 'base')} looped out"] if site.gaps else []
    words = [f"{counted(len(site.rows[0].replace('-', '')), 'base')}, {', '.join(flaws) or 'no mismatch'}"]
    if site.tail:
        words.append(f"5' tail of {len(site.tail)}: {site.tail}")
    if site.loose_end:
        outcome = "may not prime" if can_prime(site) else "cannot prime"
        words.append(f"3' end loose for {len(site.loose_end)}: {outcome}")
    if site.features:
        words.append("in " + ", ".join(map(shortened, site.features)))
    return "; ".join(words)


def place_words(result: PrimerResult, first: PrimerSite, last: PrimerSite) -> str:
    """Say where a site or a product lies, and on which record if there are several."""
    record = f"{printable(first.reference.id)}:" if len(result.references) > 1 else ""
    return f"{record}{first.start}-{last.end}"


def product_words(result: PrimerResult, product: Product) -> str:
    forward, reverse = product.forward, product.reverse
    words = f"{product.length:,} bp: {shortened(forward.primer.id)} and {shortened(reverse.primer.id)}"
    words += f", {place_words(result, forward, reverse)}"
    if product.crosses_origin:
        words += " over the origin"
    if tails := len(forward.tail) + len(reverse.tail):
        words += f", with {counted(tails, 'base')} of tail"
    return words + ("; doubtful, as a 3' end is loose" if product.is_doubtful else "")


def annealing_lines(site: PrimerSite) -> list[str]:
    """The primer, with what does not anneal in lower case, over the strand that it equals."""
    in_primer, in_reference = site.rows
    marks = "".join("|" if "-" not in column and pairs(*column) else " " for column in zip(*site.rows, strict=True))
    first, last = (site.start, site.end) if site.strand == "+" else (site.end, site.start)
    before = f"5' {site.tail.lower()}"
    indent = max(len(before), len(f"{first} "))
    return [
        f"{before:>{indent}}{in_primer}{site.loose_end.lower()} 3'",
        " " * indent + marks,
        f"{first} ".rjust(indent) + f"{in_reference} {last}",
    ]


def _text_lines(result: PrimerResult, layout: Layout) -> Iterator[str]:
    yield layout.fact("Reference", _reference_words(result))
    yield layout.fact("Primers", layout.paint(primers_headline(result), "strong"))
    for product in result.products:
        yield layout.fact("Product", product_words(result, product))
    for primer in result.primers:
        sites = result.sites_of(primer)
        count = counted(len(sites), "site") if sites else "no site"
        yield from ("", f"{layout.paint(printable(primer.id), 'strong')}, {counted(len(primer), 'base')}: {count}")
        for site in sites:
            yield f"  {place_words(result, site, site)} ({site.strand})  {site_words(site)}"
            if len(sites) <= _MOST_SITES_DRAWN:
                yield from ("    " + line for line in annealing_lines(site))


def _reference_words(result: PrimerResult) -> str:
    if len(result.references) > 1:
        return f"{counted(len(result.references), 'record')} ({sum(map(len, result.references)):,} nt)"
    shape = "circular" if result.reference.circular else "linear"
    return f"{printable(result.reference.id)} ({len(result.reference):,} nt, {shape})"


def _fasta_lines(result: PrimerResult) -> Iterator[str]:
    for number, product in enumerate(result.products, 1):
        yield f">product{number} {product_words(result, product)}"
        letters = product.letters
        yield from (letters[start : start + _FASTA_LINE] for start in range(0, len(letters), _FASTA_LINE))


def _site_data(site: PrimerSite) -> Data:
    return {name: getattr(site, name) for name in _SITE_COLUMNS} | {
        "primer": site.primer.id,
        "reference_id": site.reference.id,
    }


def _product_data(product: Product) -> Data:
    return {
        "length": product.length,
        "forward": product.forward.primer.id,
        "reverse": product.reverse.primer.id,
        "start": product.forward.start,
        "end": product.reverse.end,
        "crosses_origin": product.crosses_origin,
        "doubtful": product.is_doubtful,
        "reference_id": product.forward.reference.id,
    }


def _tsv_rows(result: PrimerResult) -> Iterator[Sequence[object]]:
    columns = (*_SITE_COLUMNS, "reference_id") if len(result.references) > 1 else _SITE_COLUMNS
    yield columns
    for primer in result.primers:
        rows = [
            _site_data(site) | {"strand": Verbatim(site.strand), "features": ", ".join(site.features)}
            for site in result.sites_of(primer)
        ]
        for row in rows or [{"primer": primer.id}]:
            yield [row.get(name) for name in columns]
