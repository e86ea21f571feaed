"""What Jupyter shows for a result."""

from collections.abc import Callable
from typing import Any

from lode_rdf.comparison import Answers, Comparison, Difference
from lode_rdf.engine.reasons import Diagnosis, Explanation, Repair
from lode_rdf.engine.taxonomy import Taxonomy
from lode_rdf.expansion import Expansion
from lode_rdf.expansion.results import Clash, Derivation, Profile
from lode_rdf.kb import KnowledgeBase
from lode_rdf.logic.profiles.results import OwlProfiles
from lode_rdf.logic.rewriting import Rewriting
from lode_rdf.models import Model, Verdict
from lode_rdf.notation.naming import Naming
from lode_rdf.notation.printer import Printer
from lode_rdf.proofs import Proof
from lode_rdf.services.describing import Description
from lode_rdf.services.formulas import Formula
from lode_rdf.services.querying.results import Rows
from lode_rdf.shapes.results import Validation
from lode_rdf.views import (
    comparisons,
    contents,
    descriptions,
    drawing,
    expansions,
    formulas,
    interpretations,
    owl_profiles,
    proofs,
    queries,
    reasoning,
    repairs,
    taxonomies,
    validations,
)
from lode_rdf.views.document import Document, Statements, Text
from lode_rdf.views.html import fragment
from lode_rdf.views.look import Look
from lode_rdf.views.report import figure

_ROWS = 200


def html(result: object) -> str:
    look = Look(result.printer(), _ROWS) if isinstance(result, KnowledgeBase) else Look(most=_ROWS)
    view = next((view for kind, view in _VIEWS.items() if isinstance(result, kind)), _as_text)
    return fragment(view(result, look))


def _model(model: Model, look: Look) -> Document:
    return [*figure("The interpretation.", lambda: drawing.model(model)), *interpretations.extensions(model, look)]


def _as_text(result: object, _look: Look) -> Document:
    return [Statements([Text(line) for line in str(result).splitlines()])]


_VIEWS: dict[type, Callable[[Any, Look], Document]] = {
    Answers: comparisons.answers,
    Clash: expansions.clash,
    Comparison: comparisons.comparison,
    Derivation: expansions.derivation,
    Description: descriptions.description,
    Diagnosis: reasoning.diagnosis,
    Difference: comparisons.difference,
    Expansion: expansions.expansion,
    Explanation: reasoning.explanation,
    Formula: formulas.formula,
    KnowledgeBase: contents.knowledge_base,
    Model: _model,
    OwlProfiles: owl_profiles.profiles,
    Profile: expansions.profile,
    Proof: proofs.illustrated,
    Rewriting: formulas.rewriting,
    Rows: lambda rows, look: queries.table(rows, Look(Printer(naming=Naming.of(rows.vocabulary)), look.most)),
    Repair: repairs.repair,
    Taxonomy: taxonomies.taxonomy,
    Validation: validations.validation,
    Verdict: interpretations.checked,
}
