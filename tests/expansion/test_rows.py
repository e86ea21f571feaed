"""What a back end may count on."""

from dataclasses import FrozenInstanceError, dataclass, fields
from typing import get_args

import pytest
from generators.knowledge import Knowledge
from shorthand import ontology, statement

from lode_rdf.expansion import expand
from lode_rdf.expansion.memory import questions
from lode_rdf.expansion.rules import compiler
from lode_rdf.expansion.rules.rows import Row
from lode_rdf.logic.core import core_forms
from lode_rdf.logic.names import Anonymous, Entity, Value
from lode_rdf.logic.statements import Axiom, Inclusion


def is_plain(cell):
    return (
        all(map(is_plain, cell)) if type(cell) is tuple else isinstance(cell, int | Entity | Anonymous | Value | None)
    )


def test_every_kind_of_row_is_plain_and_frozen():
    rare = ontology("r⁻(a, b); Func(age); Key(A, age); A ⊑ {a}; Irr(r); Asym(r); a = b; a ≠ c; ∃age.Integer ⊑ A")
    tellings = [[*rare.logical()], *(Knowledge(seed).statements(20) for seed in range(20))]
    rows = [row for told in tellings for row in compiler.Compiler(told, full=True).table.rows]
    assert set(map(type, rows)) == set(get_args(Row))
    for row in rows:
        assert all(is_plain(getattr(row, field.name)) for field in fields(row)[1:]), row
        with pytest.raises(FrozenInstanceError):
            row.why = None


@dataclass(frozen=True)
class Below(Axiom):
    """A kind of statement that the expansion has never heard of."""

    sub: object
    sup: object


def test_a_new_kind_of_statement_needs_only_its_lowering(monkeypatch):
    for module in compiler, questions:
        monkeypatch.setattr(
            module, "core_forms", lambda s: [Inclusion(s.sub, s.sup)] if isinstance(s, Below) else core_forms(s)
        )
    told = ontology("A(a); B ⊑ C")
    a, b, c = (statement(f"{name}(a)").concept for name in "ABC")
    told.add(Below(a, b))
    expansion = expand(told, full=True)
    assert (Below(a, b) in expansion.why(statement("C(a)")).statements, expansion.unused) == (True, [])
    assert expansion.ask(Below(a, c)) == "yes"
    assert [each.statement for each in expand(told).unused] == [Below(a, b)]
