"""The grammar of statements. It gives drafts: statements with `Ref`s, in which `⊑` may still be about properties."""

import re
from dataclasses import replace
from typing import Any

from lode_rdf.errors import InputError
from lode_rdf.logic import statements as s
from lode_rdf.logic.concepts import Not
from lode_rdf.logic.names import SWRLB, Attribute, Entity, Etype, Inverse, Iri, Name, ObjectProperty, Value
from lode_rdf.notation.concept_parser import ConceptParser, Numeral, Ref
from lode_rdf.notation.lexer import NAME, VALUE, Text, Token
from lode_rdf.notation.symbols import CALLS, COMMON_CALLS, TRAITS

_RELATING = {"⊑", "⊒", "≡", "⊥", "=", "≠", ":", "∘", "(", "SubPropertyOf", "InverseOf"}
_TIGHT_PAIR = re.compile(r"[\w#]+,[\w#]+")  # in angle brackets, it looks like an IRI
_TWO_NUMERALS = re.compile("[0-9]+,[0-9]+")

# By which of the arguments are values.
_HEAD_KINDS: dict[tuple[bool, ...], type[Name]] = {
    (False,): Etype,
    (False, False): ObjectProperty,
    (False, True): Attribute,
}


class StatementParser(ConceptParser):
    def statement_or_term(self) -> Any:
        cursor, first = self.cursor, self.cursor.next
        if first.is_bare and first.word in CALLS and cursor.peek(1).kind == "(" and (call := self._call()):
            return call
        if first.kind == VALUE or first.kind == "?":
            return self._about_node(self.node(), first)
        if self.at_pair() and (first.kind != NAME or cursor.peek(1).text in ("∈", "∉", r"\in", r"\notin")):
            arguments = self.pair()
            return self.applied(self._container(), arguments, first)
        self._split_glued_colon()
        left = self.term()
        if cursor.at("("):
            return self.applied(left, cursor.listed("(", self.node), first)
        if cursor.accept(":"):
            right = self.term()
            if cursor.accept("→"):
                return s.Link(left, right, self.term())
            return s.Instance(right, self._as_entity(left, first))
        if cursor.at("=") and (isinstance(left, Inverse) or cursor.peek(2).kind == "⁻"):
            cursor.take()
            return _equivalence((left, self.property()))
        if cursor.at("=", "≠", "∉"):
            return self._about_node(self._as_entity(left, first), first)
        return self._axiom(left)

    def statement(self) -> s.Statement:
        first, found = self.cursor.next, self.statement_or_term()
        if isinstance(found, s.Statement):
            return found
        if not self.cursor.goes_on and self.cursor.last is not first:
            raise self.cursor.text.error("a concept alone states nothing; define an etype with it: A ≡ …", first)
        raise self.stray("⊑, ≡, ⊥ or an entity in brackets")

    def stray(self, wanted: str) -> InputError:
        """The error for what follows a finished concept or statement."""
        cursor = self.cursor
        if cursor.at(".") and cursor.last.kind == NAME and not cursor.peek(1).starts_line:
            written = f"{cursor.last.text}.{cursor.peek(1).text}"
            return cursor.text.error(f"{written} needs a quantifier, as in ∃{written} or ∀{written}", cursor.last)
        return cursor.unexpected(wanted)

    def at_pair(self) -> bool:
        cursor, first = self.cursor, self.cursor.next
        if first.iri is not None:
            return _TIGHT_PAIR.fullmatch(first.iri) is not None
        if first.kind not in ("(", "<") or cursor.peek(1).kind not in (NAME, VALUE):
            return False
        return cursor.peek(2).kind == "," or _TWO_NUMERALS.fullmatch(cursor.peek(1).text) is not None

    def pair(self) -> list[Any]:
        """`(a, b)`, `⟨a, b⟩` or `<a,b>`. Only a pair fits here, so `(1,2)` has no decimal comma."""
        cursor, first = self.cursor, self.cursor.next
        if first.iri is not None:
            self._split_at_comma(f"({first.iri})")
        closer = ")" if cursor.take().kind == "(" else ">"
        if _TWO_NUMERALS.fullmatch(cursor.next.text) and cursor.peek(1).kind == closer:
            self._split_at_comma(cursor.next.text)
        nodes = [self.node()]
        cursor.expect(",")
        nodes.append(self.node())
        cursor.expect(closer)
        return nodes

    def _split_at_comma(self, text: str) -> None:
        cursor, token = self.cursor, self.cursor.next
        parts = Text(text.replace(",", ", ")).tokens()[:-1]
        placed = (replace(each, line=token.line, column=token.column, starts_line=False) for each in parts)
        cursor.tokens[cursor.index : cursor.index + 1] = placed

    def _container(self) -> Any:
        """What follows `:`, `∈` or `∉`."""
        if self.cursor.accept("∉"):
            return Not(self.term())
        self.cursor.expect(":")
        return self.term()

    def _axiom(self, left: Any) -> Any:
        cursor = self.cursor
        if cursor.at("∘"):
            steps = [left]
            while cursor.accept("∘") and not cursor.at("⊑", "SubPropertyOf"):
                steps.append(self.property())
            if not cursor.accept("⊑", "SubPropertyOf"):
                raise cursor.unexpected("⊑")
            return s.Chain(tuple(steps), self.property())
        if cursor.accept("⊑"):
            right = self.term()
            return s.Link(left, right, self.term()) if cursor.accept("×") else s.Inclusion(left, right)
        if cursor.accept("⊒"):
            return s.Inclusion(self.term(), left)
        if cursor.accept("SubPropertyOf"):
            return s.SubProperty(left, self.property())
        if cursor.accept("InverseOf"):
            return s.InverseProperties((left, self.property()))
        if cursor.at("⊥"):
            return s.Disjointness(self.chained(left, "⊥", self.term))
        if cursor.at("≡"):
            return _equivalence(self.chained(left, "≡", self.term))
        return left

    def _about_node(self, node: Any, first: Token) -> s.Statement:
        """`a : C`, `a = b` or `a ≠ b`, after the `a`."""
        cursor = self.cursor
        if cursor.at(":", "∉"):
            return s.Instance(self._container(), *self._settled(None, [node]))
        if not cursor.at("=", "≠"):
            raise cursor.text.error(f"a statement cannot start with {first.text}", first)
        kind, operator = s.Same if cursor.at("=") else s.Different, cursor.next.kind
        if cursor.peek(1).kind in ("¬", "∃", "∀", "(", "⊤", "⊥") or cursor.peek(2).kind in ("⊓", "⊔"):
            raise cursor.text.error(f"{operator} is between entities; between concepts write ≡ or ⊥", cursor.next)
        return kind(self.entities(self.chained(node, operator, self.node), first))

    def entities(self, nodes: Any, first: Token) -> tuple[Any, ...]:
        if any(isinstance(node, Value) for node in nodes):
            raise self.cursor.text.error("only entities can be the same or different, not values", first)
        return tuple(self.entity(node.token) if isinstance(node, Numeral) else node for node in nodes)

    def applied(self, head: Any, arguments: list[Any], first: Token) -> s.Assertion:
        if self.in_rule and isinstance(head, Ref) and head.token.kind == NAME and not head.token.is_bare:
            iri = self.resolver.iri(head.token, ())
            head.cast = head.cast or ("builtin" if iri.startswith(SWRLB) else "")
        if self.in_rule and isinstance(head, Ref) and head.cast == "builtin":
            return s.BuiltIn(self.resolver.name(head.token, Iri), tuple(arguments))
        arguments = self._settled(head, arguments)
        head = self._known_head(head, arguments)
        match arguments:
            case [node]:
                return s.Instance(head, node)
            case [Value(), _]:
                raise self.cursor.text.error("a link cannot start at a value (link-from-value)", first)
            case [subject, target] if isinstance(head, Not):
                prop: Any = head.operand
                return s.NegativeRelation(prop, subject, target)
            case [subject, target]:
                return s.Relation(head, subject, target)
        raise self.cursor.text.error(f"an assertion has one argument or two, not {len(arguments)}", first)

    def _settled(self, head: Any, arguments: list[Any]) -> list[Any]:
        """A link starts at an entity, and `age(ann, 2)` ends at a value. Other numerals are left to the inference."""
        match arguments:
            case [Numeral() as node]:
                return [replace(node, suggests_entity=True)]
            case [Numeral() as subject, target]:
                is_open = isinstance(target, Numeral)
                return [self.entity(subject.token), replace(target, suggests_entity=True) if is_open else target]
            case [subject, Numeral() as target] if isinstance(head, Ref) and not self._may_lead_to(head, target):
                self.resolver.numerals_as_values.add(target.token.word)
                return [subject, target.value]
        return arguments

    def _may_lead_to(self, prop: Ref, target: Numeral) -> bool:
        """Whether there is a sign that a numeral at the end of a link names an entity."""
        resolver = self.resolver
        if target.token.word in resolver.numerals or prop.cast:
            return True
        return resolver.knows(target.token, Entity) and resolver.knows(prop.token, ObjectProperty)

    def _known_head(self, head: Any, arguments: list[Any]) -> Any:
        """A plain fact tells its own kind, which spares most of a large file the inference."""
        if self.in_rule or not isinstance(head, Ref) or head.cast or head.token.kind != NAME or head.token.text == "U":
            return head
        may_be_top = self.resolver.is_question and head.token.text == "Entity"
        if may_be_top or (arguments and isinstance(arguments[-1], Numeral)):
            return head
        kind = _HEAD_KINDS.get(tuple(isinstance(node, Value) for node in arguments))
        return self.resolver.name(head.token, kind) if kind else head

    def _as_entity(self, term: Any, first: Token) -> Any:
        if not (isinstance(term, Ref) and term.token.kind == NAME):
            raise self.cursor.text.error("expected an entity here", first)
        return self.entity(term.token)

    def _call(self) -> s.Statement | None:
        cursor, start = self.cursor, self.cursor.index
        first = cursor.take()
        if first.word in COMMON_CALLS and cursor.peek(2).kind == ")" and cursor.peek(1).kind in (NAME, VALUE):
            cursor.index = start
            return None
        if first.word == "Rule":
            return self._rule()
        if first.word == "AllDifferent":
            return s.Different(self.entities(cursor.listed("(", self.node), first))
        match first.word, cursor.listed("(", self.term):
            case word, [prop] if word in TRAITS:
                return s.Characteristic(TRAITS[word], prop)
            case "Domain", [prop, concept]:
                return s.Domain(prop, concept)
            case "Range", [prop, concept]:
                return s.Range(prop, concept)
            case "Key", [concept, *properties]:
                return s.Key(concept, tuple(properties))
            case "DisjointUnion", [Ref() as etype, *concepts]:
                return s.DisjointUnion(etype, tuple(concepts))  # type: ignore[arg-type]
            case "AllDisjoint", concepts:
                return s.Disjointness(tuple(concepts))
            case "Dis", properties:
                return s.DisjointProperties(tuple(properties))
            case "SameProperty", properties:
                return s.EquivalentProperties(tuple(properties))
            case "Inverses", [one, other]:
                return s.InverseProperties((one, other))
        raise cursor.text.error(f"these are not the arguments of {first.word}; as a name, write '{first.word}'", first)

    def _rule(self) -> s.Rule:
        self.in_rule = True
        with self.cursor.bracket("("):
            body = self._atoms()
            self.cursor.expect("→")
            head = self._atoms()
        self.in_rule = False
        return s.Rule(body, head)

    def _atoms(self) -> tuple[s.Assertion, ...]:
        atoms = []
        while self.cursor.next.kind not in ("→", ")"):
            first = self.cursor.next
            atom = self.cursor.nested(self.statement)
            if not isinstance(atom, s.Assertion) or isinstance(atom, s.NegativeRelation):
                raise self.cursor.text.error("a rule is made of atoms such as A(?x) and r(?x, ?y)", first)
            atoms.append(atom)
            if not self.cursor.accept(",", "⊓"):
                break
        return tuple(atoms)

    def _split_glued_colon(self) -> None:
        """`Simba:Lion` and `owns:Person → Dog` look like prefixed names, but no such prefix exists."""
        cursor, token = self.cursor, self.cursor.next
        if not token.prefix or self.resolver.knows_prefix(token.prefix):
            return
        for following in cursor.ahead():
            if following.kind == ",":
                break
            if following.operator in _RELATING and (following.kind != "(" or following is cursor.peek(1)):
                return
        width = len(token.prefix)
        left = replace(token, text=token.prefix, prefix=None, word=token.prefix)
        colon = Token(":", ":", token.line, token.column + width, operator=":")
        right = Token(NAME, token.text[width + 1 :], token.line, token.column + width + 1, word=token.word)
        cursor.tokens[cursor.index : cursor.index + 1] = left, colon, right


def _equivalence(operands: tuple[Any, ...]) -> s.Statement:
    match operands:
        case (Ref() as first, Inverse(second)) | (Inverse(first), Ref() as second):
            return s.InverseProperties((first, second))  # type: ignore[arg-type]
    return s.Equivalence(operands)
