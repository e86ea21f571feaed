"""The report, in a terminal and in a browser."""

import html
import json
import os
import re
import shutil
import subprocess
from base64 import b64decode
from pathlib import Path

import pytest

BROWSER = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
QUIET = ["gpu", "quic", "background-networking", "component-update", "sync"]
MARKUP = "</td></li><script>document.title='run'</script><img src=x>&amp;"

# The report allows no script, so a page around it does the looking.
FRAME = """<meta charset="utf-8"><iframe src="report.html" width="420" onload="
  const page = this.contentDocument;
  document.querySelector('pre').textContent = JSON.stringify({
    title: page.title,
    headings: [...page.querySelectorAll('h2')].map(heading => heading.textContent),
    pictures: [...page.images].map(image => image.naturalWidth > 0),
    targets: [...page.links].map(link => !!page.getElementById(link.hash.slice(1))),
    scripts: page.scripts.length,
    overflows: page.documentElement.scrollWidth > page.documentElement.clientWidth,
    text: page.body.textContent,
  })"></iframe><pre></pre>"""


def test_the_report_has_every_part(lode):
    done = lode("report", "family.lode", "--ask", "Mother(Andrea)")
    shown = " ".join(done.out.split())
    assert done.status == 0
    for part in (
        "10 etypes, 2 properties, 1 attribute, 5 entities",
        "Logic ALC(D) TBox kind terminology",
        "Well-formed: 7 nodes",
        "Consistent, and every etype is satisfiable",
        "Grandmother {Anna}",
        "Parent(Andrea) – – ✓",
        "Parent(Andrea) follows from:",
        "HermiT unknown Closed world no",
    ):
        assert part in shown


def test_an_inconsistent_knowledge_base_still_gets_its_report(lode, written):
    done = lode("report", written("Cat ⊑ ¬Dog\nCat(rex)\nDog(rex)\n"))
    assert done.status == 1
    assert "These statements contradict each other" in done.out and "A clash" in done.out


def test_a_slow_reasoner_is_skipped_and_the_rest_is_reported(lode):
    done = lode("report", "family.lode", "--timeout", "1e-9")
    assert done.status == 3
    assert "Skipped HermiT's column" in done.out and "Well-formed:" in done.out and "15 by the full rules" in done.out
    record = lode("report", "family.lode", "--timeout", "1e-9", "--json").json
    assert record["consistent"] is None and [*record["skipped"]] == [
        "consistent",
        "diagnosis",
        "taxonomy",
        "comparison",
    ]


def test_a_clash_proves_inconsistency_with_no_reasoner(lode, written):
    done = lode("report", written("Cat ⊥ Dog\nCat(rex)\nDog(rex)\n"), "--timeout", "1e-9")
    assert done.status == 1 and "Inconsistent." in done.out and "A clash" in done.out


def test_a_limit_on_expansion_spares_the_reasoner(lode):
    record = lode("report", "family.lode", "--max-anonymous", 0, "--json").json
    assert record["consistent"] and record["taxonomy"] and "--max-anonymous" in record["skipped"]["expansion"]


def test_the_page_names_no_folder_and_no_other_file(lode, folder, written):
    lode("report", folder / written("Cat ⊑ Pet\ncat(tom)\nowns(ann, tom)\n"), "-o", "report.html")
    page = Path("report.html").read_text(encoding="utf-8")
    assert "kb.lode:3" in page and "Warnings" in page and folder.name not in page
    assert all(link.startswith(("#", "data:")) for link in re.findall(r'(?:src|href)="([^"]*)', page))


@pytest.mark.skipif(BROWSER is None, reason="needs Chromium")
def test_the_page_in_a_browser(lode, written, folder):
    extra = written(f'nickname : Person → String\nnickname(Anna, "{MARKUP}")\n', "a&b.lode")
    assert lode("report", "family.lode", extra, "-o", "report.html").status == 0
    flags = ["--headless", "--dump-dom", "--allow-file-access-from-files", f"--user-data-dir={folder / 'profile'}"]
    flags += [f"--disable-{feature}" for feature in QUIET]
    flags += ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    frame = (folder / written(FRAME, "frame.html")).as_uri()
    dom = subprocess.run([BROWSER, *flags, "--no-first-run", frame], capture_output=True, timeout=180).stdout.decode()
    seen = json.loads(html.unescape(re.search(r"<pre>(.*)</pre>", dom, re.DOTALL)[1]))
    assert MARKUP in seen.pop("text")
    assert seen == {
        "title": "family.lode, a&b.lode",
        "headings": ["Statements", "Graphs", "Well-formedness", "Consistency", "Taxonomy", "Expansion beside HermiT"],
        "pictures": [True] * 4,
        "targets": [True] * 6,
        "scripts": 0,
        "overflows": False,
    }


def test_pizza_stays_readable(lode, shared):
    done = lode("report", shared / "corpus/real/classic/pizza.owl")
    assert done.status == 1 and done.out.count("\n") < 100
    assert "Unsatisfiable: CheeseyVegetableTopping, IceCream" in done.out
    assert re.search(r"─ Food\n +├─ Pizza\n", done.out)


def test_a_student_project_fits_on_two_screens(lode, shared):
    project = shared / "corpus/real/trento/territory"
    done = lode("report", project / "Teleology.ttl", project / "eg-bike_sharing.ttl")
    assert done.status == 1 and done.out.count("\n") < 60
    assert "capacity is text with a language tag in 47 links" in done.out


def test_the_report_names_the_ontology_and_its_version(lode, written):
    file = written('@ontology <urn:x:zoo>\n@version <urn:x:zoo:2>\n@about owl:versionInfo "second"\nYak ⊑ Ox')
    assert "Ontology urn:x:zoo Version IRI urn:x:zoo:2 Version second" in " ".join(lode("report", file).out.split())
    named = lode("report", file, "--json").json["ontology"]
    assert named == {"iri": "urn:x:zoo", "version": "urn:x:zoo:2", "version_info": "second"}


def assert_readable_and_counted_alike(page):
    (names,) = re.findall(r"([\d,]+) etypes, .* ([\d,]+) entities", page)
    figures = re.findall(r'base64,([^"]+)" alt="([^"]*)"', page)
    for picture, caption in figures:
        width, height = map(int, re.search(rb'width="(\d+)pt" height="(\d+)pt"', b64decode(picture)).groups())
        assert (width <= 900, height <= 860) == (True, True), caption
    totals = {found for _, caption in figures for found in re.findall(r"of ([\d,]+) (etypes|entities)", caption)}
    assert totals
    assert totals <= {*zip(names, ["etypes", "entities"], strict=True)}


def test_the_captions_count_as_the_contents_do(lode, written):
    lines = ["C0 ≡ Twin; Empty ⊑ ⊥; r : ⊤ → C0; e0 = twin; r(e0, Anonymous#1)"]
    lines += (f"C{n} ⊑ C{n // 3}; C{n}(e{n}); r(e{n}, e{n // 9})" for n in range(1, 90))
    lode("report", written("\n".join(lines)), "-o", "report.html")
    assert_readable_and_counted_alike(Path("report.html").read_text("utf-8"))


@pytest.mark.parametrize("name", ["dcat3.ttl", "ecrm.owl", "pato-base.obo", "schemaorg.ttl"])
def test_the_pictures_of_real_ontologies_fit_the_page(lode, shared, name):
    lode("report", shared / "corpus/wide" / name, "--labels", "-o", "report.html")
    assert_readable_and_counted_alike(Path("report.html").read_text("utf-8"))
