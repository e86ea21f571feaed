"""The OWL 2 datatype map, each profile's share of it, and what OWL 2 DL asks of dtypes, facets and values."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from lode_rdf.logic.concepts import Facet, Restricted
from lode_rdf.logic.dtypes import BOUND_FACETS, LENGTH_FACETS, Dtypes
from lode_rdf.logic.graphs import strong_components
from lode_rdf.logic.names import DATA, OWL, RDF, STRING, XSD, Dtype, Iri, Name, Value, names_in
from lode_rdf.logic.patterns import for_python
from lode_rdf.logic.profiles.results import Fault
from lode_rdf.logic.statements import DtypeDefinition, Statement
from lode_rdf.logic.values import INTEGER_BOUNDS, STRING_DTYPES, is_ill_typed, meaning


def _xsd(*words: str) -> frozenset[Dtype]:
    return frozenset(Dtype(XSD + word) for word in words)


_PLAIN_LITERAL, _REAL, _RATIONAL = Dtype(RDF + "PlainLiteral"), Dtype(OWL + "real"), Dtype(OWL + "rational")
_NUMBERS = _xsd("decimal", *INTEGER_BOUNDS) | {_REAL, _RATIONAL}
_FLOATS, _MOMENTS, _BINARIES = (
    _xsd("float", "double"),
    _xsd("dateTime", "dateTimeStamp"),
    _xsd("hexBinary", "base64Binary"),
)
_TEXTS = _xsd("anyURI", *STRING_DTYPES) | {_PLAIN_LITERAL}

DATATYPE_MAP = _NUMBERS | _FLOATS | _MOMENTS | _BINARIES | _TEXTS | _xsd("boolean") | {DATA, Dtype(RDF + "XMLLiteral")}
# In EL and QL, any dtypes have either no value in common or infinitely many.
NOT_IN_EL_OR_QL = _FLOATS | _xsd("boolean", "language", *INTEGER_BOUNDS.keys() - {"integer", "nonNegativeInteger"})
NOT_IN_RL = frozenset([_REAL, _RATIONAL])


class Datatypes:
    def __init__(self, statements: Iterable[Statement]) -> None:
        self._definitions: defaultdict[Dtype, list[DtypeDefinition]] = defaultdict(list)
        for statement in statements:
            if isinstance(statement, DtypeDefinition):
                self._definitions[statement.dtype].append(statement)
        uses: dict[Name, list[Name]] = {
            dtype: [name for each in definitions for name in names_in(each.range) if name in self._definitions]
            for dtype, definitions in self._definitions.items()
        }
        self._component = {dtype: group for group in strong_components(uses) for dtype in group}

    def of_definition(self, definition: DtypeDefinition) -> Iterator[Fault]:
        dtype = definition.dtype
        if dtype.is_builtin:
            yield Fault("{} is built in, and cannot be defined", (dtype,))
        if len(rivals := self._definitions[dtype]) > 1:
            yield Fault("{} has more than one definition", (dtype,), tuple(rivals))
        if any(name in self._component[dtype] for name in names_in(definition.range)):
            yield Fault("{} is defined through itself", (dtype,))

    def of_dtype(self, dtype: Dtype) -> Iterator[Fault]:
        if dtype not in DATATYPE_MAP and dtype not in self._definitions:
            yield Fault(
                "{} is not one of OWL 2's datatypes" + " and has no definition" * (not dtype.is_builtin), (dtype,)
            )

    def of_value(self, value: Value) -> Iterator[Fault]:
        if value.language:
            return
        yield from self.of_dtype(value.dtype)
        if value.dtype in (DATA, _REAL) or (value.dtype in self._definitions and not value.dtype.is_builtin):
            yield Fault("no value can be written with {}", (value.dtype,))
        elif is_ill_typed(value):
            yield Fault("{} is not a valid {}", (value, value.dtype))

    def of_restriction(self, restricted: Restricted) -> Iterator[Fault]:
        for facet in restricted.facets:
            is_known = restricted.dtype in DATATYPE_MAP or restricted.dtype in self._definitions
            if is_known and not _is_in_facet_space(restricted.dtype, facet):
                yield Fault("{} has no facet {} {}", (restricted.dtype, Iri(facet.iri), facet.value))


def _is_in_facet_space(dtype: Dtype, facet: Facet) -> bool:
    if facet.iri in BOUND_FACETS:
        space = "number" if dtype in _NUMBERS else "dateTime" if dtype in _MOMENTS else dtype in _FLOATS and dtype.local
        return (bound := meaning(facet.value)) is not None and bound.space == space
    if facet.iri in LENGTH_FACETS:
        return dtype in _TEXTS | _BINARIES and bool(Dtypes().contains(Dtype(XSD + "nonNegativeInteger"), facet.value))
    is_text = bool(Dtypes().contains(STRING, facet.value))
    if facet.iri == XSD + "pattern":
        return dtype in _TEXTS and is_text and for_python(facet.value.text) is not None
    return facet.iri == RDF + "langRange" and dtype == _PLAIN_LITERAL and is_text
