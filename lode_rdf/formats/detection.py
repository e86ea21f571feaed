"""Which format a text is in. The content decides, since `.owl` can be anything; a suffix only breaks a tie."""

import json
import re
from contextlib import suppress

from lode_rdf.errors import InputError, Source
from lode_rdf.formats.decoding import line_at
from lode_rdf.formats.registry import Format, suggested_by
from lode_rdf.logic.names import RDF
from lode_rdf.support.lazy import lazy_pattern

_GAP = r"(?:\s++|#[^\n\r]*+)*+"
_IRI = r"<[^<>\s]*+>"
# `\w` lacks the vowel signs and accents of many scripts. The gaps are where the notation has its symbols.
_LETTER = r"(?:\w|[^\s\x00-\xb6\xb8-\xbf\xd7\xf7\u200e-\u2bff\ufeff])"
_PREFIX = rf"(?:{_LETTER}|[.-])*+"
_TERM = rf"(?:{_IRI}|(?![.-]){_PREFIX}:(?:{_LETTER}|[%:-]|\\.|\.++(?={_LETTER}|%))*+)"
_XML_NAME = rf"(?:{_LETTER}|[.:-])++"

_HTML_PAGE = "an HTML page, not an ontology; download the raw file"
_NOT_ONTOLOGIES = {
    r"version https://git-lfs": "a Git LFS pointer, not the file itself; fetch that with `git lfs pull`",
    r"(?i:<!doctype\s+html|<(?:html|head|body)[\s>])": _HTML_PAGE,
    r"[45]\d\d:? (?:Not Found|Forbidden|Unauthorized)": "a web server's error message; download the file again",
}
_XML = lazy_pattern(rf"<[?!]|<{_XML_NAME}(?:\s++{_XML_NAME}\s*+=|\s*+/>|>\s*+<{_XML_NAME}[\s>])")
_XML_ROOT = lazy_pattern(
    rf"<!--.*?(?:-->|\Z)|<!ENTITY(?:[^>\"']|\"[^\"]*+\"|'[^']*+')*+|<({_XML_NAME})([^>]*+)", re.DOTALL
)
_JSON = lazy_pattern(r'(?:\[\s*+)?\{\s*+(?:"[^"]*+"\s*+:|\}\s*+\]?\s*+\Z)|\[\s*+\]\s*+\Z')
_OBO = lazy_pattern(r"(?:\s++|![^\n\r]*+)*+(?:format-version:\s*+(?:GO_)?\d|\[(?:Term|Typedef|Instance)\])")
_OBO_FRAME = lazy_pattern(r"(?:(?:[a-z][\w-]*+:[^\n]*+|![^\n]*+|\s*?)\n)*+\[(?:Term|Typedef|Instance)\]\s*+id:")
_OBO_TAG = lazy_pattern(r"!|[a-z][\w-]*+:\s")
_OBO_GRAPHS = lazy_pattern(r'"(?:graphs|edges)"\s*+:\s*+\[')
_FUNCTIONAL = lazy_pattern(rf"Prefix\s*+\(\s*+{_PREFIX}\s*+:\s*+=|Ontology\s*+\({_GAP}(?:[<)]|\w++\s*+\(|{_TERM}\s)")
_MANCHESTER = lazy_pattern(rf"Prefix:\s*+{_PREFIX}:?\s*+<|Ontology:\s*+(?:<|\w++:\s|\Z)")
_MANCHESTER_FRAME = lazy_pattern(r"(?:Class|Individual|Datatype|(?:Object|Data|Annotation)Property):\s")
_DIRECTIVE = rf"(?i:@?prefix\s*+(?:'[^\n\r]*?'|{_PREFIX}):|@?base)\s*+<[^<>\n\r]*+>\s*+"
_VERSION = r"""(?i:@?version)\s*+["']1\.[\w-]++["']\s*+"""  # of RDF 1.2
_PROLOGUE = lazy_pattern(rf"(?:(?:{_DIRECTIVE}|{_VERSION})\.?{_GAP})*+")
_GRAPH_BLOCK = lazy_pattern(rf"(?:(?i:GRAPH)\s{_GAP})?(?:{_TERM}|\[\s*+\]){_GAP}\{{")
_WITHOUT_DOT = lazy_pattern(rf"(?=@){_DIRECTIVE}(?!\.)")  # as the notation writes it, and Turtle must not
_TRIPLE = lazy_pattern(
    rf"(?:{_TERM}|\[{_GAP}\]?){_GAP}(?!:\s)(?:a\s|{_TERM}){_GAP}(?:[\[(\"'\d+-]|true|false|<<|{_TERM})"
)
_SIGN_OF_NOTATION = rf"[⊑≡⊓⊔∃∀¬⊥→⊆≠=]|(?:{_LETTER}|[>'])\(|\s(?::|SubClassOf|EquivalentTo|DisjointWith)\s"
_NOTATION = lazy_pattern(rf"@(?!prefix|base)[a-z]|(?:<[^<>\s]*+|[^\n\r\"<#]){{0,500}}?(?:{_SIGN_OF_NOTATION})")
_FINAL_DOT = lazy_pattern(r"[.}][ \t]*+(?:[#\r\n]|\Z)")


def detect(text: str, file_name: str | None = None) -> Format:
    """The format to read a text in. Every style of the notation is `LODE`."""
    start = _after(re.compile(rf"\ufeff?{_GAP}"), text, 0)
    for signature, what in _NOT_ONTOLOGIES.items():
        if re.compile(signature).match(text, start):
            raise InputError(f"this is {what}", Source(file_name))
    suggested = suggested_by(file_name or "")
    if _XML.match(text, start) and not _TRIPLE.match(text, start):
        return _xml_dialect(text, file_name)
    if _JSON.match(text, start):
        if _is_obo_graphs(text, start):
            raise InputError(
                "this is OBO Graphs JSON, which is not read; use the .obo or .owl release", Source(file_name)
            )
        return Format.JSONLD
    if _OBO.match(text, start) or _OBO_FRAME.match(text, start):
        return Format.OBO
    if _FUNCTIONAL.match(text, start):
        return Format.FUNCTIONAL
    if _MANCHESTER.match(text, start) or (suggested is not Format.LODE and _MANCHESTER_FRAME.match(text, start)):
        return Format.MANCHESTER
    return _turtle_or_notation(text, start, suggested)


def _after(pattern: re.Pattern[str], text: str, start: int) -> int:
    return match.end() if (match := pattern.match(text, start)) else start


def _is_obo_graphs(text: str, start: int) -> bool:
    """As JSON-LD it would be read without an error, and mean nothing."""
    if _OBO_GRAPHS.search(text):
        with suppress(ValueError, RecursionError):
            match json.JSONDecoder().raw_decode(text, start)[0]:
                case {"graphs": [] | [{"nodes": _} | {"edges": _} | {"meta": _} | {"id": _}, *_], **rest}:
                    return "graphs" not in str(rest.get("@context"))
                case {"nodes": list(), "edges": [{"sub": _, "pred": _}, *_], **rest}:
                    return "@context" not in rest
    return False


def _xml_dialect(text: str, file_name: str | None) -> Format:
    root = next((match for match in _XML_ROOT.finditer(text) if match[1]), None)
    if root is None:
        raise InputError("the XML ends before its first element", Source(file_name, line_at(text)))
    name, attributes = root[1].rpartition(":")[2], root[2]
    if name == "Ontology" and ":about" not in attributes:
        return Format.OWLXML
    if name.lower() == "html":
        raise InputError(f"this is {_HTML_PAGE}", Source(file_name))
    if name == "RDF" or RDF in text[: root.end()]:
        return Format.RDFXML
    raise InputError(f"this is XML, but neither RDF/XML nor OWL/XML: it starts with <{root[1]}>", Source(file_name))


def _turtle_or_notation(text: str, start: int, suggested: Format | None) -> Format:
    """Both may open with `@prefix` lines, so the first statement after those tells them apart."""
    body = _after(_PROLOGUE, text, start)
    has_prologue = body > start
    if _GRAPH_BLOCK.match(text, body) and suggested is not Format.LODE:
        return Format.TRIG
    if text.startswith("<<", body):  # a triple term, which the reader refuses by name
        return Format.TURTLE
    # With no prefix declared, `a:C b:D c:E` is three assertions and not a triple.
    if (triple := _TRIPLE.match(text, body)) and (has_prologue or "<" in triple[0] or re.search(r"\sa\s", triple[0])):
        is_as_named = suggested is Format.TRIG or (suggested in (Format.NTRIPLES, Format.NQUADS) and not has_prologue)
        return suggested if suggested and is_as_named else Format.TURTLE
    if suggested is not Format.LODE and _is_turtle(text, body):
        return Format.TURTLE
    if suggested is Format.OBO and _OBO_TAG.match(text, body):
        return Format.OBO
    if _NOTATION.match(text, body) or suggested is Format.LODE:
        return Format.LODE
    if suggested in (Format.TURTLE, Format.NTRIPLES, Format.TRIG, Format.NQUADS):
        return Format.TURTLE
    is_like_turtle = has_prologue and not _WITHOUT_DOT.match(text, start)
    if is_like_turtle and (suggested is Format.RDFXML or text.startswith(("(", "["), body)):
        return Format.TURTLE
    if suggested in (Format.FUNCTIONAL, Format.MANCHESTER, Format.JSONLD, Format.OBO) and body < len(text):
        return suggested
    return Format.LODE


def _is_turtle(text: str, body: int) -> bool:
    """Only the parser can tell that `:s : :o .` is a triple. It is slow to load, so a line must end in . or }."""
    if not _FINAL_DOT.search(text, body):
        return False
    from lode_rdf.formats.rdf.reading.parsing import is_turtle

    return is_turtle(text)
