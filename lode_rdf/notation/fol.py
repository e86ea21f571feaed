"""The first-order reading of every statement: an etype is a unary predicate, and a property a binary one."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations, count, groupby, pairwise
from typing import assert_never

from lode_rdf.errors import Warn
from lode_rdf.logic import concepts as c
from lode_rdf.logic import statements as s
from lode_rdf.logic.core import CoreAtom, CoreForm, core_atoms, core_forms, without_links
from lode_rdf.logic.expression import Expression, walk
from lode_rdf.logic.names import (
    BOTTOM,
    CONSTANTS,
    TOP,
    Attribute,
    Concept,
    Entity,
    Inverse,
    Name,
    Property,
    anything,
    inverse,
)
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.rules import rule_variables
from lode_rdf.logic.sealed import sealed
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.notation.naming import Naming
from lode_rdf.notation.printer import Printer
from lode_rdf.notation.symbols import FACETS

_MOST_SPELLED_OUT = 4  # writing out a count or a pairwise statement takes quadratic room
_LETTERS = {False: "xyz", True: "vw"}  # for entities, and for values
_FACET_WORDS = {iri: word for word, iri in FACETS.items()}
_LEGEND = {
    "values": "v, w, … range over values, and the other variables over entities.",
    "counting": "∃≥n x says that at least n different x exist, and ∃=n x that exactly n do.",
    "named": "named(x) says that some name denotes x.",
    "distinct": "distinct(…) says that its arguments differ pairwise.",
    "atMostOne": "atMostOne(…) says that no two of its formulas hold.",
}


@dataclass(frozen=True, slots=True)
class _Formula:
    text: str
    connective: str = ""  # the outermost one, if it stands between its operands

    def within(self, connective: str = "") -> str:
        """As an operand. ∧ and ∨ bind tighter than → and ↔, and a mix of ∧ and ∨ always gets brackets."""
        if not self.connective or (connective and self.connective == "="):
            return self.text
        is_tighter = self.connective in "∧∨" and connective in (self.connective, "→", "↔")
        return self.text if is_tighter else f"({self.text})"


_Combine = Callable[[Sequence[_Formula]], _Formula]
_TRUE, _FALSE = _Formula("⊤"), _Formula("⊥")
_CONSTANTS = {name: _TRUE if holds else _FALSE for name, holds in CONSTANTS.items()}


def write(ontology: Ontology, warn: Warn, *, labels: bool | str = False, vocabulary: Vocabulary | None = None) -> str:
    """One formula a line, under a comment with the statement that it reads, unless the two are the same."""
    printer = Printer(naming=Naming.of(vocabulary or Vocabulary([ontology]), labels=labels))
    reading = _Reading(printer)
    blocks: list[str] = []
    plain: list[str] = []
    for told, readings in groupby(without_links(ontology.axioms()), key=lambda pair: pair[1]):
        blocks.append(
            "\n".join([*(f"# {printer(each)}" for each in told), *(reading.of(each) for each, _ in readings)])
        )
    for assertion in ontology.assertions():
        written = printer(assertion)
        if assertion not in ontology.compound or (formula := reading.of(assertion)) == written:
            plain.append(written)
        else:
            blocks.append(f"# {written}\n{formula}")
    if ontology.annotations or any(not isinstance(remark, s.Declaration) for remark in ontology.remarks()):
        warn("annotations and unmapped triples have no first-order reading, and were left out")
    legend = [f"# {line}" for key, line in _LEGEND.items() if key in reading.used]
    return "\n".join(f"{block}\n" for block in ("\n".join(legend), *blocks, "\n".join(plain)) if block)


def reading_of(formula: s.Statement | Concept) -> tuple[str, tuple[str, ...]]:
    """One formula, and the lines of the legend that it needs. A concept is said of a free variable."""
    reader = _Reading(Printer())
    text = reader.of_concept(formula) if isinstance(formula, Concept) else reader.of(formula)
    return text, tuple(line for key, line in _LEGEND.items() if key in reader.used)


def _joined(connective: str, parts: Iterable[_Formula]) -> _Formula:
    neutral = {"∧": _TRUE, "∨": _FALSE}.get(connective)
    kept = [part for part in parts if part != neutral]
    if neutral and len(kept) < 2:
        return kept[0] if kept else neutral
    if connective == "→" and kept[0] == _TRUE:
        return kept[1]
    return _Formula(f" {connective} ".join(part.within(connective) for part in kept), connective)


def _all(*parts: _Formula) -> _Formula:
    return _joined("∧", parts)


def _not(formula: _Formula) -> _Formula:
    return _Formula(f"¬{formula.within()}")


def _implies(premise: _Formula, conclusion: _Formula) -> _Formula:
    return _joined("→", (premise, conclusion))


def _compared(first: str, sign: str, second: str) -> _Formula:
    return _Formula(f"{first} {sign} {second}", "=")


def _quantified(quantifier: str, variables: Sequence[str], body: _Formula) -> _Formula:
    return _Formula(" ".join([*(quantifier + name for name in variables), body.within()])) if variables else body


class _Reading:
    """Its methods take `taken`, the terms in use, so that a new variable hides none of them."""

    def __init__(self, printer: Printer) -> None:
        self.show = printer
        self.used: set[str] = set()

    def of(self, statement: s.Statement) -> str:
        """The conjunction of its core forms, in which an inclusion and its converse make one ↔."""
        taken = frozenset(self.show(part) for part in walk(statement) if isinstance(part, Entity))
        forms, formulas = core_forms(statement), []
        while forms:
            form = forms.pop(0)
            if is_mutual := bool(forms) and forms[0] in _converses(form):
                del forms[0]
            idiom = None if is_mutual or form == statement else self._idiom(form, taken)
            formulas.append(idiom or self._form(form, partial(_joined, "↔" if is_mutual else "→"), taken))
        return _all(*formulas).text

    def of_concept(self, concept: Concept) -> str:
        taken = frozenset(self.show(part) for part in walk(concept) if isinstance(part, Entity))
        (term,), taken = self._fresh(taken, c.is_data_range(concept))
        return self._concept(concept, term, taken).text

    def _fresh(self, taken: frozenset[str], *for_values: bool) -> tuple[list[str], frozenset[str]]:
        names = []
        for is_value in for_values:
            words = (f"{letter}{number or ''}" for number in count() for letter in _LETTERS[is_value])
            names.append(next(word for word in words if word not in taken))
            taken |= {names[-1]}
            self.used.update(["values"] * is_value)
        return names, taken

    def _call(self, word: str, *arguments: str) -> _Formula:
        self.used.add(word)
        return _Formula(f"{word}({', '.join(arguments)})")

    def _link(self, prop: Property, source: str, target: str) -> _Formula:
        if isinstance(prop, Inverse):
            return self._link(prop.property, target, source)
        return _CONSTANTS.get(prop) or _Formula(f"{self.show(prop)}({source}, {target})")

    def _concept(self, concept: Concept, term: str, taken: frozenset[str]) -> _Formula:
        match kind := sealed(concept):
            case Name():
                return _CONSTANTS.get(concept) or _Formula(f"{self.show(concept)}({term})")
            case c.Not(operand):
                return _not(self._concept(operand, term, taken))
            case c.Junction(operands):
                parts = [self._concept(each, term, taken) for each in operands]
                return _joined("∧" if isinstance(concept, c.And) else "∨", parts)
            case c.OneOf(members):
                return _joined("∨", (_compared(term, "=", self.show(member)) for member in members))
            case c.HasValue(prop, node):
                return self._link(prop, term, self.show(node))
            case c.HasSelf(prop):
                return self._link(prop, term, term)
            case c.Some(prop, filler):
                return self._at_least(1, prop, filler, term, taken)
            case c.Only(prop, filler):
                (other,), taken = self._fresh(taken, isinstance(prop, Attribute))
                body = _implies(self._link(prop, term, other), self._concept(filler, other, taken))
                return _quantified("∀", [other], body)
            case c.Cardinality(number, prop, filler):
                if isinstance(concept, c.Exactly) and _has_cardinality(filler):
                    # Spelling it out takes two copies at each level, which would be exponential.
                    return self._counted(f"={number}", prop, filler, term, taken)
                lower = _TRUE if isinstance(concept, c.AtMost) else self._at_least(number, prop, filler, term, taken)
                if isinstance(concept, c.AtLeast):
                    return lower
                return _all(lower, _not(self._at_least(number + 1, prop, filler, term, taken)))
            case c.Restricted(dtype, facets):
                return _all(self._concept(dtype, term, taken), *(self._facet(facet, term) for facet in facets))
        assert_never(kind)

    def _at_least(self, number: int, prop: Property, filler: Concept, term: str, taken: frozenset[str]) -> _Formula:
        if number > _MOST_SPELLED_OUT or (number > 1 and _has_cardinality(filler)):
            return self._counted(f"≥{number}", prop, filler, term, taken)
        others, taken = self._fresh(taken, *[isinstance(prop, Attribute)] * number)
        successors = (self._successor(prop, filler, term, other, taken) for other in others)
        return _quantified("∃", others, _all(self._distinct(others), *successors))

    def _counted(self, bound: str, prop: Property, filler: Concept, term: str, taken: frozenset[str]) -> _Formula:
        self.used.add("counting")
        (other,), taken = self._fresh(taken, isinstance(prop, Attribute))
        return _quantified(f"∃{bound} ", [other], self._successor(prop, filler, term, other, taken))

    def _successor(self, prop: Property, filler: Concept, term: str, other: str, taken: frozenset[str]) -> _Formula:
        fits = _TRUE if filler == anything(prop) else self._concept(filler, other, taken)
        return _all(self._link(prop, term, other), fits)

    def _facet(self, facet: c.Facet, term: str) -> _Formula:
        word, bound = _FACET_WORDS.get(facet.iri, f"<{facet.iri}>"), self.show(facet.value)
        return _compared(term, word, bound) if len(word) == 1 else self._call(word, term, bound)

    def _distinct(self, terms: Sequence[str]) -> _Formula:
        if len(terms) > _MOST_SPELLED_OUT:
            return self._call("distinct", *terms)
        return _all(*(_compared(first, "≠", second) for first, second in combinations(terms, 2)))

    def _exclusive(self, parts: Sequence[_Formula]) -> _Formula:
        if len(parts) > _MOST_SPELLED_OUT:
            return self._call("atMostOne", *(part.text for part in parts))
        return _all(*(_not(_all(*pair)) for pair in combinations(parts, 2)))

    def _atom(self, atom: CoreAtom, taken: frozenset[str], variables: Mapping[Expression, str]) -> _Formula:
        def term(node: Expression) -> str:
            return variables.get(node) or self.show(node)

        match atom:
            case s.Instance(concept, node) | s.ValueInstance(concept, node):
                return self._concept(concept, term(node), taken)
            case s.Relation(prop, subject, target):
                return self._link(prop, term(subject), term(target))
            case s.NegativeRelation(prop, subject, target):
                return _not(self._link(prop, term(subject), term(target)))
            case s.Same(operands):
                return _all(*(_compared(term(first), "=", term(second)) for first, second in pairwise(operands)))
            case s.Different(operands):
                return self._distinct([*map(term, operands)])
            case s.BuiltIn(function, arguments):
                return _Formula(f"{self.show(function)}({', '.join(map(term, arguments))})")
        assert_never(atom)

    def _form(self, form: CoreForm, arrow: _Combine, taken: frozenset[str]) -> _Formula:
        match form:
            case s.Assertion():
                return self._atom(form, taken, {})
            case s.Inclusion(sub, sup):
                return self._of_concepts((sub, sup), arrow, taken)
            case s.DtypeDefinition(dtype, values):
                return self._of_concepts((dtype, values), partial(_joined, "↔"), taken)
            case s.Disjointness(concepts):
                return self._of_concepts(concepts, self._exclusive, taken)
            case s.SubProperty(sub, sup):
                return self._of_properties((sub, sup), arrow, taken)
            case s.DisjointProperties(properties):
                return self._of_properties(properties, self._exclusive, taken)
            case s.Chain(steps, sup):
                stops, _ = self._fresh(taken, *[False] * (len(steps) + 1))
                path = _all(*map(self._link, steps, stops, stops[1:]))
                return _quantified("∀", stops, _implies(path, self._link(sup, stops[0], stops[-1])))
            case s.Key():
                return self._key(form, taken)
            case s.Rule():
                return self._rule(form, taken)
        assert_never(form)

    def _idiom(self, form: CoreForm, taken: frozenset[str]) -> _Formula | None:
        """The textbook's way to say a form that the author did not write out, such as a domain or a range."""
        match form:
            case s.Inclusion(c.Some(prop, filler), concept) if filler == anything(prop):
                return self._at_an_end(prop, 0, concept, taken)
            case s.Inclusion(sub, c.Only(prop, concept)) if sub == TOP:
                return self._at_an_end(prop, 1, concept, taken)
            case s.Inclusion(sub, c.AtMost(1, prop, filler)) if sub == TOP and filler == anything(prop):
                names, _ = self._fresh(taken, False, *[isinstance(prop, Attribute)] * 2)
                x, y, z = [names[-1], *names[:-1]] if isinstance(prop, Inverse) else names
                links = _all(self._link(prop, x, y), self._link(prop, x, z))
                return _quantified("∀", names, _implies(links, _compared(y, "=", z)))
            case s.Inclusion(c.HasSelf() as loop, sup) if sup == BOTTOM:
                return self._of_concepts([loop], lambda parts: _not(*parts), taken)
            case s.DisjointProperties((role, Inverse() as back)) if role == back.property:
                return self._of_properties((role, back), lambda parts: _implies(parts[0], _not(parts[1])), taken)
        return None

    def _at_an_end(self, prop: Property, end: int, concept: Concept, taken: frozenset[str]) -> _Formula:
        ends, taken = self._fresh(taken, False, isinstance(prop, Attribute))
        return _quantified("∀", ends, _implies(self._link(prop, *ends), self._concept(concept, ends[end], taken)))

    def _of_concepts(self, concepts: Sequence[Concept], combine: _Combine, taken: frozenset[str]) -> _Formula:
        (term,), taken = self._fresh(taken, c.is_data_range(concepts[0]))
        return _quantified("∀", [term], combine([self._concept(each, term, taken) for each in concepts]))

    def _of_properties(self, properties: Sequence[Property], combine: _Combine, taken: frozenset[str]) -> _Formula:
        ends, _ = self._fresh(taken, False, isinstance(properties[0], Attribute))
        return _quantified("∀", ends, combine([self._link(each, *ends) for each in properties]))

    def _key(self, key: s.Key, taken: frozenset[str]) -> _Formula:
        owners, taken = self._fresh(taken, False, False)
        premises = [_all(self._call("named", each), self._concept(key.concept, each, taken)) for each in owners]
        for prop in key.operands:
            (shared,), _ = self._fresh(taken, isinstance(prop, Attribute))
            named = _TRUE if isinstance(prop, Attribute) else self._call("named", shared)
            premises.append(_quantified("∃", [shared], _all(named, *(self._link(prop, at, shared) for at in owners))))
        return _quantified("∀", owners, _implies(_all(*premises), _compared(owners[0], "=", owners[1])))

    def _rule(self, rule: s.Rule, taken: frozenset[str]) -> _Formula:
        kinds = rule_variables(rule)
        names, taken = self._fresh(taken, *kinds.values())
        variables: dict[Expression, str] = dict(zip(kinds, names, strict=True))
        named = (self._call("named", variables[variable]) for variable, is_value in kinds.items() if not is_value)
        sides = ([each for atom in side for each in core_atoms(atom)] for side in (rule.body, rule.head))
        body, head = ([self._atom(atom, taken, variables) for atom in side] for side in sides)
        return _quantified("∀", names, _implies(_all(*named, *body), _all(*head) if rule.head else _FALSE))


def _converses(form: CoreForm) -> list[CoreForm]:
    match form:
        case s.SubProperty(sub, sup) if not isinstance(sub, Attribute) and not isinstance(sup, Attribute):
            return [s.SubProperty(sup, sub), s.SubProperty(inverse(sup), inverse(sub))]
        case s.SubProperty(sub, sup):
            return [s.SubProperty(sup, sub)]
        case s.Inclusion(sub, sup):
            return [s.Inclusion(sup, sub)]
    return []


def _has_cardinality(concept: Concept) -> bool:
    return any(isinstance(part, c.Cardinality) for part in walk(concept))
