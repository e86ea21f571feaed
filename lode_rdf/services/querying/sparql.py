"""A SPARQL query, from its checked text to rows of names and values."""

import re
from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from functools import cache, partial
from itertools import chain, count

from lode_rdf.formats.anonymous_labels import OWN_LABEL
from lode_rdf.formats.iris import is_sound
from lode_rdf.formats.owl.writing import ShortNames
from lode_rdf.formats.rdf import terms
from lode_rdf.formats.rdf.writing.graph import Atom, FlatTriple, is_label
from lode_rdf.logic.names import DEFAULT_NAMESPACE, Anonymous, Iri, Value, Variable
from lode_rdf.notation.symbols import KNOWN_PREFIXES
from lode_rdf.services.engines import Engines
from lode_rdf.services.querying import guard
from lode_rdf.services.querying.consequences import Consequences
from lode_rdf.services.querying.graph import Graph, sound
from lode_rdf.services.querying.patterns import Reach, Slot, reach_of
from lode_rdf.services.querying.results import Rows, Term, in_order, rows_of
from lode_rdf.services.querying.slicing import sliced
from lode_rdf.services.querying.store import Solutions, Spellings, evaluated, interruptibly
from lode_rdf.support import progress
from lode_rdf.support.deadline import Deadline
from lode_rdf.support.wording import some_of

_ONLY_TOLD = {
    *(terms.DIFFERENT_FROM, terms.DISJOINT_WITH, terms.PROPERTY_DISJOINT_WITH),
    *(terms.DOMAIN, terms.RANGE, terms.INVERSE_OF),
}


def run_sparql(engines: Engines, follows: Consequences, text: str, file: str | None) -> Rows | bool:
    known = KNOWN_PREFIXES | {"": DEFAULT_NAMESPACE} | engines.vocabulary.prefixes
    prefixes = {prefix: namespace for prefix, iri in known.items() if is_sound(namespace := sound(iri))}
    base = prefixes.get("", DEFAULT_NAMESPACE)
    guard.check_nesting(text, file)
    interruptibly(lambda _: guard.check(text, prefixes, base, file), Deadline(engines.timeout, "the query"))
    follows.require_consistency()
    reach, graph = reach_of(text, prefixes), engines.kept((Graph, follows), lambda: Graph(engines, follows))
    graphs = {"": sliced(graph, reach), **(graph.named_graphs if reach.keywords & {"GRAPH", "FROM"} else {})}
    with progress.task("Querying"):
        deadline = Deadline(engines.timeout, "the query")
        result = interruptibly(partial(evaluated, text, prefixes, base, graphs), deadline)
    spellings = Spellings(triples := [*chain.from_iterable(graphs.values())])
    for doubt in (*_doubts(reach, spellings, graph, follows), *_strangers(reach, triples, graph, engines)):
        engines.warn(doubt)
    if isinstance(result, bool):
        return result
    if "*" in reach.keywords:
        result = _in_order_of_mention(result, text)
    rows = _as_terms(_respelled(result, reach, spellings), engines)
    is_ordered = "ORDER" in reach.keywords and result.variables is not None
    return rows_of(result.variables, rows if is_ordered else in_order(rows), engines.vocabulary)


def _in_order_of_mention(solutions: Solutions, text: str) -> Solutions:
    """pyoxigraph sorts the variables of `SELECT *`, which gives ?o ?p ?s."""
    places = {name: place for place, name in reversed([*enumerate(re.findall(r"[?$](\w+)", text))])}
    columns = sorted(enumerate(solutions.variables or ()), key=lambda column: places.get(column[1], len(text)))
    return Solutions([name for _, name in columns], [tuple(row[at] for at, _ in columns) for row in solutions.rows])


def _respelled(solutions: Solutions, reach: Reach, spellings: Spellings) -> Iterator[tuple[Atom | None, ...]]:
    """A value that was matched is spelled as in its triple, and one that was computed stays as it is."""
    if solutions.variables is None:
        for subject, verb, target in solutions.rows:
            places = [(subject, verb), (subject, None)]
            yield subject, verb, spellings.restored(target, places) if isinstance(target, Value) else target
        return
    variables = [Variable(f"?{name}") for name in solutions.variables]
    sources = [
        [each for each in (*reach.patterns, *reach.path_ends) if each.object == variable] for variable in variables
    ]

    def filled(slot: Slot, row: tuple[Atom | None, ...]) -> Atom | None:
        return row[variables.index(slot)] if slot in variables else slot if isinstance(slot, str) else None

    for row in solutions.rows:
        yield tuple(
            spellings.restored(cell, ((filled(each.subject, row), filled(each.predicate, row)) for each in patterns))
            if isinstance(cell, Value)
            else cell
            for cell, patterns in zip(row, sources, strict=True)
        )


def _as_terms(rows: Iterator[tuple[Atom | None, ...]], engines: Engines) -> list[tuple[Term, ...]]:
    unused_numbers = cache(lambda: count(engines.ontology.last_anonymous() + 1))

    @cache
    def resource(atom: str) -> Term:
        if not is_label(atom):
            return name if (name := Iri(atom)).is_builtin else next(iter(engines.vocabulary.names(atom)), name)
        return Anonymous(int(own[1]) if (own := OWN_LABEL.fullmatch(atom[2:])) else next(unused_numbers()))

    return [tuple(resource(cell) if isinstance(cell, str) else cell for cell in row) for row in rows]


def _doubts(reach: Reach, spellings: Spellings, graph: Graph, follows: Consequences) -> Iterator[str]:
    if not follows.is_told and (verbs := sorted(_ONLY_TOLD & reach.iris)):
        yield f"a query sees {some_of(str(Iri(verb)) for verb in verbs)} only as told; `ask` says whether more follows"
    if reach.keywords & {"GRAPH", "FROM"} and not graph.named_graphs:
        yield "the files have no named graphs, so GRAPH and FROM match nothing; FROM downloads nothing"
    elif reach.keywords & {"GRAPH", "FROM"} and not follows.is_told:
        yield "a named graph holds only what was told; what follows is in the default graph"
    for functions, of_languages in ({"STR", "DATATYPE", "SAMETERM"}, False), ({"LANG"}, True):
        for function in sorted(functions & reach.keywords):
            changes = ((old, new) for old, new in spellings.changed.items() if bool(old.language) == of_languages)
            if example := min(changes, key=str, default=None):
                yield f"{function} sees values in their canonical form, such as {example[0]} as {example[1]}"


def _strangers(reach: Reach, triples: list[FlatTriple], graph: Graph, engines: Engines) -> Iterator[str]:
    """In SPARQL a misspelled name is no error, but matches nothing."""
    unmatched = {iri for iri in reach.iris if not Iri(iri).is_builtin}
    unmatched.difference_update(atom for triple in triples for atom in triple if type(atom) is str)
    vocabulary, spell = engines.vocabulary, ShortNames(engines.vocabulary.prefixes).iri
    for iri in sorted(unmatched):
        if vocabulary.names(iri) or graph.mentions(iri):
            continue
        schema: Mapping[str, str] = {name.local: name.iri for name in engines.ontology.schema_names()}
        close = vocabulary.with_local(local := Iri(iri).local) or [
            schema[each] for each in get_close_matches(local, schema, 2)
        ]
        advice = f"; did you mean {' or '.join(map(spell, close[:3]))}?" if close else ""
        yield f"the knowledge base has no name {spell(iri)}{advice}"
