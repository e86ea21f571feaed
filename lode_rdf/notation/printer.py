"""Prints expressions in the notation, as Unicode, ASCII or LaTeX."""

from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Any, assert_never

from lode_rdf.errors import LodeError
from lode_rdf.logic import concepts as c
from lode_rdf.logic import statements as s
from lode_rdf.logic.expression import Expression
from lode_rdf.logic.names import (
    BOTTOM,
    STRING,
    SWRLB,
    TOP,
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
from lode_rdf.logic.sealed import sealed
from lode_rdf.notation.lexer import TEX_WORDS
from lode_rdf.notation.literals import can_be_bare
from lode_rdf.notation.naming import Naming
from lode_rdf.notation.symbols import COMMON_CALLS, DIRECTIVES, FACETS
from lode_rdf.support.escapes import escaped

_SPELLINGS = [
    ("⊤", "Thing", r"\top"),
    ("⊥", "Nothing", r"\bot"),
    ("¬", "not ", r"\neg "),
    ("⊓", "and", r"\sqcap"),
    ("⊔", "or", r"\sqcup"),
    ("∃", "exists ", r"\exists "),
    ("∀", "forall ", r"\forall "),
    ("≥", ">=", r"\geq "),
    ("≤", "<=", r"\leq "),
    ("⊑", "[=", r"\sqsubseteq"),
    ("≡", "==", r"\equiv"),
    ("≠", "!=", r"\neq"),
    ("→", "->", r"\to"),
    ("∘", "o", r"\circ"),
    ("⁻", "^-", "^{-}"),
    ("{", "{", r"\{"),
    ("}", "}", r"\}"),
    (" ", " ", r"\, "),
    ("disjoint", "DisjointWith", r"\perp"),
]
_STYLES = ("unicode", "ascii", "latex")  # the columns above
_NAMES_REMEMBERED = 1 << 16  # bounded, since the plain printers live for ever
_COUNTING: dict[type, str] = {c.AtLeast: "≥", c.AtMost: "≤", c.Exactly: "="}
_FACET_WORDS = {iri: word for word, iri in FACETS.items()}
_DIRECTIVE_OF: dict[Any, tuple[str, list[str]]] = {
    kind: (word, [*fields]) for word, (kind, fields) in DIRECTIVES.items()
}
_TEX_ESCAPES = str.maketrans(
    {char: "\\" + char for char in "_#&%${}"} | {v: f"\\{k}{{}}" for k, v in TEX_WORDS.items()}
)


class Printer:
    def __init__(self, style: str = "unicode", naming: Naming | None = None) -> None:
        if style not in _STYLES:
            raise LodeError(f"there is no style {style}; the styles are {', '.join(_STYLES)}")
        self.style = style
        self.naming = naming or Naming(ascii_only=style == "ascii")
        self._symbols = {row[0]: row[_STYLES.index(style)] for row in _SPELLINGS}
        if style == "unicode":
            self._symbols["disjoint"] = "⊥"
        self._name = lru_cache(_NAMES_REMEMBERED)(self._spelled)

    def __call__(self, expression: Expression) -> str:
        if isinstance(expression, Name):
            return self._name(expression)
        match expression:
            case Value():
                return self._text(self._value(expression))
            case Anonymous(number):
                return self._text(f"Anonymous#{number}")
            case Inverse(prop):
                return self(prop) + self._symbol("⁻")
            case Concept():
                return self._concept(expression)
            case s.Statement():
                return self._statement(expression)
            case s.Annotation(prop, value, annotations):
                return self._words(self(prop), self(value)) + self.annotations(annotations)
            case c.Facet(iri, value):
                word = _FACET_WORDS.get(iri) or self.naming.qualified(iri)
                return self._words(self._symbol(word).strip() if len(word) == 1 else self._text(word), self(value))
        raise TypeError(f"{type(expression).__name__} is not a part of the model")

    def annotations(self, annotations: Iterable[s.Annotation]) -> str:
        said = sorted(map(self, annotations))
        return f" @[{', '.join(said)}]" if said else ""

    def uncast(self, name: Name) -> str:
        """A name at a place that tells its kind."""
        return self._text(self.naming(name))

    def _spelled(self, name: Name) -> str:
        if type(name) is Etype and name.iri in (TOP.iri, BOTTOM.iri):
            return self._symbol("⊤" if name == TOP else "⊥")
        if isinstance(name, Variable):
            return self._text("?" + self.naming.variable(name.iri))
        if isinstance(name, Entity) and (word := self.naming(name)).isdecimal():
            return word  # as text in LaTeX, it would be a value
        has_open_kind = isinstance(name, (Etype, Dtype, ObjectProperty, Attribute))
        return self._text(self.naming(name) + (self.naming.cast(name) if has_open_kind else ""))

    def _value(self, value: Value) -> str:
        ascii_only = self.naming.ascii_only
        if can_be_bare(value) and escaped(value.text, "", ascii_only=ascii_only) == value.text:
            return value.text
        quoted = f'''"{escaped(value.text, '"', ascii_only=ascii_only)}"'''
        if value.language:
            return f"{quoted}@{value.language}"
        if value.dtype == STRING:
            return quoted
        dtype = value.dtype
        return f"{quoted}^^{self.naming.qualified(dtype.iri) if dtype.is_builtin else self.naming(dtype)}"

    def _concept(self, given: Concept) -> str:
        match concept := sealed(given):
            case Name():
                return self._name(concept)
            case c.Not(operand):
                return self._symbol("¬") + self._tight(operand)
            case c.Junction(()):
                return self(TOP if isinstance(concept, c.And) else BOTTOM)
            case c.Junction(operands):
                return self._infix("⊓" if isinstance(concept, c.And) else "⊔", operands, self._tight)
            case c.OneOf(members):
                return self._symbol("{") + ", ".join(map(self._unlike_a_value, members)) + self._symbol("}")
            case c.Some(prop, c.OneOf((_,)) as filler):
                return f"{self._symbol('∃')}{self(prop)}.({self(filler)})"  # without the brackets it is a HasValue
            case c.Some(prop, filler) | c.Only(prop, filler):
                return f"{self._symbol('∃' if isinstance(concept, c.Some) else '∀')}{self(prop)}.{self._tight(filler)}"
            case c.HasValue(prop, node):
                return f"{self._symbol('∃')}{self(prop)}.{self(c.OneOf((node,)))}"
            case c.HasSelf(prop):
                return f"{self._symbol('∃')}{self(prop)}.{self._text('Self')}"
            case c.Cardinality(count, prop, filler):
                return self._words(
                    f"{self._symbol(_COUNTING[type(concept)])}{count}", f"{self(prop)}.{self._tight(filler)}"
                )
            case c.Restricted(dtype, facets):
                return f"{self.uncast(dtype)}[{self._listed(facets)}]"
        assert_never(concept)

    def _statement(self, given: s.Statement) -> str:
        match statement := sealed(given):
            case s.Instance(concept, node) | s.ValueInstance(concept, node):
                is_literal = isinstance(concept.operand if isinstance(concept, c.Not) else concept, Name)
                head = self(concept) if is_literal else f"({self(concept)})"
                return f"{self._head(head) if isinstance(node, Variable | Value) else head}({self(node)})"
            case s.Relation(prop, subject, target):
                return f"{self._head(self(prop))}({self._ends(subject, target)})"
            case s.NegativeRelation(prop, subject, target):
                return f"{self._symbol('¬')}{self(prop)}({self._ends(subject, target)})"
            case s.Same(operands):
                return self._infix("=", operands)
            case s.Different(operands):
                return self._infix("≠", operands) if len(operands) == 2 else self._call("AllDifferent", *operands)
            case s.BuiltIn(function, arguments):
                cast = "" if function.iri.startswith(SWRLB) else "@builtin"
                return self._call(self.naming.qualified(function.iri) + cast, *arguments)
            case s.Inclusion(sub, sup) | s.SubProperty(sub, sup):
                return self._infix("⊑", (sub, sup))
            case s.EquivalentProperties((one, other)) if isinstance(one, Inverse) != isinstance(other, Inverse):
                return self._call("SameProperty", one, other)  # `r ≡ s⁻` is InverseProperties
            case s.Equivalence(operands) | s.EquivalentProperties(operands):
                return self._infix("≡", operands)
            case s.DtypeDefinition(dtype, values):
                return self._infix("≡", (dtype, values))
            case s.Disjointness(operands):
                return self._infix("disjoint", operands) if len(operands) == 2 else self._call("AllDisjoint", *operands)
            case s.DisjointUnion(first, operands) | s.Key(first, operands):
                return self._call(type(statement).__name__, first, *operands)
            case s.Link(prop, source, target):
                return f"{self(prop)} : {self._infix('→', (source, target))}"
            case s.Domain(prop, concept) | s.Range(prop, concept):
                return self._call(type(statement).__name__, prop, concept)
            case s.Chain(steps, sup):
                composed = f" {self._symbol('∘')} ".join(map(self, steps)) + f" {self._symbol('∘')}" * (len(steps) == 1)
                return f"{composed} {self._symbol('⊑')} {self(sup)}"
            case s.DisjointProperties(operands):
                return self._call("Dis", *operands)
            case s.InverseProperties(operands):
                one, other = operands[0], operands[-1]
                if isinstance(one, Inverse) or isinstance(other, Inverse):
                    return self._call("Inverses", one, other)
                return self._infix("≡", (one, Inverse(other)))
            case s.Characteristic(trait, prop):
                return self._call(trait.value, prop)
            case s.Rule(body, head_atoms):
                implication = f"{self._listed(body)} {self._symbol('→')} {self._listed(head_atoms)}"
                return f"{self._text('Rule')}({implication.strip()})"
            case s.Declaration(name):
                return self._words(self._text(f"@{name.kind}"), self.uncast(name))
            case s.Note() | s.Triple() | s.SubAnnotation() | s.AnnotationDomain() | s.AnnotationRange():
                word, fields = _DIRECTIVE_OF[type(statement)]
                return self._words(self._text(word), *(self(getattr(statement, field)) for field in fields))
        assert_never(statement)

    def _ends(self, subject: Expression, target: Expression) -> str:
        start = self(subject)
        return f"{start}, {self(target) if start.isdecimal() else self._unlike_a_value(target)}"

    def _unlike_a_value(self, node: Expression) -> str:
        """In `{1}` and `r(a, 1)` the numeral would be read as a value, so an entity's gets quotes."""
        shown = self(node)
        return self._text(f"'{shown}'") if shown.isdecimal() and isinstance(node, Entity) else shown

    def _tight(self, concept: Concept) -> str:
        return f"({self(concept)})" if isinstance(concept, c.Junction) else self(concept)

    def _infix(self, symbol: str, operands: tuple[Any, ...], show: Callable[[Any], str] | None = None) -> str:
        """A lone operand is repeated, which as a set is the same."""
        return f" {self._symbol(symbol)} ".join(map(show or self, operands * 2 if len(operands) == 1 else operands))

    def _call(self, word: str, *arguments: Expression) -> str:
        comma = "," if word in COMMON_CALLS and len(arguments) == 1 else ""  # `Key(k)` would be an assertion
        return f"{self._text(word)}({self._listed(arguments)}{comma})"

    def _head(self, printed: str) -> str:
        return f"'{printed}'" if printed in COMMON_CALLS else printed

    def _listed(self, items: Iterable[Expression]) -> str:
        return ", ".join(map(self, items))

    def _words(self, *words: str) -> str:
        return self._symbol(" ").join(words)

    def _symbol(self, symbol: str) -> str:
        return self._symbols.get(symbol, symbol)

    def _text(self, text: str) -> str:
        return f"\\text{{{text.translate(_TEX_ESCAPES)}}}" if self.style == "latex" else text


PLAIN = {style: Printer(style) for style in _STYLES}
