"""The command that says which logic a knowledge base is written in."""

from typing import Annotated

from typer import Option

from lode_rdf.cli.options import Files
from lode_rdf.cli.session import Session
from lode_rdf.cli.status import Status
from lode_rdf.logic.profiles.results import OwlProfile
from lode_rdf.views import expansions, owl_profiles, records


def profile(
    session: Session,
    files: Files,
    *,
    require: Annotated[
        list[str] | None,
        Option(metavar="DL|EL|QL|RL", help="Fail unless it is in this profile, and list all that is outside."),
    ] = None,
) -> Status:
    """Check the OWL 2 profiles, the logic and the kind of theory.

    Examples:
      lode profile family.lode
      lode profile mother.lode --require DL
    """
    required = [OwlProfile.named(word) for words in require or () for word in words.split(",")]
    kb = session.load(files)
    theory, owl = kb.profile(), kb.owl_profiles()
    session.present(
        owl,
        lambda _, look: [*expansions.profile(theory, look), *owl_profiles.profiles(owl, look, required=required)],
        lambda _, show: records.profile(theory, show) | owl_profiles.record(owl, show),
    )
    return Status.of(all(each in owl for each in required))
