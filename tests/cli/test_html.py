"""`rcpcheck report --html`."""

import html
import json
import math
import re
import xml.etree.ElementTree as ElementTree

import pytest
from browser import Browser
from harness import rcpcheck
from serving import MARKUP, gpu_result, judged, with_markup

SINGLE_PRECISION = "3,0x3fd5555560000000\n7,0x3fc24924a0000000\n1,1\n"


@pytest.fixture
def report(tmp_path):
    def write(*results):
        paths = [tmp_path / f"{i}.json" for i in range(len(results))]
        for path, result in zip(paths, results, strict=True):
            path.write_text(json.dumps(result))
        run = rcpcheck("report", *paths, "--html", tmp_path / "report.html")
        assert run.code == 0, run.err
        return (tmp_path / "report.html").read_text()

    return write


def words(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


def section(page, name):
    return page.split(f'<h2 id="{name}">')[1].split("<h2 id=")[0]


def charts(page):
    return [ElementTree.fromstring(svg) for svg in re.findall(r'<svg class="chart".*?</svg>', page, re.S)]


def tops(chart, kind):
    """The highest point of each such path, in the axis's units, read off the ticks as a person would."""
    grid = [
        float(re.search(r" ([\d.]+)H", path.get("d"))[1]) for path in chart.findall("path[@class='grid']")
    ]
    labels = [text.text for text in chart.findall("text[@class='y']")]
    values = [2.0 ** int(label[2:]) if label.startswith("2^") else float(label) for label in labels]
    logarithmic = "log scale" in chart.findall("text")[-1].text
    low, high = (math.log2(value) if logarithmic else value for value in (values[0], values[-1]))
    found = []
    for path in chart.findall("path"):
        if path.get("class").startswith(kind):
            y = min(map(float, re.findall(r"V([\d.]+)", path.get("d"))))
            value = low + (high - low) * (y - grid[0]) / (grid[-1] - grid[0])
            found.append(2**value if logarithmic else value)
    return found


def test_a_default_run_has_every_section_in_order(report, default_run):
    result = default_run("lavapipe").result
    page = report(result)
    sections = ["specials", "verdicts", "error", "failures", "advice", "behaviours", "cases"]
    assert re.findall(r'<h2 id="(\w+)"', page) == sections
    assert len(charts(page)) >= 3 * 6
    assert not re.search(r"<script|src=|url\(|@import|href=\"(?!data:|#)", page)
    assert "A software device" in page
    for behaviour in result["behaviours"]:
        assert behaviour["summary"] in words(section(page, "behaviours"))
    for advice in result["advice"]:
        assert advice.get("expr", "no guard met") in words(section(page, "advice"))


def test_a_stage_that_alone_breaks_a_special_value_gets_its_own_row(report, run):
    done = run("--contract", "d3d11-double:keep", "--case", "drcp.*.plain.szinp", "--inputs", "special")
    specials = section(report(done.result), "specials").split("<details>")[0]
    marked = [row for row in specials.split('<tr class="observed">')[1:] if "missed" in row]
    assert [words(row).split()[0] for row in marked] == ["drcp.vertex.plain.szinp"]


def test_half_an_ulp_and_bounds_are_drawn_at_their_heights(report):
    result = judged("rcp", "1,1\n3,0x3eaaaaab\n", "--contract", "vulkan,d3d9,d3d11")
    for chart in charts(report(result))[:2]:
        assert tops(chart, "bars") == [pytest.approx(1 / 3, abs=0.01)]
        assert tops(chart, "bound") == pytest.approx([2.5, 4, 8], abs=0.02)
        assert "worst error (ULP)" in [text.text for text in chart.findall("text")]


def test_a_huge_error_shares_a_scale_with_a_small_one(report):
    good = judged("drcp", "3,0x3fd5555555555555\n", "--contract", "d3d11-double,vulkan")
    bad = judged("drcp", SINGLE_PRECISION, "--contract", "d3d11-double,vulkan")
    small, large = charts(report(good, bad))[:2]
    assert tops(small, "bars") == [pytest.approx(1 / 3, rel=0.05)]
    assert tops(large, "bars") == [pytest.approx(bad["cases"][0]["max_ulp"], rel=0.05)]
    assert tops(large, "bound") == tops(small, "bound") == pytest.approx([1, 2.5 * 2**29], rel=0.05)
    assert "(above the plot)" in report(good)


@pytest.mark.parametrize("output", ["0", "-1e308", "1e308", "nan", "inf"])
def test_wild_outputs_stay_inside_the_plots(report, output):
    page = report(judged("drcp", f"1,1\n1e300,{output}\n"))
    assert len(charts(page)) == 3
    for chart in charts(page):
        for path in chart.findall("path"):
            assert re.fullmatch(r"([MHVZv][\d. ]*)+", path.get("d"))
            assert max(map(float, re.findall(r"[\d.]+", path.get("d")))) <= 360
    assert ("infinite or NaN" in page) == (output in ("nan", "inf"))


def test_the_error_beside_a_bound_is_one_that_the_bound_covers(report):
    page = report(judged("drcp", "3,0x3fd5555560000000\n1e300,0\n", "--contract", "vulkan"))
    assert "vulkan drcp met 0.3333 binary32 ULP 2.5 binary32 ULP" in words(section(page, "verdicts"))
    assert "for exponents -126 to 125 only" in page


def test_a_failure_shows_its_values_its_blame_and_its_command(report):
    page = report(gpu_result(rcp_of_one="0x3f7fffff"))
    failures = words(section(page, "failures"))
    for part in (
        "0x3f800000",
        "0x3f7fffff",
        "Legal under Vulkan",
        "rcpcheck probe rcp 0x3f800000 --contract d3d9",
    ):
        assert part in failures
    assert '<td class="missed">~1</td>' in section(page, "specials")
    assert "missed d3d8, d3d9." in page


def test_results_stand_side_by_side(report):
    page = report(gpu_result("One"), gpu_result("Two", rcp_of_one="0x3f7fffff"), judged("rsq", "4,0.5\n"))
    rows = [words(row) for row in section(page, "verdicts").split("<tr>")]
    assert rows[1] == "Contract Op 1 One 2 Two 3 recorded outputs Allowed"
    assert any(re.match(r"d3d9 rcp met .* missed .* not run", row) for row in rows)
    assert any(re.match(r"d3d9 rsq not run not run met", row) for row in rows)


@pytest.mark.heavy
def test_in_a_browser_text_stays_text_and_a_phone_needs_no_sideways_scroll(report, default_run, tmp_path):
    hostile = with_markup(default_run("lavapipe").result)
    hostile["device"] |= {"name": MARKUP, "layers": [MARKUP]}
    report(hostile, default_run("swiftshader").result)
    url = (tmp_path / "report.html").as_uri()
    with Browser(tmp_path / "profile") as browser:
        backgrounds = set()
        for width, scheme in ((1200, "light"), (360, "dark")):
            browser.open(url, width, scheme)
            assert browser.complaints() == []
            fetched = {event["request"]["url"] for event in browser.seen("Network.requestWillBeSent")}
            assert fetched <= {url, "data:,"}
            assert browser.texts("h2.device")[0] == f"1 {MARKUP}"
            assert browser.texts("script, img") == []
            assert not browser.overflows()
            backgrounds.add(browser.evaluate("getComputedStyle(document.body).backgroundColor"))
        assert len(backgrounds) == 2

        # The page's own policy stops what might get past the escaping, and the console is really being read.
        (tmp_path / "report.html").write_text(report(gpu_result()) + "<script>document.title = ''</script>")
        browser.open(url)
        assert browser.complaints() and browser.evaluate("document.title") == "rcpcheck: GPU"
