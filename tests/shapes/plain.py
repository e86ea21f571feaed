"""Plain pySHACL, run with the written shapes on the whole converted graph, as the yardstick for `validate`."""

import decimal

import pyshacl
import rdflib
from rdflib import SH

from lode_rdf.formats.interop import to_rdflib
from lode_rdf.logic.names import Iri, Value
from lode_rdf.shapes import shapes_graph, validate

PREFIXES = """@prefix : <http://example.org/port#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . @prefix sh: <http://www.w3.org/ns/shacl#> .
"""


def checked(ontology, **options):
    return validate(ontology, warn=lambda _message: None, **options)


def found(ontology, **options):
    """The rule and the focus of each violation."""
    violations = checked(ontology, **options).violations
    return {
        (str(each.rule), each.focus.text if isinstance(each.focus, Value) else each.focus.local) for each in violations
    }


def plain_report(data, shapes, **options):
    with decimal.localcontext(decimal.Context(traps=[])):  # or pySHACL fails on comparing NaN with a decimal
        return pyshacl.validate(data, shacl_graph=shapes, **options)[1]


def found_by_pyshacl(ontology, data=None, shapes=None, **options):
    data = to_rdflib(ontology) if data is None else data
    report = plain_report(data, shapes or shapes_graph(ontology, **options))
    results = set()
    for result in report.objects(None, SH.result):
        rule = str(report.value(result, SH.resultMessage)).partition(":")[0]
        focus = report.value(result, SH.focusNode)
        results.add((rule, str(focus) if isinstance(focus, rdflib.Literal) else Iri(str(focus)).local))
    return results
