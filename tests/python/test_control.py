"""Progress, threads and Ctrl-C. Each search here would run for minutes unless it is stopped."""

import multiprocessing
import random
import signal
import sys
import threading

import duckdb
import pytest

import hyperdense

ENDLESS = {"k": 60, "time_limit": 300}

# Windows cannot fork. On macOS, system libraries may crash in a forked process.
needs_fork = pytest.mark.skipif(sys.platform in ("win32", "darwin"), reason="this system has no safe fork")


@pytest.fixture(scope="module")
def hard():
    draw = random.Random(1)
    return hyperdense.read([draw.sample(range(600), 3) for _ in range(12_000)])


def test_the_callback_can_settle_for_the_best_so_far(hard):
    seen = []

    def settle(progress):
        seen.append((progress, threading.current_thread()))
        raise StopIteration

    result = hyperdense.densest(hard, **ENDLESS, progress=settle)
    ((progress, thread),) = seen
    assert result.stop_reason == "interrupted"
    assert progress.objective <= result.objective <= progress.bound
    assert thread is threading.current_thread()


def test_an_error_in_the_callback_ends_the_call(hard):
    with pytest.raises(ZeroDivisionError, match="division by zero"):
        hyperdense.densest(hard, **ENDLESS, progress=lambda _: 1 / 0)


def test_another_thread_runs_meanwhile_and_its_ctrl_c_stops_the_search(hard):
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        hyperdense.densest(hard, **ENDLESS)
    signal.signal(signal.SIGINT, previous)


@needs_fork
def test_a_forked_process_solves_too():
    assert hyperdense.densest("examples/recipes.csv", 5).objective == 8
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(hyperdense.densest, ("examples/recipes.csv", 5)).get(timeout=300).objective == 8


@needs_fork
def test_a_forked_process_can_use_a_curve_after_its_parent():
    draw = random.Random(1)
    sets = [[int(50_000 ** draw.random()) for _ in range(4)] for _ in range(20_000)]
    curve = hyperdense.frontier(sets, max_k=5, time_limit=0.2, quiet=True)
    curve.at(3)
    child = multiprocessing.get_context("fork").Process(target=curve.at, args=(3,), daemon=True)
    child.start()
    child.join(300)
    assert child.exitcode == 0


@pytest.mark.parametrize("pushdown", [False, True])
def test_ctrl_c_stops_a_query(pushdown):
    connection = duckdb.connect(config={"threads": 1})
    endless = connection.sql("select 1 as a, sum(hash(range)) as b from range(1000000000000)")
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.5, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        hyperdense.densest(endless, 1, edge="a", vertex="b", pushdown=pushdown)
    signal.signal(signal.SIGINT, previous)
