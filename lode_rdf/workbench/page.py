"""What the server answers to GET: the page, and the facts about the notation and the files that it starts from."""

import json
from pathlib import Path
from string import Template

from lode_rdf.formats.registry import WRITTEN
from lode_rdf.notation.symbols import CALLS, OPERATOR_WORDS, RESERVED, SYMBOLS
from lode_rdf.support.resources import example_files
from lode_rdf.views import html
from lode_rdf.workbench.files import Files
from lode_rdf.workbench.sheets import LARGEST_FILE

_STATIC = Path(__file__).with_name("static")


def resource(path: str, files: Files, token: str, nonce: str) -> tuple[str, str] | None:
    """Its media type and its text. No part of the path is used to find a file."""
    match path:
        case "/":
            return "text/html", Template(_static("index.html")).substitute(token=token, nonce=nonce)
        case "/workbench.js":
            return "text/javascript", _static("workbench.js")
        case "/workbench.css":
            return "text/css", html.styles() + _static("workbench.css")
        case "/start":
            return "application/json", json.dumps(_start(files))
    return None


def _start(files: Files) -> dict[str, object]:
    return {
        "sheets": files.sheets(),
        "examples": {file.name: file.read_text("utf-8") for file in example_files() if file.suffix == ".lode"},
        "formats": WRITTEN,
        "commands": {word: symbol for word, symbol in SYMBOLS.items() if word[0] == "\\" and word[1:].isalpha()},
        "keywords": sorted({*RESERVED, *OPERATOR_WORDS, *CALLS}),
        "largestFile": LARGEST_FILE,
    }


def _static(name: str) -> str:
    return (_STATIC / name).read_text("utf-8")
