"""The plain reasoner is kept away from the input that HermiT alone gets wrong."""

from itertools import product

import plain_hermit as plain
import pytest

from lode_rdf.logic.concepts import And, AtLeast, AtMost, Facet, Not, Restricted, Some
from lode_rdf.logic.dtypes import BOUND_FACETS
from lode_rdf.logic.names import XSD, Attribute, Dtype, Value

INTEGER, HAS = Dtype(XSD + "integer"), Attribute("urn:test:has")


@pytest.mark.parametrize("middle", [3, 0, -3])
def test_tied_bounds_admit_the_right_integers(middle):
    def bounded(*bounds):
        return Restricted(INTEGER, [Facet(iri, Value(str(bound), INTEGER)) for iri, bound in bounds])

    window = bounded((XSD + "minInclusive", middle - 1), (XSD + "maxInclusive", middle + 1))
    for inside, outside in product(BOUND_FACETS, repeat=2):
        values = And((window, bounded((inside, middle)), Not(bounded((outside, middle)))))
        count = sum(BOUND_FACETS[inside](step, 0) and not BOUND_FACETS[outside](step, 0) for step in (-1, 0, 1))
        answers = [plain.answer([], AtLeast(count + more, HAS, values)) for more in (0, 1)]
        assert answers == ["yes", "no"], str(values)
        assert plain.answer([], Some(HAS, values) & AtMost(0, HAS, values)) == "no", str(values)
