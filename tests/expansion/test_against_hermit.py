"""Generated knowledge bases, with HermiT as the judge. LODE_TEST_SEEDS=1000 makes a longer run."""

import os
import random
from collections import Counter

import pytest
from support import ontology

from lode_rdf.expansion import contract, expand, unfold
from lode_rdf.expansion.results import ClashError
from lode_rdf.logic.answer import Answer
from lode_rdf.logic.concepts import Some, intersection
from lode_rdf.logic.expression import walk
from lode_rdf.logic.names import TOP, Anonymous, Etype, Inverse
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Equivalence, Instance, Relation
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.notation.questions import read_question
from lode_rdf.reasoner import Reasoner

FIRST = int(os.environ.get("LODE_TEST_FIRST_SEED", "0"))
SEEDS = range(FIRST, FIRST + int(os.environ.get("LODE_TEST_SEEDS", "30")))
ETYPES, ENTITIES = "ABCDE", "abc"
# Any choice from these is regular, and leaves f and g simple enough to be counted.
RBOX = [
    *["Trans(r)", "Trans(s)", "s ⊑ r", "f ⊑ s", "g ⊑ f", "g ⊑ r⁻", "Sym(s)", "f ∘ s ⊑ r", "r ∘ f ⊑ r", "g ∘ s ⊑ s"],
    *["Func(f)", "InvFunc(f)", "Func(g)", "InvFunc(g)", "Irr(g)", "Asym(f)", "f ∘ g⁻ ⊑ s"],
]
NAMES = "⊥ ⊑ A ⊓ B ⊓ C ⊓ D ⊓ E ⊓ ∃r.A ⊓ ∃s.A ⊓ ∃f.A ⊓ ∃g.A ⊓ ∃age.Integer; ⊤(a); ⊤(b); ⊤(c)"


class Generator:
    """Horn knowledge bases, thick with cycles. With `horn=False`, any construct may stand anywhere."""

    def __init__(self, seed, horn=True):
        self.random = random.Random(seed)
        self.pick = self.random.choice
        self.horn = horn
        self.properties = self.random.sample("rsfg", self.random.randint(1, 3))

    def role(self):
        return self.pick(self.properties) + self.pick(["", "", "⁻"])

    def left(self, depth=2):
        forms = ["{A}"] * 5 + ["({L} ⊓ {L2})", "({L} ⊔ {L2})", "∃{r}.{L}", "∃{r}.{L}", "∃{r}.⊤", "{{{a}}}"]
        return self.fill(forms, depth)

    def right(self, depth=2):
        forms = ["{A}"] * 6 + ["¬{A}", "({R} ⊓ {R2})", "∃{r}.{{{a}}}"] + ["∃{r}.{R}"] * 4 + ["∀{r}.{R}"] * 2
        return self.fill(forms, depth)

    def fill(self, forms, depth):
        if not depth:
            return self.pick(ETYPES)
        if not self.horn and self.random.random() < 0.3:
            forms = ["¬{L}", "({R} ⊔ {R2})", "∀{r}.{L}", "≥2 f.{R}", "≥1 g.{R}", "≤1 f.{L}", "≤0 g.{L}", "∃g.Self"]
            forms += ["{{{a}}}", "{{a, b}}", "∃age.Integer[≥ 2]", "∀age.Integer[≤ 1]", "∃age.{{3}}", "(¬{L} ⊔ {R})"]
        inner = {
            key: make(depth - 1) for keys, make in [("L L2", self.left), ("R R2", self.right)] for key in keys.split()
        }
        return self.pick(forms).format(A=self.pick(ETYPES), r=self.role(), a=self.pick(ENTITIES), **inner)

    def axiom(self):
        etype, role = self.pick(ETYPES), self.role()
        forms = [f"{etype} ⊑ {self.right()}"] * 3 + [f"{etype} ⊑ ∃{role}.{self.right(1)}"] * 3
        forms += [f"{self.left()} ⊑ {self.right(1)}"] * 3 + [f"∃{role}.{self.left()} ⊑ {etype}"] * 2
        forms += [f"{etype} ≡ {self.pick(ETYPES)} ⊓ ∃{role}.{self.pick(ETYPES)}"] * 2
        forms += [f"{self.pick(['Domain', 'Range'])}({self.pick(self.properties)}, {etype})"]
        if not self.horn:
            forms += [f"{etype} ≡ {self.right()}"] * 3 + [f"{self.left(1)} ⊥ {self.left(1)}"]
            forms += [self.pick([f"Key({etype}, age)", f"Key({etype}, f)", "Func(age)", f"Domain(age, {etype})"])]
        return self.pick(forms)

    def assertion(self):
        one, other = self.random.sample(ENTITIES, 2)
        forms = [f"{self.pick(ETYPES)}({one})"] * 6 + [f"{self.pick(self.properties)}({one}, {other})"] * 4
        forms += [
            f"({self.right()})({one})",
            self.pick([f"{one} = {other}", f"{one} ≠ {other}", f"¬r({one}, {other})"]),
        ]
        return self.pick(forms if self.horn else [*forms, *[f"age({one}, {self.pick(['1', '3', '03'])})"] * 2])

    def lines(self):
        count = self.random.randint
        axioms = [self.axiom() for _ in range(count(3, 8))] + self.random.sample(RBOX, count(0, 4))
        return [NAMES, *axioms, *(self.assertion() for _ in range(count(1, 4)))]

    def ontology(self):
        return ontology("\n".join(self.lines()))

    def question(self):
        one, other = self.random.sample(ENTITIES, 2)
        forms = [
            f"({self.left()})({one})",
            f"({self.right()})({one})",
            f"{self.left()} ⊑ {self.right(1)}",
            self.right(),
        ]
        forms += [f"{self.role()}({one}, {other})", f"{one} = {other}", f"{one} ≠ {other}", self.pick(RBOX)]
        return self.pick(forms)

    def terminology(self):
        """Each etype uses only those after it."""
        lines = []
        for position, etype in enumerate(ETYPES[:-1]):
            later = dict.fromkeys(map(ord, ETYPES[: position + 1]), self.pick(ETYPES[position + 1 :]))
            lines.append(f"{etype} {self.pick('≡≡⊑')} {f'{self.right(1)} ⊓ {self.right()}'.translate(later)}")
        return [NAMES, *lines, *(self.assertion() for _ in range(4))]


def hermit(told):
    return Reasoner(told, warn=lambda _message: None)


def is_named(statement):
    return not any(isinstance(part, Anonymous) for part in walk(statement))


def named_facts(facts):
    return {fact for fact in facts.assertions() if is_named(fact) and not any(part == TOP for part in walk(fact))}


def named_assertions(expansion):
    return set(filter(is_named, expansion.ontology.assertions()))


@pytest.mark.parametrize("seed", SEEDS)
def test_full_expansion_finds_every_named_fact_of_a_horn_knowledge_base(seed):
    generator = Generator(seed)
    told = generator.ontology()
    full, judge = expand(told, full=True), hermit(told)
    assert (full.clash is None) == judge.is_consistent()
    if not full.clash:
        assert named_facts(full.facts) == named_facts(judge.materialize())
        for _ in range(3):
            concept = read_question(generator.left(3), Vocabulary([told]))
            assert set(full.find(concept)) == set(judge.find(concept)), str(concept)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("full", [False, True])
def test_whatever_is_derived_follows_from_the_statements_named_for_it(seed, full):
    generator = Generator(seed, horn=False)
    told = generator.ontology()
    expansion = expand(told, full=full)
    if expansion.clash:
        assert all(statement in told for statement in expansion.clash.statements)
        assert not hermit(Ontology(expansion.clash.statements)).is_consistent()
        return
    added = sorted(filter(is_named, expansion.added()), key=str)
    assert {step.fact for step in expansion.trace()} == set(expansion.added())
    for fact in generator.random.sample(added, min(3, len(added))):
        statements = expansion.why(fact).statements
        assert all(statement in told for statement in statements)
        assert not (judge := hermit(Ontology(statements))).is_consistent() or judge.ask(fact), str(fact)
    if (judge := hermit(told)).is_consistent():
        assert all(map(judge.ask, added))
        for _ in range(5):
            question = read_question(generator.question(), Vocabulary([told]))
            if (answer := expansion.ask(question)) is not Answer.UNKNOWN:
                assert answer == judge.ask(question), str(question)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_anonymous_entities_of_the_courses_expansion_follow_too(seed):
    told = Generator(seed).ontology()
    expansion, judge = expand(told), hermit(told)
    for root, concept in rolled_up(expansion).items() if judge.is_consistent() else ():
        assert judge.ask(Instance(concept, root))


def rolled_up(expansion):
    """Each named entity's tree of anonymous successors, as one concept."""
    facts = [fact for fact in expansion.added() if not is_named(fact)]

    def concept(node):
        etypes = [fact.concept for fact in facts if isinstance(fact, Instance) and fact.entity == node]
        links = [fact for fact in facts if isinstance(fact, Relation)]
        down = [
            Some(link.property, concept(link.object))
            for link in links
            if link.subject == node and older(node, link.object)
        ]
        up = [
            Some(Inverse(link.property), concept(link.subject))
            for link in links
            if link.object == node and older(node, link.subject)
        ]
        return intersection([*etypes, *down, *up])

    def older(node, other):
        return getattr(node, "number", 0) < getattr(other, "number", 0)

    return {entity: concept(entity) for entity in expansion.told.entities()}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("full", [False, True])
def test_statement_order_does_not_matter(seed, full):
    generator = Generator(seed, horn=seed % 2)
    statements = list(generator.ontology().logical())
    first = expand(Ontology(statements), full=full)
    generator.random.shuffle(statements)
    second = expand(Ontology(statements), full=full)
    assert set(first.ontology.assertions()) == set(second.ontology.assertions())
    assert (first.clash is None) == (second.clash is None)


@pytest.mark.parametrize("seed", SEEDS)
def test_unfolding_keeps_the_meaning_and_leaves_only_primitives(seed):
    told = ontology("\n".join(Generator(seed, horn=False).terminology()))
    tbox = Ontology(told.axioms())
    unfolded = unfold(tbox)
    assert hermit(tbox).entails(unfolded)
    assert hermit(unfolded).entails(tbox)
    definitions = [each.operands for each in unfolded.axioms() if isinstance(each, Equivalence)]
    defined = Counter(etype for etype, _ in definitions)
    used = {part for _, body in definitions for part in walk(body) if isinstance(part, Etype)}
    assert not used & defined.keys()


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("acyclic", [False, True])
def test_expanding_a_contraction_gives_the_same_named_facts(seed, acyclic):
    generator = Generator(seed, horn=seed % 2)
    told = ontology("\n".join(generator.terminology() if acyclic else generator.lines()))
    expansion = expand(told)
    if expansion.clash:
        with pytest.raises(ClashError):
            contract(told)
        return
    for start in told, expansion.ontology:
        assert named_assertions(expand(contract(start))) == named_assertions(expansion)
