"""Plain words for what was found and what was expected, and the likely fixes."""

from collections.abc import Iterable
from dataclasses import replace
from difflib import get_close_matches

from lode_rdf.logic.concepts import Restricted, disjuncts, is_data_range
from lode_rdf.logic.dtypes import Dtypes
from lode_rdf.logic.names import DATA, STRING, TOP, XSD, Concept, Dtype, Name, Value
from lode_rdf.logic.values import is_ill_typed
from lode_rdf.shapes.checks import SOME_ETYPE, listing
from lode_rdf.shapes.entity_graph import EntityGraph
from lode_rdf.shapes.schema import by_iri

_FORMS = {
    XSD + "date": "1990-05-15",
    XSD + "dateTime": "1990-05-15T08:30:00",
    XSD + "time": "08:30:00",
    XSD + "gYear": "1990",
    XSD + "integer": "42",
    XSD + "decimal": "1.85",
    XSD + "double": "1.85e3",
    XSD + "boolean": "true",
    XSD + "duration": "P1DT12H",
}
_LONGEST_TEXT = 30
_LIKELY_DTYPES = [Dtype(XSD + word) for word in ("integer", "decimal", "double", "boolean", "dateTime", "date", "time")]


def described(graph: EntityGraph, node: int) -> str:
    if not graph.is_value(node):
        if graph.kind[node].etypes:
            return f"an entity of etype {SOME_ETYPE}"
        builtin = [each for each in graph.schema.hierarchy.lowest([*graph.kind[node].types]) if each != TOP]
        return f"a node of type {listing(builtin)}" if builtin else "an entity with no etype"
    value: Value = graph.nodes[node]
    if value.language or value.dtype == STRING:
        return "text with a language tag" if value.language else "text"
    return f"a value of dtype {value.dtype}"


def etype_of(graph: EntityGraph, node: int) -> str:
    """Empty for a value, and for an entity that has none."""
    etypes = [] if graph.is_value(node) else graph.schema.hierarchy.lowest(graph.kind[node].etypes)
    return " ⊓ ".join(map(str, etypes))


def alternatives(concepts: Iterable[Concept]) -> str:
    words: dict[Concept, str] = {TOP: "an entity", DATA: "a value"}
    flat = dict.fromkeys(each for concept in concepts for each in disjuncts(concept))
    return listing([words.get(each) or str(each) for each in flat] or ["nothing"], "or")


def target_fix(graph: EntityGraph, node: int, targets: list[Concept]) -> str:
    wanted = [each for target in targets for each in disjuncts(target)]
    ranges = [each for each in wanted if is_data_range(each)]
    if not graph.is_value(node):
        if ranges and len(ranges) == len(wanted):
            return "write a value in place of the entity, or make this an object property"
        if not graph.kind[node].etypes:
            return "give the targets an etype, or check their names for a slip"
        return "correct the targets or their etype, or add this link to the ETG"
    if not ranges:
        return "write the name of an entity in place of the value, or make this an attribute"
    return _retyping(graph.nodes[node], ranges, graph.schema.dtypes)


def _retyping(value: Value, ranges: list[Concept], dtypes: Dtypes) -> str:
    shown = value if len(value.text) <= _LONGEST_TEXT else replace(value, text=value.text[:_LONGEST_TEXT] + "…")
    for values in ranges:
        dtype = values.dtype if isinstance(values, Restricted) else values
        if not (isinstance(dtype, Dtype) and dtypes.contains(values, Value(value.text, dtype))):
            continue
        if value.language and dtype == STRING:
            return "drop the language tag, or let the ETG expect rdf:PlainLiteral"
        otherwise = "" if dtype.is_builtin else f", or tell {dtype}({shown})"
        return f"write {Value(shown.text, dtype)} in place of {shown}{otherwise}"
    return "correct the values, or widen the dtype in the ETG"


def value_fix(value: Value) -> str:
    form = f"write it like {_FORMS[value.dtype.iri]}" if value.dtype.iri in _FORMS else "correct the text"
    fitting = next((dtype for dtype in _LIKELY_DTYPES if not is_ill_typed(Value(value.text, dtype))), None)
    return form + (f", or give it the dtype {fitting}" if fitting else "")


def name_fix(name: Name, known: Iterable[Name], otherwise: str) -> str:
    by_word = {each.local.casefold(): each for each in by_iri(known) if not each.is_builtin}
    if (twin := by_word.get(name.local.casefold())) and twin.local == name.local:
        return f"the data has <{name.iri}> and the schema <{twin.iri}>; use one namespace"
    if close := get_close_matches(name.local.casefold(), by_word, n=1, cutoff=0.8):
        return f"if {by_word[close[0]]} is meant, write that; if not, {otherwise}"
    return otherwise
