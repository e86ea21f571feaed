"""A quick way to build the usual terms: each row of `constructs` becomes a function, and each name one object."""

from collections.abc import Callable
from typing import Any, TypeAlias

from lode_rdf.formats.owl.constructs import CONSTRUCTS, IRI_TEXT, Construct, Many, Sort
from lode_rdf.logic import statements as s
from lode_rdf.logic.names import Iri
from lode_rdf.support.lazy import Memo

Maker: TypeAlias = Callable[[list[Any]], Any]  # from arguments; it gives None where it leaves them to the plain way

_USUAL = {construct.tag: construct for construct in reversed(CONSTRUCTS)}  # a sub-property, rather than a chain


class QuickTerms:
    """For one document. What is unusual or wrong goes to `plain`, which alone knows the error messages."""

    def __init__(self, plain: Callable[[str, list[Any]], Any]) -> None:
        self._plain = plain
        self._names: Memo[Any, Memo[str, Any]] = Memo(Memo)  # by kind, and then by IRI
        self._makers: Memo[str, Maker] = Memo(self._maker)

    def build(self, tag: str, arguments: list[Any]) -> Any:
        return self._makers[tag](arguments) or self._plain(tag, arguments)

    def _maker(self, tag: str) -> Maker:
        if (construct := _USUAL.get(tag)) is None or (make := self._of_slots(construct)) is None:
            return lambda _arguments: None
        return _with_annotations(make) if issubclass(construct.kind, s.Statement) else make

    def _of_slots(self, construct: Construct) -> Maker | None:
        kind = construct.kind
        match construct.slots:
            case [slot] if slot is IRI_TEXT:
                names = self._names[kind]
                return lambda given: names[given[0].iri] if len(given) == 1 and type(given[0]) is Iri else None
            case [Many(sort, least, None)] if kind is not s.InverseProperties:  # which takes exactly two
                return _of_many(kind, self._fitter(sort), least)
            case slots if all(isinstance(slot, Sort) for slot in slots):
                return _of_each(kind, [self._fitter(slot) for slot in slots if isinstance(slot, Sort)])
        return None

    def _fitter(self, sort: Sort) -> Callable[[Any], Any]:
        """Like `syntax_tree.fitted`, with None for what does not fit."""
        fits, names = sort.fits, self._names[sort.bare]
        if sort.bare is None:
            return lambda argument: argument if fits(argument) else None
        return lambda argument: names[argument.iri] if type(argument) is Iri else argument if fits(argument) else None


def _of_each(kind: type, fitters: list[Callable[[Any], Any]]) -> Maker | None:
    """Written out for each number of places, since a loop over them would take twice as long."""
    match fitters:
        case [only]:
            return lambda given: kind(a) if len(given) == 1 and (a := only(given[0])) else None
        case [first, second]:
            return lambda given: (
                kind(a, b) if len(given) == 2 and (a := first(given[0])) and (b := second(given[1])) else None
            )
        case [first, second, third]:
            return lambda given: (
                kind(a, b, c)
                if len(given) == 3 and (a := first(given[0])) and (b := second(given[1])) and (c := third(given[2]))
                else None
            )
    return None


def _of_many(kind: type, fit: Callable[[Any], Any], least: int) -> Maker:
    return lambda given: kind(members) if len(given) >= least and all(members := [*map(fit, given)]) else None


def _with_annotations(make: Maker) -> Maker:
    def told(given: list[Any]) -> s.Told | None:
        if statement := make(given):
            return s.Told(statement)
        said = 0
        while said < len(given) and type(given[said]) is s.Annotation:
            said += 1
        return s.Told(statement, tuple(given[:said])) if said and (statement := make(given[said:])) else None

    return told
