"""Commands for seeing and learning: the report and the shell."""

from dataclasses import replace
from pathlib import PurePath
from typing import Annotated

from typer import Argument, Option

from lode_rdf.cli import streams
from lode_rdf.cli.options import Complete, Files, Reasoning
from lode_rdf.cli.session import Session, question_to
from lode_rdf.cli.status import Status
from lode_rdf.errors import LodeError
from lode_rdf.kb import engines_of
from lode_rdf.logic.expression import shown_by
from lode_rdf.services.registry import require_reasoner
from lode_rdf.views import records

_REPORT_SECONDS = 30


def report(
    session: Session,
    files: Files,
    *,
    output: Annotated[
        str | None, Option("--output", "-o", metavar="OUT.html", help="Write a self-contained page, with pictures.")
    ] = None,
    questions: Annotated[
        list[str] | None, Option("--ask", metavar="QUESTION", help="Add each engine's answer to this; may be repeated.")
    ] = None,
    complete: Complete = False,
    how: Reasoning,
) -> Status:
    """Show all about a knowledge base, on one page.

    Its contents, well-formedness, consistency and taxonomy, and its expansion beside the reasoner.
    Each call to the reasoner gets 30 seconds unless --timeout says otherwise. What is skipped is named.

    Examples:
      lode report family.lode
      lode report family.lode -o report.html
    """
    if output not in (None, streams.STANDARD) and PurePath(output).suffix.lower() not in (".html", ".htm"):
        raise LodeError(f"{output}: a report is written as HTML, so its name must end in .html")
    require_reasoner(how.engine)
    kb = session.load_to_reason(files, replace(how, timeout=how.timeout or _REPORT_SECONDS))
    session.check_outputs(output)
    from lode_rdf.services import reporting
    from lode_rdf.views import report

    asked = [question_to(kb, question) for question in questions or ()]
    shown = report.BRIEF_PARTS if output is None and not session.as_json else report.PAGE_PARTS
    with shown_by(session.look.show):
        found = reporting.report(engines_of(kb), how.engine, asked, complete=complete, classified=shown)
    if output is not None:
        from lode_rdf.views import html

        reporting.add_proofs(found, engines_of(kb), how.engine)
        title = ", ".join(PurePath(streams.decoded(file)).name for file in files if file != streams.STANDARD)
        session.put(html.page(title or "Knowledge base", report.page(found, kb, session.look, files)), output)
    session.present(found, report.brief if output is None else report.verdicts, records.report)
    if found.has_finding:
        return Status.FINDING
    return Status.LIMIT if found.hit_limit else Status.of(not found.skipped)


def shell(
    session: Session,
    files: Annotated[list[str] | None, Argument(metavar="[FILE...]", help="Files to start from.")] = None,
    *,
    how: Reasoning,
) -> Status:
    """Tell and Ask, one line at a time.

    Example:
      lode shell family.lode
    """
    from lode_rdf.cli.shell import run

    kb = session.load_to_reason(files or [], how)
    session.release()
    run(kb, engine=how.engine, labels=session.reading.labels)
    return Status.FINE
