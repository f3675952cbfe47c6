import csv
import io
import re
from collections import Counter
from urllib.parse import urldefrag
from xml.etree import ElementTree

import pytest
from fastapi.testclient import TestClient
from lxml import html

import railkg
from kg.shelf import Shelf
from query.examples import examples
from railkg.web import Limits, create_app
from railkg.web.messages import Visit
from railkg.web.reader import reading
from railkg.web.worker import Desk
from tests.serving import RUNAWAY, SAMPLE, serving

OLD, NEW = "br-alkali-1946", "br-alkali-1957"
PROFILE = f"/profile/book/{NEW}/line/alkali-subdivision"
BRIDGE = "How fast may a freight train run over Bridge 131.40 in 1946?"
HOSTILE = "\"'></textarea></title><img src=x onerror=alert(1)>{{7*7}}<script>alert(1)</script>"


def page(client, path, status=200, **parameters):
    response = client.get(path, params=parameters or None, headers={"Accept": "text/html"})
    assert (response.status_code, response.headers["content-type"]) == (status, "text/html; charset=utf-8"), path
    return html.fromstring(response.text)


def texts(tree, path):
    return [" ".join(node.text_content().split()) for node in tree.xpath(path)]


def link(tree, words):
    return tree.xpath("//main//a[contains(., $words)]/@href", words=words)[0]


def crawl(client, root=""):
    """Every book page and profile that links lead to, by its address."""
    found, waiting = {}, [f"{root}/"]
    while waiting:
        if (address := waiting.pop()) not in found:
            found[address] = page(client, address)
            linked = (urldefrag(href).url for href in found[address].xpath("//a/@href"))
            waiting += [each for each in linked if re.match(rf"{root}/(read|profile|source)/[^?]*$", each)]
    return found


@pytest.fixture(scope="module")
def site(server):
    return crawl(server)


def test_an_answer_is_the_librarys_own_and_cites_its_lines(server, served_shelf):
    reply, shown = railkg.Library(served_shelf.path).ask(BRIDGE), page(server, "/", q=BRIDGE)
    lines = [line.removeprefix("- ") for line in reply.answer.text.splitlines()]
    assert texts(shown, "//section/*") == ["Answer", *lines]
    assert texts(shown, "//ol[@class='steps']/li") == list(reply.explanation)
    source = page(server, shown.xpath("//cite/a[@class='lines']/@href")[0])
    assert source.xpath("//mark/text()") == reply.citations[0].quote.splitlines()
    assert page(server, link(shown, "SPARQL behind")).xpath("//tbody/tr")


@pytest.mark.parametrize(
    ("asked", "heading"),
    [
        ({"q": "Rule 17", "as_of": "1900-01-01"}, "Not found in the books"),
        ({"q": "What is the speed limit at milepost 120?"}, "More than one answer"),
    ],
)
def test_doubt_is_shown_as_such(server, asked, heading):
    assert texts(page(server, "/", **asked), "//*[@id='status']") == [heading]


def test_every_place_and_class_has_a_page(site, served):
    for book in served.books:
        digest = served.digest(book.id)
        for each in (*digest["places"], *digest["classes"]):
            shown = site[f"/read/{each['iri'].removeprefix(served.base)}"]
            assert texts(shown, "//h1") == [each.get("name") or each["label"]]


def test_every_anchor_is_there_once(site):
    anchors = {address: Counter(shown.xpath("//@id")) for address, shown in site.items()}
    targets = {urldefrag(href) for shown in site.values() for href in shown.xpath("//a/@href")}
    checked = [(address, anchor) for address, anchor in targets if anchor and address in anchors]
    assert len(checked) > 100
    assert [(address, anchor) for address, anchor in checked if anchors[address][anchor] != 1] == []


def test_a_section_has_real_tables_and_links(site):
    shown = site[f"/read/book/{OLD}/section/all-subdivisions"]
    assert texts(shown, "//tr[contains(., 'Dry Wells')]/td")[2:4] == ["20", "20"]
    assert link(shown, "Dry Wells") == f"/read/book/{OLD}/station/dry-wells"
    assert "/class/" in link(shown, "Mikado")
    assert "slow board" in site[link(shown, "10 (H)")].text_content()


def test_a_class_lists_what_bars_it_and_not_what_bars_others(site):
    book = site[f"/read/book/{OLD}"]
    heavy, light = (site[link(book, name)] for name in ("MK 63", "C 57"))
    assert texts(heavy, "//li[contains(., 'Mill spur')]//*[@class='doubt']") == []
    assert "Mill spur" in heavy.text_content()
    assert "too little to tell" in texts(light, "//li[contains(., 'Mill spur')]")[0]
    assert "Coal dock lead" not in light.text_content()


def test_linked_data_leads_to_the_reader(server, site):
    for path in (f"book/{OLD}", f"book/{OLD}/station/borax", "place/borax"):
        assert link(page(server, f"/id/{path}"), "Read this") == f"/read/{path}" in site


def test_comparisons_mark_the_words(server):
    for asked in ({"topic": "Rule 11 (R)"}, {"one": NEW, "other": OLD}):
        shown = page(server, "/compare", **asked)
        assert "one mile." in texts(shown, "//del")
        assert any(added.startswith("two miles.") for added in texts(shown, "//ins"))


def test_a_brief_has_every_item(server, served_shelf):
    brief = railkg.Library(served_shelf.path).brief("Borax", engine="2200", book=OLD)
    shown = page(server, "/brief", place="Borax", engine="2200", book=OLD)
    wanted = [" ".join(item.text.split()) for part in brief.chapters[0].parts for item in part.items]
    assert texts(shown, "//p[@class='wording']") == wanted
    assert server.get(link(shown, "Markdown")).text.startswith("# Borax, for 2200")


def test_a_drawing_and_its_csv_hold_the_same_limits(server):
    asked = {"route": 1, "trains": "Passenger"}
    drawing = ElementTree.fromstring(server.get(PROFILE, params={**asked, "format": "svg"}).content)
    rows = list(csv.DictReader(io.StringIO(server.get(PROFILE, params={**asked, "format": "csv"}).text)))
    strokes = drawing.findall("{*}g/{*}path[{*}title]")
    assert [stroke[0].text.partition(" mph")[0] for stroke in strokes] == [row["mph"] for row in rows]
    heights = {
        int(row["mph"]): float(re.split("[ H]", each.get("d"))[1]) for row, each in zip(rows, strokes, strict=True)
    }
    assert len(heights) > 1
    assert sorted(heights, key=heights.get) == sorted(heights, reverse=True)


def test_every_example_runs(server):
    listed = page(server, "/query").xpath("//nav[@aria-labelledby='examples']//a/@href")
    for example, address in zip(examples(), listed, strict=True):
        shown = page(server, address)
        assert shown.xpath("//textarea")[0].text.strip() == example.text.strip()
        assert shown.xpath("//h2[@id='result']")


def test_results_are_linked_and_a_long_one_says_that_it_is_cut(server, served):
    assert link(page(server, "/query", query="SELECT ?b { ?b a rk:Book }"), "(1946)") == f"/read/book/{OLD}"
    shown = page(server, "/query", query="SELECT * { ?s ?p ?o } LIMIT 700")
    assert (texts(shown, "//*[@id='result']"), len(shown.xpath("//tbody/tr"))) == (["700 rows"], 500)
    assert "first 500 rows" in shown.text_content()
    assert len(server.get(link(shown, "JSON")).json()["results"]["bindings"]) == 700


def test_a_runaway_query_is_stopped_and_stays_in_the_editor(served_shelf):
    with serving(served_shelf.path, workers=1, timeout=2) as server:
        shown = page(server, "/query", 504, query=RUNAWAY)
    assert texts(shown, "//textarea") == [RUNAWAY]
    assert "time limit" in texts(shown, "//*[@role='alert']")[0]


@pytest.mark.parametrize(
    ("address", "status", "words"),
    [
        ("/?q=" + "a" * 1001, 413, "question has 1,001"),
        ("/?q=Rule+17&book=nothing", 400, "No book matches"),
        ("/?q=Rule+17&as_of=soon", 400, "date"),
        ("/?format=csv", 400, "only as html"),
        ("/read/nothing", 404, "nothing at this address"),
        ("/read/%ff%00%20<b>", 404, "nothing at this address"),
        ("/source/nothing", 404, "no such book"),
        *((f"/source/{OLD}?lines={lines}", 400, "12-14") for lines in ("0", "9-3", "99999", "x", "²", "9" * 99)),
        (f"/profile/book/{OLD}", 404, "no line"),
        (f"{PROFILE}?route=99", 404, "no route 99"),
        (f"{PROFILE}?route=-1", 400, "whole number"),
        (f"{PROFILE}?trains=Zeppelins", 400, "those trains"),
        (f"{PROFILE}?format=svg", 400, "one route"),
        (f"/compare?one={OLD}", 400, "two books"),
        (f"/compare?one={OLD}&other=1946", 400, "different books"),
        (f"/compare?one={OLD}&other={NEW}&page=99", 404, "ends at page"),
        (f"/compare?one={OLD}&other={NEW}&part=x", 400, "rules or facts"),
        ("/compare?topic=Rule+17&book=nothing", 400, "No book matches"),
        ("/brief?place=Borex", 400, "Did you mean Borax"),
        ("/brief?place=Borax&engine=zeppelin", 400, "no engine"),
        ("/check?book=nothing", 400, "No book matches"),
        ("/query?example=nothing", 404, "no example"),
        ("/query?query=SELEKT", 400, "line 1"),
    ],
    ids=lambda value: str(value)[:50],
)
def test_a_bad_parameter_gets_a_page_that_says_why(server, address, status, words):
    assert words in texts(page(server, address, status), "//*[@role='alert']")[0]


def test_an_empty_library_and_then_a_book_without_a_restart(tmp_path):
    shelf = Shelf(tmp_path / "library")
    shelf.add(SAMPLE[1:])
    shelf.remove(NEW)
    with TestClient(create_app(tmp_path / "library", Limits(workers=1))) as client:
        assert "no books yet" in page(client, "/").text_content()
        assert "Not found" in texts(page(client, "/", q="Rule 17"), "//*[@id='status']")[0]
        for address in ("/brief", "/compare", "/compare?topic=Rule+17", "/check", "/query?example=01-books"):
            page(client, address)
        shelf.add(SAMPLE[:1])
        assert link(page(client, "/"), "(1946)") == f"/read/book/{OLD}"


def test_a_long_source_is_paged_and_a_citation_is_not_split(served_shelf, monkeypatch):
    monkeypatch.setattr(reading, "_LINES_TO_A_PAGE", 50)
    made = reading.source(Desk(served_shelf.path, Limits()), Visit("", "", "", None), OLD, "99-102")
    shown = html.fromstring(made.content)
    assert shown.xpath("//*[@class='source']/div/@id") == [f"L{line}" for line in range(51, 103)]
    assert (link(shown, "Earlier")[-4:], link(shown, "Later")[-5:]) == ("#L50", "#L103")


@pytest.fixture(scope="module")
def hostile(tmp_path_factory):
    """A book with markup wherever its words are shown and a misread speed, under another base and a mount point."""
    folder = tmp_path_factory.mktemp("hostile")
    text = SAMPLE[0].read_text(encoding="utf-8").replace("131.40.\t25\t15", "131.40.\t15\t35")
    for words in ("Watches", "Remarks", "Mail cranes", "Over Bridge 131.40", "put the fusee out", "Stock track"):
        text = text.replace(words, f"{words} {HOSTILE}")
    (folder / "a&b 'c'.txt").write_text(text, encoding="utf-8")
    library = railkg.Library(folder / "library")
    library.add(folder / "a&b 'c'.txt", title=HOSTILE)
    library.add(SAMPLE[1])
    library.correct(OLD, 32, f"Brakemen\tOperators {HOSTILE}")
    library.rebuild(base="https://example.org/rail/")
    with TestClient(create_app(library.path, Limits(workers=1)), root_path="/archive") as client:
        yield client


def assert_inert(shown):
    assert shown.xpath("//img | //*[@onerror]") == []
    assert shown.xpath("//script/@src") == ["/archive/static/reader.js"] * len(shown.xpath("//script"))
    assert all(each.startswith(("/archive/", "#", "data:,")) for each in shown.xpath("//@href | //@action"))


def test_a_books_words_stay_text(hostile):
    pages = list(crawl(hostile, "/archive").values())
    others = ("check", "brief?place=Mirage", f"compare?one={OLD}&other={NEW}", "compare?topic=Rule+11", "?q=Rule+11")
    pages += [page(hostile, f"/archive/{address}") for address in others]
    for shown in pages:
        assert_inert(shown)
    assert all("onerror=alert(1)" in shown.text_content() for shown in pages[-len(others) :])
    drawing = hostile.get(f"/archive/profile/book/{OLD}/line/alkali-subdivision?format=svg&route=1").content
    assert "<script>" in "".join(ElementTree.fromstring(drawing).itertext())


@pytest.mark.parametrize(
    "address", ["?q", "?q=x&book", "?q=x&as_of", "compare?topic", "brief?place", "check?book", "query?query"]
)
def test_a_visitors_words_stay_text(hostile, address):
    response = hostile.get(f"/archive/{address}={HOSTILE}")
    assert response.status_code in (200, 400)
    assert "&lt;script&gt;" in response.text
    assert_inert(html.fromstring(response.text))


def test_a_misread_figure_is_marked_wherever_it_shows(hostile):
    section = page(hostile, f"/archive/read/book/{OLD}/section/all-subdivisions")
    assert "35" in texts(section, "//tr[@class='suspect']/td")
    assert "Read with a correction." in texts(section, "//*[@class='doubt']")
    line = f"book/{OLD}/line/alkali-subdivision"
    for address in (f"read/{line}", f"profile/{line}", "check", f"?q={BRIDGE}&book={OLD}"):
        doubts = texts(page(hostile, f"/archive/{address}"), "//*[@class='doubt']")
        assert any("given 35 mph" in doubt for doubt in doubts), address
