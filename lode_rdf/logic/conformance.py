"""Checks the objects that a program built by hand, and turns the Python values in them into `Value`s."""

import datetime
import numbers
import re
from decimal import Decimal
from functools import cache
from typing import Any, NoReturn, get_args, get_origin, get_type_hints

from lode_rdf.errors import InputError
from lode_rdf.limits import Limit
from lode_rdf.logic import statements as s
from lode_rdf.logic.concepts import Cardinality, Junction, Not, OneOf, Only, Restricted, Some, is_data_range
from lode_rdf.logic.expression import E, Expression, map_parts, parts
from lode_rdf.logic.names import (
    BOTTOM,
    DATA,
    DECLARABLE,
    LANG_STRING,
    OWL,
    STRING,
    TOP,
    XSD,
    Anonymous,
    Attribute,
    Concept,
    Dtype,
    Entity,
    Etype,
    Inverse,
    Name,
    ObjectProperty,
    Value,
    Variable,
)
from lode_rdf.logic.values import STRING_PATTERNS, is_ill_typed

_WORDS: dict[type, str] = {
    Concept: "a concept",
    Etype: "an etype",
    Dtype: "a dtype",
    Entity: "an entity",
    Anonymous: "an entity",
    Value: "a value",
    ObjectProperty: "a property",
    Inverse: "a property",
    Attribute: "an attribute",
    str: "a text",
    int: "a whole number",
}


def conformed(expression: E) -> E:
    """The same expression with a `Value` for each Python value. One that OWL has no place for is refused."""
    result: E = _conformed(expression, 0, in_rule=False)
    return result


def as_value(given: object) -> Value | None:
    """What a Python number, text, date or time stands for. A float is the decimal that it prints as."""
    match given:
        case bool():
            return _typed(str(given).lower(), "boolean")
        case str() if not hasattr(given, "n3"):  # an rdflib term is a str that means more than its text
            return Value(str.__str__(given))
        case numbers.Rational():
            whole = format(Decimal(int(given.numerator)), "f")
            if given.denominator == 1:
                return _typed(whole, "integer")
            return Value(f"{whole}/{Decimal(int(given.denominator)):f}", Dtype(OWL + "rational"))
        case Decimal() if given.is_finite():
            return _typed(format(given, "f"), "decimal")
        case Decimal():
            return _typed("NaN" if given.is_nan() else "INF" if given > 0 else "-INF", "double")
        case numbers.Real():
            return as_value(Decimal(repr(float(given))))
        case datetime.datetime():
            return _typed(given.isoformat(), "dateTime")
        case datetime.date():
            return _typed(given.isoformat(), "date")
        case datetime.time():
            return _typed(given.isoformat(), "time")
        case datetime.timedelta():
            span = abs(given)
            seconds = f"{span.seconds}.{span.microseconds:06}".rstrip("0").rstrip(".")
            return _typed(f"{'-' if given.days < 0 else ''}P{span.days}DT{seconds}S", "duration")
    return None


def _typed(text: str, word: str) -> Value:
    if is_ill_typed(value := Value(text, Dtype(XSD + word))):
        raise InputError(f"{text} is not a valid xsd:{word}")
    return value


@cache
def _fields(construct: Any) -> dict[str, Any]:
    """The annotations of a construct are the one account of what its fields take."""
    if construct in (Name, Junction, Cardinality) or not hasattr(construct, "__dataclass_fields__"):
        raise InputError(f"{construct.__name__} is abstract; use one of its subclasses")
    hints = get_type_hints(construct)
    return {field: hints[field] for field in construct.__match_args__}


def _conformed(expression: Any, depth: int, *, in_rule: bool) -> Any:
    construct: Any = type(expression)
    if construct in DECLARABLE and type(iri := expression.iri) is str and iri and iri.isascii():
        return expression  # by far the commonest part
    Limit.NESTING.check(depth // 2)  # a level of the notation may be two here, as in ¬∃
    if isinstance(expression, Variable | s.BuiltIn) and not in_rule:
        raise InputError(f"a {construct.__name__} stands only in a rule")
    in_rule = in_rule or construct is s.Rule

    def fitted(given: Any, hint: Any, field: str) -> Any:
        if get_origin(hint) is tuple:
            if not isinstance(given, tuple | list):
                _refuse(construct, field, "a tuple", given)
            return tuple(fitted(each, get_args(hint)[0], field) for each in given)
        kinds = get_args(hint) or (hint,)
        if isinstance(given, Expression):
            if isinstance(given, kinds) or (isinstance(given, Variable) and (Entity in kinds or Value in kinds)):
                return _conformed(given, depth + 1, in_rule=in_rule)
        elif Value in kinds or Expression in kinds:
            if (value := as_value(given)) is not None:
                return _conformed(value, depth, in_rule=in_rule)
        elif isinstance(given, kinds) and not isinstance(given, bool):
            return str.__str__(given) if isinstance(given, str) else given
        _refuse(construct, field, " or ".join(dict.fromkeys(_WORDS.get(each, each.__name__) for each in kinds)), given)

    if construct is s.Instance and isinstance(expression.concept, Concept) and _is_of_values(expression.concept):
        return _conformed(s.ValueInstance(expression.concept, expression.entity), depth, in_rule=in_rule)
    fields = (fitted(getattr(expression, field), hint, field) for field, hint in _fields(construct).items())
    result = _normalised(construct(*fields))
    if fault := _fault(result):
        raise InputError(f"this {construct.__name__} is ill-formed: {fault}")
    return result


def _refuse(construct: type, field: str, wanted: str, given: object) -> NoReturn:
    shown = f"the {given.kind} {given.iri}" if isinstance(given, Name) else f"a {type(given).__name__}"
    hint = "; kb[text] gives what a text stands for" if type(given) is str else ""
    raise InputError(f"{construct.__name__}.{field} takes {wanted}, and not {shown}{hint}")


def _is_of_values(concept: Concept) -> bool:
    """Like `is_data_range`, for a concept that may still hold Python values."""
    match concept:
        case Not(Concept() as operand) | Junction((Concept() as operand, *_)):
            return _is_of_values(operand)
        case OneOf((member, *_)):
            return not isinstance(member, Entity | Anonymous | Variable)
    return is_data_range(concept)


def _normalised(expression: Any) -> Any:
    """As in the notation, ⊤ and ⊥ serve after an attribute too, and a text with a language needs no dtype."""
    match expression:
        case Value(text, dtype, language) if language and dtype == STRING:
            return Value(text, LANG_STRING, language)
        case Some(Attribute()) | Only(Attribute()) | Cardinality(_, Attribute()):
            return map_parts(expression, lambda part: {TOP: DATA, BOTTOM: Not(DATA)}.get(part, part))
    return expression


def _fault(expression: Expression) -> str | None:
    """What the annotations cannot say: entities and values are kept apart, and some things cannot be empty."""
    match expression:
        case Name(text) | Value(text) if not text.isascii() and any("\ud800" <= char <= "\udfff" for char in text):
            return "its text holds half of a surrogate pair"
        case Name(""):
            return "its IRI is empty"
        case Value(_, dtype, language) if language and dtype != LANG_STRING:
            return "only a text has a language"
        case Value(_, _, language) if language and not re.fullmatch(STRING_PATTERNS["language"], language):
            return f"{language!r} is not a language tag"
        case s.InverseProperties(operands) if len(operands) > 2:
            return "it relates two properties"
        case Anonymous(number) | Cardinality(number) if number < 0:
            return f"{number} is negative"
        case Junction(()) | s.Chain(()) | s.OverOperands(operands=()) if not isinstance(expression, s.Key):  # type: ignore[misc]
            return "it has no operands"
        case s.Declaration(name) if not isinstance(name, DECLARABLE):
            return f"{name} has no kind to declare"
        case s.Characteristic(trait, Attribute() as attribute) if trait is not s.Trait.FUNCTIONAL:
            return f"{attribute} is an attribute, which can only be functional"
        case s.Domain(_, concept) | s.Key(concept) | s.Link(_, concept) if is_data_range(concept):
            return f"{concept} holds values, and a link starts at an entity"
        case s.ValueInstance(concept) | s.DtypeDefinition(_, concept) if _leads_to_values(concept) is False:
            return f"{concept} holds entities, and not values"
        case s.Link(prop, _, end):
            return _mixture(prop, end)
        case s.Relation(prop, _, target) | s.NegativeRelation(prop, _, target):
            return _mixture(prop, target)
        case s.Domain() | s.Key() | Restricted() | s.BuiltIn() | s.Remark() | s.Annotation():
            return None  # these may hold both sides
    return _mixture(*parts(expression))


def _leads_to_values(part: Expression) -> bool | None:
    """None for what fits both entities and values."""
    if isinstance(part, Variable) or part == OneOf(()):
        return None
    return is_data_range(part) if isinstance(part, Concept) else isinstance(part, Attribute | Value)


def _mixture(*fellows: Expression) -> str | None:
    sides = {_leads_to_values(each): each for each in fellows}
    if True in sides and False in sides:
        return f"{sides[True]} is about values, and {sides[False]} about entities"
    return None
