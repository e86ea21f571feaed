"""`lode draw`."""

from dataclasses import dataclass
from enum import StrEnum
from functools import partial
from pathlib import PurePath
from typing import TYPE_CHECKING, Annotated

from typer import Option

from lode_rdf.cli import streams
from lode_rdf.cli.options import MODEL_SECONDS, EtypeNodes, Files, Full, MaxSize, Readable, Reasoning
from lode_rdf.cli.session import Session, question_to
from lode_rdf.cli.status import Status
from lode_rdf.errors import LodeError
from lode_rdf.kb import KnowledgeBase, engines_of
from lode_rdf.logic.names import Etype
from lode_rdf.notation.printer import Printer
from lode_rdf.services.answering import no_model
from lode_rdf.services.regions import regions

if TYPE_CHECKING:
    from lode_rdf.views.drawing import Picture


class Form(StrEnum):
    """Each is also the method of a `Picture` that gives it."""

    SVG = "svg"
    PNG = "png"
    DOT = "dot"


@dataclass(frozen=True)
class Subject:
    """What to draw: at most one of the first seven."""

    entities: Annotated[bool, Option("--entities", help="The entity graph: the default, if there is one.")] = False
    expand: Annotated[bool, Option("--expand", help="The expanded entity graph, with what is new set apart.")] = False
    schema: Annotated[bool, Option("--schema", help="The ETG: the default around an etype, or with no ABox.")] = False
    taxonomy: Annotated[bool, Option("--taxonomy", help="The inferred hierarchy of etypes.")] = False
    model: Annotated[bool, Option("--model", help="A smallest model.")] = False
    countermodel: Annotated[str | None, Option(metavar="STATEMENT", help="A model in which this is false.")] = None
    venn: Annotated[list[str] | None, Option(metavar="CONCEPT", help="A Venn diagram; give two or three.")] = None
    around: Annotated[str | None, Option(metavar="NAME", help="Cut the graph to this name's neighbourhood.")] = None
    full: Full = False
    etype_nodes: EtypeNodes = False
    readable: Readable = False
    max_size: MaxSize = None

    def __post_init__(self) -> None:
        graphs = (self.entities or self.expand or self.full or self.etype_nodes, self.schema, self.taxonomy)
        if sum(map(bool, (*graphs, self.model or self.readable, self.countermodel, self.venn))) > 1:
            raise LodeError("a picture shows one thing: choose among the graphs, the models and the Venn diagram")


def draw(
    session: Session,
    files: Files,
    subject: Subject,
    *,
    output: Annotated[
        str, Option("--output", "-o", metavar="OUT", help="A .svg, .png or .dot file; - is standard output.")
    ],
    to: Annotated[Form | None, Option(metavar="FORMAT", help="svg, png or dot, whatever the suffix.")] = None,
    how: Reasoning,
) -> Status:
    """Draw a graph, the taxonomy, a model or a Venn diagram.

    Examples:
      lode draw family.lode --expand -o family.svg
      lode draw family.lode --venn Mother --venn Father --venn Woman -o venn.png
    """
    form = to or _form_of(output)
    kb = session.load_to_reason(files, how, needs_java=subject.taxonomy or bool(subject.venn))
    session.check_outputs(output)
    if (picture := _picture(kb, subject, how, session.look.show)) is None:
        streams.fail(
            no_model(engines_of(kb), subject.max_size, "countermodel" if subject.countermodel else "model").remark
        )
        return Status.FINDING
    session.put(getattr(picture, form)(), output)
    return Status.FINE


def _picture(kb: KnowledgeBase, subject: Subject, how: Reasoning, show: Printer) -> "Picture | None":
    from lode_rdf.views import drawing

    around = kb[streams.decoded(subject.around)] if subject.around else None
    if subject.venn:
        return drawing.venn(regions(engines_of(kb), [*map(streams.decoded, subject.venn)], how.engine), printer=show)
    if subject.taxonomy:
        return drawing.taxonomy(kb.classify(engine=how.engine), around=around, printer=show)
    if subject.model or subject.readable or subject.countermodel:
        kb.timeout = how.timeout or MODEL_SECONDS
        if subject.countermodel:
            model = kb.countermodel(question_to(kb, subject.countermodel), max_size=subject.max_size)
        else:
            model = kb.find_model(max_size=subject.max_size, readable=subject.readable)
        return None if model is None else drawing.model(model, around=around, printer=show)
    entity_graph = partial(drawing.entity_graph, around=around, printer=show, etype_nodes=subject.etype_nodes)
    if subject.expand or subject.full:
        return entity_graph(kb.expand(full=subject.full).closure, told=kb.closure)
    suits_schema = isinstance(around, Etype) if around else not next(kb.closure.assertions(), None)
    if subject.schema or (suits_schema and not subject.entities and not subject.etype_nodes):
        return drawing.schema_graph(kb.closure, around=around, printer=show)
    return entity_graph(kb.closure)


def _form_of(output: str) -> Form:
    suffix = PurePath(output).suffix.lower() if output != streams.STANDARD else ".svg"
    if (form := {".svg": Form.SVG, ".png": Form.PNG, ".dot": Form.DOT, ".gv": Form.DOT}.get(suffix)) is None:
        raise LodeError(f"{output}: the suffix names no kind of picture; use .svg, .png or .dot, or give --to")
    return form
