"""The command that looks at one formula, with no file."""

from typing import Annotated

from typer import Argument

from lode_rdf.cli import streams
from lode_rdf.cli.session import Session
from lode_rdf.cli.status import Status
from lode_rdf.kb import KnowledgeBase


def formula(
    session: Session, text: Annotated[str, Argument(metavar="TEXT", help="A concept or a statement, in quotes.")]
) -> Status:
    """Say whether a formula is well formed, and give its other forms.

    It lists the course's languages and the logics that the formula is in, the steps to its negation normal form, and
    its first-order reading.

    Examples:
      lode formula "¬(A ⊓ ∃r.¬B)"
      lode formula "Mother == Woman and exists hasChild.Person"
    """
    from lode_rdf.services import formulas
    from lode_rdf.views.formulas import formula, formula_record

    result = formulas.formula(streams.decoded(text))
    session.watch(KnowledgeBase()).warnings += result.warnings
    session.present(result, formula, formula_record)
    return Status.of(result)
