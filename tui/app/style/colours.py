"""Residue colours: bases one each, amino acids by their chemistry."""

_GROUPS = {
    "dna": {"A": "green", "C": "blue", "G": "grey", "TU": "red"},
    "protein": {"AVILMFWC": "blue", "KRH": "red", "DE": "pink", "STNQY": "green", "GP": "grey"},
    "text": {},
}
ROLES = {
    type: {"-": "dim", "…": "dim"} | {letter: role for letters, role in groups.items() for letter in letters}
    for type, groups in _GROUPS.items()
}
