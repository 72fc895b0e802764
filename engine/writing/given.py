"""A given alignment's score, column by column, beside the best."""

from engine.pairwise.alignment import Alignment
from engine.pairwise.result import Result
from engine.scoring.numbers import format_number
from engine.writing.blocks import block_lines
from engine.writing.data import alignment_data, band_data, json_pieces, pair_data
from engine.writing.layout import PLAIN, Layout
from engine.writing.phrases import band_words, pair_facts, score_label
from engine.writing.report import alignment_facts, empty_words


def format_given(result: Result, given: Alignment, format: str = "text", layout: Layout = PLAIN) -> str:
    """`given` comes from `result.rescore`. The format is "text" or "json"."""
    loss, best = result.loss(given), result.alignment
    if format == "json":
        head = pair_data(result.a, result.b, result.settings)
        head |= {
            "score": given.score,
            "best_score": result.score,
            "distance_from_best": loss,
            **band_data(result.alignment),
        }
        head |= {"column_scores": given.column_scores, "best": alignment_data(best) if best.length else None}
        return "".join(json_pieces(head, "alignments", [alignment_data(given)] if given.length else []))

    lines = pair_facts(result.a, result.b, result.settings, layout)
    if result.band_width or result.seeds:
        lines.append(layout.fact("Band", band_words(result.band_width, result.proven_optimal, result.settings)))
    verdict = f"this one is {format_number(abs(loss))} {'worse' if loss > 0 else 'better'}" if loss else "this one ties"
    lines += [
        layout.fact(score_label(result.settings), layout.paint(format_number(given.score), "strong")),
        layout.fact("Best", f"{format_number(result.score)} ({verdict})"),
        *alignment_facts(given, result.settings, layout),
        *_scored_blocks(given, layout),
    ]
    if loss:
        lines += ["", layout.paint("The best alignment", "strong")]
        lines += _scored_blocks(best, layout) or [empty_words(result.settings)]
    return layout.text(lines)


def _scored_blocks(alignment: Alignment, layout: Layout) -> list[str]:
    return list(block_lines(alignment, layout, list(map(format_number, alignment.column_scores))))
