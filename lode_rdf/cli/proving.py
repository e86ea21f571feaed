"""What `--proof` does, for `ask` and for `check`."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from pathlib import PurePath
from typing import TYPE_CHECKING, Annotated

from typer import Option

from lode_rdf.cli import streams
from lode_rdf.cli.options import Reasoning
from lode_rdf.cli.session import Session
from lode_rdf.cli.status import Status
from lode_rdf.errors import LodeError
from lode_rdf.kb import KnowledgeBase, engines_of
from lode_rdf.logic.answer import Question

if TYPE_CHECKING:
    from lode_rdf.services.proving import Attempt


class ProofForm(StrEnum):
    LATEX = "latex"
    SVG = "svg"
    PNG = "png"
    DOT = "dot"


_SUFFIXES = {".tex": ProofForm.LATEX, ".gv": ProofForm.DOT} | {f".{each}": each for each in ProofForm}


@dataclass(frozen=True)
class Proving:
    """Asking for a proof in a file, or in some form, is asking for a proof."""

    proof: Annotated[bool, Option("--proof", help="Show the argument, in numbered steps.")] = False
    output: Annotated[
        str | None, Option("--output", "-o", metavar="OUT", help="Write the proof to a .tex, .svg, .png or .dot file.")
    ] = None
    to: Annotated[ProofForm | None, Option(metavar="FORMAT", help="Write the proof as latex, svg, png or dot.")] = None

    def __post_init__(self) -> None:
        if self.output is not None and self.form is None:
            raise LodeError(f"{self.output}: a proof is written as .tex, .svg, .png or .dot; or give --to")

    @property
    def is_wanted(self) -> bool:
        return self.proof or self.form is not None

    @property
    def form(self) -> ProofForm | None:
        return self.to or _SUFFIXES.get(PurePath(self.output or "").suffix.lower())


def ask_with_proof(
    session: Session,
    kb: KnowledgeBase,
    question: Question,
    wish: Proving,
    how: Reasoning,
    *,
    closed: bool,
    reasons: int,
) -> Status:
    from lode_rdf.services.proving import proved_reply
    from lode_rdf.views import proofs

    if closed:
        raise LodeError("a proof is about every world, so it cannot go with --closed; use --why there")
    session.check_outputs(wish.output)
    found = proved_reply(engines_of(kb), question, how.engine, reasons=reasons)
    status = _write(session, found.attempts, wish)
    session.present(found, proofs.reply, proofs.reply_record)
    return status or Status.of(found.reply.answer)


def check_with_proofs(session: Session, kb: KnowledgeBase, wish: Proving, how: Reasoning) -> Status:
    from lode_rdf.services.proving import proved_diagnosis
    from lode_rdf.views import proofs

    session.check_outputs(wish.output)
    found = proved_diagnosis(engines_of(kb), kb.check(engine=how.engine))
    status = _write(session, found.attempts, wish)
    session.present(found, proofs.diagnosis, proofs.diagnosis_record)
    return status or Status.of(found.diagnosis)


def _write(session: Session, attempts: Sequence["Attempt"], wish: Proving) -> Status:
    """The status is not fine if a file was asked for and the search gave up."""
    from lode_rdf.views import drawing
    from lode_rdf.views.proof_latex import latex

    if wish.form is None:
        return Status.FINE
    if found := [each.proof for each in attempts if each.proof]:
        show = session.look.show
        if wish.form is ProofForm.LATEX:
            session.put(latex(*found, printer=show), wish.output)
        else:
            session.put(getattr(drawing.proof(*found, printer=show), wish.form)(), wish.output)
    else:
        streams.warn("there is no proof to write")
    return Status.FINE if len(found) == len(attempts) else Status.LIMIT
