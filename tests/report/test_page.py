import os
import random
import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest

from rwd2.formats.graph6 import to_graph6
from rwd2.published.lists import excluded_pivot_minors
from rwd2.report import cards, charts
from rwd2.report.page import MAX_PIVOT_MINORS, MAX_VERTEX_MINORS, read_contents, render
from tests.commands import rwd2
from tests.oracles import random_graph
from tests.report.browser import chromium, opened

NAME = '<b>&"'
SHOWN = "#pivot-cards article:not([hidden])"


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def report(catalog_to_12, tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "report.html"
    rwd2("report", path, "--db", catalog_to_12)
    return path


def column(database, query):
    with closing(sqlite3.connect(database)) as connection:
        return [value for (value,) in connection.execute(query)]


def clipboard_after(page, button):
    button.click()
    button.get_by_text("Copied").wait_for()
    return page.evaluate("navigator.clipboard.readText()")


def fits(page):
    return page.evaluate("document.documentElement.scrollWidth <= document.documentElement.clientWidth")


def test_the_report_is_small_and_says_how_far_it_is_shown(report):
    assert report.stat().st_size < 3_000_000
    text = report.read_text("utf-8")
    assert "25 excluded vertex-minors and 609 excluded pivot-minors with at most 12 vertices" in text
    assert "is cut" not in text and "not finished" not in text and "lists are complete" not in text


@pytest.mark.parametrize("width", [360, 1280])
def test_the_page_works(browser, report, catalog_to_12, width):
    with opened(browser, report, width) as page:
        assert fits(page)
        assert page.locator("#vertex-minors article").count() == 25
        assert page.locator(".plot circle").count() == 7 + 8
        assert page.locator("tbody tr").nth(4).locator("th, td").all_inner_texts()[:4] == [
            "9",
            "18",
            "447",
            "51",
        ]
        assert page.locator(SHOWN).count() == 609

        page.select_option("[name=bipartite]", label="Yes")
        assert page.locator("#shown").inner_text() == "6 of 609 shown"
        query = (
            "SELECT graph6 FROM excluded_pivot_minors WHERE bipartite ORDER BY vertices, length(name), name"
        )
        bipartite = column(catalog_to_12, query)
        assert page.locator("#pivot-cards article:visible").count() == 6
        assert page.locator(f"{SHOWN} .graph6 code").all_text_contents() == bipartite
        assert clipboard_after(page, page.locator("#copy-shown")).split() == bipartite
        page.select_option("[name=vertices]", "8")
        assert page.locator(SHOWN).count() == 0

        page.click("[type=reset]")
        page.select_option("[name=vertices]", "12")
        assert page.locator(SHOWN).count() == 4
        page.click("a[data-class='O_8,1']")
        assert page.locator(f"{SHOWN} h3").all_text_contents() == ["P8,1", "P8,2"]

        published = page.locator("#v2 .copy").first
        assert clipboard_after(page, published) == "H|^\\bVF"


def test_every_choice_of_a_filter_shows_what_sql_does(browser, report, catalog_to_12):
    count_each = """name => {
        const select = document.querySelector(`[name=${name}]`), counts = {};
        for (const {value} of [...select.options].reverse()) {
            select.value = value;
            select.form.dispatchEvent(new Event("change"));
            counts[value] = document.querySelectorAll("#pivot-cards article:not([hidden])").length;
        }
        return counts;
    }"""
    with opened(browser, report) as page:
        for name, sql in [("class", "coalesce(vertex_minor, local_key)"), ("contains", "contains")]:
            words = " ".join(column(catalog_to_12, f"SELECT {sql} FROM excluded_pivot_minors")).split()
            assert page.evaluate(count_each, name) == (
                {"": 609} | {word: words.count(word) for word in words}
            )


def test_copying_works_without_the_clipboard_object(browser, report):
    with opened(browser, report) as page:
        page.evaluate("() => { navigator.clipboard.writeText = undefined }")
        assert clipboard_after(page, page.locator("#v1 .copy").first) == "GBr{HK"


def test_the_page_is_whole_without_scripts(browser, report):
    with opened(browser, report, java_script_enabled=False) as page:
        assert page.locator(SHOWN).count() == 609
        assert page.locator("button:visible").count() == 0


def test_a_class_name_stays_text_and_an_unfinished_search_says_so(browser, tmp_path):
    (tmp_path / "mine.py").write_text(
        "from rwd2.classes.model import GraphClass\n"
        f"MATCHINGS = GraphClass({NAME!r}, lambda rows: not (rows & rows - 1).any())\n"
    )
    here = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(tmp_path)}}
    rwd2("init-db", "--class", "mine:MATCHINGS", "--max-vertices", 3, "--keep-last-frontier", **here)
    rwd2("report", "empty.html", **here)
    rwd2("work", "--class", "mine:MATCHINGS", "--jobs", 1, **here)
    rwd2("init-db", "--class", "mine:MATCHINGS", "--max-vertices", 5, **here)
    rwd2("report", "part.html", **here)
    for file, found, open_layers in [("empty.html", 0, 3), ("part.html", 3, 2)]:
        with opened(browser, tmp_path / file, 360) as page:
            assert page.title() == f"Obstructions for {NAME}"
            assert page.locator("h1 bdi").inner_text() == NAME
            assert NAME in page.locator("#conclusion").inner_text()
            assert page.locator("h1 b, #conclusion b").count() == 0
            assert "not finished" in page.locator(".notice").inner_text()
            assert page.locator("tbody").get_by_text("not complete").count() == open_layers
            assert page.locator("article").count() == found
            assert fits(page)


def test_graphs_come_in_the_published_order(catalog_to_12):
    names = [row["name"] for row in read_contents(catalog_to_12).pivot_minors]
    assert names == [graph.name for graph in excluded_pivot_minors()]


def test_a_huge_catalog_is_cut_to_size_and_says_so(catalog_to_12, monkeypatch):
    monkeypatch.setattr(cards, "layout", lambda graph, effort: np.exp(1j * np.arange(len(graph))))
    contents, rng = read_contents(catalog_to_12), random.Random(4)
    keys = [to_graph6(random_graph(rng, 20)) for _ in range(MAX_VERTEX_MINORS)]

    def rows(model, count):
        changes = {"name": None, "published_graph6": None, "vertices": 20, "contains": " ".join(keys[:30])}
        return [model | changes | {"key": key, "graph6": key} for key in (keys * 3)[:count]]

    page = render(
        replace(
            contents,
            search=replace(contents.search, class_name="long" * 10**6),
            layers=[replace(contents.layers[0], vertex_minors=5000, pivot_minors=700_000)],
            vertex_minors=rows(contents.vertex_minors[0], MAX_VERTEX_MINORS),
            pivot_minors=rows(contents.pivot_minors[0], MAX_PIVOT_MINORS),
        )
    )
    assert 2_000_000 < len(page.encode()) < 3_000_000
    assert f"the first {page.count('<article id=')} of 5,000" in page
    assert f"the first {page.count('<article data-'):,} of 700,000" in page


def test_a_chart_is_logarithmic_and_skips_what_it_cannot_show():
    chart = charts.chart(
        [5, 6, 7, 8, 9], [(5, 1, True), (6, 10, True), (7, 100, False), (8, 0, True), (9, None, False)]
    )
    assert [(mark.y, power) for power, mark in enumerate(chart.marks)] == chart.powers
    assert [(mark.x, mark.vertices) for mark in chart.marks] == chart.layers[:3]
    assert charts.chart([5], [(5, 0, True)]) is None


def test_the_command_leaves_the_database_and_an_old_report_alone(catalog_to_12, tmp_path):
    database = shutil.copy(catalog_to_12, tmp_path / "copy.sqlite")
    assert "is a database" in rwd2("report", database, "--db", database, status=2).stderr
    assert database.read_bytes() == catalog_to_12.read_bytes()
    (tmp_path / "old.html").write_text("old")
    assert "no search" in rwd2("report", "old.html", "--db", "missing", status=2, cwd=tmp_path).stderr
    assert (tmp_path / "old.html").read_text() == "old"
