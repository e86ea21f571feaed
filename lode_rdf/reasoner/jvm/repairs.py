"""In the worker process: the faults of HermiT 1.3.8 with data ranges that no rewriting gets around.

They are repaired in memory, and the installed files stay as they are.
"""

import re
from functools import cache, lru_cache
from typing import Any

from lode_rdf.reasoner.jvm.owlapi import java

_HERMIT = "org.semanticweb.HermiT"
_PLAIN = "http://www.w3.org/1999/02/22-rdf-syntax-ns#PlainLiteral"
_COMPILING = ("createValueSpaceSubset", "conjoinWithDR", "conjoinWithDRNegation")

# Two methods read the wrong variable. For each: its class, another of that package, and the bytecode before and after.
_SLIPS = (
    # The stricter of two bounds is max(first, first), so that Integer[≤ 5] ⊓ ¬Integer[≥ 5] holds 5.
    ("datatypes.owlreal.BoundType", "NumberRange", rb"(\x2a\xb6..)\x2a(\xb6..\xb8)", b"\\1\x2b\\2"),
    # In ≤n d.R, where R is a union or an intersection, the name for ¬R is defined as R. Store ¬R in R's variable.
    (
        "structural.OWLNormalization$ClassExpressionNormalizer",
        "OWLAxioms",
        rb"(\x2c\xb6..)\x3a\x04(\x2a\xb4..)\x19\x04(\x2a\xb4..\xb6..\x3a\x05.{20,40}\x04\x2c\x53)",
        b"\\1\x3a\x02\\2\x19\x02\\3",
    ),
)


def prepare_for(axioms: str) -> None:
    _mend_bytecode()
    if "langRange" in axioms:
        _close_tags()
    if "langRange" in axioms or "pattern" in axioms:
        _remember_automata()


@cache
def _mend_bytecode() -> None:
    """Java keeps the first definition of a class, so this comes before any other use of HermiT."""
    handles = java("java.lang.invoke.MethodHandles")
    for name, sibling, before, after in _SLIPS:
        package, _, simple_name = f"{_HERMIT}.{name}".rpartition(".")
        neighbour = java(f"{package}.{sibling}").class_
        with neighbour.getResourceAsStream(f"{simple_name}.class") as stream:
            mended, count = re.subn(before, after, bytes(stream.readAllBytes()), flags=re.DOTALL)
        if count == 1:
            handles.privateLookupIn(neighbour, handles.lookup()).defineClass(mended)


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
