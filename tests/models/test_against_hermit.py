"""On random SROIQ knowledge bases, the model finder and HermiT never contradict each other."""

import random

import lode_rdf as lode

# Only t is ever transitive or implied by a chain, so counting stays on simple properties.
NAMES = "@attribute age; @property r; @property s; @property t; @etype A; @etype B; @etype C; ⊤(a); ⊤(b); ⊤(c)"
RANGES = ["Integer", "Integer[≥ 2]", "Integer[> 0, < 3]", "¬Natural", "{1, 2}", "String", "Boolean", "Real[< 1]"]


class Author:
    def __init__(self, seed):
        self.pick = random.Random(seed).choice

    def entity(self):
        return self.pick("abc")

    def role(self):
        return self.pick(["r", "s", "r", "r⁻", "s⁻"])

    def concept(self, depth=2):
        if depth == 0:
            return self.pick(["A", "B", "C", "¬A", "¬B", "⊤", f"{{{self.entity()}}}"])
        one, other = (self.concept(self.pick(range(depth))) for _ in range(2))
        quantifier, bound = self.pick("∃∀"), self.pick(["≥2", "≤1", "=1", "≤0", "=2"])
        return self.pick([
            one, f"¬({one})", f"({one} ⊓ {other})", f"({one} ⊔ {other})",
            f"{quantifier}{self.role()}.({one})", f"{quantifier}t.({one})", f"∃{self.role()}.({one})",
            f"{bound} {self.role()}.({one})", f"∃{self.role()}.Self",
            f"{self.pick([quantifier, bound + ' '])}age.{self.pick(RANGES)}",
        ])  # fmt: skip

    def statement(self):
        one, other, (a, b) = self.concept(), self.concept(), self.pick(["ab", "bc", "ca", "ba"])
        trait = self.pick(["Func", "InvFunc", "Sym", "Asym", "Irr", "Ref"])
        return self.pick([
            f"{one} ⊑ {other}", f"{self.pick('ABC')} ⊑ {other}", f"{self.pick('ABC')} ≡ {other}", f"{one} ⊥ {other}",
            f"({one})({a})", f"({other})({b})", f"{self.pick('rst')}({a}, {b})", f"¬{self.pick('rst')}({a}, {b})",
            f"age({a}, {self.pick('123')})", f"{a} {self.pick('=≠')} {b}", f"{trait}({self.pick('rs')})",
            self.pick(["Trans(t)", "r ∘ s ⊑ t", "r ⊑ t", "r ⊑ s", "s ≡ r⁻", "Dis(r, s)", "Func(age)", "r : A → B"]),
        ])  # fmt: skip


def compare(seed):
    """How many questions got a countermodel, and how many followed."""
    author = Author(seed)
    told = "\n".join([NAMES, *(author.statement() for _ in range(7))])
    kb = lode.parse(told, unique_names=seed % 5 == 0)
    model = kb.find_model(max_size=5)
    if not kb.is_consistent():
        assert model is None, told
        return 0, 0
    refuted = followed = 0
    for question in (author.statement() for _ in range(5)):
        countermodel = kb.countermodel(question, max_size=4)
        if kb.ask(question):
            assert countermodel is None, (told, question)
            followed += 1
        elif countermodel is not None:
            assert countermodel.satisfies(kb), (told, question)
            assert not countermodel.satisfies(lode.parse(f"{NAMES}\n{question}")), (told, question)
            refuted += 1
    return refuted, followed


def test_a_countermodel_never_exists_for_what_hermit_entails():
    refuted, followed = map(sum, zip(*map(compare, range(30)), strict=True))
    assert refuted > 40
    assert followed > 3
