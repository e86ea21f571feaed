"""The course's operations: unfold, expand, contract, compare, and models."""

from functools import partial
from typing import Annotated

from typer import Option

from lode_rdf.cli import backends, streams
from lode_rdf.cli.options import (
    MODEL_SECONDS,
    Backend,
    Destination,
    EtypeNodes,
    Files,
    Full,
    MaxSize,
    Output,
    Readable,
    Reasoning,
    Timeout,
    UniqueNames,
)
from lode_rdf.cli.session import Session, query_to, question_to
from lode_rdf.cli.status import Status
from lode_rdf.errors import LodeError
from lode_rdf.kb import KnowledgeBase, engines_of
from lode_rdf.services.answering import no_model
from lode_rdf.views import comparisons, expansions, formulas, interpretations, reasoning, records


def unfold(
    session: Session,
    files: Files,
    *,
    of: Annotated[str | None, Option(metavar="NAME", help="Unfold only this etype or concept, step by step.")] = None,
    output: Output,
) -> Status:
    """Replace each defined etype by its definition.

    Examples:
      lode unfold students.lode
      lode unfold students.lode --of Assistant
    """
    if of is not None:
        _refuse_output(output)
        kb = session.load(files)
        session.present(kb.unfolding(question_to(kb, of)), formulas.unfolding, formulas.rewriting_record)
        return Status.FINE
    session.deliver(session.load(files).unfold(), output, is_revision=True)
    return Status.FINE


def expand(
    session: Session,
    files: Files,
    *,
    full: Full = False,
    trace: Annotated[bool, Option("--trace", help="Show the rule and the statements behind each new fact.")] = False,
    of: Annotated[str | None, Option(metavar="ASSERTION", help="Expand only this one, step by step.")] = None,
    etype_nodes: EtypeNodes = False,
    unique_names: UniqueNames = False,
    destination: Destination,
    backend: Backend,
) -> Status:
    """Add the facts that the course's rules derive. No Java is started.

    Examples:
      lode expand mother.lode --trace
      lode expand students.lode --of "PhD(Rui)"
      lode expand family.lode --full -o expanded.ttl
    """
    if backend.name:
        backends.refuse(backend, trace=trace, of=of, etype_nodes=etype_nodes)
        if not full:
            raise LodeError(f"the {backend.name} back end does only the full expansion; add --full")
        return backends.expand(session, files, backend, destination, unique_names)
    output = Output(destination.output, destination.to)
    backends.suggest(files if full else ())
    kb = session.load(files, unique_names=unique_names)
    if of is not None:
        _refuse_output(output)
    expansion = kb.expansion(full=full, of=of and streams.decoded(of))
    trace |= of is not None
    if output.is_wanted:
        session.write(kb.expand(full=full), output, is_revision=True)
    view = expansions.summary if output.is_wanted and not trace else partial(expansions.expansion, trace=trace)
    size = KnowledgeBase.holding(expansion.ontology.copy()).graph_size() if etype_nodes else None
    session.present(expansion, partial(view, size=size), partial(records.expansion, trace=trace, size=size))
    return Status.of(expansion.clash is None)


def _refuse_output(output: Output) -> None:
    if output.is_wanted:
        raise LodeError("--of shows steps, and -o and --to write a whole knowledge base; give one or the other")


def contract(session: Session, files: Files, output: Output) -> Status:
    """Drop the facts that expansion would bring back.

    Example:
      lode contract students.lode
    """
    session.deliver(session.load(files).contract(), output, is_revision=True)
    return Status.FINE


def compare(
    session: Session,
    files: Files,
    *,
    question: Annotated[
        str | None, Option("--ask", metavar="QUESTION", help="Compare one answer, with the closed world's too.")
    ] = None,
    reasons: Annotated[int, Option(min=0, metavar="N", help="Explain N facts that only the reasoner derives.")] = 10,
    how: Reasoning,
) -> Status:
    """Set what expansion derives beside what the reasoner derives.

    Examples:
      lode compare family.lode
      lode compare oedipus.lode --ask "(∃hasChild.(Patricide ⊓ ∃hasChild.¬Patricide))(JOCASTA)"
    """
    kb = session.load_to_reason(files, how)
    if question is None:
        comparison = kb.compare(engine=how.engine, reasons=reasons)
        session.present(comparison, partial(comparisons.comparison, reasoner=how.title), records.comparison)
    else:
        answers = kb.compare_answers(question_to(kb, question), engine=how.engine)
        session.present(answers, partial(comparisons.answers, reasoner=how.title), records.answers)
    return Status.FINE


def model(
    session: Session,
    files: Files,
    *,
    check: Annotated[
        str | None, Option(metavar="INTERPRETATION", help="Say whether this ABox is a model, and what fails where.")
    ] = None,
    evaluate: Annotated[
        str | None,
        Option(metavar="CONCEPT", help="List its extension in that ABox or, with no --check, in the files'."),
    ] = None,
    readable: Readable = False,
    max_size: MaxSize = None,
    unique_names: UniqueNames = False,
    timeout: Timeout = None,
    output: Output,
) -> Status:
    """Find a smallest finite model, or check an interpretation.

    The search gets 60 seconds unless --timeout says otherwise.

    Examples:
      lode model grandparent.lode
      lode model family.lode --readable
      lode model parents.lode --check parents-model.lode
      lode model parents-model.lode --evaluate "Persona ⊓ ¬Madre"
    """
    is_search = check is None and evaluate is None
    if not is_search and (output.is_wanted or max_size or readable):
        raise LodeError("-o, --to, --readable and --max-size are for finding a model, not for --check or --evaluate")
    kb = session.load(files, unique_names=unique_names, timeout=timeout or MODEL_SECONDS)
    if is_search:
        session.check_outputs(output.file)
        return _find_model(session, kb, max_size, output, readable=readable)
    interpretation = kb if check is None else session.load_beside(check, kb)
    if evaluate is not None:
        names = kb.copy()
        names.tell(interpretation)
        extension = interpretation.as_model().evaluate(query_to(names, evaluate))
        session.present(extension, reasoning.found, records.found)
        return Status.FINE
    verdict = interpretation.as_model().satisfies(kb)
    session.present(verdict, interpretations.checked, records.checked)
    return Status.of(verdict)


def _find_model(session: Session, kb: KnowledgeBase, max_size: int | None, output: Output, *, readable: bool) -> Status:
    found = kb.find_model(max_size=max_size, readable=readable)
    if found is None:
        session.present(no_model(engines_of(kb), max_size), interpretations.none_found, records.no_model)
        return Status.FINDING
    if output.is_wanted:
        session.write(KnowledgeBase.holding(found.as_ontology()), output)
    if session.as_json or not output.is_wanted:
        session.present(found, interpretations.readable if readable else interpretations.smallest, records.smallest)
    return Status.FINE
