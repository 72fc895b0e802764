"""What the form's fields and their choices mean, each in two short lines."""

from engine.scoring.options import DECLARED, OPTIONS

# The matrices that people ask for, which lead the list.
COMMON_MATRICES = {
    "BLOSUM62": "the usual one for proteins, as in BLAST",
    "BLOSUM80": "for close proteins",
    "BLOSUM50": "for more distant proteins, as in FASTA",
    "BLOSUM45": "for distant proteins",
    "PAM250": "Dayhoff's, for distant proteins",
    "PAM70": "for peptides of 35 to 50 residues",
    "PAM30": "for peptides of under 35 residues",
    "NUC.4.4": "for DNA: 5/-4, with IUPAC codes, as in EMBOSS",
}
MEANINGS = {
    "preset": {
        "auto": "chooses mode, strand and model to suit the pair",
        "needle": "EMBOSS needle: end to end, overhangs free",
        "water": "EMBOSS water: the best local region",
        "stretcher": "EMBOSS stretcher: all of both, end gaps paid",
        "blastn": "BLAST's scores for DNA: local, 2/-3, gap 5+2k",
        "blastp": "BLAST's scores for protein: local, BLOSUM62, gap 11+k",
        "edit": "edit distance: each change costs 1",
        "textbook": "as in most courses: global, 1/-1, 2 a gap letter",
    },
    "mode": {
        "global": "all of A against all of B (Needleman-Wunsch)",
        "local": "the best-matching part of each (Smith-Waterman)",
        "overlap": "overhangs at either end are free (semi-global)",
        "fit": "all of A inside B, such as a read in a plasmid",
    },
    "split": {"true": "several alignments, on either strand and in any order"},
    "strand": {"forward": "A as given", "reverse": "A's reverse complement", "both": "whichever scores better"},
    "circular": {"true": "an alignment may run over B's origin", "false": "B has two ends, whatever its file says"},
    "pairs": {
        "match/mismatch": "one score for equal letters, one for others",
        "matrix": "a substitution matrix, such as BLOSUM62",
    },
    "matrix": COMMON_MATRICES,
    "ambiguity": {
        "match": "Y, N and the like match any base they stand for",
        "mismatch": "an IUPAC code is scored as a letter of its own",
        "literal": "an IUPAC code matches only itself",
    },
    "gaps": {
        "linear": "one penalty for each letter of an indel",
        "affine": "a penalty to open an indel, and one a letter",
        **{model.gap_choice: model.meaning for model in DECLARED if model.gap_choice},
    },
    "joined_gaps": {"true": "an insertion and a deletion that touch are one gap"},
    "gap_convention": {
        "blast": "a gap of k letters costs open + extend * k",
        "emboss": "a gap of k letters costs open + extend * (k - 1)",
    },
    "band": {
        "auto": "a width that is proven to hold the best alignment",
        "seeds": "a corridor round shared words: quick, but not proven",
    },
}
# A setting that is not here has its flag's help.
_PURPOSES = {
    "a": "the query, down the table: letters, FASTA or a path",
    "b": "the reference, along the top: letters, FASTA or a path",
    "a_range": "align only this part of A, such as 100-900",
    "b_range": "align only this part of B, such as 100-900",
    "preset": "another tool's mode and scores, in one step",
    "mode": "how much of A and of B must be aligned",
    "split": "find parts that were flipped, moved, lost or gained",
    "free_ends": "the ends that may hang over at no cost",
    "type": "whether the letters are DNA, protein or plain text",
    "strand": "which strand of A is aligned with B",
    "circular": "whether B is circular, as a plasmid is",
    "translate": "align the codons of A with the residues of B",
    "splice": "A is a transcript, and B its gene with introns",
    "distance": "read all numbers as costs, and find the least",
    "pairs": "how a pair of letters is scored",
    "matrix": "a score for each pair of letters: a name or a file",
    "match": "the score of a pair of equal letters",
    "mismatch": "the score of unequal letters, with its sign: -3",
    "transition": "a score of their own for A-G and C-T",
    "ambiguity": "how Y, N and the like are scored",
    "gaps": "how a gap's cost grows with its length",
    "gap_open": "the cost of starting a gap, written without a minus",
    "gap_extend": "the cost of each letter of a gap, without a minus",
    "gap_convention": "whether a gap's first letter also pays Extend",
    "gap_costs": "the cost of each length; the last step repeats",
    "joined_gaps": "whether an insertion next to a deletion is the same gap",
    "band": "fill only this width round the diagonal; off is exact",
    "prefer": "the move that the traceback takes where several tie",
    "window": "how many letters are compared for each dot",
    "threshold": "a dot needs so many equal letters, or this score",
    "more": "Enter shows or folds the rest; or type any name",
}


def purpose(name: str) -> str:
    return _PURPOSES.get(name) or OPTIONS[name].help.rstrip(".")


def explanation(name: str, value: str) -> str:
    """What this value does, or else what the field is for."""
    return MEANINGS.get(name, {}).get(value) or purpose(name)
