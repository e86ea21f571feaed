"""What the three readers share: the ontology being filled, its names, and places in the text."""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias
from urllib.parse import urljoin

from lode_rdf.errors import InputError, LodeError, Source, Warn, ignore
from lode_rdf.formats import language_tags
from lode_rdf.formats.anonymous_labels import OWN_LABEL
from lode_rdf.formats.decoding import text_of_line
from lode_rdf.formats.fetching import is_web_address
from lode_rdf.formats.iris import SCHEME, resolve
from lode_rdf.formats.owl.syntax_tree import MalformedError
from lode_rdf.limits import Limit
from lode_rdf.logic.facts import Nodes
from lode_rdf.logic.names import DEFAULT_NAMESPACE, LANG_STRING, STANDARD_PREFIXES, SWRLB, Anonymous, Dtype, Value
from lode_rdf.logic.ontology import Header, Ontology
from lode_rdf.logic.statements import Annotation, Statement
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.support import progress
from lode_rdf.support.folding import per_file

Read: TypeAlias = tuple[Statement, tuple[Annotation, ...], Source | None]  # the fields of a `Told`

_UNDECLARED_PREFIXES = STANDARD_PREFIXES | {"swrlb": SWRLB}  # Protégé writes built-ins so, and declares nothing
_LINE_END = re.compile(r"\r\n?|\n")
_LINE_FEED = re.compile(r"\n")  # found ten times as fast


@dataclass
class OwlDocument:
    """One text on its way to becoming an ontology."""

    text: str
    file: str | None
    vocabulary: Vocabulary | None = None  # only Manchester syntax, which does not show every name's kind, needs it
    nodes: Nodes | None = None
    anonymous_after: int = 0
    warn: Warn = ignore

    def __post_init__(self) -> None:
        self.ontology = Ontology(nodes=self.nodes)
        self.header = self.ontology.header
        self.base: str | None = None
        self._foreign_labels: dict[str, int] = {}
        self._deepest = 0
        self._warned_of_base = False

    def expanded(self, abbreviated: str) -> str:
        """The IRI for `prefix:local`, or for a bare local part."""
        prefix, local = abbreviated.split(":", 1) if ":" in abbreviated else ("", abbreviated)
        namespace = self.header.prefixes.get(prefix, _UNDECLARED_PREFIXES.get(prefix))
        if namespace is None and prefix:
            raise MalformedError(f"the prefix {prefix}: is not declared")
        if namespace is None:
            iri = self.header.iri
            namespace = DEFAULT_NAMESPACE if iri is None else iri if iri.endswith(("#", "/")) else iri + "#"
        return namespace + local

    def resolved(self, reference: str) -> str:
        """An absolute IRI. Protégé makes one relative by cutting the base off its front, so we put that back."""
        if SCHEME.match(reference):
            return reference
        if not self.base and self.file and is_web_address(self.file):
            return resolve(self.file, reference)
        base = self.base or self.header.iri
        if base is None:
            base = DEFAULT_NAMESPACE
            if not self._warned_of_base:
                self._warned_of_base = True
                self.warn(per_file(self.file, "there are relative IRIs and no base; they are put under {}", base))
        if reference.startswith(("./", "../", "//")):
            try:
                return urljoin(base, reference)
            except ValueError:
                raise MalformedError(f"{reference} is not an IRI") from None
        return (base.partition("#")[0] if reference.startswith("#") else base) + reference

    def anonymous(self, label: str) -> Anonymous:
        label = label.removeprefix("_:")
        if own := OWN_LABEL.fullmatch(label):
            return Anonymous(self.anonymous_after + int(own[1]))
        rank = self._foreign_labels.setdefault(label, len(self._foreign_labels) + 1)
        return Anonymous(self.anonymous_after + self._last_own_label + rank)

    def check_nesting(self, depth: int, place: int | Source) -> None:
        if depth > self._deepest:
            self._deepest = depth
            Limit.NESTING.check(depth, place if isinstance(place, Source) else self.place(place))

    def line_of(self, offset: int) -> Source:
        return Source(self.file, bisect_right(self._line_starts, offset))

    def place(self, offset: int) -> Source:
        line = bisect_right(self._line_starts, offset)
        return Source(self.file, line, offset - self._line_starts[line - 1] + 1)

    def error(self, cause: object, place: int | Source) -> InputError:
        source = place if isinstance(place, Source) else self.place(place)
        return InputError(str(cause), source, text_of_line(self.text, source.line or 1))

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *map(re.Match.end, (_LINE_END if "\r" in self.text else _LINE_FEED).finditer(self.text))]

    @cached_property
    def _last_own_label(self) -> int:
        return max(map(int, OWN_LABEL.findall(self.text)), default=0)


@dataclass(frozen=True)
class Reader:
    """A syntax gives a function that yields each axiom of a document, and fills in its header before the first."""

    axioms: Callable[[OwlDocument], Iterator[Read]]

    def read(self, text: str, *, file: str | None = None, **context: Any) -> Ontology:
        """The context is the other fields of an `OwlDocument`."""
        document = OwlDocument(text, file, **context)
        with progress.task(f"Reading {file or 'the text'}") as advance:
            for statement, annotations, source in self.axioms(document):
                document.ontology.add(statement, annotations, source)
                advance(1)
        return document.ontology

    def read_header(self, text: str, file: str | None = None) -> Header:
        next(self.axioms(document := OwlDocument(text, file)), None)
        return document.header


def literal(text: str, dtype: str | None, language: str | None) -> Value:
    if language and language.strip():
        try:
            return Value(text, LANG_STRING, language_tags.mended(language))
        except LodeError as error:
            raise MalformedError(error) from None
    return Value(text) if dtype is None else Value(text, Dtype(dtype))


def count(digits: str) -> int:
    if not re.fullmatch(r"\+?[0-9]{1,100}", digits):
        raise MalformedError(f"a cardinality is a whole number, and {digits[:40]} is not one")
    return int(digits)
