"""Long input that must work, and runaway input that must be refused."""

import pytest
from shorthand import ontology, statement

from lode_rdf.errors import LimitError
from lode_rdf.expansion import contract, expand, profile, unfold
from lode_rdf.limits import limited
from lode_rdf.logic.names import DEFAULT_NAMESPACE, Entity, ObjectProperty
from lode_rdf.logic.statements import Relation

DOUBLING = "A0(a)\n" + "\n".join(f"A{n} ≡ ∃left.A{n + 1} ⊓ ∃right.A{n + 1}" for n in range(60))


def lines(template, count):
    return "\n".join(template.format(n, n + 1) for n in range(count))


def test_a_universal_runs_down_a_long_chain():
    told, link = ontology("A ⊑ ∀r.A; A(x0)"), ObjectProperty(DEFAULT_NAMESPACE + "r")
    for n in range(50_000):
        told.add(Relation(link, Entity(f"{DEFAULT_NAMESPACE}x{n}"), Entity(f"{DEFAULT_NAMESPACE}x{n + 1}")))
    assert expand(told, full=True).counts.added == 50_000


def test_a_deep_hierarchy():
    told = ontology("A0(a)\n" + lines("A{} ⊑ A{}", 5000))
    expansion = expand(told)
    assert len(expansion.why(statement("A5000(a)")).steps) == 5000
    assert list(contract(expansion.ontology).assertions()) == [statement("A0(a)")]
    assert profile(told).kind == "terminology"


def test_a_wide_union():
    told = ontology("A4999(a); Any ≡ " + " ⊔ ".join(f"A{n}" for n in range(5000)))
    assert expand(told, full=True).added() == [statement("Any(a)")]


def test_a_dense_cycle_stays_small():
    everything = " ⊓ ".join(f"∃r.A{n}" for n in range(15))
    assert expand(ontology("A0(a)\n" + lines(f"A{{}} ⊑ {everything}", 15))).counts.anonymous == 15


def test_unfolding_is_refused_before_it_blows_up():
    with pytest.raises(LimitError, match="--max-unfolded"):
        unfold(ontology(DOUBLING))


def test_unfolding_is_refused_where_it_would_nest_too_deep():
    with pytest.raises(LimitError, match="--max-nesting"):
        unfold(ontology(lines("A{} ≡ ∃r.A{}", 400)))


@pytest.mark.parametrize("full", [False, True])
def test_too_many_anonymous_entities_are_refused(full):
    with limited(anonymous=5000), pytest.raises(LimitError, match="--max-anonymous"):
        expand(ontology(DOUBLING), full=full)
