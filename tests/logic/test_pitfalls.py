"""The warning that a functional property merges entities."""

import pytest
from shorthand import ontology

from lode_rdf.logic.pitfalls import warn_of_merges


def warnings_for(text):
    said = []
    warn_of_merges(ontology(text), said.append)
    return said


@pytest.mark.parametrize(
    ("children", "wording"),
    [(1, "to be one entity;"), (2, "in 1 more place;"), (3, "in 2 more places;")],
)
def test_the_other_merges_are_counted(children, wording):
    links = (f"mother(child{n}, ann{n}); mother(child{n}, anna{n})" for n in range(children))
    (warning,) = warnings_for("\n".join(["Func(mother)", *links]))
    assert wording in warning


def test_told_synonyms_are_no_surprise():
    assert warnings_for("Func(mother); mother(bo, ann); mother(bo, anna); ann = anna") == []
