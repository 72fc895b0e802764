"""End groups, dyes and other chemistry around the letters of an oligo or a peptide.

Many of their names are peptides too (FAM, H), and a dash is also a gap. So a name is dropped only if what is left is
plainly an oligo, or if the name cannot be residues.
"""

import re

from engine.base.text import shortened
from engine.reading.notation import residues
from engine.reading.notation.marks import DASHES, split_marks
from engine.reading.notices import Notices
from engine.sequences.letters import BASE_SETS, DNA_LETTERS, Look, letters_outside, look_of_letters

_LONGEST_MODIFIED = 5000
_LONGEST_PHOSPHOPEPTIDE = 40
_SHORTEST_OLIGO = 6
_NAMES_SHOWN = 6
_AS_TYPED = str.maketrans(DASHES + "\u2082", "-" * len(DASHES) + "2")

_REMARK = re.compile(r"(\((?:[0-9]+[ -]?(?:nt|bp|aa|mer)|[^()]*(?:salt|[Dd]isul(?:f|ph)ide)[^()]*)\))\s*\Z")
_ENCLOSED = re.compile(r"([dr]|[Cc]yclo)-?\(([^()]+)\)")

_LABEL = (
    r"(?:[56]-?)?(?:FAM|TAMRA|ROX)|HEX|TET|JOE|VIC|NED|PET|FITC|Fluorescein|Cy ?[2357](?:\.5)?|Texas ?Red|TxRd"
    r"|(?:ATTO|Alexa ?(?:Fluor)?|AF|Quasar|IRDye|IRD) ?[0-9]{3}N?|BHQ-?[0-3]?|BBQ|MGB(?:NFQ)?|NFQ|QSY|ZEN|TAO|IABkFQ"
    r"|IB[FR]Q|Dabcyl|EDANS|Eclipse|Biotin(?:yl)?|Bio|Btn|TEG|DIG|Phos(?:phate)?|Pho|PO4|Amin[eo]|NH2|Thiol|Chol"
    r"|(?:Am|Sp|Spc|Spacer ?)C?[0-9]{1,2}|C(?:3|6|12)|InvdT|OH"
)
_OLIGO_GROUP = re.compile(rf"(?<![^-\s])(?:{_LABEL})(?![^-\s])|\AP(?=-)|(?<=-)P\Z", re.IGNORECASE)
_OTHER_END_GROUP = re.compile(r"\A[A-Za-z][A-Za-z0-9.]{1,19}(?=-)|(?<=-)[A-Za-z][A-Za-z0-9.]{1,19}\Z")
_PHOSPHATE = re.compile(r"\Ap{1,3}(?=[ACGTU]{6})")
# IDT's codes start with the place: 5, 3, or i for inside.
_SLASHED = re.compile(r"/([53i][\w+-]{2,20}|ZEN|TAO)/")
_BRACKETED = re.compile(r"[\[({]([^\[\](){}\n]{1,24})[\])}]")
_CHANGED_BASE = re.compile(
    r"(?:\S*(?:deoxy|MOEr|OMe|2F|Fluor|AmMC6|d)|[+mrf]|5-?Me-?|5m)([ACGTUI])|(I)",
)
# Purines that pair as A does, a universal base and a site with no base: each holds a place in the strand.
_OTHER_BASES = {"6diPr": "A", "2AmPr": "A", "5NitInd": "N", "dSp": "N"}
_MIXED_BASES = re.compile(r"[ACGT](?:/[ACGT]){1,3}")
_CODE_OF_SET = {bases: code for code, bases in BASE_SETS.items() if code != "U"}
_SUGAR = re.compile(r"[rmdf+](?=[ACGTUIN])")
_TWO_SUGARS = re.compile(r"[rmdf][ACGTU][* ]?[rmdf][ACGTU]|\+[ACGTU]")
_STAR = re.compile(r"(?<=[A-Za-z]) ?\*(?= ?[A-Za-z+])")

_PEPTIDE_LABEL = (
    r"Biotin(?:yl)?|FITC|(?:[56]-?)?TAMRA|[56]-?FAM|Cy[357](?:\.5)?|Dabcyl|DABCYL|EDANS|Edans|Ahx|PEG[0-9]+"
)
_N_TERMINAL = re.compile(
    rf"({_PEPTIDE_LABEL}|Ac|[Aa]cetyl|H2N|NH2|Fmoc|Boc|Cbz|Myr|Palm?|Suc|[Ff]ormyl|Dansyl|Mca|Abz) ?- ?"
)
_C_TERMINAL = re.compile(rf" ?- ?({_PEPTIDE_LABEL}|OH|NH2|COOH|CONH2|[Aa]mide|OMe|OEt|pNA|Dnp)\Z")
# These can be residues beside a gap, unless the other end has a group too.
_DOUBTFUL_N_TERMINAL = re.compile(r"(H|Z|FAM|AC) ?- ?")
_DOUBTFUL_C_TERMINAL = re.compile(r" ?- ?(AMC|AFC|CHO|FMK|CMK)\Z")
_SIDE_GROUP = re.compile(
    rf"[+-]?[0-9]+\.[0-9]+|[+-][0-9]+|{_PEPTIDE_LABEL}|(?i:ac|acetyl|me[123]?|ph|phospho|ox|oxidation|carbamidomethyl"
    r"|PO3H2|SO3H|Boc|Trt|Acm|O?tBu|OMe|Pbf|Dnp|UniMod:[0-9]+)|p"
)
_BRIDGE = re.compile(r"(?<=Cys)\([0-9]\)")
_PHOSPHORYLATED = re.compile(r"p([STY])")
_PYROGLUTAMATE = re.compile(r"(pGlu|Pyr|Glp|pE)-(?=[A-Z]{2})")
_CLEAVED = re.compile(r"([A-Z-]\.)([A-Z]{5,})(\.[A-Z-])")


def without_modifications(text: str, notices: Notices) -> str:
    """The letters of a modified oligo or peptide. Any other text is returned as it is."""
    if len(text) > _LONGEST_MODIFIED:
        return text
    typed, dropped = text.translate(_AS_TYPED), []
    if remark := _REMARK.search(typed):
        typed, dropped = typed[: remark.start()], [remark[1]]
    start, inner, end = split_marks(typed)
    if start == "3" or end == "5":
        return text
    if enclosed := _ENCLOSED.fullmatch(inner):
        inner, dropped = enclosed[2], [*dropped, enclosed[1] + "()"]
    for molecule in (_Oligo(inner, dropped, is_marked=bool(start or end)), _Peptide(inner, dropped)):
        if molecule.read() and (molecule.dropped or molecule.changes):
            molecule.report(notices)
            return molecule.text
    return text


class _Modified:
    """`read` takes the chemistry out of `text`, and tells whether the rest is this kind of molecule."""

    def __init__(self, text: str, dropped: list[str]) -> None:
        self.text = text
        self.dropped = list(dropped)
        self.changes: list[str] = []

    def report(self, notices: Notices) -> None:
        if names := list(dict.fromkeys(map(shortened, self.dropped))):
            more = f" and {len(names) - _NAMES_SHOWN} more" if len(names) > _NAMES_SHOWN else ""
            notices.say(f"dropped {', '.join(names[:_NAMES_SHOWN])}{more}")
        for change in self.changes:
            notices.say(change)

    def _drop(self, found: re.Match[str]) -> str:
        self.dropped.append(found[0])
        return ""

    def _read_as(self, written: str, letter: str) -> str:
        self.changes.append(f"read {shortened(written)} as {letter}")
        return letter


class _Oligo(_Modified):
    def __init__(self, text: str, dropped: list[str], is_marked: bool) -> None:
        super().__init__(text, dropped)
        self._is_marked = is_marked

    def read(self) -> bool:
        self.text, codes = _SLASHED.subn(self._slashed, self.text)
        self.text = _BRACKETED.sub(self._bracketed, self.text)
        self.text = _PHOSPHATE.sub(self._drop, _OLIGO_GROUP.sub(self._drop, self.text)).strip("- \n")
        if not self._is_marked and (_N_TERMINAL.match(self.text) or self.text.startswith(("H-", "Z-"))):
            return False
        self.text = _OTHER_END_GROUP.sub(self._other_end_group, self.text)
        self.text, stars = _STAR.subn("", self.text)
        if stars:
            self.dropped.append("the phosphorothioate stars")
        self._drop_sugars()
        self.text = self.text.replace("-", "")
        bases = "".join(self.text.split()).upper()
        if self._is_marked or codes:
            return bool(bases) and not letters_outside(bases, DNA_LETTERS)
        return len(bases) >= _SHORTEST_OLIGO and look_of_letters(bases) >= Look.DEGENERATE

    def _slashed(self, found: re.Match[str]) -> str:
        if letter := _OTHER_BASES.get(found[1][1:]):
            return self._read_as(found[0], letter)
        base = _CHANGED_BASE.fullmatch(found[1][1:])
        return self._read_as(found[0], base[1] or base[2]) if base else self._drop(found)

    def _bracketed(self, found: re.Match[str]) -> str:
        name = found[1]
        if base := _CHANGED_BASE.fullmatch(name):
            return self._read_as(found[0], base[1] or base[2])
        if _MIXED_BASES.fullmatch(name):
            return self._read_as(found[0], _CODE_OF_SET[sum({BASE_SETS[each] for each in name.split("/")})])
        unlabelled = _OLIGO_GROUP.sub("", name).strip("- ")
        if unlabelled != name and re.fullmatch("d?[ACGTU]", unlabelled):
            return self._read_as(found[0], unlabelled[-1])
        return found[0] if unlabelled else self._drop(found)

    def _other_end_group(self, found: re.Match[str]) -> str:
        """A label that the list lacks. In plain capitals it may be residues, unless the ends are marked."""
        name = found[0]
        is_label = self._is_marked or not (name.isalpha() and (name.isupper() or name.islower()))
        return self._drop(found) if is_label and re.search("[EJLOPQZ]", name.upper()) else name

    def _drop_sugars(self) -> None:
        """As in rArC, mU, dTdT or +A. A lone r or m may as well be an ambiguity code."""
        bare = _SUGAR.sub("", self.text)
        if bare != self.text and bare.isupper() and (_TWO_SUGARS.search(self.text) or "f" in self.text):
            self.dropped.append("the sugar marks " + " ".join(sorted(set(_SUGAR.findall(self.text)))))
            self.text = bare


class _Peptide(_Modified):
    def read(self) -> bool:
        self.text = _BRACKETED.sub(self._bracketed, _BRIDGE.sub(self._drop, self.text))
        if cleaved := _CLEAVED.fullmatch(self.text):
            self.text = cleaved[2]
            self.dropped += cleaved[1], cleaved[3]
            return look_of_letters(self.text) == Look.PROTEIN
        self._drop_ends(_N_TERMINAL, _C_TERMINAL)
        if pyroglutamate := _PYROGLUTAMATE.match(self.text):
            self.text = self._read_as(pyroglutamate[1], "Q") + self.text[pyroglutamate.end() :]
        has_both = _DOUBTFUL_N_TERMINAL.match(self.text) and _DOUBTFUL_C_TERMINAL.search(self.text)
        if self.dropped or has_both or residues.is_residue_names(self.text):
            self._drop_ends(_DOUBTFUL_N_TERMINAL, _DOUBTFUL_C_TERMINAL)
        if residues.is_one_residue(self.text):
            self.text = self._read_as(self.text, residues.one_letter_codes(self.text, Notices()))
        # In a whole protein, a small p is a proline that an aligner has marked.
        if len(self.text) <= _LONGEST_PHOSPHOPEPTIDE and _PHOSPHORYLATED.sub(r"\1", self.text).isupper():
            self.text = _PHOSPHORYLATED.sub(lambda found: self._read_as(found[0], found[1]), self.text)
        letters = "".join(self.text.split())
        is_one_letter_code = (
            letters.isascii() and letters.isalpha() and 2 * sum(map(str.isupper, letters)) > len(letters)
        )
        return is_one_letter_code or residues.is_residue_names(self.text)

    def _bracketed(self, found: re.Match[str]) -> str:
        return self._drop(found) if _SIDE_GROUP.fullmatch(found[1]) else found[0]

    def _drop_ends(self, first: re.Pattern[str], last: re.Pattern[str]) -> None:
        while group := first.match(self.text):
            self.text = self.text[group.end() :]
            self.dropped.append(group[1] + "-")
        while group := last.search(self.text):
            self.text = self.text[: group.start()]
            self.dropped.append("-" + group[1])
