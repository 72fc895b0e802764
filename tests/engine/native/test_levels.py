"""The library holds each kernel once for every kind of processor, and they must all agree."""

import platform
from pathlib import Path

import pytest

from engine import Settings, solve
from engine.native import library
from engine.native.inventory import all_kernels
from engine.native.levels import LEVELS, Features, levels_with
from tests.engine.native import workload
from tests.engine.plain import plain_score, plain_table

ENTRIES = {kernel.entry(lane).symbol for kernel in all_kernels() for lane in kernel.lanes}

# Made up from the bits that Intel's manual lists, with others set beside them as on a real processor.
ONLY_SSE3 = Features(basic=0x00000001, structured=0, extended=0, saved_registers=0)
WITH_SSE4 = Features(basic=0x009CE3BD, structured=0, extended=0x001, saved_registers=0)
WITH_AVX = Features(basic=0x1FBAE3FF, structured=0, extended=0x001, saved_registers=0x07)
WITH_AVX2 = Features(basic=0x7FFAFBFF, structured=0x000027AB, extended=0x021, saved_registers=0x07)
WITH_AVX_512 = Features(basic=0x7FFEFBFF, structured=0xD39FFFFB, extended=0x121, saved_registers=0xFF)

X86_NAMES = ["AVX-512", "AVX2", "SSE4.2", "SSE2"]


@pytest.fixture(scope="module")
def fastest_answers():
    return workload.answers()


@pytest.fixture(params=library.levels(), ids=lambda level: level.name)
def level(request, monkeypatch):
    monkeypatch.setattr(library, "_fastest_level", lambda: request.param)
    forget_functions = library.function.cache_clear
    forget_functions()
    yield request.param
    forget_functions()


def test_every_kernel_gives_the_same_answers_at_each_level(fastest_answers, level, monkeypatch):
    used, find = set(), library.function
    monkeypatch.setattr(library, "function", lambda entry: used.add(find(entry).__name__) or find(entry))
    assert workload.answers() == fastest_answers
    assert used == set(map(level.symbol, ENTRIES)), "add work that reaches each new kernel to workload.py"


def test_the_answers_are_the_textbook_forms(fastest_answers, textbook):
    tables = {name: run for name, run in workload.work() if name.endswith(("tables", "band", "ties"))}
    assert len(tables) == 7
    with textbook():
        assert {name: run() for name, run in tables.items()} == {name: fastest_answers[name] for name in tables}


@pytest.mark.parametrize("mode", ["global", "local"])
@pytest.mark.parametrize("bits", workload.SCALES)
def test_each_level_scores_as_the_plain_table(bits, mode, level, tiny_tiles):
    a = workload.letters(140, "ACGT")
    b = workload.edited(a[20:], 9) + a[:30]
    result = solve(a, b, Settings(workload.scaled(workload.SCALES[bits]), mode=mode))
    expected = plain_score(plain_table(a, b, result.settings), result.settings)
    assert result.score == sum(result.alignment.column_scores) == expected


def test_the_library_also_has_the_levels_that_this_processor_lacks():
    (levels,) = (levels for levels in LEVELS.values() if library.levels()[0] in levels)
    symbols = [level.symbol(entry) for level in levels for entry in ENTRIES]
    assert [symbol for symbol in symbols if not hasattr(library._loaded(), symbol)] == []


@pytest.mark.parametrize(
    ("features", "fastest"),
    [
        (Features(0, 0, 0, 0), "SSE2"),
        (ONLY_SSE3, "SSE2"),
        (WITH_SSE4, "SSE4.2"),
        (WITH_AVX, "SSE4.2"),
        (WITH_AVX2, "AVX2"),
        (WITH_AVX_512, "AVX-512"),
        pytest.param(WITH_AVX_512._replace(saved_registers=0x07), "AVX2", id="the system saves no ZMM registers"),
        pytest.param(WITH_AVX_512._replace(saved_registers=0x03), "SSE4.2", id="nor the YMM registers"),
        pytest.param(WITH_AVX_512._replace(structured=0x1C0D23AB), "AVX2", id="AVX-512 without BW, DQ and VL"),
    ],
)
def test_a_processor_gets_its_fastest_level_and_all_below(features, fastest):
    assert [level.name for level in levels_with(features)] == X86_NAMES[X86_NAMES.index(fastest) :]


@pytest.mark.parametrize(
    ("fastest", "needed_by_the_next"),
    [
        ("SSE2", {"basic": [0, 9, 13, 19, 20, 23], "extended": [0]}),
        ("SSE4.2", {"basic": [12, 22, 27, 28, 29], "structured": [3, 5, 8], "extended": [5]}),
        ("SSE4.2", {"saved_registers": [1, 2]}),
        ("AVX2", {"structured": [16, 17, 28, 30, 31], "saved_registers": [5, 6, 7]}),
    ],
)
def test_one_hidden_feature_rules_out_its_level_and_all_above(fastest, needed_by_the_next):
    """A virtual machine may hide any of them."""
    for word, bits in needed_by_the_next.items():
        for bit in bits:
            features = WITH_AVX_512._replace(**{word: getattr(WITH_AVX_512, word) & ~(1 << bit)})
            assert levels_with(features)[0].name == fastest, (word, bit)


@pytest.mark.skipif((platform.system(), platform.machine()) != ("Linux", "x86_64"), reason="it reads Linux's x86 flags")
def test_this_processors_levels_are_those_that_linux_reports():
    flags = set(Path("/proc/cpuinfo").read_text().split())
    signs = {"AVX-512": "avx512bw", "AVX2": "avx2", "SSE4.2": "sse4_2", "SSE2": "sse2"}
    assert [level.name for level in library.levels()] == [name for name, flag in signs.items() if flag in flags]
