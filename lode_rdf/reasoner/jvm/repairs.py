"""In the worker process: the faults with data ranges that no rewriting gets around, in HermiT and the OWL API.

They are repaired in memory, and the installed files stay as they are.
"""

import re
from functools import cache, lru_cache
from typing import Any, NamedTuple

from lode_rdf.reasoner.jvm.owlapi import java

_HERMIT, _OWL_API = "org.semanticweb.HermiT", "uk.ac.manchester.cs.owl.owlapi"
_PLAIN = "http://www.w3.org/1999/02/22-rdf-syntax-ns#PlainLiteral"
_COMPILING = ("createValueSpaceSubset", "conjoinWithDR", "conjoinWithDRNegation")


class _Patch(NamedTuple):
    """An edit that keeps the length of the code."""

    owner: str
    sibling: str  # a class of the same package, through which Java lets us define one
    faulty: bytes  # a regular expression over bytecode
    mended: bytes


_OWL_API_PATCHES = (
    # Two facets are equal if their hashes are, as those of ≥ 0 and ≥ 65536 are. Use compareSets, not Set.equals.
    _Patch(
        f"{_OWL_API}.OWLDatatypeRestrictionImpl",
        "OWLObjectImpl",
        rb"(\x2a\xb4..)\xb9..\x02\x00\x99(.*\x2c\xb9..\x01\x00(\xb8..)\xac)",
        b"\\1\\3\x00\x00\x9a\\2",
    ),
    # The doubles 0 and -0 are equal. Skip the branch that compares them as numbers.
    _Patch(
        f"{_OWL_API}.OWLLiteralImplDouble",
        "OWLObjectImpl",
        rb"\xc1..(\x99..\x2b\xc0..\x4d\x2a\xb4..\x2c\xb4..\x97)",
        b"\x57\x03\x00\\1",
    ),
)
_HERMIT_PATCHES = (
    # The stricter of two bounds is max(first, first), so that Integer[≤ 5] ⊓ ¬Integer[≥ 5] holds 5. Load the second.
    _Patch(
        f"{_HERMIT}.datatypes.owlreal.BoundType",
        "NumberRange",
        rb"(\x2a\xb6..)\x2a(\xb6..\xb8)",
        b"\\1\x2b\\2",
    ),
    # In ≤n d.R, where R is a union or an intersection, the name for ¬R is defined as R. Store ¬R in R's variable.
    _Patch(
        f"{_HERMIT}.structural.OWLNormalization$ClassExpressionNormalizer",
        "OWLAxioms",
        rb"(\x2c\xb6..)\x3a\x04(\x2a\xb4..)\x19\x04(\x2a\xb4..\xb6..\x3a\x05.{20,40}\x04\x2c\x53)",
        b"\\1\x3a\x02\\2\x19\x02\\3",
    ),
)


def mend_bytecode(*, with_hermit: bool) -> None:
    """Java keeps the first definition of a class, so this comes before any other use of the engine."""
    handles = java("java.lang.invoke.MethodHandles")
    for patch in _OWL_API_PATCHES + _HERMIT_PATCHES * with_hermit:
        package, _, name = patch.owner.rpartition(".")
        sibling = java(f"{package}.{patch.sibling}").class_
        with sibling.getResourceAsStream(f"{name}.class") as stream:
            mended, count = re.subn(patch.faulty, patch.mended, bytes(stream.readAllBytes()), flags=re.DOTALL)
        if count != 1:  # without the repair some answers would be wrong
            raise RuntimeError(f"cannot repair {patch.owner}")
        handles.privateLookupIn(sibling, handles.lookup()).defineClass(mended)


def prepare_automata(axioms: str) -> None:
    """For HermiT, and only once they are needed: they take a while to load."""
    if "langRange" in axioms:
        _close_tags()
    if "langRange" in axioms or "pattern" in axioms:
        _remember_automata()


@cache
def _close_tags() -> None:
    """The tags that mark URLs and bytes take no subtags, or a range with one URL would have any number of values."""
    automata = _table("rdfplainliteral.RDFPlainLiteralPatternValueSpaceSubset", "s_anyDatatype")
    longer = java("dk.brics.automaton.RegExp")(".*\x01(url|bin)-.*").toAutomaton()
    automata[_PLAIN] = automata[_PLAIN].minus(longer)


@cache
def _remember_automata() -> None:
    """HermiT would compile a pattern anew for each value."""
    import jpype

    handlers = _table("DatatypeRegistry", "s_handlersByDatatypeURI")
    handler, interface = handlers[_PLAIN], java(f"{_HERMIT}.datatypes.DatatypeHandler")
    methods = {str(each.getName()): getattr(handler, str(each.getName())) for each in interface.class_.getMethods()}
    methods |= {name: lru_cache(1024)(methods[name]) for name in _COMPILING}
    remembering = jpype.JObject(jpype.JProxy(interface, dict=methods), interface)
    for iri in handler.getManagedDatatypeURIs():
        handlers[iri] = remembering


def _table(owner: str, name: str) -> Any:
    field = java(f"{_HERMIT}.datatypes.{owner}").class_.getDeclaredField(name)
    field.setAccessible(True)
    return field.get(None)
