import pytest
from playwright.sync_api import expect, sync_playwright

QUIET = (
    "--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update "
    "--disable-sync"
)
BOOK = "book/br-alkali-1957"
PAGES = (
    "/",
    "/?q=How+fast+may+an+eastward+freight+run+at+milepost+120",
    f"/read/{BOOK}",
    f"/read/{BOOK}/section/alkali-subdivision",
    f"/read/{BOOK}/station/saltgrass",
    f"/profile/{BOOK}/line/alkali-subdivision",
    f"/id/{BOOK}",
    "/source/br-alkali-1957",
    "/compare?topic=Rule+11",
    "/compare?one=1946&other=1957",
    "/brief?place=Borax",
    "/check",
    "/query?example=01-books",
)


@pytest.fixture(scope="module")
def browser(program):
    chromium = program("chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET.split())


@pytest.fixture(params=[(1280, 800, "light"), (360, 740, "dark")], ids=["desktop", "phone"])
def tab(request, browser, server):
    """Fails its test if a page asks anything of another host, or breaks a script or the content security policy."""
    width, height, scheme = request.param
    tab = browser.new_page(base_url=server.url, viewport={"width": width, "height": height}, color_scheme=scheme)
    asked, errors = [], []
    tab.on("request", lambda each: asked.append(each.url))
    tab.on("console", lambda each: each.type == "error" and errors.append(each.text))
    tab.on("pageerror", errors.append)
    yield tab
    tab.close()
    assert asked
    assert [url for url in asked if not url.startswith(f"{server.url}/")] == []
    assert errors == []


def test_no_page_is_wider_than_the_window(tab):
    for address in PAGES:
        assert tab.goto(address).ok
        assert tab.evaluate("document.documentElement.scrollWidth <= window.innerWidth"), address


def test_from_a_question_to_its_highlighted_line_by_keyboard(tab):
    tab.goto("/")
    for key in ("Tab", "Enter", "Tab"):  # the skip link, then the first field
        tab.keyboard.press(key)
    tab.keyboard.type("How fast may a freight train run over Bridge 131.40 in 1946?")
    tab.keyboard.press("Enter")
    expect(tab.locator(".verdict")).to_contain_text("15 mph", timeout=60_000)
    tab.locator("cite .lines").first.press("Enter")
    expect(tab.locator("mark")).to_contain_text("Over Bridge 131.40")
    expect(tab.locator("mark")).to_be_in_viewport()


def test_a_query_runs_from_the_keyboard_and_its_address_can_be_shared(tab):
    tab.goto("/query")
    tab.get_by_label("Query").fill("SELECT ?book { ?book a rk:Book }")
    tab.keyboard.press("Control+Enter")
    expect(tab.locator("#result")).to_have_text("2 rows")
    shared = tab.url
    tab.goto("/")
    tab.goto(shared)
    tab.get_by_role("link", name="(1946)").click()
    expect(tab.locator("h1")).to_contain_text("Special Rules No. 7")


def test_a_brief_prints_without_the_controls(tab):
    tab.goto("/brief?place=Borax")
    expect(tab.get_by_role("button", name="Print")).to_be_visible()
    tab.emulate_media(media="print")
    expect(tab.locator(".masthead, form, .actions").locator("visible=true")).to_have_count(0)
    expect(tab.locator(".items .lines").first).to_be_visible()
    expect(tab.locator("body")).to_have_css("color", "rgb(0, 0, 0)")
