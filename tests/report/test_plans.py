"""The page of a tested list, of a backtest and of parts. Its figures are those of the JSON."""

import json
import re

import pytest
from playwright.sync_api import expect

CHAIN = ["densest", "chain.csv", "-k", 80, "--weight-column", "value", "--time-column", "date"]
TESTED = [*CHAIN, "--holdout", "8w", "--catalog", "catalog.csv", "--current", "current-range.txt"]
BACKTEST = [*CHAIN, "--holdout", "4w", "--backtest", 6]
PARTS = [*CHAIN, "--holdout", "8w", "--by", "store"]


def signed(share):
    return f"{share:+.1%}".replace("-", "\N{MINUS SIGN}")


def cells(page, section):
    texts = "rows => rows.map(row => [...row.children].map(cell => cell.textContent))"
    return page.locator(f"#{section} tbody tr").evaluate_all(texts)


def assert_leads_with(page, gain):
    expect(page.locator("h1")).to_contain_text(f"{round(100 * abs(gain['share']), 1):g}%")
    caveat = page.locator("#caveat").inner_text()
    assert f"from {signed(gain['low'])} to {signed(gain['high'])}" in caveat
    assert ("includes 0" in caveat) == (gain["low"] <= 0 <= gain["high"])


def test_a_tested_list_leads_with_its_later_gain(open_report, hyperdense):
    result = json.loads(hyperdense(*TESTED, "--json"))
    page = open_report(*TESTED)
    assert_leads_with(page, result["holdout"]["gain"])
    for row, period in zip(cells(page, "periods"), [result["period"], result["holdout"]["period"]], strict=True):
        assert row[0].endswith(f"{period['first']} to {period['last']}")
        shares = [period["completed"] / period["edges"], period["filled"] / period["lines"]]
        assert row[1:] == [f"{period['edges']:,}", *(f"{round(100 * share, 1):g}%" for share in shares)]


def test_an_untested_list_says_so(open_report):
    expect(open_report(*CHAIN).locator("#caveat")).to_contain_text("is on past orders")


def test_a_backtest_is_a_chart_of_its_periods(open_report, hyperdense):
    result = json.loads(hyperdense(*BACKTEST, "--json"))
    page = open_report(*BACKTEST)
    assert_leads_with(page, result["backtest_gain"])
    rival = result["backtest_gain"]["over"]
    gains = [period["weight"] / period["baselines"][rival] - 1 for period in result["backtest"]]
    expect(page.locator(".column")).to_have_text(list(map(signed, gains)))
    heights = [bar.bounding_box()["height"] for bar in page.locator(".column").all()]
    scale = max(heights) / max(map(abs, gains))
    assert heights == pytest.approx([scale * abs(gain) for gain in gains], abs=1)


def test_parts_are_a_table_that_sorts(open_report, hyperdense):
    result = json.loads(hyperdense(*PARTS, "--json"))
    page = open_report(*PARTS)
    assert_leads_with(page, result["holdout"]["gain"])
    page.get_by_role("button", name="Later", exact=True).click()
    later = sorted(((part["holdout"]["weight"], name) for name, part in result["parts"].items()), reverse=True)
    assert [(row[5], row[0]) for row in cells(page, "parts")] == [(f"{weight:,.2f}", name) for weight, name in later]


def test_the_names_of_parts_stay_text(open_report, tmp_path):
    (tmp_path / "log.csv").write_text("order,<img src=c>,item\n1,</script><img src=x>,tea\n")
    flags = ["--edge", "order", "--vertex", "item", "--by", "<img src=c>"]
    page = open_report("densest", tmp_path / "log.csv", "-k", 1, *flags)
    expect(page.get_by_role("rowheader")).to_have_text("</script><img src=x>")
    expect(page.locator("img")).to_have_count(0)


@pytest.mark.parametrize("question", [TESTED, BACKTEST, PARTS])
def test_each_fits_a_phone_and_three_sheets_of_paper(open_report, question):
    page = open_report(*question, viewport={"width": 320, "height": 640})
    assert page.evaluate("document.documentElement.scrollWidth") == 320
    page.set_viewport_size({"width": 1000, "height": 800})
    assert 1 <= len(re.findall(rb"/Type /Page\b", page.pdf(format="A4"))) <= 3
