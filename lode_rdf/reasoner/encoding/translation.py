"""Core forms as the text that an engine is sent.

Every name is replaced by a numbered stand-in. That keeps odd IRIs and punning away from the engines' old parser, and
makes their replies easy to read.
"""

import re
from collections.abc import Collection, Iterable, Iterator
from functools import cache
from typing import Any

from lode_rdf.errors import Warn
from lode_rdf.formats.owl.constructs import NAME_TAGS
from lode_rdf.formats.owl.functional import render
from lode_rdf.logic.concepts import AtMost
from lode_rdf.logic.core import CoreForm, core_forms
from lode_rdf.logic.expression import Expression, substitute
from lode_rdf.logic.facts import Facts
from lode_rdf.logic.names import BUILT_IN, DATA, TOP, Anonymous, Attribute, Dtype, Entity, Etype, Iri, Name, Value
from lode_rdf.logic.statements import Different, Inclusion, Relation
from lode_rdf.reasoner.encoding.data.ranges import UNKNOWN_VALUE
from lode_rdf.reasoner.encoding.data.slices import integer
from lode_rdf.reasoner.encoding.fresh import fresh, is_fresh
from lode_rdf.reasoner.encoding.rewriting import Inlined, Rewriter, Setting
from lode_rdf.reasoner.encoding.workarounds import in_owl_idiom

_MOST_PAIRWISE = 100
_ETYPE, _OTHER = "urn:x:c", "urn:x:n"
_HIDDEN = "internal:x#c"  # HermiT leaves such etypes out when it classifies


class Translator:
    def __init__(self, setting: Setting, inlined: Inlined, warn: Warn) -> None:
        self.setting = setting
        self.rewriter = Rewriter(setting, inlined, warn)
        self.originals: dict[str, Any] = {name.iri: name for name in BUILT_IN}  # by the IRI of their stand-ins
        self._stand_ins: dict[Expression, Any] = {name: name for name in BUILT_IN}
        self.remembered_text = cache(self.text)  # for a tuple of forms that will be sent many times

    def lines(self, forms: Iterable[CoreForm]) -> Iterator[str]:
        return (render(substitute(each, self._renamed)) for each in in_owl_idiom(self.rewriter.rewritten(forms)))

    def text(self, forms: Iterable[CoreForm]) -> str:
        return "\n".join(self.lines(forms))

    def fact_lines(self, facts: Facts) -> Iterator[str]:
        """The same for a whole store, without making an object of each fact."""
        nodes: list[Any] = facts.nodes
        texts = {index: self._spelled(nodes[index]) for index in sorted(facts.individuals())}
        for etype, members in facts.members.items():
            start = f"ClassAssertion({self._spelled(etype)}"
            yield from (f"{start} {texts[member]})" for member in sorted(members))
        for prop, pairs in facts.links.items():
            start = f"{'Data' if isinstance(prop, Attribute) else 'Object'}PropertyAssertion({self._spelled(prop)}"
            for subject, target in sorted(pairs):
                if target not in texts and (value := self.rewriter.data.value(nodes[target])).dtype != UNKNOWN_VALUE:
                    texts[target] = render(value)
                if target in texts:
                    yield f"{start} {texts[subject]} {texts[target]})"
                else:
                    yield from self.lines([Relation(prop, nodes[subject], nodes[target])])

    def declaration(self, name: Name) -> str:
        if isinstance(name, Entity):  # one that is only declared would be left out of models
            return f"ClassAssertion({self._spelled(TOP)} {self._spelled(name)})"
        return f"Declaration({NAME_TAGS[type(name)]}({self._spelled(name)}))"

    def stand_in(self, leaf: Name | Anonymous) -> Any:
        if (known := self._stand_ins.get(leaf)) is None:
            start = (_HIDDEN if is_fresh(leaf) else _ETYPE) if isinstance(leaf, Etype) else _OTHER
            iri = f"{start}{len(self._stand_ins)}"
            if isinstance(leaf, Name):
                known = type(leaf)(iri)
            elif self.setting.names_matter or is_fresh(leaf):
                known = Anonymous(len(self._stand_ins))
            else:
                known = Entity(iri)
            self._stand_ins[leaf], self.originals[iri] = known, leaf
        return known

    def _spelled(self, leaf: Name | Anonymous) -> str:
        stand_in = self.stand_in(leaf)
        return f"<{stand_in.iri}>" if isinstance(stand_in, Name) else render(stand_in)

    def _renamed(self, part: Expression) -> Any:
        if isinstance(part, Value | Dtype | Iri):
            return part
        return self.stand_in(part) if isinstance(part, Name | Anonymous) else None


def hiding(axioms: str, shown: Collection[str]) -> str:
    """The same axioms, with only the etypes of these stand-in IRIs left to classify."""
    return re.sub(rf"<({_ETYPE}(\d+))>", lambda name: name[0] if name[1] in shown else f"<{_HIDDEN}{name[2]}>", axioms)


def all_different(entities: list[Entity]) -> list[CoreForm]:
    """Unique names, for the user's entities. For many, a serial number each says so in linear space."""
    entities = [entity for entity in entities if not is_fresh(entity)]
    if len(entities) <= _MOST_PAIRWISE:
        return core_forms(Different(tuple(entities)))
    serial = fresh(Attribute, "serial")
    numbered = (Relation(serial, entity, integer(number)) for number, entity in enumerate(entities))
    return [Inclusion(TOP, AtMost(1, serial, DATA)), *numbered]
