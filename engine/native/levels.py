"""The instruction sets that the library holds code for, and which of them this processor has."""

import ctypes
from typing import NamedTuple


class Level(NamedTuple):
    name: str
    llvm_cpu: str

    def symbol(self, entry: str) -> str:
        """The name of an entry's code for this level."""
        return f"{entry}_{self.llvm_cpu.replace('-', '_')}"


_AVX_512 = Level("AVX-512", "x86-64-v4")
_AVX2 = Level("AVX2", "x86-64-v3")
_SSE4 = Level("SSE4.2", "x86-64-v2")
_SSE2 = Level("SSE2", "x86-64")

# For each kind of machine, fastest first.
LEVELS = {"x86_64": [_AVX_512, _AVX2, _SSE4, _SSE2], "aarch64": [Level("NEON", "generic")]}


class Features(NamedTuple):
    """The words in which an x86-64 processor says what it can do."""

    basic: int  # ECX of CPUID's leaf 1
    structured: int  # EBX of leaf 7
    extended: int  # ECX of leaf 0x80000001
    saved_registers: int  # XCR0: those that the operating system keeps when it switches tasks


def _bits(*numbers: int) -> int:
    return sum(1 << number for number in numbers)


# What each level needs beyond the one below, as the x86-64 psABI defines them.
_NEEDS = {
    # SSE3, SSSE3, CMPXCHG16B, SSE4.1, SSE4.2 and POPCNT; LAHF.
    _SSE4: Features(_bits(0, 9, 13, 19, 20, 23), 0, _bits(0), 0),
    # FMA, MOVBE, OSXSAVE, AVX and F16C; BMI1, AVX2 and BMI2; LZCNT; the XMM and YMM registers.
    _AVX2: Features(_bits(12, 22, 27, 28, 29), _bits(3, 5, 8), _bits(5), _bits(1, 2)),
    # AVX-512 F, DQ, CD, BW and VL; the mask and ZMM registers.
    _AVX_512: Features(0, _bits(16, 17, 28, 30, 31), 0, _bits(5, 6, 7)),
}
_OSXSAVE = _bits(27)


def levels_with(features: Features) -> list[Level]:
    """The x86-64 levels that a processor with these features runs, fastest first."""
    levels = [_SSE2]
    for level, needs in _NEEDS.items():
        if any(needed & ~present for needed, present in zip(needs, features, strict=True)):
            break
        levels.insert(0, level)
    return levels


def runnable_levels(library: ctypes.CDLL) -> list[Level]:
    """The levels that this processor runs, fastest first. Only a library for x86-64 has the means to ask it."""
    if not hasattr(library, "cpuid"):
        return LEVELS["aarch64"]

    def registers(leaf: int) -> list[int]:
        eax_to_edx = (ctypes.c_uint32 * 4)()
        library.cpuid(ctypes.c_uint32(leaf), eax_to_edx)
        return list(eax_to_edx)

    highest_leaf, basic = registers(0)[0], registers(1)[2]
    structured = registers(7)[1] if highest_leaf >= 7 else 0
    saved_registers = library.xgetbv() if basic & _OSXSAVE else 0
    return levels_with(Features(basic, structured, registers(0x80000001)[2], saved_registers))
