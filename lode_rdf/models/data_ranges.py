"""Values in a finite interpretation, where nothing is left open."""

import operator
from fractions import Fraction

from lode_rdf.errors import LodeError
from lode_rdf.logic.concepts import Restricted
from lode_rdf.logic.dtypes import Connectives, Dtypes, meets
from lode_rdf.logic.names import SWRLB, Concept, Value
from lode_rdf.logic.statements import BuiltIn
from lode_rdf.logic.values import Meaning, identity, meaning, order

_COMPARISONS = {
    SWRLB + "equal": operator.eq,
    SWRLB + "notEqual": operator.ne,
    SWRLB + "lessThan": operator.lt,
    SWRLB + "lessThanOrEqual": operator.le,
    SWRLB + "greaterThan": operator.gt,
    SWRLB + "greaterThanOrEqual": operator.ge,
}
_NUMERIC = {"number", "float", "double"}
_TWO_VALUED = Connectives[bool](operator.not_, all, any)


class UndecidedError(LodeError):
    """Something has a truth value that we cannot compute."""


def fits(dtypes: Dtypes, values: Concept, value: Value) -> bool:
    """Whether a data range holds a value. A user's own dtype holds only what is written with it or told to be in it."""
    return dtypes.fold(values, _TWO_VALUED, lambda leaf: fits_leaf(dtypes, leaf, value))


def fits_leaf(dtypes: Dtypes, leaf: Concept, value: Value) -> bool:
    if leaf in dtypes.definitions:
        raise UndecidedError(f"the dtype {leaf} is defined through itself")
    if not isinstance(leaf, Restricted):
        return bool(dtypes.contains(leaf, value))
    if (verdict := dtypes.contains(leaf.dtype, value) is not False and meets(leaf.facets, value)) is None:
        raise UndecidedError(f"cannot tell whether {value} is in {leaf}")
    return verdict


def builtin_holds(atom: BuiltIn) -> bool:
    """The truth of a SWRL comparison between two values."""
    compare = _COMPARISONS.get(atom.function.iri)
    match atom.arguments:
        case Value() as first, Value() as second if compare:
            sign = _sign(meaning(first), meaning(second))
            if sign is None:
                return compare in (operator.eq, operator.ne) and bool(compare(identity(first), identity(second)))
            return bool(compare(sign, 0))
    raise UndecidedError(f"the built-in {atom.function.local} is not one of the six comparisons of two values")


def _sign(first: Meaning | None, second: Meaning | None) -> int | None:
    match first, second:
        case Meaning("string", str(one)), Meaning("string", str(other)):
            return (one > other) - (one < other)
        case Meaning(space, Fraction() | str() as left), Meaning(other_space, Fraction() | str() as right) if (
            space != other_space and {space, other_space} <= _NUMERIC
        ):
            # Unlike OWL, SWRL compares a double with a decimal.
            return order(Meaning("double", repr(float(left))), Meaning("double", repr(float(right))))
    return order(first, second) if first and second else None
