"""The report, as its reader uses it."""

import csv
import json
from collections import Counter

import pytest
from playwright.sync_api import expect

ORDERS = ["orders.csv", "--edge", "order", "--vertex", "product"]
QUESTIONS = [["densest", "-k", 6], ["min-union", "-p", 1], ["frontier"], ["order"]]
HOSTILE = "</script><img src=x>"


def rows(page, section):
    """The cells of a table, after all its rows have been shown."""
    while (more := page.locator(f"#{section} .more")).is_visible():
        more.click()
    cells = "rows => rows.map(row => [...row.children].map(cell => cell.firstChild.textContent))"
    return page.locator(f"#{section} tbody tr").evaluate_all(cells)


def downloaded(page, button):
    with page.expect_download() as download:
        page.get_by_role("button", name=button).click()
    with open(download.value.path(), encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_an_answer_is_told_in_a_sentence_and_in_figures(open_report):
    page = open_report("densest", "recipes.csv", "-k", 6)
    expect(page.locator("h1")).to_have_text("6 of 36 ingredients complete 10 of 30 recipes (33.3%).")
    expect(page.locator(".figure")).to_have_text(["6", "10", "10", "1"])
    assert sorted(rows(page, "chosen")[:3]) == [["butter", "6"], ["eggs", "7"], ["sugar", "7"]]
    assert ["rice", "1"] in rows(page, "misses")
    for line in ["best", "bound", "popular"]:
        assert page.locator(f"#chart path.{line}").get_attribute("d").count("L") == 12


@pytest.mark.parametrize(("options", "share"), [([], "over 99.9%"), (["--exclude", "salt,oil"], "under 0.1%")])
def test_a_share_is_not_rounded_to_all_or_nothing(open_report, tmp_path, options, share):
    orders = tmp_path / "orders.txt"
    orders.write_text("salt oil\n" * 5000 + "tea milk\n")
    page = open_report("densest", orders, "--format", "lists", "-k", 2, *options)
    expect(page.locator("h1")).to_contain_text(f"({share})")
    expect(page.locator("body")).to_contain_text(f"{share} of 5,001")


def test_min_union_compares_costs(open_report, hyperdense):
    question = ["min-union", "recipes.csv", "-p", 8, "--costs", "prices.csv"]
    result = json.loads(hyperdense(*question, "--json"))
    page = open_report(*question)
    expect(page.locator("#bound")).to_have_text(str(result["objective"]))
    expect(page.locator("#popular")).to_have_text(str(result["baseline"]))


@pytest.mark.parametrize("question", ["frontier", "order"])
def test_the_slider_shows_what_the_command_counts(open_report, hyperdense, tmp_path, question):
    conditions = ["--have", "Socks", "--exclude", "Gift card"]
    page = open_report(question, *ORDERS, *conditions)
    for k in [40, 3, 90, 25]:
        page.locator("#slider").fill(str(k if question == "frontier" else k - 1))
        expect(page.locator("#budget")).to_have_value(str(k))
        worths = {row["vertex"]: int(row["worth"]) for row in downloaded(page, "Download CSV")}
        (tmp_path / "chosen.json").write_text(json.dumps({"vertices": list(worths)}))
        counted = json.loads(
            hyperdense("evaluate", *ORDERS, tmp_path / "chosen.json", *conditions, "--explain", "--json")
        )
        assert k - 2 <= counted["cost"] <= k
        expect(page.locator("#weight")).to_have_text(f"{counted['weight']:,}")
        assert worths == {worth["vertex"]: worth["weight"] for worth in counted["worth"]}
        misses = {frozenset(lacks.split(" + ")): int(count) for lacks, count in rows(page, "misses")}
        assert misses == Counter(frozenset(miss["lacks"]) for miss in counted["near_misses"])


def test_the_budget_can_be_set_by_keyboard_by_number_and_on_the_chart(open_report):
    page = open_report("frontier", "recipes.csv")
    page.keyboard.press("Tab")
    expect(page.locator("#slider")).to_be_focused()
    for key in ["Home", "ArrowRight", "ArrowRight", "ArrowRight"]:
        page.keyboard.press(key)
    expect(page.locator("#cost")).to_have_text("3")
    page.locator("#budget").fill("6")
    expect(page.locator("#weight")).to_have_text("10")
    page.locator("#chart").click(position={"x": page.locator("#chart").bounding_box()["width"] - 2, "y": 100})
    expect(page.locator("#weight")).to_have_text("30")


def test_zooming_narrows_the_slider_until_a_larger_budget_is_typed(open_report):
    page = open_report("frontier", "recipes.csv")
    page.locator("#slider").press("End")
    page.get_by_role("button", name="Zoom in").click()
    expect(page.locator("#budget")).to_have_value("9")
    page.locator("#budget").fill("36")
    expect(page.locator("#slider")).to_have_value("36")
    expect(page.get_by_role("button", name="Zoom out")).to_be_disabled()


def test_search_and_sorting_change_the_table_but_not_the_download(open_report):
    page = open_report("densest", "recipes.csv", "-k", 6)
    page.get_by_role("button", name="Name").click()
    assert [name for name, _ in rows(page, "chosen")] == ["butter", "eggs", "flour", "lemon", "milk", "sugar"]
    page.get_by_role("searchbox").fill("LÉ")
    assert rows(page, "chosen") == [["lemon", "2"]]
    page.get_by_role("searchbox").fill("garlic")
    expect(page.get_by_role("status")).to_contain_text("None of the chosen ingredients")
    assert len(downloaded(page, "Download CSV")) == 6
    assert downloaded(page, "Download the curve")[6] == {"k": "6", "weight": "10", "bound": "10", "baseline": "1"}


@pytest.mark.parametrize("question", QUESTIONS)
def test_names_stay_text(open_report, tmp_path, question):
    path = tmp_path / "<img src=y>.json"
    path.write_text(json.dumps([[HOSTILE, "=1+1", '<!--"a",b']]))
    page = open_report(*question, path, "--nouns", "<img src=v>,<img src=e>")
    expect(page.get_by_role("rowheader", name=HOSTILE)).to_be_visible()
    expect(page.locator("img")).to_have_count(0)
    assert {row["vertex"] for row in downloaded(page, "Download CSV")} == {HOSTILE, "'=1+1", '<!--"a",b'}


@pytest.mark.parametrize("question", QUESTIONS)
def test_intervals_and_empty_inputs_have_reports(open_report, tmp_path, question):
    (tmp_path / "exons.bed").write_text("chr1\t10\t15\nchr1\t10\t15\nchr1\t100\t400\n")
    page = open_report(*question, tmp_path / "exons.bed")
    expect(page.get_by_role("rowheader", name="chr1:10..15")).to_be_visible()
    (tmp_path / "empty.json").write_text("[[]]")
    assert "NaN" not in open_report(*question, tmp_path / "empty.json").locator("body").inner_text()


def test_a_holdout_follows_the_slider(open_report, hyperdense):
    page = open_report("frontier", "recipes.csv", "--holdout", "20%")
    page.locator("#slider").press("Home")
    expect(page.locator("#later")).to_contain_text("it completes 0 (0% of 6)")


def test_a_phone_needs_no_sideways_scrolling(open_report):
    page = open_report(
        "order", *ORDERS, "--catalog", "catalog.csv", "--cost-column", "bins", viewport={"width": 320, "height": 640}
    )
    assert page.evaluate("document.documentElement.scrollWidth") == 320


def test_dark_mode_is_dark_and_print_has_only_the_first_rows(open_report):
    page = open_report("densest", *ORDERS, "-k", 30, color_scheme="dark")
    expect(page.locator("body")).to_have_css("background-color", "rgb(16, 21, 27)")
    page.emulate_media(media="print")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    expect(page.locator("body")).to_have_css("color", "rgb(23, 32, 43)")
    expect(page.locator("#chosen tbody tr")).to_have_count(15)
    expect(page.get_by_role("searchbox")).to_be_hidden()


def test_limits_are_shown_as_text_with_what_is_used(open_report, tmp_path):
    (tmp_path / "pairs.txt").write_text("a b\nb c\n")
    (tmp_path / "shelves.csv").write_text(f"item,shelf\na,{HOSTILE}\nb,top\nc,top\n")
    limits = ["--catalog", tmp_path / "shelves.csv", "--limit", "count<=1 per shelf"]
    page = open_report("densest", tmp_path / "pairs.txt", "-k", 3, *limits)
    assert sorted(row[:4] for row in rows(page, "limits")) == [
        [f"count where shelf={HOSTILE}", "at most 1", "1", "yes"],
        ["count where shelf=top", "at most 1", "1", "yes"],
    ]
