"""Reads names, literals and annotations."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

from lode_rdf.formats.owl.manchester.tokens import Cursor, Token
from lode_rdf.formats.owl.manchester.words import CARDINALITIES, RESTRICTIONS
from lode_rdf.formats.owl.reading import OwlDocument, literal
from lode_rdf.formats.owl.syntax_tree import MalformedError
from lode_rdf.logic.names import (
    DATA,
    EMPTY_ATTRIBUTE,
    OWL,
    RDF,
    UNIVERSAL_ATTRIBUTE,
    XSD,
    AnnotationProperty,
    Attribute,
    Dtype,
    Entity,
    Etype,
    Individual,
    Iri,
    Name,
    Node,
    ObjectProperty,
    Property,
    Role,
    Value,
    inverse,
    join_iri,
)
from lode_rdf.logic.statements import Annotation
from lode_rdf.logic.values import is_known
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.support.escapes import owl_unquoted
from lode_rdf.support.wording import some_of

BARE_DTYPES = ("integer", "decimal", "float", "string", "int", "double", "boolean", "dateTime")
_OTHER_DTYPES = (DATA.iri, OWL + "real", RDF + "langString", RDF + "XMLLiteral")


class TerminalParser(Cursor):
    """The syntax does not show whether a property leads to entities or values, so that is looked up in `kinds`."""

    def __init__(self, document: OwlDocument) -> None:
        super().__init__(document)
        self.kinds: defaultdict[str, set[type[Name]]] = defaultdict(set)
        self.labels: dict[str, set[str]] = {}  # the IRIs that have each, in this document
        self._vocabulary = document.vocabulary or Vocabulary()
        self._depth = 0

    def iri(self, wanted: str = "a name") -> str:
        token = self.peek()
        if token.kind not in ("name", "number") or token.text.startswith("_:"):
            raise self.expected(wanted)
        self.position += 1
        try:  # as `placed` does, which would take longer than all the rest
            return self._iri_of(token.text)
        except MalformedError as cause:
            raise self.document.error(cause, token.offset) from None

    def individual(self) -> Individual:
        if self.peek().text.startswith("_:"):
            return self.document.anonymous(self.take().text)
        return Entity(self.iri("an individual"))

    def value(self) -> Value:
        token = self.peek()
        if not self.at_literal():
            raise self.expected("a literal")
        self.take()
        if token.kind != "string":
            return _bare_value(token.text)
        language = self.take().text[1:] if self.peek().kind == "language" else None
        return literal(owl_unquoted(token.text), self.dtype().iri if self.accept("^^") else None, language)

    def target(self, prop: Property) -> Node:
        return self.value() if isinstance(prop, Attribute) else self.individual()

    def role(self) -> Role:
        if not self.accept("inverse"):
            return ObjectProperty(self.iri("an object property"))
        with self.nested():
            bracketed = self.accept("(")
            role = inverse(self.role())
        if bracketed:
            self.expect(")")
        return role

    def property(self) -> Property:
        """A property of either kind. One that is not declared is judged by what follows it."""
        if self.peek().text == "inverse":
            return self.role()
        iri = self.iri("a property")
        if self.has_kind(iri, ObjectProperty):
            return ObjectProperty(iri)
        if self.has_kind(iri, Attribute) or iri in (UNIVERSAL_ATTRIBUTE.iri, EMPTY_ATTRIBUTE.iri):
            return Attribute(iri)
        return self.guessed(iri, leads_to_values=self.values_follow())

    def annotations(self) -> tuple[Annotation, ...]:
        """The annotations that stand here, if any do."""
        if not self.accept("Annotations:"):
            return ()
        with self.nested():
            return self.separated(self.annotation)

    def annotation(self) -> Annotation:
        nested = self.annotations()
        prop = AnnotationProperty(self.iri("an annotation property"))
        said = self.value() if self.at_literal() else self.individual()
        return Annotation(prop, Iri(said.iri) if isinstance(said, Entity) else said, nested)

    def dtype(self) -> Dtype:
        word, iri = self.peek().text, self.iri("a datatype")
        return Dtype(XSD + word if word in BARE_DTYPES and not self.has_kind(iri, Dtype) else iri)

    def _iri_of(self, word: str) -> str:
        if word.startswith("<"):
            return self.document.resolved(word[1:-1])
        if len(word) > 2 and word[0] == word[-1] == "'":
            label = owl_unquoted(word)
            labelled = sorted(self.labels.get(label) or self._vocabulary.with_label(label))
            if len(labelled) > 1:
                raise MalformedError(f"{word} is the label of several names: {some_of(f'<{iri}>' for iri in labelled)}")
            return labelled[0] if labelled else join_iri(self.document.expanded(""), label)
        iri = self.document.expanded(word)
        return OWL + word if word in ("Thing", "Nothing") and iri not in self.kinds else iri

    def has_kind(self, iri: str, kind: type[Name]) -> bool:
        if kind is Dtype and (iri.startswith(XSD) or is_known(iri) or iri in _OTHER_DTYPES):
            return True
        return kind in self.kinds.get(iri, ()) or kind(iri) in self._vocabulary.names(iri)

    def guessed(self, iri: str, *, leads_to_values: bool) -> ObjectProperty | Attribute:
        name = Attribute(iri) if leads_to_values else ObjectProperty(iri)
        self.kinds[iri].add(type(name))
        if not name.is_builtin:
            self.document.ontology.guessed.add(name)
        return name

    def values_follow(self) -> bool:
        """Whether the next filler, target or predicate starts with a literal or a dtype."""
        ahead = 2 if self.peek().text.lower() in CARDINALITIES else int(self.peek().text.lower() in RESTRICTIONS)
        while self.peek(ahead).text in ("(", "{", "not"):
            ahead += 1
        token = self.peek(ahead)
        if self.at_literal(ahead):
            return True
        if token.kind != "name" or token.text.startswith("_:") or self.peek(ahead + 1).text.lower() in RESTRICTIONS:
            return False
        with self.placed(token):
            iri = self._iri_of(token.text)
        return (token.text in BARE_DTYPES or self.has_kind(iri, Dtype)) and not self.has_kind(iri, Etype)

    def at_literal(self, ahead: int = 0) -> bool:
        return self.peek(ahead).kind in ("string", "number") or self.peek(ahead).text in ("true", "false")

    @contextmanager
    def nested(self) -> Iterator[None]:
        self._depth += 1
        self.document.check_nesting(self._depth - 1, self.peek().offset)
        yield
        self._depth -= 1

    @contextmanager
    def placed(self, token: Token) -> Iterator[None]:
        try:
            yield
        except MalformedError as cause:
            raise self.document.error(cause, token.offset) from None


def _bare_value(text: str) -> Value:
    if text in ("true", "false"):
        word = "boolean"
    elif text[-1] in "fF":
        text, word = text[:-1], "float"
    else:
        word = "double" if "e" in text.lower() else "decimal" if "." in text else "integer"
    return Value(text, Dtype(XSD + word))
