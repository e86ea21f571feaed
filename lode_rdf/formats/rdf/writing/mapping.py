"""Statements as triples, by the W3C "OWL 2 Mapping to RDF Graphs" and SWRL's RDF syntax."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, pairwise
from typing import TypeAlias, assert_never

from lode_rdf.errors import Warn
from lode_rdf.formats.course_terms import TERMS
from lode_rdf.formats.plain_owl import OwlKind
from lode_rdf.formats.rdf import terms
from lode_rdf.formats.rdf.writing.expressions import listed, rule_atom, term, typed
from lode_rdf.formats.rdf.writing.graph import NOBODY, Blank, Graph, Pairs, Term, atom, first_cell, label_for
from lode_rdf.formats.rule_names import split_name
from lode_rdf.logic import statements as s
from lode_rdf.logic.declarations import illegal_puns, to_declare
from lode_rdf.logic.expression import Expression
from lode_rdf.logic.names import DEFAULT_NAMESPACE, STANDARD_PREFIXES, SWRLB, Attribute, Concept, Inverse, Name, iri_of
from lode_rdf.logic.ontology import Header, Ontology
from lode_rdf.logic.rules import variables
from lode_rdf.support.wording import some_of

# A statement maps to main triples, or to one blank node that stands for all of it.
MainTriple: TypeAlias = tuple[Term, str, Term]
_Pairwise: TypeAlias = s.Disjointness | s.DisjointUnion | s.DisjointProperties | s.Different
_Equality: TypeAlias = s.Equivalence | s.EquivalentProperties | s.Same

_ANONYMOUS_ONTOLOGY = "_:ontology"
_GROUPS: dict[type[s.Statement], tuple[str, str]] = {
    s.Disjointness: (terms.ALL_DISJOINT_CLASSES, terms.MEMBERS),
    s.DisjointProperties: (terms.ALL_DISJOINT_PROPERTIES, terms.MEMBERS),
    s.Different: (terms.ALL_DIFFERENT, terms.DISTINCT_MEMBERS),  # the spelling that OWL 1 tools know too
}


def to_graph(ontology: Ontology, warn: Warn, *, blank_rules: bool = False) -> Graph:
    """The graph of an ontology that `as_plain_owl` has prepared.

    With `blank_rules`, even a rule that has a name is a blank node, and its name stays an annotation.
    """
    graph, names = Graph(ontology.facts), ontology.schema_names()
    rules = [statement for statement in ontology.compound if isinstance(statement, s.Rule)]
    graph.prefixes = _prefixes(ontology, names, has_rules=bool(rules))
    _add_header(graph, ontology.header)
    for name in chain(to_declare(ontology, names), variables(*rules)):
        graph.add(name.iri, terms.TYPE, terms.DECLARATIONS.get(type(name), terms.VARIABLE))
    add_statements(graph, ontology, {**ontology.compound, **ontology.annotations}, blank_rules)
    _warn_of_changes(ontology, names, warn)
    return graph


def add_statements(graph: Graph, ontology: Ontology, statements: Iterable[s.Statement], blank_rules: bool) -> None:
    """Some of the ontology's, with their annotations."""
    for told in ontology.told(statements):
        assert isinstance(told.statement, OwlKind | s.Triple)
        match _mapped(told.statement):
            case Blank(pairs) if isinstance(told.statement, s.Rule) and not blank_rules:
                _add_rule(graph, pairs, told.annotations)
            case Blank(pairs):
                _add_annotated(graph, NOBODY, pairs, told.annotations)
            case triples:
                # A statement that was told both with and without annotations gets an `owl:Axiom` node for each.
                is_reified = any(ontology.annotations.get(told.statement, ()))
                for triple in triples:
                    _add_main_triple(graph, triple, told.annotations if is_reified else None)


def reification(kind: str, subject: Term, predicate: str, target: Term) -> Pairs:
    source, prop = (terms.ANNOTATED_SOURCE, subject), (terms.ANNOTATED_PROPERTY, predicate)
    return typed(kind, source, prop, (terms.ANNOTATED_TARGET, target)).pairs


def _mapped(statement: OwlKind | s.Triple) -> Blank | list[MainTriple]:
    match statement:
        case s.Declaration(name):
            return [(name.iri, terms.TYPE, terms.DECLARATIONS[type(name)])]
        case s.Characteristic(trait, prop):
            return [(term(prop), terms.TYPE, terms.TRAITS[trait])]
        case s.Instance(concept, entity):
            return [(term(entity), terms.TYPE, term(concept))]
        case s.Relation(link, subject, target):
            ends = (target, subject) if isinstance(link, Inverse) else (subject, target)
            return [(term(ends[0]), iri_of(link), term(ends[1]))]
        case s.Note(verb, about, said) | s.Triple(about, verb, said):
            return [(term(about), verb.iri, term(said))]
        case s.NegativeRelation():
            return _negative_assertion(statement)
        case s.Rule(body, head):
            return typed(terms.IMP, (terms.BODY, (*map(rule_atom, body),)), (terms.HEAD, (*map(rule_atom, head),)))
        case s.Disjointness((_,)) | s.DisjointProperties((_,)) | s.Different((_,)):
            return []  # it says nothing, whereas a triple from the operand to itself would say much
        case s.Disjointness(group) | s.DisjointProperties(group) | s.Different(group) if len(group) > 2:
            kind, members = _GROUPS[type(statement)]
            return typed(kind, (members, listed(group)))
        case s.Inclusion():
            predicate = terms.SUB_CLASS_OF
        case s.Equivalence() | s.DtypeDefinition():
            predicate = terms.EQUIVALENT_CLASS
        case s.Disjointness():
            predicate = terms.DISJOINT_WITH
        case s.DisjointUnion():
            predicate = terms.DISJOINT_UNION_OF
        case s.Key():
            predicate = terms.HAS_KEY
        case s.SubProperty() | s.SubAnnotation():
            predicate = terms.SUB_PROPERTY_OF
        case s.Chain():
            predicate = terms.PROPERTY_CHAIN
        case s.EquivalentProperties():
            predicate = terms.EQUIVALENT_PROPERTY
        case s.DisjointProperties():
            predicate = terms.PROPERTY_DISJOINT_WITH
        case s.InverseProperties():
            predicate = terms.INVERSE_OF
        case s.Domain() | s.AnnotationDomain():
            predicate = terms.DOMAIN
        case s.Range() | s.AnnotationRange():
            predicate = terms.RANGE
        case s.Same():
            predicate = terms.SAME_AS
        case s.Different():
            predicate = terms.DIFFERENT_FROM
        case _:
            assert_never(statement)
    return [(first, predicate, second) for first, second in _ends(statement)]


def _ends(statement: s.Statement) -> Iterable[tuple[Term, Term]]:
    """The subjects and objects of a statement that has a predicate of its own."""
    match [getattr(statement, field) for field in statement.__match_args__]:
        case [[Inverse(first), Inverse(second)]] if isinstance(statement, s.InverseProperties):
            return [(first.iri, second.iri)]  # a blank node with two `owl:inverseOf` could not be read back
        case [[*operands]]:
            named_first = sorted(operands, key=lambda operand: not isinstance(operand, Name))
            return pairwise(listed(named_first * 2 if len(operands) == 1 else named_first))
        case [Expression() as subject, [*items]] | [[*items], Expression() as subject]:
            return [(term(subject), listed(items))]
        case [subject, target]:
            return [(term(subject), term(target))]
    raise TypeError(f"{type(statement).__name__} is not a statement of OWL")


def _negative_assertion(statement: s.NegativeRelation) -> Blank:
    target = terms.TARGET_VALUE if isinstance(statement.property, Attribute) else terms.TARGET_INDIVIDUAL
    return typed(
        terms.NEGATIVE_ASSERTION,
        (terms.SOURCE_INDIVIDUAL, term(statement.subject)),
        (terms.ASSERTION_PROPERTY, term(statement.property)),
        (target, term(statement.object)),
    )


def _add_header(graph: Graph, header: Header) -> None:
    graph.ontology = node = header.iri or _ANONYMOUS_ONTOLOGY
    graph.add(node, terms.TYPE, terms.ONTOLOGY)
    if header.version:
        graph.add(node, terms.VERSION_IRI, header.version)
    for imported in header.imports:
        graph.add(node, terms.IMPORTS, imported)
    for predicate, value in _said(header.annotations):
        graph.add(node, predicate, value)
    _add_nested_annotations(graph, node, node, header.annotations)


def _add_main_triple(graph: Graph, triple: MainTriple, annotations: Sequence[s.Annotation] | None) -> None:
    subject, predicate, target = triple
    owner = subject if isinstance(subject, str) else NOBODY
    label = None
    if annotations is not None:
        # The triple and its reification must share their blank nodes, which therefore need labels.
        identity = triple, sorted(map(repr, annotations))
        label = None if owner else label_for("source", identity)
        target = _labelled(graph, owner, target, label_for("target", identity))
        _add_annotated(graph, owner, reification(terms.AXIOM, label or owner, predicate, target), annotations)
    if isinstance(subject, Blank):
        graph.add_root(NOBODY, label, (*subject.pairs, (predicate, target)))
    else:
        graph.add(owner, predicate, target)


def _labelled(graph: Graph, owner: str, target: Term, label: str) -> Term:
    match target:
        case Blank(pairs):
            graph.add_root(owner, label, pairs)
        case (_, *_):
            graph.add_root(owner, label, first_cell(target))
        case _:
            return target
    return label


def _add_rule(graph: Graph, pairs: Pairs, annotations: Sequence[s.Annotation]) -> None:
    name, others = split_name(annotations)
    # Two rules on one node could not be read back, so only the first gets the IRI.
    if name is None or any(root.label == name for root in graph.roots.get(name, ())):
        _add_annotated(graph, NOBODY, pairs, annotations)
    else:
        _add_annotated(graph, name, pairs, others, label=name)


def _add_annotated(
    graph: Graph, owner: str, pairs: Pairs, annotations: Sequence[s.Annotation], label: str | None = None
) -> None:
    """Add a node that stands for a statement or an annotation, with what is said about it."""
    if any(annotation.annotations for annotation in annotations):
        label = label or label_for(pairs, sorted(map(repr, annotations)))
        _add_nested_annotations(graph, owner, label, annotations)
    graph.add_root(owner, label, pairs + _said(annotations))


def _add_nested_annotations(graph: Graph, owner: str, node: str, annotations: Sequence[s.Annotation]) -> None:
    for annotation in annotations:
        if annotation.annotations:
            pairs = reification(terms.ANNOTATION, node, annotation.property.iri, atom(annotation.value))
            _add_annotated(graph, owner, pairs, annotation.annotations)


def _said(annotations: Sequence[s.Annotation]) -> Pairs:
    return tuple(sorted({(each.property.iri, atom(each.value)) for each in annotations}, key=repr))


def _prefixes(ontology: Ontology, names: list[Name], *, has_rules: bool) -> dict[str, str]:
    """The ontology's own, used or not, and the usual ones for the namespaces that it has no prefix for."""
    own, usual = ontology.header.prefixes, dict(STANDARD_PREFIXES)
    if any(name.iri.startswith(DEFAULT_NAMESPACE) for name in names):
        usual[""] = DEFAULT_NAMESPACE
    if has_rules:
        usual |= {"swrl": terms.SWRL, "swrlb": SWRLB}
    return dict(sorted(({key: iri for key, iri in usual.items() if iri not in own.values()} | own).items()))


def _warn_of_changes(ontology: Ontology, names: list[Name], warn: Warn) -> None:
    """Say what will not be read back as it was written."""
    sets = [each for each in ontology.compound if isinstance(each, _Pairwise | _Equality | s.Key)]
    if few := [str(each) for each in sets if len(each.operands) < (2 if isinstance(each, _Pairwise) else 1)]:
        warn(f"OWL has no statement with so few operands, so these will not be read back: {some_of(few, 3)}")
    if split := [str(each) for each in sets if isinstance(each, _Equality) and len(each.operands) > 2]:
        warn(f"RDF equates only two things at a time, so {some_of(split, shown=1)} became pairs with the same meaning")
    for what, punned in illegal_puns(names):
        warn(f"RDF cannot keep apart the uses of a name that is {what}: {some_of(punned)}")
    if ontology.header.lacks_imports and (unknown := [name.local for name in _undeclared_properties(ontology, names)]):
        warn(f"an import is missing, so no declaration was added; RDF needs it to tell the kind of {some_of(unknown)}")


def _undeclared_properties(ontology: Ontology, names: list[Name]) -> Iterator[Name]:
    for name in names:
        is_known = name.is_builtin or name in TERMS or name in ontology.header.imported_names
        if not (isinstance(name, Concept) or is_known or s.Declaration(name) in ontology):
            yield name
