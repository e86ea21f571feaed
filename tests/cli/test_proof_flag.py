"""`--proof`, in every form that it takes."""

import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

import lode_rdf
from lode_rdf.cli.shell_commands import Shell
from lode_rdf.views.terminal import Terminal

OEDIPUS = "oedipus.lode", "(∃hasChild.(Patricide ⊓ ∃hasChild.¬Patricide))(JOCASTA)"
CLASHING = "Cat ⊥ Dog\nCat(rex)\nDog(rex)"


def test_cases_are_branches_of_a_tree(lode):
    status, out, _ = lode("ask", *OEDIPUS, "--proof")
    lines = [line.strip() for line in out.splitlines()]
    assert (status, lines[0]) == (0, "yes")
    cases = [index for index, line in enumerate(lines) if " case " in line]
    assert ["case Patricide(POLYNEIKES)" in lines[cases[0]], "case ¬Patricide(POLYNEIKES)" in lines[cases[1]]] == [1, 1]
    assert all(lines[index + 1].startswith("├─") and lines[index + 2].startswith("└─") for index in cases)


def test_json_has_each_rule_with_its_premises(lode, written):
    record = lode("ask", written("Cat ⊑ Pet\nCat(tom)"), "Pet(tom)", "--proof", "--json").json
    (proof,) = record["proofs"]
    assert (record["answer"], record["gave_up"]) == ("yes", [])
    assert [(each["statements"], each["rule"], each["premises"], each.get("line")) for each in proof["steps"]] == [
        (["Cat ⊑ Pet"], "told", [], 1),
        (["Cat(tom)"], "told", [], 2),
        (["Pet(tom)"], "inclusion", [1, 2], None),
    ]


@pytest.mark.parametrize("question", ["Pet ⊑ Cat", "Cat(rex)", "Cat"])
def test_an_answer_that_rests_on_a_model_shows_the_model(lode, written, question):
    out = lode("ask", written("Cat ⊑ Pet\nPet(rex)"), question, "--proof").out
    assert "by a model, and not by a proof" in out and "in this model" in out


def test_a_search_that_gives_up_says_so_and_shows_the_explanation(lode):
    status, out, _ = lode("ask", *OEDIPUS, "--proof", "--max-proof-search", "10")
    assert status == 0
    assert "gave up" in out and "--max-proof-search" in out and "¬Patricide(THERSANDROS)" in out
    assert lode("ask", *OEDIPUS, "-o", "p.tex", "--max-proof-search", "10").status == 3
    assert not Path("p.tex").exists()


def test_an_inconsistency_is_proved_by_check_and_by_any_question(lode, written):
    status, out, _ = lode("check", written(CLASHING), "--proof")
    assert status == 1 and "disjointness (1, 2, 3)" in out
    status, _, err = lode("ask", "kb.lode", "Cat(rex)", "--proof")
    assert status == 1 and "disjointness (1, 2, 3)" in err
    assert len(lode("ask", "kb.lode", "Cat(rex)", "--proof", "--json").json["error"]["proofs"]) == 1


def test_check_proves_each_root_and_names_the_rest(lode, written):
    out = lode("check", written("A ⊑ B ⊓ ¬B; C ⊑ A; D ⊑ ∃r.⊥"), "--proof").out
    assert "Proof that A can" in out and "Proof that D can" in out and "through A" in out


@pytest.mark.parametrize(
    "flags", [["--closed"], ["--engine", "expansion"], ["-o", "proof.owl"], ["-o", "oedipus.lode"]]
)
def test_what_cannot_give_a_proof_is_refused(lode, flags):
    status, out, err = lode("ask", *OEDIPUS, "--proof", *flags)
    assert (status, out) == (2, "") and err


def test_the_picture_branches_and_joins(lode):
    assert lode("ask", *OEDIPUS, "-o", "proof.svg").status == 0
    svg = ElementTree.parse("proof.svg").getroot()
    arrows = [each[0].text for each in svg.iter() if each.get("class") == "edge"]
    assert arrows == ["n1->n2", "n2->n3", "n2->n4", "n3->n5", "n4->n5"]


AWKWARD = """'50% & #1_{x}' ≡ Señor ⊓ ≥2 r⁻.{a, b} ⊓ ∃age.Integer[≥ 18] ⊓ ∃says.{"$ ~ ^ \\\\ <"}
'50% & #1_{x}'(c); Señor ⊑ ∀age.Integer[< 3] ⊔ ∀r⁻.{a}"""


def test_latex_is_balanced_and_has_no_raw_symbol(lode, written):
    out = lode("check", written(AWKWARD), "--to", "latex").out
    plain = out.replace("\\\\", "").replace(r"\{", "").replace(r"\}", "").replace(r"\$", "")
    assert out.replace("ñ", "").isascii()
    assert all(line.count("{") == line.count("}") and line.count("$") % 2 == 0 for line in plain.splitlines())


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="there is no TeX here")
def test_latex_compiles(lode, written):
    lode("check", written(AWKWARD), "-o", "proof.tex")
    done = subprocess.run(["pdflatex", "-halt-on-error", "proof.tex"], capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout


def test_the_report_proves_its_answers_and_its_findings(lode, written):
    lode(
        "report", written("A ⊑ B ⊓ ¬B; Cat ⊑ Pet; Cat(tom)"), "--ask", "Pet(tom)", "--ask", "Pet ⊑ Cat", "-o", "r.html"
    )
    page = Path("r.html").read_text("utf-8")
    assert "Proof that A can have no members" in page and "Proof of Pet(tom)" in page
    assert page.count("As a picture") == 2


def test_the_shell_proves():
    shell = Shell(lode_rdf.parse("Cat ⊑ Pet; Cat(tom)"), "hermit", labels=False)
    assert "inclusion (1, 2)" in Terminal().render(shell.do("prove Pet(tom)"))
    shell.do("¬Pet(tom)")
    assert "Pet beside ¬Pet" in Terminal().render(shell.do("prove"))
