"""The examples in the README and the manual are run, in a folder that holds a copy of `ontologies/`."""

import doctest
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import lode_rdf

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def save_or_parse(text):
    if named := re.match(r"# (\S+\.lode)\n", text):
        Path(named[1]).write_text(text, encoding="utf-8")
    else:
        lode_rdf.parse(text)


def run_commands(text):
    for command, expected in COMMAND.findall(text):
        program, *arguments = shlex.split(command, comments=True)
        assert program in ("lode", "scripts/lode"), command
        done = subprocess.run([sys.executable, "-m", "lode_rdf", *arguments], capture_output=True, encoding="utf-8")
        assert "Traceback" not in done.stderr
        shown = done.stdout + (done.stderr if done.returncode > 1 else "")
        assert doctest.OutputChecker().check_output(expected, shown, FLAGS), f"$ {command}\n{shown}"


def run_session(text, names):
    session = doctest.DocTestParser().get_doctest(text, names, "example", None, 0)
    assert not doctest.DocTestRunner(optionflags=FLAGS).run(session, clear_globs=False).failed
    names.update(session.globs)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_give_what_they_show(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "ontologies", tmp_path / "ontologies")
    monkeypatch.chdir(tmp_path)
    names = {"lode": lode_rdf}
    for language, text in BLOCK.findall(page.read_text(encoding="utf-8")):
        match language:
            case "lode":
                save_or_parse(text)
            case "console":
                run_commands(text)
            case "pycon":
                run_session(text, names)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", page.read_text(encoding="utf-8")))
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_each_shortcut_names_a_test_that_exists():
    tests = {path: path.read_text(encoding="utf-8") for path in (ROOT / "tests").rglob("test_*.py")}
    cited = re.findall(r"`(?:[./\w]*?(\w+\.py)::)?(test_\w+)`", (ROOT / "docs" / "shortcuts.md").read_text("utf-8"))
    assert len(cited) > 30
    for file, name in cited:
        assert any(f"def {name}(" in text for path, text in tests.items() if file in ("", path.name)), name
