from .comparison import Answers, Change, Comparison, Difference
from .engine.reasons import Diagnosis, Explanation, InconsistentError, Repair
from .engine.taxonomy import Taxonomy
from .errors import InputError, LimitError, LodeError, Source, UnknownNameError
from .expansion import Expansion
from .expansion.results import ClashError, Profile
from .kb import KnowledgeBase
from .limits import limited
from .logic.answer import Answer
from .logic.concepts import And, AtLeast, AtMost, Exactly, HasSelf, HasValue, Not, OneOf, Only, Or, Some
from .logic.names import (
    BOTTOM,
    TOP,
    Anonymous,
    Attribute,
    Concept,
    Dtype,
    Entity,
    Etype,
    Inverse,
    Name,
    ObjectProperty,
    Value,
)
from .logic.statements import (
    Annotation,
    Assertion,
    Axiom,
    Disjointness,
    Equivalence,
    Inclusion,
    Instance,
    Relation,
    Statement,
)
from .models import Model, Verdict
from .opening import example, from_owlready, from_rdflib, load, parse
from .proofs import Proof
from .services.describing import Description
from .services.formulas import Formula, formula
from .shapes.results import Validation, Violation
from .stored import StoredKnowledgeBase, connect

__all__ = [
    "BOTTOM",
    "TOP",
    "And",
    "Annotation",
    "Anonymous",
    "Answer",
    "Answers",
    "Assertion",
    "AtLeast",
    "AtMost",
    "Attribute",
    "Axiom",
    "Change",
    "ClashError",
    "Comparison",
    "Concept",
    "Description",
    "Diagnosis",
    "Difference",
    "Disjointness",
    "Dtype",
    "Entity",
    "Equivalence",
    "Etype",
    "Exactly",
    "Expansion",
    "Explanation",
    "Formula",
    "HasSelf",
    "HasValue",
    "Inclusion",
    "InconsistentError",
    "InputError",
    "Instance",
    "Inverse",
    "KnowledgeBase",
    "LimitError",
    "LodeError",
    "Model",
    "Name",
    "Not",
    "ObjectProperty",
    "OneOf",
    "Only",
    "Or",
    "Profile",
    "Proof",
    "Relation",
    "Repair",
    "Some",
    "Source",
    "Statement",
    "StoredKnowledgeBase",
    "Taxonomy",
    "UnknownNameError",
    "Validation",
    "Value",
    "Verdict",
    "Violation",
    "connect",
    "example",
    "formula",
    "from_owlready",
    "from_rdflib",
    "limited",
    "load",
    "parse",
]
