"""`Dtypes` is the oracle of the reasoner's tests, so it has one of its own: elementpath's XML Schema 1.1."""

import re
from itertools import product
from random import Random

import pytest
from elementpath import datatypes
from elementpath.regex import translate_pattern
from generators.values import LETTERS, dates, pattern, times, xsd

from lode_rdf.logic.concepts import Facet, Restricted
from lode_rdf.logic.dtypes import BOUND_FACETS, Dtypes
from lode_rdf.logic.names import XSD, Value

contains = Dtypes().contains
READERS = {
    "date": datatypes.Date.fromstring,
    "dateTime": datatypes.DateTime.fromstring,
    "time": datatypes.Time.fromstring,
    "gYear": datatypes.GregorianYear.fromstring,
    "gYearMonth": datatypes.GregorianYearMonth.fromstring,
    "gMonthDay": datatypes.GregorianMonthDay.fromstring,
    "gMonth": datatypes.GregorianMonth.fromstring,
    "gDay": datatypes.GregorianDay.fromstring,
}


@pytest.mark.oracle(seeds=5)
def test_patterns(seed):
    random, verdicts = Random(seed), set()
    for _ in range(20):
        letters = random.sample(LETTERS, 4)
        written = pattern(random, letters)
        if "[a]]" in written or (re.search(r"\\[ic]", written) and max(letters) > "\uffff"):
            continue  # elementpath cannot write the empty class, and its XML names end at U+FFFF
        # Outside brackets, it leaves these escapes to Python, where they mean something else.
        bracketed = re.sub(r"\\\\|\[\\w-\[a-z\\d\]\]|(\\[sSwW])", lambda at: f"[{at[1]}]" if at[1] else at[0], written)
        judge = re.compile(translate_pattern(bracketed, xsd_version="1.1", anchors=False, back_references=False))
        for text in ("".join(each) for length in range(3) for each in product(letters, repeat=length)):
            inside = contains(Restricted(xsd("string"), (Facet(XSD + "pattern", Value(written)),)), Value(text))
            assert inside == bool(judge.fullmatch(text)), (written, text)
            verdicts.add(inside)
    assert verdicts == {True, False}


@pytest.mark.oracle(seeds=10)
def test_the_order_of_moments(seed):
    values = (random := Random(seed)).choice([dates, times])(random).values
    read, verdicts = READERS[values[0].dtype.iri.removeprefix(XSD)], set()
    for value, bound in product(values, repeat=2):
        first, second = read(value.text), read(bound.text)
        # It assumes a zone where there is none, which OWL does not, and overlooks zones across New Year.
        if (first.tzinfo is None) == (second.tzinfo is None) and first.year == second.year:
            for iri, compare in BOUND_FACETS.items():
                inside = contains(Restricted(value.dtype, (Facet(iri, bound),)), value)
                assert inside == compare(first, second), (value.text, iri, bound.text)
                verdicts.add(inside)
    assert verdicts == {True, False}
