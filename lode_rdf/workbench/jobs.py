"""What the page can ask of a worker. Each job yields events, and can be dropped between any two."""

from collections.abc import Callable, Generator, Iterator
from dataclasses import asdict, replace
from functools import partial
from pathlib import PurePath

from lode_rdf.errors import LodeError
from lode_rdf.formats.registry import SUFFIXES, Format, named
from lode_rdf.kb import engines_of
from lode_rdf.logic.expression import shown_by
from lode_rdf.notation.questions import read_question
from lode_rdf.services import reporting
from lode_rdf.services.proving import ProvedInconsistentError, proved_diagnosis, proved_reply
from lode_rdf.support.folding import folded
from lode_rdf.views import descriptions, drawing, html, proofs, report
from lode_rdf.views.document import Text, Tone
from lode_rdf.workbench.bench import Bench, bench_of
from lode_rdf.workbench.messages import Event, Request, Settings, failure, said
from lode_rdf.workbench.panels import Panels
from lode_rdf.workbench.sheets import sheets_of


def run(request: Request, settings: Settings) -> Generator[Event, None, None]:
    """A failure is the last event."""
    try:
        with settings.applied():
            if request.job == "open":
                yield {"sheets": [*map(asdict, sheets_of([(*each, None) for each in request.uploads], {}))]}
            elif job := _JOBS.get(request.job):
                bench = bench_of(request.drafts, settings)
                with shown_by(bench.look.show):
                    yield from job(bench, request)
            else:
                raise LodeError(f"there is no job {request.job}")
    except Exception as error:
        yield failure(error)


def _panels(bench: Bench, request: Request) -> Iterator[Event]:
    return Panels(bench, around=request.argument, is_whole=request.is_whole).events()


def _ask(bench: Bench, request: Request) -> Iterator[Event]:
    question, look = read_question(request.argument, bench.kb.vocabulary), bench.look
    try:
        found = proved_reply(engines_of(bench.kb), question, bench.engine)
    except ProvedInconsistentError as error:
        lead = Text("No answer: everything follows from an inconsistent knowledge base.", Tone.BAD)
        yield {"html": html.bare([lead, *proofs.attempt(error.attempt, look)])}
        return
    document = [*proofs.reply(found, look)]
    if model := found.reply.model:
        document += report.figure("That model as a graph.", partial(drawing.model, model, printer=look.show))
    yield {"html": html.bare(document)} | bench.warnings()


def _prove(bench: Bench, _request: Request) -> Iterator[Event]:
    """The inconsistency, or why etypes are unsatisfiable."""
    found = proved_diagnosis(engines_of(bench.kb), bench.kb.check(engine=bench.engine))
    yield {"html": html.bare(proofs.diagnosis(found, bench.look))}


def _describe(bench: Bench, request: Request) -> Iterator[Event]:
    """What is told comes at once, however slow the reasoner is."""
    for is_told in True, False:
        found = bench.kb.describe(request.argument, told=is_told, engine=bench.engine)
        yield {"html": html.bare(descriptions.description(found, bench.look))}


def _repair(bench: Bench, request: Request) -> Iterator[Event]:
    wanted = set(request.argument.split("\n"))
    statements = [each for each in bench.kb if bench.key(each) in wanted]
    if len(statements) != len(wanted):
        raise LodeError("that repair is for another state of the text")
    warnings: list[str] = []
    texts = bench.texts.without(statements, warnings.append)
    yield {"texts": texts, "warnings": [*map(said, warnings)]}


def _download(bench: Bench, request: Request) -> Iterator[Event]:
    stem, format = PurePath(bench.drafts[0].name.removesuffix(".gz")).stem, named(request.argument)
    kb = bench.kb.copy()
    kb.warnings.clear()
    text = kb.serialize(format, as_written=True)
    suffix = next((suffix for suffix, each in SUFFIXES.items() if each is format), f".{Format.LODE}")
    yield {"name": stem + suffix, "text": text, "warnings": [*map(said, folded(kb.warnings))]}


def _report(bench: Bench, _request: Request) -> Iterator[Event]:
    kb, names = bench.kb, [PurePath(draft.name).name for draft in bench.drafts]
    found = reporting.report(engines_of(kb), bench.engine, classified=report.PAGE_PARTS)
    reporting.add_proofs(found, engines_of(kb), bench.engine)
    files = [draft.name for draft in bench.drafts]
    page = html.page(", ".join(names), report.page(found, kb, replace(bench.look, most=None), files))
    yield {"name": f"{PurePath(names[0]).stem}.html", "text": page, "warnings": []}


_JOBS: dict[str, Callable[[Bench, Request], Iterator[Event]]] = {
    "panels": _panels,
    "ask": _ask,
    "prove": _prove,
    "describe": _describe,
    "repair": _repair,
    "download": _download,
    "report": _report,
}
