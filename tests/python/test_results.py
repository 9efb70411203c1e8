"""What results can do."""

import json
import pickle
import zipfile
from pathlib import Path

import pandas
import pytest

import hyperdense

QUESTIONS = {
    "densest": lambda data: hyperdense.densest(data, 2, explain=True, holdout="20%"),
    "min_union": lambda data: hyperdense.min_union(data, 3, robust=True),
    "min_expansion": hyperdense.min_expansion,
    "frontier": lambda data: hyperdense.frontier(data, holdout=0.2),
    "order": hyperdense.order,
    "evaluate": lambda data: hyperdense.evaluate(data, ["gin"]),
}


@pytest.mark.parametrize("question", QUESTIONS.values(), ids=QUESTIONS.keys())
def test_a_result_has_its_keys_and_pickles(drinks, question):
    result = question(drinks)
    copy = pickle.loads(pickle.dumps(result))
    declared = {key for kind in type(result).__mro__ for key in getattr(kind, "__annotations__", ())}
    for key, value in json.loads(result.to_json()).items():
        assert getattr(result, key) == getattr(copy, key) == value
        assert key in declared
    assert repr(copy) == repr(result)
    assert str(copy) == str(result)
    assert copy.to_json() == result.to_json()
    assert copy.to_pandas().equals(result.to_pandas())
    assert not hasattr(copy, "nothing")


def test_a_result_shows_itself(drinks):
    result = hyperdense.densest(drinks, 2)
    assert repr(result).startswith("Solution(status='optimal', objective=3, bound=3,")
    assert repr(result).endswith("vertices=['gin', 'vermouth'])")
    assert "gin, vermouth" in str(result)
    assert repr(hyperdense.densest([range(9)], 9, quiet=True)).endswith("[0, 1, 2, 3, 4, ... 9 in all])")
    view = hyperdense.densest([["<b>"], ["a", "b"]], 1)._repr_html_()
    assert "&lt;b&gt;" in view
    assert "<b>" not in view


def test_tables_keep_labels():
    sets = [{1}, {1, 2}, {3, 4}]
    chosen = hyperdense.densest(sets, 3, costs={1: 0.5, 2: 2, 3: 2, 4: 2}).to_pandas()
    assert chosen.to_dict("list") == {"vertex": [1, 2], "cost": [0.5, 2]}
    assert hyperdense.densest(sets, 2, explain=True).to_pandas()["worth"].tolist() == [2, 1]
    assert hyperdense.order(sets, 2).to_pandas()["completes"].tolist() == [[0], [1]]
    assert list(hyperdense.densest(sets, 0).to_pandas()) == ["vertex", "cost"]


def test_a_frontier_is_plotted(drinks):
    result = hyperdense.frontier(drinks)
    lines = {line.get_label(): list(line.get_ydata()) for line in result.plot().lines}
    assert lines["hyperdense"] == [point.weight for point in result.points]
    assert lines["popularity"] == [point.baseline for point in result.points]


def test_a_report_is_written_even_after_pickling(drinks):
    pickle.loads(pickle.dumps(hyperdense.densest(drinks, 2))).report("later.html")
    hyperdense.frontier(drinks, report=Path("now.html"))
    assert "vermouth" in Path("later.html").read_text(encoding="utf-8")
    assert "vermouth" in Path("now.html").read_text(encoding="utf-8")


def test_an_input_is_never_written_over():
    Path("sets.txt").write_text("a b c\nd\n")
    with pytest.raises(OSError, match="never written over"):
        hyperdense.densest("sets.txt", 1).report("sets.txt")
    assert Path("sets.txt").read_text(encoding="utf-8") == "a b c\nd\n"


def test_no_answer_is_a_status(drinks):
    result = pickle.loads(pickle.dumps(hyperdense.min_union(drinks, 99)))
    assert (result.status, result.objective) == ("infeasible", None)
    with pytest.raises(ValueError, match="no answer"):
        result.report("report.html")


def test_results_and_certificates_are_verified(drinks):
    result = hyperdense.densest(drinks, 2, certificate="proof.json")
    assert hyperdense.verify(drinks, "proof.json").checked.bound
    assert hyperdense.verify(drinks, result.to_json()).conditions.have == 0
    verdict = hyperdense.verify(drinks, json.loads(result.to_json()) | {"vertices": ["gin", "rum"]})
    assert not verdict
    assert verdict.fault == "value"


@pytest.mark.parametrize("ending", ["csv", "txt", "json", "xlsx", "html"])
def test_save_writes_what_the_command_does(command, ending):
    def contents(name):
        if ending == "xlsx":
            return zipfile.ZipFile(name).read("xl/worksheets/sheet1.xml")
        text = Path(name).read_text(encoding="utf-8")
        if ending == "json":
            return json.loads(text)["vertices"]
        return text if ending == "csv" else text.splitlines()[0]

    hyperdense.densest("examples/recipes.csv", 5).save(f"ours.{ending}")
    assert command("densest", "examples/recipes.csv", "-k", 5, "-o", f"its.{ending}").returncode == 0
    assert contents(f"ours.{ending}") == contents(f"its.{ending}")


def test_a_pickled_result_saves_what_it_has_kept(drinks):
    result = pickle.loads(pickle.dumps(hyperdense.densest(drinks, 2)))
    result.save("kept.json")
    assert hyperdense.verify(drinks, "kept.json").valid
    with pytest.raises(TypeError, match="before pickling"):
        result.save("lost.xlsx")


def test_copies_pass_from_a_result_to_every_list():
    parts = pandas.DataFrame({"kit": ["a", "b"], "part": ["bolt", "nut"], "count": [3, 5]})
    data = hyperdense.read(parts, edge="kit", vertex="part", copies_column="count")
    result = hyperdense.densest(data, 3)
    result.save("list.xlsx")
    for given in (result, {"bolt": 3}, "list.xlsx", result.to_pandas()):
        assert hyperdense.evaluate(data, given).edges == ["a"]
    assert hyperdense.densest(data, 3, have={"nut": 2}, exclude=["bolt"]).copies == {"nut": 3}


def test_counts_may_be_zero_or_floats_or_a_series():
    parts = pandas.DataFrame({"kit": ["a", "b"], "part": [10, 2], "count": [3, 1]})
    data = hyperdense.read(parts, edge="kit", vertex="part", copies_column="count")
    assert hyperdense.evaluate(data, [], have={10: 0, 2: 1}).edges == ["b"]
    assert hyperdense.evaluate(data, {10: 3.0}).edges == ["a"]
    assert hyperdense.evaluate(data, pandas.Series([10, 10, 10]).value_counts()).edges == ["a"]
    with pytest.raises(ValueError, match="whole number"):
        hyperdense.evaluate(data, {10: -1})


def test_the_plain_forms_of_a_result_are_lists_too(drinks):
    result = hyperdense.densest(drinks, 3)
    curve = hyperdense.frontier(drinks, 3)
    for given in (result.to_dict(), result.to_json(), curve.to_pandas()):
        assert hyperdense.evaluate(drinks, given).weight == result.weight
