"""Sorts statements into frames."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain
from typing import Any, NamedTuple, assert_never

from lode_rdf.errors import Warn
from lode_rdf.formats.owl import functional
from lode_rdf.formats.owl.manchester.printer import Printer
from lode_rdf.formats.owl.manchester.stand_ins import EXPLANATION, commented, stand_in, undeclared
from lode_rdf.formats.owl.manchester.words import FRAMES, SECTIONS, SETS
from lode_rdf.formats.owl.syntax_tree import InexpressibleError, padded, spell
from lode_rdf.formats.owl.writing import Omissions, ShortNames, bracketed, by_iri
from lode_rdf.formats.plain_owl import OwlKind
from lode_rdf.formats.rdf.terms import TRAIT_WORDS
from lode_rdf.logic import statements as s
from lode_rdf.logic.declarations import declarable
from lode_rdf.logic.names import (
    BOTTOM,
    BUILTIN_ANNOTATIONS,
    DATA,
    LANG_STRING,
    TOP,
    XSD,
    Anonymous,
    Concept,
    Entity,
    Iri,
    Name,
    anonymous_in,
)
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Statement, Told
from lode_rdf.support import progress

_FRAME_WORDS = {kind: word for word, kind in FRAMES.items()} | {Anonymous: "Individual:"}
_FRAME_ORDER = list(FRAMES)
_NEED_NO_FRAME = {TOP, BOTTOM, DATA, LANG_STRING, *BUILTIN_ANNOTATIONS}
_INDENT = "    "
_UNSEEN = "kept in comments, which Protégé skips"


class _Entry(NamedTuple):
    """An item under a keyword, in the frame of its owner. With no owner, the keyword starts a frame of its own."""

    owner: Any
    keyword: str
    text: str


def write(ontology: Ontology, warn: Warn) -> str:
    writer = _Writer(ontology)
    blocks = [*writer.header(), *writer.frames(), *writer.exact_comments()]
    writer.omissions.report(warn)
    return "\n\n".join(blocks) + "\n"


class _Writer:
    def __init__(self, ontology: Ontology) -> None:
        self.omissions = Omissions("Manchester syntax")
        self._ontology = ontology
        self._names = dict.fromkeys([*ontology.entities(), *ontology.schema_names()])
        self._by_iri = by_iri(self._names)
        self._show = Printer(self.omissions.prefixes(ontology.header), self._names)
        self._inexact: list[Told] = []
        self._inexact_header: list[s.Annotation] = []

    def header(self) -> Iterator[str]:
        header, said = self._ontology.header, []
        yield "\n".join(f"Prefix: {prefix}: <{namespace}>" for prefix, namespace in self._show.prefixes.items())
        for annotation in header.annotations:
            try:
                said.append(self._show(annotation))
            except InexpressibleError as error:
                self._inexact_header.append(annotation)
                self.omissions.add(error.reason, annotation, _UNSEEN)
        identity = [bracketed(iri) for iri in (header.iri, header.version) if header.iri and iri]
        imports = (f"Import: {bracketed(iri)}" for iri in sorted(header.imports))
        yield "\n".join([" ".join(["Ontology:", *identity]), *imports, *_section("Annotations:", said, "")])

    def frames(self) -> Iterator[str]:
        """Protégé knows a name only by its frame, so every name gets one."""
        sections: defaultdict[Any, defaultdict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
        for owner, keyword, text in self._entries():
            sections[owner][keyword].append(text)
        loose: dict[str, list[str]] = sections.pop(None, {})
        named = [name for name in self._names if name not in _NEED_NO_FRAME and not name.iri.startswith(XSD)]
        unsafe = self._undeclarable({*named, *(owner for owner in sections if isinstance(owner, Name))})
        self._inexact += map(undeclared, unsafe)
        if self._ontology.header.lacks_imports:  # the import may give a property another kind than we guessed
            named = [name for name in named if name not in unsafe or isinstance(name, Concept | Entity)]
        titles = {}
        for owner in chain(named, sections, self._anonymous()):
            with suppress(InexpressibleError):  # then all that is said of it went into comments
                titles[owner] = _FRAME_WORDS[type(owner)], self._show(owner)
        for owner, title in sorted(titles.items(), key=lambda item: (_FRAME_ORDER.index(item[1][0]), item[1][1])):
            lines = (_section(keyword, sections[owner][keyword]) for keyword in SECTIONS)
            yield "\n".join([" ".join(title), *chain.from_iterable(lines)])
        for keyword, texts in sorted(loose.items()):
            yield from (f"{keyword}\n{_INDENT}{text}" for text in sorted(set(texts)))

    def exact_comments(self) -> Iterator[str]:
        # Reading takes every stand-in out, so one that was also told in its own right must be put back.
        stand_ins = dict.fromkeys(map(stand_in, self._inexact))
        also_told = (told for told in self._ontology.told() if told in stand_ins) if stand_ins else ()
        items: list[Any] = [*self._inexact_header, *dict.fromkeys([*self._inexact, *also_told])]
        written = self.omissions.kept(items, lambda item: functional.spelled(item, ShortNames({})))
        if texts := sorted(text for _, text in written):
            yield "\n".join([EXPLANATION, *map(commented, texts)])

    def _undeclarable(self, names: set[Name]) -> set[Name]:
        """Those whose frame would be a declaration that saving must not add."""
        ontology = self._ontology
        unsafe = names.difference(declarable(ontology, names | self._names.keys()))
        return {name for name in unsafe if s.Declaration(name) not in ontology}

    def _entries(self) -> Iterator[_Entry]:
        with progress.task("Writing") as advance:
            for told, _ in self.omissions.kept(self._ontology.told(), lambda told: spell(told.statement)):
                advance(1)
                plain = stand_in(told)
                assert isinstance(plain.statement, OwlKind)
                try:
                    owner, keyword, text = self._entry(plain.statement)
                    if owner is not None:
                        self._show(owner)  # it too must have a spelling
                    yield _Entry(owner, keyword, self._show.annotations(plain.annotations) + text)
                except InexpressibleError as error:
                    self._keep_in_comment(told, error.reason, _UNSEEN)
                    continue
                if plain.statement != told.statement:
                    self._keep_in_comment(
                        told, "axioms with no name to go under", "reworded for Protégé, with equal meaning"
                    )
                elif plain != told:
                    self._keep_in_comment(told, "annotations on rules, declarations and datatype definitions", _UNSEEN)

    def _keep_in_comment(self, told: Told, reason: str, outcome: str) -> None:
        self._inexact.append(told)
        self.omissions.add(reason, told.statement, outcome)

    def _entry(self, statement: OwlKind) -> _Entry:
        show = self._show
        match statement:
            case s.Rule(body, head) if body and head:
                return _Entry(None, "Rule:", " -> ".join(", ".join(map(show.atom, side)) for side in (body, head)))
            case s.Rule():
                raise InexpressibleError("rules with an empty side")
            case s.Note(prop, subject, said):
                return _Entry(self._owner_of(statement, subject), "Annotations:", f"{show(prop)} {show(said)}")
            case s.Equivalence() | s.Disjointness() | s.Same() | s.Different():
                return self._set_entry(statement)
            case s.EquivalentProperties() | s.DisjointProperties() | s.InverseProperties():
                return self._set_entry(statement)
            case s.Declaration(name):
                return _Entry(name, "", "")
            case s.Inclusion(Name() as sub, sup):
                return _Entry(sub, "SubClassOf:", show(sup))
            case s.Inclusion(sub_concept, sup):
                return _Entry(sup, "SuperClassOf:", show(sub_concept))
            case s.SubProperty(Name() as lower, upper) | s.SubAnnotation(lower, upper):
                return _Entry(lower, "SubPropertyOf:", show(upper))
            case s.SubProperty(sub_role, sup_role):
                return _Entry(sup_role, "SuperPropertyOf:", show(sub_role))
            case s.Chain(steps, role):
                return _Entry(role, "SubPropertyChain:", show.listed(steps, " o "))
            case s.DisjointUnion(etype, operands):
                return _Entry(etype, "DisjointUnionOf:", show.listed(operands))
            case s.Key(Name() as concept, properties):
                return _Entry(concept, "HasKey:", show.listed(properties))
            case s.DtypeDefinition(dtype, values):
                return _Entry(dtype, "EquivalentTo:", show(values))
            case s.Domain(owner, end) | s.AnnotationDomain(owner, end):
                return _Entry(owner, "Domain:", show(end))
            case s.Range(owner, end) | s.AnnotationRange(owner, end):
                return _Entry(owner, "Range:", show(end))
            case s.Characteristic(trait, prop):
                return _Entry(prop, "Characteristics:", TRAIT_WORDS[trait])
            case s.Instance(told_concept, entity):
                return _Entry(entity, "Types:", show(told_concept))
            case s.Relation(prop, subject, target):
                return _Entry(subject, "Facts:", f"{show(prop)} {show(target)}")
            case s.NegativeRelation(prop, subject, target):
                return _Entry(subject, "Facts:", f"not {show(prop)} {show(target)}")
            case s.Key():
                raise InexpressibleError("keys of a class expression")
        assert_never(statement)

    def _set_entry(self, statement: Any) -> _Entry:
        frame, section = SETS.get(type(statement), ("", "InverseOf:"))
        operands = padded(statement, statement.operands)
        if len(operands) == 2:
            for owner, other in (operands, operands[::-1]):
                if isinstance(owner, Name):
                    return _Entry(owner, section, self._show(other))
        return _Entry(None, frame, self._show.listed(operands))

    def _owner_of(self, note: Statement, subject: Iri | Anonymous) -> Name | Anonymous:
        if isinstance(subject, Anonymous):
            return subject
        if subject.iri not in self._by_iri:
            self.omissions.add("notes on a name of no kind", note, "put under an individual of that name")
        return self._by_iri.get(subject.iri, Entity(subject.iri))

    def _anonymous(self) -> Iterator[Anonymous]:
        ontology = self._ontology
        if ontology.last_anonymous():
            for told in ontology.told():
                parts = () if isinstance(told.statement, s.Triple) else (told.statement, *told.annotations)
                yield from chain.from_iterable(map(anonymous_in, parts))
            yield from chain.from_iterable(map(anonymous_in, ontology.header.annotations))


def _section(keyword: str, items: list[str], indent: str = _INDENT) -> Iterator[str]:
    """One item a line. An item that is itself a list with commas takes a section to itself."""
    ordered = sorted(set(items))
    for group in [[item] for item in ordered] if keyword in ("HasKey:", "DisjointUnionOf:") else [ordered]:
        if group:
            yield indent + keyword
            yield ",\n".join(indent + _INDENT + item for item in group)
