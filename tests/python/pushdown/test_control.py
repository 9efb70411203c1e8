"""Refusals, limits, progress, and the result's other forms. The fixtures check that nothing is left behind."""

import json
import pickle

import pytest

import hyperdense
from hyperdense._pushdown import kernel

LINES = {"order": [1, 1, 2, 2, 3, 3, 4, 4, 5], "product": ["a", "b", "b", "c", "a", "c", "d", "e", "f"]}


@pytest.mark.parametrize("option", [{"require": [1]}, {"explain": True}, {"ignore_case": True}, {"format": "wide"}])
def test_another_option_is_refused_by_name(duck, option):
    (name,) = option
    with pytest.raises(TypeError, match=f"{name} does not work inside a database"):
        hyperdense.densest(duck.table(LINES), 2, pushdown=True, **option)


def test_only_a_database_can_take_the_work(duck, spark):
    with pytest.raises(TypeError, match="DuckDB relation or a Spark"):
        hyperdense.densest([{1, 2}], 2, pushdown=True)
    with pytest.raises(TypeError, match="memory_limit applies only with pushdown=True"):
        hyperdense.densest(duck.table(LINES), 2, memory_limit="1 GB")
    with pytest.raises(TypeError, match="densest, min_union and evaluate"):
        hyperdense.frontier(spark.table(LINES))
    assert hyperdense.densest(duck.table(LINES), 3).edges == [1, 2, 3]
    assert hyperdense.evaluate(spark.table(LINES), ["f"]).edges.count() == 1


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"have": ["z"]}, 'there is no vertex "z"'),
        ({"have": ["a"], "exclude": ["a"]}, "both owned and excluded"),
        ({"costs": {"a": -1}}, "negative"),
        ({"edge": "invoice", "vertex": "product"}, 'no column "invoice"'),
        ({"time_limit": -1}, 'invalid value "-1" for time_limit'),
        ({"memory_limit": "plenty"}, "memory_limit has to be a number of bytes"),
    ],
)
def test_a_bad_value_is_an_error(duck, keywords, message):
    with pytest.raises(ValueError, match=message):
        hyperdense.densest(duck.table(LINES), 2, pushdown=True, **keywords)


def test_a_kernel_that_is_too_large_is_not_fetched(duck, monkeypatch):
    monkeypatch.setattr(kernel.Kernel, "__init__", lambda *_: pytest.fail("the kernel was fetched"))
    with pytest.raises(MemoryError, match="memory_limit is 100"):
        hyperdense.densest(duck.table(LINES), 2, pushdown=True, memory_limit=100)


def test_ctrl_c_in_a_round_leaves_nothing(engine):
    def interrupt(progress):
        if progress.rows is not None:
            assert engine.leftovers()
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        hyperdense.densest(engine.table(LINES), 2, pushdown=True, progress=interrupt)


def test_progress_counts_the_rounds_and_can_stop_them(duck):
    reports = []
    result = hyperdense.densest(duck.table(LINES), 2, pushdown=True, progress=reports.append)
    assert [report.round for report in reports if report.rows is not None] == [*range(1, result.kernel.rounds + 1)]
    assert all(report.objective <= result.objective <= report.bound for report in reports)

    def stop(progress):
        raise StopIteration

    early = hyperdense.densest(duck.table(LINES), 2, pushdown=True, progress=stop)
    assert (early.status, early.stop_reason, early.objective) == ("feasible", "interrupted", early.baseline)


def test_the_result_is_the_usual_one(duck):
    result = hyperdense.densest(duck.table(LINES), 3, pushdown=True, costs={"a": 0.5}, quiet=True)
    assert isinstance(result, hyperdense.Solution)
    assert "proved optimal" in str(result)
    assert result.to_pandas().to_dict("list") == {"vertex": ["a", "b", "c"], "cost": [0.5, 1, 1]}
    stored = json.loads(result.to_json())
    assert stored["cost"] == 2.5
    assert stored["kernel"] == result.kernel
    assert "edges" not in stored
    assert pickle.loads(pickle.dumps(result)).vertices == result.vertices
    assert hyperdense.verify(duck.table(LINES), result, costs={"a": 0.5}, quiet=True).valid


@pytest.mark.parametrize(
    ("question", "size"), [(hyperdense.densest, 3), (hyperdense.min_union, 9), (hyperdense.evaluate, ["a", "b"])]
)
def test_the_keys_and_the_headline_are_those_of_a_run_in_memory(duck, question, size):
    keywords = {"costs": {"a": 0.5}, "have": ["c"], "exclude": ["f"], "quiet": True}
    inside = question(duck.table(LINES), size, pushdown=True, **keywords)
    in_memory = question(duck.table(LINES), size, **keywords)
    assert str(inside).splitlines()[0] == str(in_memory).splitlines()[0]
    stated = json.loads(inside.to_json())
    expected = json.loads(in_memory.to_json())
    assert stated.keys() - {"kernel"} == expected.keys() - {"edges"}
    for key in stated.keys() - {"kernel", "seconds", "statistics", "notes", "algorithm", "guarantee"}:
        assert stated[key] == expected[key], key


def test_a_run_survives_the_loss_of_its_executors(spark):
    def lose_all_blocks(progress):
        for blocks in spark.session.sparkContext._jsc.getPersistentRDDs().values():
            blocks.unpersist(True)

    # A local session has no executors to remove, and takes this setting only when it is told to.
    settings = {"spark.sql.legacy.setCommandRejectsSparkCoreConfs": "false", "spark.dynamicAllocation.enabled": "true"}
    for name, value in settings.items():
        spark.session.conf.set(name, value)
    try:
        assert hyperdense.densest(spark.table(LINES), 3, progress=lose_all_blocks).objective == 3
    finally:
        for name in reversed(settings):
            spark.session.conf.unset(name)
