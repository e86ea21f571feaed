"""Retracting, renaming and deleting. Each gives a new ontology, in which all else is as it was."""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import replace
from itertools import chain
from typing import Any

from lode_rdf.logic import statements as s
from lode_rdf.logic.expression import E, Expression, Unordered, substitute, walk
from lode_rdf.logic.names import Name, Variable, names_in
from lode_rdf.logic.ontology import Ontology

# What these say of some operands, they say of fewer.
_Group = s.Equivalence | s.Disjointness | s.EquivalentProperties | s.DisjointProperties | s.Same | s.Different


def mentions(expression: Expression, iri: str) -> bool:
    return any(_is_named(part, iri) for part in walk(expression))


def mentioning(ontology: Ontology, iri: str) -> list[s.Statement]:
    """The statements with this IRI in them, as a name of any kind. Their annotations are not looked at."""
    facts = ontology.facts.mentioning(iri)
    return [*(each for each in ontology.compound if mentions(each, iri)), *facts.assertions(), *facts.remarks()]


def is_used(ontology: Ontology, iri: str) -> bool:
    if iri in ontology.header.graphs.names or mentioning(ontology, iri):
        return True
    return any(mentions(each, iri) for each in annotations_in(ontology))


def annotations_in(ontology: Ontology) -> Iterator[s.Annotation]:
    """Those of the header and of the statements."""
    return chain(ontology.header.annotations, *chain.from_iterable(ontology.annotations.values()))


def retracted(ontology: Ontology, told: Collection[s.Told]) -> Ontology:
    """A statement that is given with annotations goes only as it was told with those."""
    result = ontology.copy()
    for each in told:
        variants = result.annotations.get(each.statement, [])
        result.former.update(name for part in chain([each.statement], *variants) for name in names_in(part))
        if each.annotations and (others := [variant for variant in variants if variant != each.annotations]):
            _set_annotations(result, each.statement, others)
        else:
            result.remove(each.statement)
    _drop_idle_prefixes(result)
    return result


def renamed(ontology: Ontology, old: str, new: str) -> Ontology:
    """The new IRI must not be in use."""

    def replacement(part: Any) -> Name | None:
        return type(part)(new) if _is_named(part, old) else None

    def rename(expression: E) -> E:
        return substitute(expression, replacement)

    changed = {each: rename(each) for each in mentioning(ontology, old)}

    def current(statement: s.Statement) -> s.Statement:
        return changed.get(statement, statement)

    result = ontology.copy()
    for before, after in changed.items():
        if result.facts.discard(before):
            result.facts.add(after)
    for table in "members", "links", "notes":  # back in their order
        rows = getattr(result.facts, table)
        rows.update([(key, rows.pop(key)) for key in map(rename, getattr(ontology.facts, table)) if key in rows])
    result.compound = {each: each for each in map(current, ontology.compound)}
    result.mirrored = {each: each for each in map(rename, ontology.mirrored.values())}
    result.sources = {current(each): source for each, source in ontology.sources.items()}
    result.annotations = {current(each): variants for each, variants in ontology.annotations.items()}
    result.implied = set(map(current, ontology.implied))
    result.guessed = set(map(rename, ontology.guessed))
    result.former = {rename(name) for name in ontology.former if name.iri != new}
    result.header.graphs = ontology.header.graphs.without(new).substituted(replacement)
    _change_annotations(result, old, lambda annotations: map(rename, annotations))
    _drop_idle_prefixes(result)
    return result


def deleted(ontology: Ontology, iri: str) -> Ontology:
    """Without the statements and annotations that mention it. A list such as `AllDisjoint` only loses the name."""

    def without_it(annotations: Iterable[s.Annotation]) -> Iterator[s.Annotation]:
        for each in annotations:
            if not (mentions(each.property, iri) or mentions(each.value, iri)):
                yield replace(each, annotations=tuple(without_it(each.annotations)))

    gone = mentioning(ontology, iri)
    result = retracted(ontology, [*map(s.Told, gone)])
    for told in ontology.told(gone):
        if isinstance(group := told.statement, _Group):
            others: Any = [each for each in group.operands if not mentions(each, iri)]
            if len(others) > 1:
                result.add(rest := type(group)(others), told.annotations, told.source)
                if places := (graphs := result.header.graphs).statements.get(group):
                    result.header.graphs = replace(graphs, statements={rest: places, **graphs.statements})
    _change_annotations(result, iri, without_it)
    result.former = {name for name in result.former if name.iri != iri}
    result.guessed = {name for name in result.guessed if name.iri != iri}
    return result


def _is_named(part: Expression, iri: str) -> bool:
    return isinstance(part, Name) and part.iri == iri and not isinstance(part, Variable)


def _change_annotations(
    ontology: Ontology, iri: str, change: Callable[[Iterable[s.Annotation]], Iterable[s.Annotation]]
) -> None:
    ontology.header.annotations = [*dict.fromkeys(change(ontology.header.annotations))]
    for statement, variants in [*ontology.annotations.items()]:
        if any(mentions(each, iri) for variant in variants for each in variant):
            _set_annotations(ontology, statement, [Unordered(change(variant)) for variant in variants])


def _set_annotations(ontology: Ontology, statement: s.Statement, variants: list[Unordered[s.Annotation]]) -> None:
    if any(variants):
        ontology.annotations[statement] = [*dict.fromkeys(variants)]
    else:
        del ontology.annotations[statement]


def _drop_idle_prefixes(ontology: Ontology) -> None:
    """A prefix that came with a told statement goes with the last name that needs it."""
    header = ontology.header
    if header.told_prefixes:
        iris = [name.iri for name in chain(ontology.schema_names(), ontology.entities())]
        idle = {key for key in header.told_prefixes if not any(iri.startswith(header.prefixes[key]) for iri in iris)}
        header.prefixes = {key: namespace for key, namespace in header.prefixes.items() if key not in idle}
        header.told_prefixes -= idle
