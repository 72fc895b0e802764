"""The checks before a foreign call, tried on a real call of every kernel with one thing changed."""

import ctypes
import sys
import threading

import numpy as np
import pytest

from engine.dp.kernels.whole_table import align_small
from engine.dp.models.affine import fill_cell_by_cell
from engine.native import library
from engine.native.inventory import all_kernels
from engine.native.parameters import Array, Bytes, Group, Integer
from tests.engine.native import workload
from tests.engine.native.recording import copied, recorded_calls

# Axes of written arrays that may be cut to a length of 1 without a refusal before the call.
MAY_BE_SHORT = {
    # These two do not write to it.
    ("pieces.enter_kmers", "index.earlier", 0),
    ("pieces.fit_pieces", "index.earlier", 0),
    # It pauses when they are full.
    ("tied_moves.walk_back", "sums", 0),
    ("tied_moves.walk_back", "cells", 0),
    # It lists only those that are to be extended.
    ("anchors._extend", "live", 0),
    # Indices go round it.
    ("totals._count_columns", "is_paired", 0),
    # It asserts the size itself.
    ("whole_table.align_small", "room", 0),
    # They are what gives the table's size.
    ("general_separate._gap_row", "values", 1),
    ("general_separate._gap_row", "values", 2),
}


def short_name(kernel):
    return ".".join(kernel.name.split(".")[-2:])


@pytest.fixture(scope="module")
def calls():
    with recorded_calls() as calls:
        workload.answers()
    return calls


@pytest.fixture(params=all_kernels(), ids=short_name)
def call(request, calls):
    return next(call for call in calls if call.kernel is request.param)


def parts(call, kind):
    """Each parameter of this kind, however deep, with its value and a way to get the arguments with another."""

    def within(parameter, value, replaced):
        if isinstance(parameter, kind):
            yield parameter, value, replaced
        for at, member in enumerate(parameter.members if isinstance(parameter, Group) else ()):

            def member_replaced(new, at=at):
                return replaced(tuple.__new__(type(value), [*value[:at], new, *value[at + 1 :]]))

            yield from within(member, value[at], member_replaced)

    return list(within(call.kernel.entry(call.lane).parameters, copied(call.arguments), lambda new: new))


def is_refused(call, arguments, error, words):
    """Nothing is run, so a gap in the checks fails the test and spoils no memory."""
    try:
        call.kernel.prepared(*arguments)
    except error as caught:
        return words in str(caught)
    return False


def strided(array):
    wide = np.zeros((*array.shape, 2), array.dtype)
    wide[..., 0] = array
    return wide[..., 0]


def read_only(array):
    view = array.view()
    view.flags.writeable = False
    return view


def test_an_array_of_another_type_or_shape_is_refused(call):
    arrays = parts(call, Array)
    assert arrays
    for parameter, value, replaced in arrays:
        swapped = value.astype(value.dtype.newbyteorder() if value.itemsize > 1 else np.uint16)
        for wrong in (np.zeros(value.shape, np.float32), swapped, value[None], list(value[:1]), None):
            assert is_refused(call, replaced(wrong), TypeError, ""), parameter.name


def test_the_error_names_the_argument_and_both_types(calls):
    values, *others = next(call.arguments for call in calls if call.kernel is fill_cell_by_cell)
    with pytest.raises(TypeError, match="values must be an array with 3 axes of int64, not 2 of int32"):
        fill_cell_by_cell(values[0].astype(np.int32), *others)
    with pytest.raises(TypeError, match="takes its arguments by position"):
        fill_cell_by_cell(values, *others[:-1], spans=others[-1])


def test_numbers_and_bytes_of_another_type_are_refused(calls):
    tried = set()
    for call in calls:
        for parameter, value, replaced in parts(call, Integer | Bytes):
            wrong = float(value) if isinstance(parameter, Integer) else bytes(value)
            assert is_refused(call, replaced(wrong), TypeError, f"{parameter.name} must be"), parameter.name
            tried.add(type(parameter))
    assert tried == {Integer, Bytes}


def test_a_tuple_of_another_length_or_class_is_refused(call):
    for parameter, value, replaced in parts(call, Group):
        for members in ([*value, 0], value[:-1]):
            assert is_refused(call, replaced(tuple.__new__(type(value), members)), TypeError, "must be a")
        if parameter.kind is not tuple:
            assert is_refused(call, replaced(tuple(value)), TypeError, f"must be a {parameter.kind.__name__}")


def test_all_arrays_of_lanes_must_have_one_type_that_is_compiled(calls):
    with_lanes = [call for call in calls if call.lane is not None]
    assert with_lanes
    for call in with_lanes:
        other = next(lane for lane in call.kernel.lanes if lane != call.lane)
        in_other_lanes = {each.name: each.dtype for each, _, _ in parts(call._replace(lane=other), Array)}
        lane_arrays = [part for part in parts(call, Array) if part[0].dtype != in_other_lanes[part[0].name]]
        assert len(lane_arrays) > 1
        for parameter, value, replaced in lane_arrays:
            assert is_refused(call, replaced(value.astype(other)), TypeError, "must be an array"), parameter.name
        _, value, replaced = lane_arrays[0]
        assert is_refused(call, replaced(value.astype(np.uint32)), TypeError, "not compiled for lanes of uint32")


def test_an_array_that_is_written_must_be_contiguous_and_writable(call):
    written = [part for part in parts(call, Array) if part[0].is_written and part[1].size > 1]
    assert written
    for parameter, value, replaced in written:
        for wrong in (strided(value), read_only(value)):
            assert is_refused(call, replaced(wrong), TypeError, f"{parameter.name} is written to"), parameter.name


def arrays_after(call, layout):
    """Runs the call, with each array that is only read in this layout. Gives its result, and the arrays."""
    arrays = []

    def laid_out(parameter, value):
        if isinstance(parameter, Group):
            return tuple.__new__(type(value), map(laid_out, parameter.members, value))
        if isinstance(parameter, Array):
            arrays.append((parameter, value := value if parameter.is_written else layout(value)))
        return value

    return call.kernel(*laid_out(call.kernel.entry(call.lane).parameters, copied(call.arguments))), arrays


def test_an_array_that_is_only_read_may_have_any_layout(call):
    def outcome(layout):
        returned, arrays = arrays_after(call, layout)
        # Where a kernel puts things in its room depends on the room's address.
        return returned, [value for each, value in arrays if not each.name.startswith(("room", "memory"))]

    expected = outcome(np.ascontiguousarray)
    for layout in (np.asfortranarray, lambda array: read_only(strided(array))):
        np.testing.assert_equal(outcome(layout), expected)


def test_a_kernel_changes_only_the_arrays_that_are_marked_as_written(call):
    """A change to any other would be lost whenever a copy stands in for it."""
    _, arrays = arrays_after(call, np.ascontiguousarray)
    for (parameter, after), (_, before, _) in zip(arrays, parts(call, Array), strict=True):
        assert parameter.is_written or np.array_equal(before, after), parameter.name


def test_sizes_that_do_not_fit_are_refused(call):
    refused = []
    for parameter, value, replaced in parts(call, Array):
        for axis in (axis for axis, length in enumerate(value.shape) if length > 1 and value.size):
            refused.append(is_refused(call, replaced(value.take([0], axis)), ValueError, ""))
            may_be_short = (short_name(call.kernel), parameter.name, axis) in MAY_BE_SHORT
            assert refused[-1] or may_be_short or not parameter.is_written, (parameter.name, axis)
    assert any(refused)


def test_a_failed_assertion_in_a_kernel_is_an_error(calls):
    codes, lengths, numbers, output, room = copied(next(call.arguments for call in calls if call.kernel is align_small))
    for wrong_lengths, wrong_room in ((lengths + len(codes), room), (lengths, room[:1])):
        with pytest.raises(RuntimeError, match="align_small failed an assertion"):
            align_small(codes, wrong_lengths, numbers, output, wrong_room)


def test_a_prepared_call_reads_its_arrays_afresh_and_keeps_their_size(calls):
    codes, lengths, *others = copied(next(call.arguments for call in calls if call.kernel is align_small))
    run, (m, n) = align_small.prepared(codes, lengths, *others), lengths.tolist()
    before = run()
    codes[: m + n] = bytes(m + n)
    assert before != run() == align_small(codes, lengths, *others)
    with pytest.raises(BufferError):
        codes.clear()


def lets_another_thread_run(work, tries):
    """With switching off, the other thread can take the GIL only where this one gives it up."""
    go, ran, interval = threading.Event(), [], sys.getswitchinterval()
    other = threading.Thread(target=lambda: ran.append(go.wait()))
    sys.setswitchinterval(1000)
    try:
        other.start()
        go.set()
        return any(work() or ran for _ in range(tries))
    finally:
        sys.setswitchinterval(interval)
        other.join()


def test_other_threads_run_while_a_kernel_does(monkeypatch):
    size = 300
    values, scores, costs = (
        np.zeros((3, size + 1, size + 1), np.int64),
        np.ones((size, size), np.int64),
        np.ones(size, np.int64),
    )
    arguments = values, scores, costs, costs, 1, False, np.tile([1, size], (size, 1))
    assert lets_another_thread_run(fill_cell_by_cell.prepared(*arguments), tries=100_000)

    # The same code, called in the way that keeps the GIL, shows that the test can tell.
    holding = ctypes.PyDLL(str(library.PATH))[library.function(fill_cell_by_cell.entry(None).symbol).__name__]
    holding.argtypes = [ctypes.c_void_p]
    monkeypatch.setattr(library, "function", lambda _: holding)
    assert not lets_another_thread_run(fill_cell_by_cell.prepared(*arguments), tries=50)
