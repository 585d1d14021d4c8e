"""The report, driven in Chromium as a reader would, and held against the saved results."""

import os
import shutil
from contextlib import closing, contextmanager

import pandas as pd
import pytest
from playwright.sync_api import expect, sync_playwright
from support.hand_study import summary_of

from tiltrisk.outputs.report.page import write_report
from tiltrisk.outputs.results import Results
from tiltrisk.transposition.registry import display_name

NAMES = os.environ.get("TILTRISK_CHROMIUM", "chromium"), "chromium-browser", "google-chrome"
CHROMIUM = next(filter(None, map(shutil.which, NAMES)), None)
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
MARKUP = "=<b>Tromsø</b> & $x$ | 100%"

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(
        not CHROMIUM, reason="no Chromium on PATH: install it, or set TILTRISK_CHROMIUM"
    ),
]
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        flags = [*QUIET, "--disable-gpu", "--disable-quic", "--no-first-run"]
        with closing(playwright.chromium.launch(executable_path=CHROMIUM, args=flags)) as chromium:
            yield chromium


@pytest.fixture
def results(small_study):
    with closing(Results(small_study)) as opened:
        yield opened


@contextmanager
def opened(browser, path, **device):
    """The page, which must then log no error or warning and ask for nothing but itself."""
    complaints, requests = [], []
    with closing(browser.new_context(offline=True, **device)) as context:
        page = context.new_page()
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(str(error)))
        page.on("request", lambda request: requests.append(request.url))
        page.goto(path.as_uri())
        yield page
    assert complaints == []
    assert [url for url in requests if not url.startswith(("data:", "blob:"))] == [path.as_uri()]


@pytest.fixture
def page(browser, small_study):
    with opened(browser, small_study / "report.html") as page:
        expect(page.locator("#city-name")).to_have_text("Chicago")  # the one with real weather
        yield page


def find(page, typed):
    page.get_by_label("Find a city").fill(typed)
    page.keyboard.press("Enter")


def cells(page, selector):
    rows = page.locator(f"{selector} tbody tr")
    return rows.evaluate_all("rows => rows.map(row => [...row.cells].map(c => c.textContent))")


def assert_shows(page, results, city, tilt):
    at, optimum = results.study.sel(city=city, tilt=tilt), results.optimum.sel(city=city)
    expect(page.locator("#city-name")).to_have_text(city)
    expect(page.locator("#tilt-shown")).to_have_text(f"{tilt}°")
    expect(page.locator("#pick")).to_have_text(display_name(at["least_risk"].item()))
    expect(page.locator("#recommended")).to_have_text(f"{at['recommended'].item():.0f}")
    for kind in "overall", "recommended":
        low, high = at[f"{kind}_low"].item(), at[f"{kind}_high"].item()
        expect(page.locator("#recommended-range")).to_contain_text(f"{low:.0f} to {high:.0f}")
    expect(page.locator("#optimum")).to_have_text(f"{optimum['recommended_tilt'].item():.1f}°")
    expect(page.locator("#optimum-detail")).to_contain_text(f"{optimum['robust_tilt'].item():.1f}°")
    expect(page.locator("#city-source")).to_contain_text(at["source"].item())
    expect(page.locator("#firmness")).to_contain_text(display_name(at["runner_up"].item()))
    columns = at["model"], at["gti"], at["risk"], optimum["optimum_tilt"]
    assert sorted(cells(page, "#city-models")) == sorted(
        [display_name(model), f"{gti:.0f}", f"{risk:.1f}", f"{best:.1f}"]
        for model, gti, risk, best in zip(*(column.values for column in columns), strict=True)
    )
    _, _, _, from_recommended = next(r for r in cells(page, "#city-software") if "PVsyst" in r[0])
    expected = 100 * (at["gti"].sel(model="perez_1990") / at["recommended"] - 1).item()
    assert float(from_recommended.replace("−", "-")) == pytest.approx(expected, abs=0.05)


def test_search_and_slider_by_keyboard_show_the_saved_numbers(page, results):
    assert_shows(page, results, "Chicago", 30)
    find(page, "sao pau")
    assert_shows(page, results, "São Paulo", 30)
    expect(page.locator("#city-warnings")).to_contain_text("synthetic")

    points = page.locator("#map .cities path")
    expect(points).to_have_count(results.study.sizes["city"])
    colour = points.first.get_attribute("fill")
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowRight")
    assert_shows(page, results, "São Paulo", 40)
    page.keyboard.press("End")
    assert_shows(page, results, "São Paulo", 90)
    assert points.first.get_attribute("fill") != colour

    page.get_by_label("Find a city").fill("libya")
    expect(page.locator("#matches li")).to_have_count(2)
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    assert_shows(page, results, "طرابلس", 90)
    find(page, "Atlantis")
    expect(page.locator("#matches")).to_contain_text("No city")
    expect(page.locator("#city-name")).to_have_text("طرابلس")


def test_a_name_stays_text_in_every_view(page, results):
    find(page, "<b>troms")
    assert_shows(page, results, MARKUP, 30)
    for control in "#colour", "#view":
        for index in range(page.locator(f"{control} option").count()):
            page.select_option(control, index=index)
            expect(page.locator("#legend")).to_contain_text("synthetic")
    page.locator("#table-picks summary").click()
    expect(page.locator("#table-picks td").first).to_have_text(MARKUP)
    expect(page.locator("b")).to_have_count(0)


def test_a_table_filters_sorts_and_downloads(page, results):
    table = page.locator("#table-totals")
    table.locator("summary").press("Enter")
    table.get_by_label("Filter the rows").fill("cairo 30")
    expect(table.get_by_role("status")).to_have_text("Rows 1 to 18 of 18")
    totals = sorted(f"{gti:.0f}" for gti in results.study["gti"].sel(city="Cairo", tilt=30).values)
    for expected in totals, totals[::-1]:
        table.get_by_role("button", name="Total (kWh/m²)").press("Enter")
        assert [row[5] for row in cells(page, "#table-totals")] == expected
    table.get_by_label("Filter the rows").fill("")
    table.get_by_role("button", name="Next").click()
    expect(table.get_by_role("status")).to_have_text("Rows 21 to 40 of 972")

    with page.expect_download() as download:
        table.get_by_role("button", name="Download CSV").click()
    assert download.value.suggested_filename == "totals.csv"
    assert download.value.path().read_bytes() == (results.folder / "tables/totals.csv").read_bytes()


def test_every_table_and_figure_opens(page, small_study):
    page.locator("details").evaluate_all("all => all.forEach(details => details.open = true)")
    expect(page.locator(".viewer table")).to_have_count(page.locator(".viewer").count())
    widths = page.locator(".gallery img").evaluate_all("all => all.map(i => i.naturalWidth)")
    assert len(widths) == len(list(small_study.glob("figures/*.png"))) > 20
    assert min(widths) >= 800
    page.locator(".enlarge").first.press("Enter")
    expect(page.locator("#enlarged img")).to_be_visible()
    page.keyboard.press("Escape")
    expect(page.locator("#enlarged")).to_be_hidden()


def test_on_a_phone_a_tap_chooses_a_city_and_nothing_is_too_wide(browser, results):
    phone = {"viewport": {"width": 360, "height": 740}, "has_touch": True, "is_mobile": True}
    with opened(browser, results.folder / "report.html", **phone) as page:
        index = results.study["city"].values.tolist().index("São Paulo")
        page.locator("#map .cities path").nth(index).tap()
        assert_shows(page, results, "São Paulo", 30)
        page.get_by_label("Find a city").fill("sab")
        page.get_by_role("option", name="Sabha").tap()
        expect(page.locator("#city-name")).to_have_text("Sabha")
        page.locator("#table-firmness summary").tap()
        expect(page.locator("#table-firmness table")).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_one_city_with_a_warning_and_no_optimum(browser, results, tmp_path, monkeypatch):
    monkeypatch.setattr("tiltrisk.outputs.report.page.FIGURES", ())
    monkeypatch.setattr("tiltrisk.outputs.report.page.TABLES", ())
    problems = [[f"'{MARKUP}", "warning", "its <i>clock</i> is off"], ["Mu", "error", "at sea"]]
    study = results.study.sel(city=[MARKUP], tilt=[50])
    vars(results).update(
        study=study,
        summary=summary_of(study),
        optimum=results.optimum.sel(city=["Cairo"]),
        problems=pd.DataFrame(problems, columns=["city", "severity", "message"]),
    )
    write_report(results, tmp_path / "report.html")
    with opened(browser, tmp_path / "report.html") as page:
        expect(page.locator("#city-warnings")).to_contain_text("its <i>clock</i> is off")
        expect(page.locator("#optimum")).to_have_text("none")
        expect(page.locator("#tilt")).to_be_disabled()
        expect(page.locator("#problem-count")).to_contain_text("1 city has an error")
        page.get_by_role("link", name="See the list.").click()
        expect(page.locator("#table-problems tbody tr").last).to_contain_text("at sea")


def test_only_a_city_with_a_tracker_shows_one(browser, results, tmp_path, monkeypatch):
    monkeypatch.setattr("tiltrisk.outputs.report.page.FIGURES", ())
    monkeypatch.setattr("tiltrisk.outputs.report.page.TABLES", ())
    monkeypatch.setattr("tiltrisk.outputs.report.page.tracker_findings", lambda study: [])
    numbers = {"axis_azimuth": 180, "max_angle": 60, "gcr": 0.4, "recommended_tracker": 2600.4}
    numbers |= {"overall_low_tracker": 2400, "overall_high_tracker": 2800}
    numbers |= {"recommended_tracker_gain": 17.26}
    study = results.study.sel(city=["Cairo", "Chicago"]).assign(
        {name: ("city", [value, float("nan")]) for name, value in numbers.items()}
        | {"tracker": ("city", ["single-axis", ""])}
    )
    vars(results).update(study=study, summary=summary_of(study))
    write_report(results, tmp_path / "report.html")
    with opened(browser, tmp_path / "report.html") as page:
        expect(page.locator("#city-name")).to_have_text("Chicago")
        expect(page.locator("#tracker")).to_be_hidden()
        find(page, "cairo")
        for said in "limit 60°, backtracking at GCR 0.4", "2600 kWh", "2400 to 2800", "+17.3 %":
            expect(page.locator("#tracker")).to_contain_text(said)
        expect(page.locator("#tracker")).to_be_visible()


def test_with_no_city_the_page_says_so(browser, results, tmp_path):
    study = results.study.isel(city=[])
    vars(results).update(study=study, summary=summary_of(study))
    write_report(results, tmp_path / "report.html")
    with opened(browser, tmp_path / "report.html") as page:
        expect(page.locator("#findings")).to_contain_text("No city has a whole year")
        expect(page.locator("#explore")).to_have_count(0)
