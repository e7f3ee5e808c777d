"""The report in a real browser."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest

import bridgecal
from own_numbers import CASES, write_study

PROBE = """<script>
const table = document.querySelector(".sortable");
const header = [...table.querySelectorAll("th")].find((th) => th.innerText.includes("nominal DC"));
const cases = () => [...table.tBodies[0].rows].map((row) => row.cells[0].textContent);
const seen = {};
header.querySelector("button").click();
seen.ascending = cases();
header.querySelector("button").click();
seen.descending = cases();
seen.figures = [...document.querySelectorAll("figure svg")].map((svg) => svg.clientWidth);
seen.requests = performance.getEntriesByType("resource").length;
seen.overflow = document.documentElement.scrollWidth - window.innerWidth;
seen.title = document.title;
document.body.textContent = JSON.stringify(seen);
</script>"""
LABEL = "<script>document.title='ran'</script>"


@pytest.fixture(scope="module")
def seen(tmp_path_factory):
    browser = next(
        filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
    )
    if browser is None and not os.environ.get("CI"):
        pytest.skip("Chromium is not installed")
    folder = tmp_path_factory.mktemp("report")
    study = write_study(folder, "title: 교량\n", CASES.replace("\nf,", f"\n{LABEL},"))
    page = bridgecal.run(study).save(folder / "out").read_text("utf-8")
    assert not re.search(r'(src|href)="(?!#)|url\((?!#)|@import', page)
    (folder / "alone.html").write_text(page.replace("</body>", f"{PROBE}</body>"), "utf-8")
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    flags += ["--disable-background-networking", "--disable-component-update", "--dump-dom"]
    flags += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command = [
        browser,
        *flags,
        f"--user-data-dir={folder / 'profile'}",
        (folder / "alone.html").as_uri(),
    ]
    dom = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120).stdout
    return json.loads(html.unescape(re.search(r"<body>\s*({.*})", dom, re.DOTALL)[1]))


def test_it_works_alone_and_sorts_by_number(seen):
    assert seen["ascending"] == ["d", "a", LABEL, "b", "c", "e"]  # DC is 50, 100, 220, 300, …
    assert seen["descending"] == seen["ascending"][::-1]
    assert (seen["requests"], seen["title"]) == (0, "교량")
    assert min(seen["figures"]) > 400
    assert seen["overflow"] <= 0
