"""OBO text as frames of plain clauses. fastobo parses it, and this adds what fastobo does not keep.

It gives no line numbers, so each clause is paired with its line. It shows nothing of an `[Instance]` frame and refuses
a tag that it does not know, so those are handed to it under a stand-in.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from lode_rdf.errors import InputError, Source, Warn
from lode_rdf.support.folding import recurring

_SHARED_TAGS = (
    "id is_anonymous name namespace alt_id def comment subset synonym xref builtin property_value is_a intersection_of "
    "union_of equivalent_to disjoint_from relationship created_by is_obsolete replaced_by consider"
)
_TYPEDEF_TAGS = (
    "domain range holds_over_chain equivalent_to_chain transitive_over disjoint_over inverse_of is_anti_symmetric "
    "is_cyclic is_reflexive is_symmetric is_asymmetric is_transitive is_functional is_inverse_functional "
    "expand_assertion_to expand_expression_to is_metadata_tag is_class_level"
)
# `creation_date` is read as the text that it is, since real files hold all manner of dates.
_KNOWN = {"Term": {*_SHARED_TAGS.split()}, "Typedef": {*_SHARED_TAGS.split(), *_TYPEDEF_TAGS.split()}}
_WITH_XREFS = ("def", "synonym", "xref", "expand_assertion_to", "expand_expression_to")
_OLD_SYNONYM = re.compile(r"(exact|narrow|broad|related)_synonym")

_QUOTED = r'"(?:[^"\\]|\\.)*+"'
_LINE = re.compile(r"(?:[^\\\n]++|\\.?)*+\n?", re.DOTALL)  # a backslash joins the next line to it
_FRAME = re.compile(r"\s*\[(\w*)\]")
_TAG = re.compile(r"\s*([^\s:!\[][^\s:]*):")
_QUALIFIERS = re.compile(rf'(?<!\\)\{{(?:{_QUOTED}|[^{{}}"])*=(?:{_QUOTED}|[^{{}}"])*\}}(?=\s*(?:!|$))')
_BARE_VALUE = re.compile(rf'{_QUOTED}|=\s*([^\s",}}][^",}}]*)')
_WITHOUT_SCOPE = re.compile(rf"^(\s*{_QUOTED})(?=\s*\[)")
_WITHOUT_DTYPE = re.compile(rf"^\s*\S+\s+{_QUOTED}(?=\s*(?:[{{!]|$))")
_RULE_NAME = re.compile(r"(?<=[a-z])(?=[A-Z])")


class Xref(NamedTuple):
    id: str
    description: str | None


@dataclass(frozen=True)
class Clause:
    tag: str
    values: tuple[str, ...]  # in the order in which they are written, without quotes and escapes
    source: Source
    xrefs: tuple[Xref, ...] = ()
    qualifiers: tuple[tuple[str, str], ...] = ()
    is_foreign: bool = False  # whether its frame has no such tag in OBO 1.4

    @property
    def value(self) -> str:
        return " ".join(self.values)


@dataclass(frozen=True)
class Frame:
    kind: str  # Term, Typedef or Instance; the header has none
    id: str
    source: Source
    clauses: list[Clause] = field(default_factory=list)

    def values(self, tag: str) -> list[str]:
        return [clause.value for clause in self.clauses if clause.tag == tag]


class _Line(NamedTuple):
    number: int
    tag: str  # or the kind of the frame that it opens
    written: str
    handed: str  # what fastobo gets for it


def parse(text: str, file: str | None, warn: Warn, *, header_only: bool = False) -> list[Frame]:
    """The header, and then the other frames."""
    groups = [*_grouped_lines(text, file, header_only)]
    document = _parsed([line for group in groups for line in group], file)
    frames = [Frame("", "", Source(file, 1), _clauses(document.header, groups[0], file))]
    for frame, (opening, _id, *lines) in zip(document, groups[1:], strict=True):
        frames.append(Frame(opening.tag, _text(frame.id), Source(file, opening.number), _clauses(frame, lines, file)))
    for line in (*groups[0], *(group[1] for group in groups[1:])):
        if line.tag != "owl-axioms" and _QUALIFIERS.search(line.written):
            message = "the qualifiers of a header line or of an id were left out"
            warn(recurring(Source(file, line.number), message, brief="at {place}"))
    return frames


def _grouped_lines(text: str, file: str | None, header_only: bool) -> Iterator[list[_Line]]:
    """The lines of the header and of each frame, without the blank ones and the comments."""
    group: list[_Line] = []
    kind, following = "", 1
    for written in _LINE.findall(re.sub(r"\r\n?", "\n", text)):
        number, following, written = following, following + written.count("\n"), written.rstrip("\n")
        if not written.strip() or written.lstrip().startswith("!"):
            continue
        if opening := _FRAME.match(written):
            yield _with_id(group, kind, file)
            if header_only:
                return
            if (kind := opening[1]) not in (*_KNOWN, "Instance"):
                raise InputError("a frame is a [Term], a [Typedef] or an [Instance]", Source(file, number), written)
            group = [_Line(number, kind, written, "[Typedef]" if kind == "Typedef" else "[Term]")]
        elif not (tagged := _TAG.match(written)):
            raise InputError("expected a tag and a colon, as in `name: yak`", Source(file, number), written)
        elif kind and (tagged[1] == "id") != (len(group) == 1):
            raise InputError("a frame has one `id:` line, which comes first", Source(file, number), written)
        else:
            group.append(_line(number, kind, tagged[1], written, written[tagged.end() :]))
    yield _with_id(group, kind, file)


def _with_id(group: list[_Line], kind: str, file: str | None) -> list[_Line]:
    if kind and len(group) == 1:
        raise InputError("this frame has no `id:` line", Source(file, group[0].number), group[0].written)
    return group


def _line(number: int, kind: str, tag: str, written: str, rest: str) -> _Line:
    """In the spelling that fastobo takes. Older files lack some quotes, scopes and dtypes."""
    if not kind and tag != "property_value":
        return _Line(number, tag, written, written)
    if (old := _OLD_SYNONYM.fullmatch(tag)) or tag == "synonym":
        tag, rest = "synonym", _WITHOUT_SCOPE.sub(rf"\1 {old[1].upper() if old else 'RELATED'}", rest, count=1)
    if tag == "property_value":
        rest = _WITHOUT_DTYPE.sub(r"\g<0> xsd:string", rest)  # or the text would be taken for an id
    if "{" in rest:
        rest = _QUALIFIERS.sub(lambda found: _BARE_VALUE.sub(_quoted, found[0]), rest)
    if tag in _WITH_XREFS:
        rest = re.sub(r"(?<!\\)://", r"\\://", rest)  # it cuts a list short, in silence, at a URL that holds an escape
    is_known = tag in _KNOWN.get(kind, _KNOWN["Term"])
    stand_in = tag if is_known else "is_a" if (kind, tag) == ("Instance", "instance_of") else "comment"
    return _Line(number, tag, written, f"{stand_in}:{rest}")


def _quoted(found: re.Match[str]) -> str:
    return f'="{found[1].strip()}"' if found[1] else found[0]


def _parsed(lines: list[_Line], file: str | None) -> Any:
    try:
        import fastobo
    except ImportError:
        cause = "reading OBO needs the package fastobo; install it with: pip install 'lode_rdf[obo]'"
        raise InputError(cause, Source(file)) from None
    try:
        return fastobo.loads("".join(f"{line.handed}\n" for line in lines), threads=1)
    except SyntaxError as error:
        owners = [line for line in lines for _ in line.handed.split("\n")]
        line = owners[min(error.lineno or 1, len(owners)) - 1]
        expected = _RULE_NAME.sub(" ", error.msg).lower().replace("eol", "the end of the line")
        source = Source(file, line.number, error.offset if line.handed == line.written else None)
        raise InputError(f"this is not valid OBO 1.4: {expected}", source, line.written) from None


def _clauses(parsed: Any, lines: list[_Line], file: str | None) -> list[Clause]:
    clauses = []
    for each, line in zip(parsed, lines, strict=True):
        values, xrefs = _parts(each)
        qualifiers = getattr(each, "qualifiers", None) or ()
        clause = Clause(
            line.tag,
            tuple(_text(value) for value in values if value is not None),
            Source(file, line.number),
            tuple(Xref(_text(xref.id), xref.desc) for xref in xrefs),
            tuple((_text(qualifier.key), qualifier.value) for qualifier in qualifiers),
            is_foreign=each.raw_tag() != line.tag and line.tag not in ("creation_date", "instance_of"),
        )
        clauses.append(clause)
    return clauses


def _parts(clause: Any) -> tuple[list[Any], Any]:
    """The values and the cross-references."""
    match clause.raw_tag():
        case "def" | "expand_assertion_to" | "expand_expression_to":
            return [clause.definition], clause.xrefs
        case "synonym":
            return [clause.synonym.desc, clause.synonym.scope, clause.synonym.type], clause.synonym.xrefs
        case "xref":
            return [clause.xref.id, clause.xref.desc], ()
        case "property_value":
            said = clause.property_value
            return [said.relation, said.value, getattr(said, "datatype", None)], ()
        case "relationship" | "intersection_of" if hasattr(clause, "term"):
            return [clause.typedef, clause.term], ()
        case "subsetdef":
            return [clause.subset, clause.description], ()
        case "synonymtypedef":
            return [clause.typedef, clause.description, clause.scope], ()
        case "idspace":
            return [clause.prefix, clause.url, clause.description], ()
        case "relationship" | "holds_over_chain" | "equivalent_to_chain":
            return [*map(_unescaped, re.findall(r"(?:\\.|\S)+", clause.raw_value()))], ()
    is_own_tag = type(clause).__name__ == "UnreservedClause"  # the one kind whose raw value has no escapes
    return [(clause.raw_value() if is_own_tag else _unescaped(clause.raw_value())).strip()], ()


def _text(value: Any) -> str:
    return value if isinstance(value, str) else _unescaped(str(value))


def _unescaped(text: str) -> str:
    return re.sub(r"\\(.)", lambda found: {"n": "\n", "t": "\t", "r": "\r", "f": "\f"}.get(found[1], found[1]), text)
