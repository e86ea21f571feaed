"""Commands that ask a reasoner."""

from typing import Annotated

from typer import Argument, Option

from lode_rdf.cli import backends
from lode_rdf.cli.options import Asking, AskingFreely, Backend, Closed, Files, Output, Reasoning
from lode_rdf.cli.proving import Proving, ask_with_proof, check_with_proofs
from lode_rdf.cli.session import Session, query_to, question_to
from lode_rdf.cli.status import Status
from lode_rdf.cli.streams import STANDARD, decoded
from lode_rdf.errors import InputError, LodeError
from lode_rdf.kb import KnowledgeBase, engines_of
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.notation.naming import Naming
from lode_rdf.notation.printer import Printer
from lode_rdf.services import answering
from lode_rdf.views import comparisons, reasoning, records, repairs, taxonomies
from lode_rdf.views.look import Extension, Look


def check(
    session: Session,
    files: Files,
    *,
    wants_repairs: Annotated[bool, Option("--repairs", help="Offer minimal sets of statements to retract.")] = False,
    limit: Annotated[int, Option(min=1, metavar="N", help="Offer up to N repairs, the smallest.")] = repairs.OFFERED,
    proof: Proving,
    how: Reasoning,
) -> Status:
    """Check consistency and find unsatisfiable etypes, with reasons.

    Examples:
      lode check family.lode
      lode check family.lode --proof
      lode check family.lode --repairs
    """
    if wants_repairs and proof.is_wanted:
        raise InputError("ask for --repairs or for a proof, one at a time")
    kb = session.load_to_reason(files, how)
    if proof.is_wanted:
        return check_with_proofs(session, kb, proof, how)
    diagnosis = kb.check(engine=how.engine)
    if wants_repairs:
        found = kb.repairs(limit=limit + 1, engine=how.engine)
        session.present(repairs.Offer(diagnosis, found, limit), repairs.offer, repairs.offer_record)
    else:
        session.present(diagnosis, reasoning.diagnosis, records.diagnosis)
    return Status.of(diagnosis)


def ask(
    session: Session,
    asking: AskingFreely,
    *,
    why: Annotated[bool, Option("--why", help="Show the statements behind the answer, or a countermodel.")] = False,
    reasons: Annotated[int | None, Option(min=1, metavar="N", help="Show up to N explanations.")] = None,
    proof: Proving,
    closed: Closed = False,
    how: Reasoning,
) -> Status:
    """Say whether something follows: yes, no or unknown.

    The question is any statement. A bare concept asks whether it is satisfiable. With no file, it asks
    whether something is so in every knowledge base.

    Examples:
      lode ask family.lode "Parent(Andrea)" --why
      lode ask family.lode "Grandmother SubClassOf Woman and exists hasChild.Parent"
      lode ask "¬∃r.C ≡ ∀r.¬C" --proof
    """
    kb = session.load_to_reason(asking.files, how, needs_java=not closed)
    question = question_to(kb, asking.question, new_names=asking.new_names)
    if proof.is_wanted:
        return ask_with_proof(session, kb, question, proof, how, closed=closed, reasons=reasons or 1)
    reply = answering.reply(engines_of(kb), question, closed=closed, engine=how.engine, reasons=reasons or why)
    session.present(reply, reasoning.reply, records.reply)
    return Status.of(reply.answer)


def find(
    session: Session,
    asking: Asking,
    *,
    closed: Closed = False,
    how: Reasoning,
    backend: Backend,
) -> Status:
    """List a concept's entities, a dtype's values or a property's pairs.

    Examples:
      lode find family.lode "∃hasChild.Man"
      lode find family.lode hasChild
    """
    if backend.name:
        backends.refuse(backend, closed=closed, timeout=how.timeout)
        if how.engine != "expansion":
            raise LodeError(f"the {backend.name} back end answers only from the expansion; add --engine expansion")
        with backends.connected(session, asking.files, backend, unique_names=how.unique_names) as stored:
            session.present(stored.find(decoded(asking.question)), reasoning.found, _found_by_expansion)
        return Status.FINE
    backends.suggest(asking.files if how.engine == "expansion" and not closed else ())
    kb = session.load_to_reason(asking.files, how, needs_java=not closed)
    found = kb.find(query_to(kb, asking.question), closed=closed, engine=how.engine)
    session.present(found, reasoning.found, records.found)
    return Status.FINE


def _found_by_expansion(found: Extension, show: Printer) -> records.Record:
    return records.found(found, show) | {"engine": "expansion"}


def classify(session: Session, files: Files, output: Output, how: Reasoning) -> Status:
    """Infer the hierarchies, and each entity's most specific etypes.

    Examples:
      lode classify vehicles.lode
      lode classify vehicles.lode -o inferred.owl
    """
    kb = session.load_to_reason(files, how)
    session.check_outputs(output.file)
    taxonomy = kb.classify(engine=how.engine).work_out()
    if output.is_wanted:
        session.write(KnowledgeBase.holding(taxonomy.as_ontology()), output)
    if session.as_json or not output.is_wanted:
        session.present(taxonomy, taxonomies.taxonomy, records.taxonomy)
    return Status.FINE


def diff(
    session: Session,
    old: Annotated[str, Argument(metavar="OLD", help="The earlier version, in any format.")],
    new: Annotated[str, Argument(metavar="NEW", help="The later version, in any format.")],
    how: Reasoning,
) -> Status:
    """List the changed statements, and which of them change the meaning.

    Example:
      lode diff family.lode family.ttl
    """
    if old == new == STANDARD:
        raise InputError("only one of the two versions can come from standard input")
    before, after = session.load_to_reason([old], how), session.load_to_reason([new], how)
    # A local name that the versions put in different namespaces must not look the same on both sides.
    naming = Naming.of(Vocabulary([after.closure, before.closure]), session.reading.labels)
    difference = before.diff(after, engine=how.engine)
    session.present(difference, comparisons.difference, records.difference, Look(Printer(naming=naming)))
    return Status.of(not difference)
