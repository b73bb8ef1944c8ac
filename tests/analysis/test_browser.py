"""The report in a real browser. Run it with `make test-browser`."""

import re
import shutil

import pytest

from vobench import analysis
from vobench.analysis.instance_cells import Layout, instance_cells

pytestmark = pytest.mark.browser
TRAP = "</script><img src=x onerror=alert(1)>"


@pytest.fixture
def page():
    """It fails the test at a request, an error or a dialog."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update"]
        page = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=quiet).new_page()
        surprises = []
        page.on("request", lambda request: request.url.startswith(("file:", "data:")) or surprises.append(request.url))
        page.on("pageerror", lambda error: surprises.append(error))
        page.on("dialog", lambda dialog: surprises.append(dialog))
        yield page
        assert not surprises


def test_the_instances_sort_filter_and_open_at_100000_rows(frame, tmp_path, page):
    from playwright.sync_api import expect

    rows = [
        {"algorithm": name, "seed": seed, "value": 1 + seed * 7919 % 50_000}
        for name in ("a", TRAP)
        for seed in range(50_000)
    ]
    page.goto(analysis.write_report(frame(rows), tmp_path).as_uri())
    expect(page.locator(".opening img").first).to_be_in_viewport()
    expect(page.locator(".opening table")).to_be_in_viewport()
    page.get_by_role("link", name="Instances").click()
    shown = page.locator("#instance-table > tbody > tr")
    expect(page.locator("#count")).to_have_text("1 to 50 of 50000")

    for best in ("1", "50000"):
        page.locator("#instance-table th", has_text=re.compile("^best$")).first.click()
        expect(shown.first.locator("td").nth(4)).to_have_text(best)
    page.get_by_role("button", name="Next").click()
    expect(shown.first.locator("td").nth(4)).to_have_text("49950")
    page.get_by_label("Filter by name").fill("seed=49999")
    expect(shown).to_have_count(1)
    shown.first.click()
    expect(page.locator(".runs tbody tr")).to_have_count(2)
    expect(page.locator(".runs")).to_contain_text(TRAP)
    assert page.evaluate("document.documentElement.scrollWidth") <= 1280


def footer(page):
    rows = page.locator("#instance-table > tfoot > tr").all()
    return [[text for text in row.locator("td").all_text_contents() if text] for row in rows]


def printed_totals(results):
    table = instance_cells(Layout(analysis.instance_table(results)))
    return [[text for text in row if text] for row in table.rows[-table.closing :]]


def test_totals_and_history_follow_the_filter(frame, tmp_path, page):
    rows = [
        {"algorithm": name, "problem": problem, "seed": seed, "value": 1 + seed * len(name), "seconds": seed / 500}
        | {"family": "g(odd)" if seed % 2 else "g(even)"}
        | ({"status": "timeout", "message": "long " * 200} if (name, seed) == ("bb", 3) else {})
        for name in ("a", "bb")
        for problem in ("fas", "ola")
        for seed in range(8)
    ]
    results = frame(rows)
    page.goto(analysis.write_report(results, tmp_path).as_uri())
    shown = page.locator("#instance-table > tbody > tr")
    assert footer(page) == printed_totals(results)
    page.locator("#instance-table th", has_text=re.compile("^s$")).first.click()
    assert shown.first.locator("td").nth(7).text_content() == "<0.01"

    page.get_by_label("Filter by name").fill("odd")
    assert footer(page) == printed_totals(results[results["seed"] % 2 == 1])
    page.get_by_label("Filter by name").fill("failed")
    assert shown.count() == 2
    shown.first.click()
    assert page.locator(".runs td").first.bounding_box()["width"] <= 1200
    assert page.locator(".runs .message").last.bounding_box()["width"] > 400

    page.goto("data:text/html,elsewhere")
    page.go_back()
    page.wait_for_load_state()
    assert (page.get_by_label("Filter by name").input_value(), page.locator("#count").text_content()) == (
        "failed",
        "1 to 2 of 2",
    )


def test_many_algorithms_with_one_column_each_fit_the_page(frame, tmp_path, page):
    results = frame({"algorithm": f"certified(epsilon=0.{number})", "value": 10**6} for number in range(30))
    page.goto(analysis.write_report(results, tmp_path, report={"columns": "best"}).as_uri())
    assert page.locator("#instance-table").bounding_box()["width"] <= 1200
    assert page.get_by_role("button", name="Other algorithms").is_visible()
