"""Runs a checked query on pyoxigraph's store, and gives values back the spelling that the store takes from them."""

import threading
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Future, wait
from functools import cache
from itertools import takewhile
from typing import Any, NamedTuple, TypeVar

import pyoxigraph as ox

from lode_rdf.errors import InputError
from lode_rdf.formats import language_tags
from lode_rdf.formats.rdf.writing.graph import Atom, FlatTriple, is_label
from lode_rdf.logic.names import LANG_STRING, STRING, Dtype, Value
from lode_rdf.services.querying.graph import sound
from lode_rdf.support.deadline import Deadline
from lode_rdf.support.lazy import lazy

T = TypeVar("T")

_STACK_BYTES = 250 * 2**20  # pyoxigraph recurses along a chain of UNION or ||, and an overflow would kill Python
_STARTING = threading.Lock()


class Solutions(NamedTuple):
    variables: list[str] | None  # None for the triples of CONSTRUCT and DESCRIBE
    rows: list[tuple[Atom | None, ...]]


def interruptibly(work: Callable[[threading.Event], T], deadline: Deadline) -> T:
    """Native code heeds neither Ctrl-C nor a time-out, so it runs in a thread, which is told if it is left behind."""
    outcome: Future[T] = Future()
    abandoned = threading.Event()

    def run() -> None:
        try:
            outcome.set_result(work(abandoned))
        except BaseException as error:  # a panic in Rust is no Exception
            outcome.set_exception(error.with_traceback(None))  # its frames hold objects that are bound to this thread

    with _STARTING:
        usual = threading.stack_size(_STACK_BYTES)
        try:
            threading.Thread(target=run, daemon=True).start()
        finally:
            threading.stack_size(usual)
    try:
        while not wait([outcome], deadline.check()).done:
            pass
    finally:
        abandoned.set()
    return outcome.result()


def evaluated(
    text: str,
    prefixes: Mapping[str, str],
    base: str,
    graphs: Mapping[str, Iterable[FlatTriple]],
    abandoned: threading.Event,
) -> Solutions | bool:
    """`graphs` are by name, and "" is the default graph."""
    store, term, atom = ox.Store(), cache(_term), cache(_atom)
    for name, triples in graphs.items():
        place = term(name) if name else ox.DefaultGraph()
        store.extend(ox.Quad(term(subject), term(verb), term(target), place) for subject, verb, target in triples)
    try:
        result = store.query(text, prefixes=dict(prefixes), base_iri=base)
        if isinstance(result, ox.QueryBoolean):
            return bool(result)
        variables = [each.value for each in result.variables] if isinstance(result, ox.QuerySolutions) else None
        rows: Iterable[Any] = takewhile(lambda _: not abandoned.is_set(), result)
        return Solutions(variables, [tuple(map(atom, row)) for row in rows])
    except (SyntaxError, RuntimeError) as error:
        cause = str(error).partition("\n")[0]
    raise InputError(f"the query cannot be run: {cause[:1].lower()}{cause[1:]}")


class Spellings:
    """The store keeps `01` and `"1"^^xsd:int` as `1`, and `pt-BR` as `pt-br`."""

    def __init__(self, triples: Sequence[FlatTriple]) -> None:
        self._triples = triples

    @lazy
    def changed(self) -> dict[Value, Value]:
        """Each value that the store respells, with what it becomes."""
        values = [*{value: None for _, _, value in self._triples if type(value) is Value and value.dtype != STRING}]
        scratch, verb = ox.Store(), ox.NamedNode("urn:value")
        scratch.extend(ox.Quad(ox.BlankNode(f"n{index}"), verb, _term(value)) for index, value in enumerate(values))
        stored: Iterable[Any] = scratch
        pairs = ((values[int(quad.subject.value[1:])], _value(quad.object)) for quad in stored)
        return {written: kept for written, kept in pairs if written != kept}

    def restored(self, value: Value, places: Iterable[tuple[Atom | None, Atom | None]]) -> Value:
        """As it was written at the first of these subjects and predicates that has it, if that is in just one way."""
        if value.dtype != STRING:
            for subject, verb in places:
                if spellings := self._written.get((value, subject, verb)):
                    return next(iter(spellings)) if len(spellings) == 1 else value
        return value

    @lazy
    def _written(self) -> dict[tuple[Atom | None, ...], set[Value]]:
        """None stands for any subject or any predicate."""
        index: defaultdict[tuple[Atom | None, ...], set[Value]] = defaultdict(set)
        affected = set(self.changed.values())
        for subject, verb, value in self._triples if affected else ():
            if type(value) is Value and (kept := self.changed.get(value, value)) in affected:
                for place in ((subject, verb), (subject, None), (None, verb), (None, None)):
                    index[kept, *place].add(value)
        return dict(index)


def _term(atom: Atom) -> Any:
    if isinstance(atom, str):
        return ox.BlankNode(atom[2:]) if is_label(atom) else ox.NamedNode(atom)
    if not atom.language:
        return ox.Literal(atom.text, datatype=ox.NamedNode(sound(atom.dtype.iri)))
    # Only the lenient parser takes every tag that a file may have.
    line = f"<urn:s> <urn:p> {ox.Literal(atom.text)}@{language_tags.mended(atom.language)} ."
    return next(ox.parse(line, ox.RdfFormat.N_TRIPLES, lenient=True)).object


def _atom(term: Any) -> Atom | None:
    match term:
        case None:
            return None
        case ox.NamedNode():
            return term.value
        case ox.BlankNode():
            return f"_:{term.value}"
        case ox.Literal():
            return _value(term)
    raise InputError("the result has an RDF 1.2 triple term, which is not supported")


def _value(literal: ox.Literal) -> Value:
    if literal.language:
        return Value(
            literal.value, LANG_STRING, literal.language + (f"--{literal.direction}" if literal.direction else "")
        )
    return Value(literal.value, Dtype(literal.datatype.value))
