"""The grammar of a whole text: its header, its directives, and the separators between statements."""

from collections.abc import Iterator
from typing import Any

from lode_rdf.logic.names import DECLARABLE, AnnotationProperty, Anonymous, Entity, Iri, Value
from lode_rdf.logic.ontology import Header
from lode_rdf.logic.statements import Annotation, Assertion, Declaration, Statement, Told
from lode_rdf.notation.interpretation_parser import InterpretationParser
from lode_rdf.notation.lexer import DIRECTIVE, END, NAME, VALUE, Token
from lode_rdf.notation.plain_lines import RUN, PlainLines
from lode_rdf.notation.resolver import Resolver
from lode_rdf.notation.symbols import DIRECTIVES
from lode_rdf.notation.wrappers import Wrappers

_DECLARATIONS = {f"@{kind.kind}": kind for kind in DECLARABLE}
_NAMING = ("@prefix", "@name")
_HEADER = (*_NAMING, "@ontology", "@version", "@import", "@about")
_SEPARATORS = (";", ",", ".")


class DocumentParser(InterpretationParser):
    def __init__(self, resolver: Resolver) -> None:
        super().__init__(resolver)
        self.header = Header(prefixes=resolver.prefixes)

    def read_directives(self, *words: str) -> None:
        """Read these header lines ahead of the rest, wherever they stand."""
        cursor = self.cursor
        for word in words:
            for index in [index for index, token in enumerate(cursor.tokens) if token.text == word]:
                cursor.index = index + 1
                self._header_line(word)
        cursor.index = 0

    def drafts(self) -> Iterator[tuple[Told, Token]]:
        """Each statement, with its first token."""
        self.read_directives(*_NAMING)
        cursor = self.cursor
        wrappers, plain_lines = Wrappers(cursor), PlainLines(self)
        while (first := cursor.next).kind != END:
            if first.kind in _SEPARATORS:
                cursor.take()
            elif first.kind == RUN and not wrappers.in_tuple:
                yield from plain_lines.drafts(cursor.take())
            elif not wrappers.skip():
                statements = self._statements()
                annotations = self._annotations()
                self._expect_end(
                    is_assertion=any(isinstance(each, Assertion) for each in statements), in_wrapper=bool(wrappers.open)
                )
                yield from ((Told(each, annotations, cursor.text.source(first)), first) for each in statements)
        if wrappers.open:
            raise cursor.text.error(f"this {wrappers.open[-1].text} is not closed", wrappers.open[-1])

    def _statements(self) -> list[Statement]:
        if self.cursor.next.kind == DIRECTIVE:
            return self._directive()
        return self.interpretation() if self.at_interpretation() else [self.statement()]

    def _expect_end(self, *, is_assertion: bool, in_wrapper: bool) -> None:
        cursor = self.cursor
        full_stop = cursor.at(".") and (cursor.peek(1).starts_line or not cursor.next.touches(cursor.peek(1)))
        # Slides set assertions side by side, in columns.
        in_columns = cursor.last.kind == ")" and (cursor.next.kind, cursor.next.operator) in ((NAME, ""), ("¬", "¬"))
        if cursor.goes_on and not (
            full_stop or (in_columns and is_assertion) or cursor.at(";", ",") or (in_wrapper and cursor.at("}"))
        ):
            raise self.stray("the end of the statement")

    def _directive(self) -> list[Statement]:
        token = self.cursor.take()
        if kind := _DECLARATIONS.get(token.text):
            names = self.chained(self._declared(kind), ",", lambda: self._declared(kind))
            return [*map(Declaration, names)]
        if token.text in DIRECTIVES:
            build, arguments = DIRECTIVES[token.text]
            return [build(**{field: self._argument(kinds) for field, kinds in arguments.items()})]
        if token.text not in _HEADER:
            known = ", ".join([*_HEADER, *_DECLARATIONS, *DIRECTIVES])
            raise self.cursor.text.error(f"there is no directive {token.text}; there are {known}", token)
        self._header_line(token.text)
        return []

    def _declared(self, kind: Any) -> Any:
        if kind is Entity and self.cursor.next.is_numeral:
            return self.entity(self.cursor.take())
        return self.resolver.name(self.name_token(), kind)

    def _header_line(self, word: str) -> None:
        cursor, header = self.cursor, self.header
        match word:
            case "@prefix":
                first = cursor.next
                prefix = "" if first.kind == ":" or cursor.take().kind == END else first.word or first.text
                cursor.expect(":", "a prefix and a colon")
                if header.prefixes.setdefault(prefix, namespace := self._iri()) != namespace:
                    raise cursor.text.error(f"the prefix {prefix}: has two meanings in this file", first)
            case "@name":
                alias = cursor.expect(NAME).word
                self.resolver.aliases[alias] = self._argument((Iri,)).iri
            case "@ontology":
                header.iri = self._iri()
            case "@version":
                header.version = self._iri()
            case "@import":
                header.imports.append(self._iri())
            case "@about":
                header.annotations.append(self._annotation())

    def _iri(self) -> str:
        if (iri := self.cursor.next.iri) is None:
            raise self.cursor.unexpected("an <IRI>")
        self.cursor.take()
        return iri

    def _argument(self, kinds: tuple[type, ...]) -> Any:
        if not self.cursor.goes_on:
            raise self.cursor.unexpected("a name or a value" if Value in kinds else NAME)
        if Value in kinds and self.cursor.next.kind == VALUE:
            return self.value()
        token = self.name_token()
        return (Anonymous in kinds and self.anonymous(token)) or self.resolver.name(token, kinds[0])

    def _annotations(self) -> tuple[Annotation, ...]:
        cursor = self.cursor
        return tuple(cursor.listed("@[", lambda: cursor.nested(self._annotation))) if cursor.at("@[") else ()

    def _annotation(self) -> Annotation:
        prop, value = self._argument((AnnotationProperty,)), self._argument((Iri, Anonymous, Value))
        return Annotation(prop, value, self._annotations())
