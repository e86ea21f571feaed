"""Which engine `auto` takes, and that it says so. tests/horn compares its answers with HermiT's."""

import json
import subprocess
import sys

import pytest

import lode_rdf as lode
from lode_rdf.kb import engines_of
from lode_rdf.services.registry import LARGE

BULK = "\n".join(f"C{number} ⊑ C{number // 2}" for number in range(1, LARGE + 1))
PETS = "Pet ≡ Cat ⊔ Dog; Cat ⊑ C3; Dog ⊑ C3"
_WITHOUT_JAVA = """
import sys
from lode_rdf.cli.app import run
from lode_rdf.reasoner.jvm.worker import POOL
status = run(sys.argv[1:])
sys.exit("Java was started" if POOL.idle or POOL.busy else status)
"""


def spelled(names):
    return " ".join(map(str, names))


def test_a_small_knowledge_base_is_hermits():
    kb = lode.parse("A ⊑ B")
    assert kb.reasoner() is kb.reasoner("hermit")


def test_hermit_takes_only_what_the_horn_engine_cannot():
    kb = lode.parse(f"{BULK}\n{PETS}")
    assert (str(kb.ask("C9 ⊑ C3")), kb.is_consistent(), engines_of(kb).answered_by) == ("no", True, {"horn"})
    assert (spelled(kb.classify().parents("Pet")), spelled(kb.classify().parents("C9"))) == ("C3", "C4")
    assert (engines_of(kb).answered_by, kb.warnings) == ({"horn", "hermit"}, [])


def test_hermit_is_the_reference_in_compare():
    kb = lode.parse(f"{BULK}\nC9(a)")
    assert (str(kb.compare_answers("C2(a)").reasoner), engines_of(kb).answered_by) == ("yes", {"hermit"})


def test_hermits_warnings_stay():
    text = f"{BULK}\nheight(a, 1,85m); Rule(age(?p, ?a), swrlb:greaterThan(?a, 17) → C5(?p))"
    kb, reference = lode.parse(text), lode.parse(text)
    assert str(kb.classify()) == str(reference.classify(engine="hermit"))
    assert kb.warnings == reference.warnings != []


@pytest.mark.parametrize("command", [["classify"], ["check"], ["ask", "C1(a)"], ["ask", "C1 ⊑ C2"]], ids=" ".join)
def test_no_java_starts_for_a_large_horn_knowledge_base(tmp_path, command):
    (file := tmp_path / "large.lode").write_text(f"{BULK}\nC9(a); Range(age, Integer); age(a, 7)", encoding="utf-8")
    call = [sys.executable, "-c", _WITHOUT_JAVA, command[0], file, *command[1:]]
    text, record = (subprocess.run(each, capture_output=True, encoding="utf-8") for each in (call, [*call, "--json"]))
    assert (text.returncode, text.stderr) == (int("C1 ⊑ C2" in command), "engine: horn\n")
    assert (json.loads(record.stdout)["engine"], record.stderr) == ("horn", "")
