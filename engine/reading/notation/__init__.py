"""Sequences as catalogues, order forms and papers write them.

    H-MKTAY-OH, Biotin-Ahx-MKTAY, K(me3), M[+15.995], K.TAYIAK.Q     the residues, without groups or neighbours
    Met-Lys-Thr, MetLysThr, MET LYS THR                              one letter each
    FAM-ACGTAC-TAMRA, /5Phos/ACGTAC, [6FAM]ACGTAC, A*C*GTAC          the bases, without dyes, linkers or stars
    /iMe-dC/, /ideoxyI/, [+A], rArC, mGmU, dTdT                      the base that each stands for
    d(ACGTAC), cyclo(RGDfK), a final (20 nt) or (acetate salt)       the letters alone
    (A/G) or [A/G] in an oligo                                       the ambiguity code
    a line with its complement under it                              the top strand
    3'-ACGT-5'                                                       the same strand from its 5' end

What may as well be letters stays letters, as METLYSTHR does. A notice names whatever is dropped or changed.
"""
