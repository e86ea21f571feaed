"""The page in headless Chromium, as a student uses it."""

import re
import shutil
from pathlib import Path

import pytest

import lode_rdf as lode

api = pytest.importorskip("playwright.sync_api", reason="needs Playwright, from the extra dev")
expect = api.expect
expect.set_options(timeout=90_000)

BROWSER = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
QUIET = ["gpu", "quic", "background-networking", "component-update", "sync"]
MARKUP = "</li></svg><img src=x onerror=document.title=1><script>document.title=1</script>"

pytestmark = pytest.mark.skipif(BROWSER is None, reason="needs Chromium")


@pytest.fixture(scope="module")
def browser():
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=BROWSER, args=[f"--disable-{each}" for each in QUIET])


@pytest.fixture
def page(browser):
    """A script's error, or a breach of the content security policy, fails the test."""
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        context.set_default_timeout(120_000)
        complaints = []
        context.on("weberror", lambda error: complaints.append(error.error))
        context.on("console", lambda line: "Content Security" in line.text and complaints.append(line.text))
        yield context.new_page()
        assert complaints == []


def settled(page):
    expect(page.locator("#status")).to_have_text("Up to date")


def lines(page):
    return page.locator("#editor .cm-line")


def append(page, text):
    page.locator("#editor .cm-content").press("Control+End")
    page.keyboard.insert_text(text)


def ask(page, question):
    page.locator("#question .cm-content").press("Control+a")
    page.keyboard.press("Backspace")
    page.keyboard.insert_text(question)
    page.keyboard.press("Enter")


def test_an_exercise_from_typing_to_saving(page, serve):
    page.goto(serve({"pets.lode": "# Pets\n"}).url)
    append(page, "Cat ")
    page.keyboard.type("\\sqsubseteq")
    page.keyboard.press("Tab")
    page.keyboard.insert_text(" Pet ")
    page.get_by_role("button", name="⊓").click()
    page.keyboard.insert_text(" ¬Dog\nCat(tom))")

    expect(page.locator("#problems .error")).to_contain_text("pets.lode:3:9")
    expect(lines(page).nth(2).locator(".cm-lintRange-error")).to_have_text(")")
    expect(page.locator("#taxonomy")).to_have_class(re.compile("stale"))
    page.keyboard.press("Backspace")
    settled(page)
    expect(page.locator("#problems li, .cm-lintRange-error")).to_have_count(0)

    ask(page, "Pet(tom)")
    expect(page.locator("#answer")).to_contain_text(re.compile(r"yes\s+Proof of Pet\(tom\)"))
    page.locator("#answer").get_by_text("pets.lode:2").click()
    page.wait_for_function("() => getSelection().toString() === 'Cat ⊑ Pet ⊓ ¬Dog'")
    page.locator("#answer a[data-name=Cat]").first.click()
    expect(page.locator("#answer")).to_contain_text(re.compile(r"Told about it.*Parents\s*Pet", re.DOTALL))
    ask(page, "Pet ⊑ Cat")
    expect(page.locator("#answer")).to_contain_text("in this model")

    append(page, "\nDog(tom)\n")
    expect(page.locator("#tab-checks")).to_have_attribute("data-tone", "bad")
    page.locator("#tab-checks").click()
    page.locator(".repair", has_text="Dog(tom)").get_by_role("button", name="Apply").click()
    expect(page.locator("#tab-checks")).to_have_attribute("data-tone", "good")

    expect(page).to_have_title("● pets.lode – lode")
    page.keyboard.press("Control+s")
    expect(page).to_have_title("pets.lode – lode")
    assert Path("pets.lode").read_text("utf-8") == "# Pets\nCat ⊑ Pet ⊓ ¬Dog\nCat(tom)\n"


def test_completion_warnings_and_graphs_by_keyboard(page, serve):
    page.goto(serve({"kb.lode": "Grandmother(ann)\nknows(ann, Ann)\n"}).url)
    settled(page)
    expect(lines(page).nth(1).locator(".cm-lintRange-warning").first).to_be_visible()
    page.keyboard.press("Control+End")
    page.keyboard.type("Gra")
    expect(page.get_by_role("option")).to_contain_text(["Grandmother"])
    page.keyboard.press("Tab")
    expect(lines(page).nth(2)).to_have_text("Grandmother")
    page.keyboard.press("Control+k")
    for key in "Tab", "Tab", "ArrowRight":
        page.keyboard.press(key)
    expect(page.locator("#taxonomy")).to_be_visible()
    page.keyboard.press("ArrowLeft")
    graph = page.locator("#told svg")
    fitted = graph.get_attribute("viewBox")
    page.locator("#told").press("+")
    expect(graph).not_to_have_attribute("viewBox", fitted)


def test_the_tree_keeps_its_folds_through_an_edit(page, serve):
    page.goto(serve({"kb.lode": "Cat ⊑ Pet\n"}).url)
    page.locator("#tab-taxonomy").click()
    page.locator("#taxonomy summary").first.press("Enter")
    append(page, "Oak ⊑ Tree")
    expect(page.locator("#taxonomy [data-name=Oak]")).to_be_visible()
    expect(page.locator("#taxonomy [data-name=Cat]")).to_be_hidden()


def test_a_graph_is_drawn_around_a_name(page, serve):
    page.goto(serve({"kb.lode": "knows(ann, bob)\nknows(cid, dan)\n"}).url)
    page.locator("#told [data-name=cid]").dblclick()
    expect(page.locator("#told")).to_contain_text("Cut to the neighbourhood of cid")
    expect(page.locator("#told [data-name=ann]")).to_have_count(0)


def test_typed_text_outlasts_a_reload_and_the_server(page, serve):
    first = serve({"kb.lode": "A(a)\n"})
    page.goto(first.url)
    append(page, "B(b)")
    page.reload()
    expect(lines(page)).to_have_text(["A(a)", "B(b)"])

    first.server.shutdown()
    first.server.server_close()
    append(page, "\nC(c)")
    expect(page.locator("#notices")).to_contain_text("The server has stopped")
    page.goto("about:blank")
    page = page.context.new_page()
    page.goto(serve({"kb.lode": "Theirs(a)\n"}, first.port).url)
    expect(lines(page)).to_have_text(["A(a)", "B(b)", "C(c)"])

    page.locator("#save").click()
    expect(page.locator("dialog")).to_contain_text("has changed on disk")
    assert Path("kb.lode").read_text() == "Theirs(a)\n"
    page.get_by_role("button", name="Save anyway").click()
    expect(page).to_have_title("kb.lode – lode")
    assert Path("kb.lode").read_text() == "A(a)\nB(b)\nC(c)"


def test_examples_dropped_files_and_downloads(page, serve):
    page.goto(serve().url)
    page.get_by_role("button", name="Examples").click()
    page.get_by_role("button", name="oedipus").click()
    expect(page.locator("#told")).to_contain_text("JOCASTA")

    turtle = lode.parse("Cat ⊑ Pet\nCat(tom)").serialize("turtle")
    make = "text => { const data = new DataTransfer(); data.items.add(new File([text], 'pets.ttl')); return data }"
    page.dispatch_event("#editor .cm-content", "drop", {"dataTransfer": page.evaluate_handle(make, turtle)})
    expect(page.locator("#editor")).to_contain_text("Cat ⊑ Pet")
    for title, name, content in ("Functional syntax", "pets.ofn", "SubClassOf("), ("The report", "pets.html", "<h2>"):
        page.get_by_role("button", name="Download", exact=True).click()
        with page.expect_download() as download:
            page.get_by_role("button", name=title).click()
        assert download.value.suggested_filename == name
        assert content in download.value.path().read_text("utf-8")


def test_the_users_text_stays_text(page, serve):
    text = f"'{MARKUP}' ⊑ B\n'{MARKUP}'(a)\nnote(a, \"{MARKUP}\")\n@note B rdfs:label \"{MARKUP}\"\n"
    page.goto(serve({"a&lt;b.lode": text}).url)
    settled(page)
    ask(page, "B(a)")
    for panel in "#answer", "#taxonomy":
        expect(page.locator(panel)).to_contain_text(MARKUP)
    expect(page.locator("#told")).to_contain_text(MARKUP[:20])
    expect(page.locator("#answer .place").first).to_have_text("a&lt;b.lode:1")
    expect(page.locator("body script, img[onerror]")).to_have_count(0)
    expect(page).to_have_title("a&lt;b.lode – lode")


def test_large_files_come_with_a_notice(page, serve):
    page.goto(serve({"large.lode": "# A line of a long text\n" * 50_000, "huge.lode": "A(a)\n" * 4_100_000}).url)
    expect(page.locator("#notices")).to_contain_text("huge.lode is too large")
    expect(page.locator("#status")).to_contain_text("do not follow your typing")
    page.locator("#update").click()
    expect(page.locator("#status")).to_have_text("Up to date, without huge.lode")
