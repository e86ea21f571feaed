"""The command that says which logic a knowledge base is written in."""

from lode_rdf.cli.options import Files
from lode_rdf.cli.session import Session
from lode_rdf.cli.status import Status
from lode_rdf.views import expansions, records


def profile(session: Session, files: Files) -> Status:
    """Name the logic and the kind of theory.

    Example:
      lode profile family.lode
    """
    session.present(session.load(files).profile(), expansions.profile, records.profile)
    return Status.FINE
