"""Values in a finite interpretation, where nothing is left open."""

import operator
from fractions import Fraction

from lode_rdf.errors import LodeError
from lode_rdf.logic.concepts import And, Not, Or, Restricted
from lode_rdf.logic.dtypes import Dtypes
from lode_rdf.logic.names import DATA, SWRLB, Concept, Dtype, Value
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


class UndecidedError(LodeError):
    """Something has a truth value that we cannot compute."""


def defined(dtypes: Dtypes, values: Concept, within: tuple[Dtype, ...]) -> tuple[Concept, tuple[Dtype, ...]]:
    """The data range that a dtype stands for, and the definitions that were opened to get there."""
    while isinstance(values, Dtype) and values in dtypes.definitions:
        if values in within:
            raise UndecidedError(f"the dtype {values} is defined through itself")
        within = (*within, values)
        values = dtypes.definitions[values]
    return values, within


def fits(dtypes: Dtypes, values: Concept, value: Value, within: tuple[Dtype, ...] = ()) -> bool:
    """Whether a data range holds a value. A user's own dtype holds only what is written with it or told to be in it."""
    values, within = defined(dtypes, values, within)
    match values:
        case Not(operand):
            return not fits(dtypes, operand, value, within)
        case And(operands):
            return all(fits(dtypes, each, value, within) for each in operands)
        case Or(operands):
            return any(fits(dtypes, each, value, within) for each in operands)
        case Restricted(dtype):
            return fits(dtypes, dtype, value, within) and meets_facets(values, value)
    return bool(dtypes.contains(values, value))


def meets_facets(values: Restricted, value: Value) -> bool:
    verdict = Dtypes().contains(Restricted(DATA, values.facets), value)
    if verdict is None:
        raise UndecidedError(f"cannot tell whether {value} is in {values}")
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
