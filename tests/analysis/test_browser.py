"""The report in a real browser. Run it with `make test-browser`."""

import re
import shutil

import pytest

from vobench import analysis

pytestmark = pytest.mark.browser
TRAP = "</script><img src=x onerror=alert(1)>"


def test_the_instances_sort_filter_and_open_at_100000_rows(frame, tmp_path):
    from playwright.sync_api import expect, sync_playwright

    rows = [
        {"algorithm": name, "seed": seed, "value": 1 + seed * 7919 % 50_000}
        for name in ("a", TRAP)
        for seed in range(50_000)
    ]
    path = analysis.write_report(frame(rows), tmp_path)
    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update"]
        page = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=quiet).new_page()
        surprises = []
        page.on("request", lambda request: request.url.startswith(("file:", "data:")) or surprises.append(request.url))
        page.on("pageerror", surprises.append)
        page.on("dialog", surprises.append)
        page.goto(path.as_uri())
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
        assert not surprises
