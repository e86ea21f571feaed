"""Reads the atoms of a SWRL rule."""

from typing import Any

from lode_rdf.formats.owl.constructs import ATOMS, Sort
from lode_rdf.formats.owl.manchester.descriptions import DescriptionParser
from lode_rdf.formats.owl.manchester.terminals import BARE_DTYPES
from lode_rdf.formats.owl.syntax_tree import build
from lode_rdf.logic.names import (
    SWRLB,
    VARIABLE_NAMESPACE,
    XSD,
    Attribute,
    Dtype,
    Etype,
    Iri,
    Name,
    Node,
    ObjectProperty,
    Value,
    Variable,
    join_iri,
)
from lode_rdf.logic.rules import rule_variables
from lode_rdf.logic.statements import Assertion, Rule

_BARE_BUILT_INS = {
    *("equal", "notEqual", "lessThan", "lessThanOrEqual", "greaterThan", "greaterThanOrEqual"),
    *("add", "subtract", "multiply", "divide", "mod", "pow", "abs", "stringConcat", "stringLength"),
}
_EQUALITY_ATOMS = {"sameas": "SameIndividualAtom", "differentfrom": "DifferentIndividualsAtom"}


def read_atom(parser: DescriptionParser, for_values: set[object]) -> Assertion:
    """`for_values` gathers the rule's variables that stand for values, which tell an undeclared property's kind."""
    start = parser.peek()
    predicate = _predicate(parser)
    parser.expect("(")
    arguments = () if parser.peek().text == ")" else parser.separated(lambda: _argument(parser))
    parser.expect(")")
    if type(predicate) is Iri:
        predicate = _classified(parser, predicate, start.text, arguments, for_values)
    tag, first = (predicate, []) if isinstance(predicate, str) else (_atom_tag(predicate), [predicate])
    with parser.placed(start):
        atom: Assertion = build(tag, [*first, *arguments])
    for_values.update(variable for variable, is_value in rule_variables(Rule((atom,), ())).items() if is_value)
    return atom


def _predicate(parser: DescriptionParser) -> Any:
    """The tag of an equality, an expression, or an `Iri` whose kind the arguments will tell."""
    token = parser.peek()
    if token.text.lower() in _EQUALITY_ATOMS:
        return _EQUALITY_ATOMS[parser.take().text.lower()]
    if token.text == "inverse":
        return parser.role()
    if token.kind == "name" and token.text != "not" and parser.peek(1).text == "(":
        return Iri(parser.iri())
    return parser.concept(of_values=parser.values_follow())


def _classified(
    parser: DescriptionParser, name: Iri, written: str, arguments: tuple[object, ...], for_values: set[object]
) -> Name:
    """What a bare predicate is. An `Iri` stands for a built-in."""
    iri = name.iri
    for kind in {1: (Etype, Dtype), 2: (ObjectProperty, Attribute)}.get(len(arguments), ()):
        if parser.has_kind(iri, kind):
            return kind(iri)
    if written in _BARE_BUILT_INS:
        return Iri(SWRLB + written)
    if iri.startswith(SWRLB) or len(arguments) not in (1, 2) or written.startswith("<"):
        return name
    if len(arguments) == 1:
        return Dtype(XSD + written) if written in BARE_DTYPES else Etype(iri)
    return parser.guessed(iri, leads_to_values=isinstance(arguments[1], Value) or arguments[1] in for_values)


def _argument(parser: DescriptionParser) -> Node | Variable:
    if not parser.accept("?"):
        return parser.value() if parser.at_literal() else parser.individual()
    word = parser.peek().text
    iri = parser.iri("the name of a variable")
    return Variable(iri if ":" in word else join_iri(VARIABLE_NAMESPACE, word))


def _atom_tag(predicate: Any) -> str:
    return next(atom.tag for atom in ATOMS if isinstance(first := atom.slots[0], Sort) and first.fits(predicate))
