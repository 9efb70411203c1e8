"""Keywords, errors and the installed command."""

import inspect
import io
import json
import re
from pathlib import Path

import pytest

import hyperdense

RECIPES = "examples/recipes.csv"
# These choose what the command prints, or are positional arguments in Python.
NOT_KEYWORDS = {"json", "csv", "bed", "output", "help", "budget", "target", "max_k"}
# A density refuses these keywords by name, and its help leaves their flags out.
RULES = {"any_of", "substitutes", "missing", "at_least", "copies_column", "prerequisites", "group_budget"}
REFUSED = {"layers": RULES, "min_expansion": RULES | {"include", "limits", "max_changes"}}


@pytest.mark.parametrize(
    "name", ["densest", "min_union", "min_expansion", "layers", "frontier", "order", "evaluate", "verify", "read"]
)
def test_every_option_is_a_keyword(command, name):
    usage = command("info" if name == "read" else name.replace("_", "-"), "--help").stdout
    flags = {flag.replace("-", "_") for flag in re.findall(r"^ +(?:-\w, )?--([\w-]+)", usage, re.MULTILINE)}
    flags = {"limits" if flag == "limit" else flag for flag in flags}
    function = getattr(hyperdense, name)
    parameters = inspect.signature(function).parameters.values()
    keywords = {parameter.name for parameter in parameters if parameter.kind is parameter.KEYWORD_ONLY}
    refused = REFUSED.get(name, set())
    assert flags.isdisjoint(refused)
    assert keywords - {"progress", "pushdown", "memory_limit", "max_k"} == (flags - NOT_KEYWORDS) | refused
    assert all(f"{keyword}: " in function.__doc__ for keyword in keywords)


def test_the_json_is_the_commands(command):
    flags = ["--costs", "examples/prices.csv", "--have", "sugar,flour", "--explain", "--threads", 1, "--json"]
    expected = json.loads(command("densest", RECIPES, "-k", 8, *flags).stdout)
    options = {"costs": Path("examples/prices.csv"), "have": ["sugar", "flour"], "explain": True, "threads": 1}
    result = hyperdense.densest(RECIPES, 8, **options, quiet=True)
    assert json.loads(result.to_json()) == result.to_dict() == expected | {"seconds": result.seconds}


@pytest.mark.parametrize(
    ("keywords", "flags", "cause"),
    [
        ({"vertex": "ingredeint"}, ["--vertex", "ingredeint"], 'there is no column "ingredeint"'),
        ({"time_limit": -1}, ["--time-limit", -1], "give a number of seconds"),
    ],
)
def test_an_error_has_the_commands_message(command, keywords, flags, cause):
    done = command("densest", RECIPES, "-k", 3, *flags)
    with pytest.raises(ValueError, match=cause) as raised:
        hyperdense.densest(RECIPES, 3, **keywords)
    assert done.returncode == 2
    (keyword,) = keywords
    assert str(raised.value).replace(keyword, flags[0]) in done.stderr


def test_errors_are_of_the_usual_kinds(drinks):
    with pytest.raises(FileNotFoundError, match="did you mean"):
        hyperdense.read("examples/recipe.csv")
    with pytest.raises(FileNotFoundError, match="folder does not exist"):
        hyperdense.densest(drinks, 2, report="nowhere/report.html")
    with pytest.raises(TypeError, match="did you mean 'time_limit'"):
        hyperdense.densest(drinks, 2, timelimit=1)
    with pytest.raises(TypeError, match="True or False"):
        hyperdense.densest(drinks, 2, fill="no")
    with pytest.raises(TypeError, match=r"give costs to read\(\)"):
        hyperdense.densest(hyperdense.read(drinks), 2, costs={"gin": 1})
    with pytest.raises(ValueError, match='did you mean "vermouth"'):
        hyperdense.densest(drinks, 2, have=["vermuth"])
    with pytest.raises(ValueError, match="costs, row 'gin': a value is missing"):
        hyperdense.densest(drinks, 2, costs={"gin": None})


def test_conditions_take_labels(drinks):
    assert hyperdense.densest(drinks, 1, have="gin").vertices == ["vermouth"]
    assert hyperdense.densest(drinks, 2, exclude={"vermouth"}).vertices == ["gin", "lime"]
    assert hyperdense.densest(drinks, 3, require="daiquiri").edges == ["daiquiri"]
    assert hyperdense.densest(drinks, 2, have=[], start=hyperdense.densest(drinks, 1), seed=None).objective == 3
    with pytest.warns(hyperdense.Note, match="absinthe"):
        assert hyperdense.evaluate(drinks, ["gin", "absinthe"], skip_unknown=True).edges == ["neat"]


@pytest.mark.parametrize("algorithm", ["greedy", "neighborhood", "three-uniform", "via-min-union"])
def test_the_papers_algorithms_run(drinks, algorithm):
    result = hyperdense.densest(drinks, 3, algorithm=algorithm)
    assert result.algorithm == algorithm
    assert hyperdense.verify(drinks, result)


def test_an_open_file_is_read():
    assert hyperdense.densest(io.StringIO("a b c\nd\n"), 1).edges == [2]


def test_the_command_is_installed(command):
    assert command("--version").stdout == f"hyperdense {hyperdense.__version__}\n"
    unreachable = command("min-union", RECIPES, "-p", 1000)
    assert unreachable.returncode == 1
    assert "no choice completes more than 30 recipes" in unreachable.stdout
