"""Inputs of every kind, bad ones, and threads."""

import _thread
import io
import multiprocessing
import os
import signal
import threading
from fractions import Fraction

import numpy as np
import phcurves as ph
import pytest

WHOLE = [[0, 0], [4, 1], [6, 5], [3, 8]]
NAN, INF = float("nan"), float("inf")


def misaligned(values):
    array = np.frombuffer(bytearray(65), offset=1).reshape(4, 2)
    array[:] = values
    return array


@pytest.mark.parametrize(
    "points",
    [
        tuple(map(tuple, WHOLE)),
        np.array(WHOLE, np.uint8),
        np.array(WHOLE, np.float32),
        np.array(WHOLE, ">f8"),
        np.asfortranarray(WHOLE, float),
        np.repeat(np.array(WHOLE, float), 2, axis=0)[::2],
        np.array(WHOLE[::-1], float)[::-1],
        np.frombuffer(np.array(WHOLE, float).tobytes()).reshape(4, 2),
        np.ma.array(WHOLE),
        misaligned(WHOLE),
        [[Fraction(x), Fraction(y)] for x, y in WHOLE],
    ],
)
def test_any_array_of_points_gives_the_same_path(points):
    path = ph.fit(WHOLE)
    assert ph.fit(points) == path
    assert path.nearest(points).separation.max() < 1e-14
    assert np.array_equal(path.point_at(points), path.point_at(WHOLE))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda _: ph.fit([]), "two"),
        (lambda _: ph.fit([(1, 1), (1, 1)]), "two"),
        (lambda _: ph.fit([(0, 0), (1, NAN)]), "point 1"),
        (lambda _: ph.fit([(0, 0), (1, 2, 3)]), "rows of one length"),
        (lambda _: ph.fit([1, 2, 3]), r"shape \(n, 2\) or \(n, 3\), not \(3,\)"),
        (lambda _: ph.fit([("0", "0"), ("1", "1")]), "real numbers"),
        (lambda _: ph.fit([(0, 1j), (1, 1)]), "complex"),
        (lambda _: ph.fit(np.ma.masked_equal(WHOLE, 4)), "masked"),
        (lambda _: ph.fit(WHOLE, within=0), "tolerance"),
        (lambda _: ph.fit(WHOLE, within=[1, 1]), "tolerances"),
        (lambda _: ph.fit(WHOLE, degree=-4), "degree"),
        (lambda _: ph.fit(WHOLE, knots="even"), "'chordal'"),
        (lambda _: ph.fit(WHOLE, start_tangent=(1, 0, 0)), "start_tangent"),
        (lambda _: ph.round_corners(WHOLE), "either"),
        (lambda _: ph.smooth(WHOLE, NAN), "tolerance"),
        (lambda _: ph.hermite((0, 0), (1, 0), (1, 0), (1, 0), length=0.5), "chord"),
        (lambda _: ph.rigid_motion([(0, 0, 0), (1, 0, 0)], np.zeros((2, 4))), "rotation 0"),
        (lambda _: ph.offset(WHOLE, grow=1), "Path or a Drawing"),
        (lambda _: ph.Drawing([], unit="cubit"), "cubit"),
        (lambda _: ph.read_gcode(io.StringIO("G1 X1 F1\nG81 Z-1\n")), "line 2"),
        (lambda _: ph.write_plot(io.StringIO(), [(0, 0), (NAN, 1)]), "finite"),
        (lambda path: path.point_at(NAN), "finite"),
        (lambda path: path.point_at(None), "finite"),
        (lambda path: path.pose_at([0, 1, INF]), "index 2"),
        (lambda path: path.nearest((0, 0, 0)), r"\(\.\.\., 2\)"),
        (lambda path: path.nearest([(1.7e308, 1.7e308)] * 300), "finite"),
        (lambda path: path.evenly(-1), "whole number"),
        (lambda path: path.evenly(2.5), "whole number"),
        (lambda path: path.every(0), "step"),
        (lambda path: path.closed_frames(), "closed"),
        (lambda path: path.camera((0, 0, 0)), "target"),
        (lambda path: ph.offset(path, grow=1), "open"),
        (lambda path: ph.Trajectory(path, speed=1), "accel"),
        (lambda path: ph.Trajectory(path, -1, 1), "speed"),
        (lambda path: ph.Trajectory(path, 1, 1).state(NAN), "finite"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ph.Error, match=message) as raised:
        call(ph.fit(WHOLE))
    assert isinstance(raised.value, ValueError)


@pytest.mark.parametrize(
    "call",
    [
        lambda path: path.evenly(10**15),
        lambda path: path.evenly(10**30),
        lambda path: path.every(1e-13),
        lambda path: path.every(1e-300),
        lambda path: path.frenet_frames().evenly(2**62),
        lambda path: ph.Trajectory(path, 1, 1).every(1e-13),
        lambda path: ph.Trajectory(path, 1, 1).every(1e-300),
        lambda path: ph.write_samples(io.BytesIO(), path, count=10**14),
    ],
)
def test_a_huge_count_raises_memory_error(call):
    with pytest.raises(MemoryError):
        call(ph.fit(WHOLE))


def test_notes_are_warnings_at_the_callers_line():
    with pytest.warns(ph.Note, match="merged.*: 2") as caught:
        ph.fit([(0, 0), (1, 0), (1, 0), (2, 1)])
    assert caught[0].filename == __file__
    with pytest.warns(ph.Note, match="within"):
        ph.fit([(0, 0), (5, 0), (10, 0), (9.999, 0.0001), (15, 0), (20, 0)])


@pytest.fixture
def ctrl_c():
    # A shell starts a background job with SIGINT ignored, and Python then installs no handler.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, inherited)


@pytest.mark.usefixtures("ctrl_c")
def test_a_long_call_lets_other_threads_run_and_interrupt_it():
    x = np.arange(2_000_000) * 0.01
    log = np.column_stack([x, np.sin(x) + np.random.default_rng(2).uniform(-0.01, 0.01, len(x))])
    finished = []
    # The timer needs the GIL, so it can fire during the call only if that has been released.
    timer = threading.Timer(0.2, _thread.interrupt_main)
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        # `extend` stores the result before Python itself would look at the signal.
        finished.extend(map(ph.smooth, [log], [0.02]))
    assert not finished


def last_point(path):
    return path.evenly(50_000).position[-1].tolist()


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_has_threads_of_its_own(space):
    expected = last_point(space)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(last_point, (space,)).get(timeout=60) == expected
