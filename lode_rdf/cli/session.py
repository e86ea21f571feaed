"""One run of one command: it loads files, passes on their warnings, and shows results and failures."""

import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import combinations
from typing import IO, TYPE_CHECKING, Any, TypeVar

from lode_rdf.cli import streams
from lode_rdf.cli.options import Output, Reading, Reasoning
from lode_rdf.cli.status import Status
from lode_rdf.errors import InputError, LimitError, LodeError
from lode_rdf.formats.detection import detect
from lode_rdf.formats.inputs import Inputs, is_same_file
from lode_rdf.formats.registry import Format
from lode_rdf.kb import KnowledgeBase, engines_of
from lode_rdf.logic.answer import Query, Question
from lode_rdf.notation.printer import Printer
from lode_rdf.notation.questions import read_query, read_question
from lode_rdf.services.registry import DEFAULT, ENGINES, registration
from lode_rdf.views import expansions, reasoning, records
from lode_rdf.views.document import Document
from lode_rdf.views.look import Look
from lode_rdf.views.records import Record

if TYPE_CHECKING:
    from lode_rdf.stored import StoredKnowledgeBase

T = TypeVar("T")
K = TypeVar("K", bound="KnowledgeBase | StoredKnowledgeBase")


class Session:
    def __init__(self, reading: Reading, *, as_json: bool) -> None:
        self.reading = reading
        self.as_json = as_json
        self.inputs = Inputs()
        self._watched: list[KnowledgeBase | StoredKnowledgeBase] = []
        self._warned: dict[str, None] = {}
        self._stdout_is_taken = False
        self._reasoning: list[KnowledgeBase] = []
        self._chooses_engine = False

    def load(self, files: Sequence[str], **options: Any) -> KnowledgeBase:
        from lode_rdf.opening import load

        kb = self.watch(load(*files, **options, **self.reading.imports))
        self.pass_warnings()
        return kb

    def load_to_reason(self, files: Sequence[str], how: Reasoning, *, needs_java: bool = True) -> KnowledgeBase:
        """Java starts while the files are parsed or, with `auto`, as soon as they turn out to be small."""
        if needs_java:
            _warm_up(how.engine)
        self._reasoning.append(kb := self.load(files, unique_names=how.unique_names, timeout=how.timeout))
        self._chooses_engine = how.engine == DEFAULT
        if needs_java:
            _warm_up(engines_of(kb).chosen(how.engine))
        return kb

    def load_beside(self, file: str, kb: KnowledgeBase) -> KnowledgeBase:
        """A knowledge base of its own, whose bare names mean what they do in the other."""
        from lode_rdf.formats import decoding, loading
        from lode_rdf.notation.reader import read

        warnings: list[str] = []
        text = decoding.read_text(file, warnings.append)
        self.inputs.add(file, is_given=False)
        if detect(text, file) is Format.LODE:
            ontology = read(text, file=file, vocabulary=kb.vocabulary, warn=warnings.append)
        else:
            ontology = loading.parse(text, warn=warnings.append).own
        return self.watch(KnowledgeBase.holding(ontology, warnings=warnings))

    def watch(self, kb: K) -> K:
        """Pass on its warnings too, whenever they arise."""
        self._watched.append(kb)
        return kb

    def pass_warnings(self) -> None:
        for kb in self._watched:
            for warning in kb.warnings:
                if warning not in self._warned:
                    self._warned[warning] = None
                    streams.warn(warning)

    def release(self) -> None:
        """Leave later warnings to whoever takes over the knowledge base."""
        self._watched.clear()
        self._reasoning.clear()

    def name_engines(self) -> None:
        """Say who answered, where that was not the user's choice. JSON has a key for it."""
        if self._chooses_engine and not self.as_json and (names := self._answered_by()):
            streams.note("engine:", "+".join(names))

    def _answered_by(self) -> list[str]:
        asked = {name for kb in self._reasoning for name in engines_of(kb).answered_by}
        return [name for name in ENGINES if name in asked]

    @property
    def look(self) -> Look:
        """Names are spelled so that a question to the first knowledge base reads them back."""
        return Look(self._watched[0].printer(self.reading.labels)) if self._watched else Look()

    def present(
        self,
        result: T,
        view: Callable[[T, Look], Document],
        record: Callable[[T, Printer], Record],
        look: Look | None = None,
    ) -> None:
        self.pass_warnings()
        look = look or self.look
        if self.as_json:
            self.show_json(record(result, look.show))
        else:
            streams.show(view(result, look), sys.stderr if self._stdout_is_taken else sys.stdout)

    def show_json(self, record: Record) -> None:
        self.pass_warnings()
        engine = {"engine": "+".join(names)} if (names := self._answered_by()) else {}
        streams.show_json(record | engine | {"warnings": [*self._warned]})

    def check_outputs(self, *files: str | None) -> None:
        """Refuse, before any is written, files that would replace an input or each other."""
        named = [file for file in files if file not in (None, streams.STANDARD)]
        for file in named:
            self.inputs.protect(file)
        for first, second in combinations(named, 2):
            if is_same_file(first, second):
                raise LodeError(f"{second} cannot hold two results; name a file for each")

    def write(self, kb: KnowledgeBase, output: Output, *, is_revision: bool = False, as_written: bool = False) -> None:
        """A revision says all that the given files say, so it may replace one, in a format that keeps it all."""
        self.watch(kb)
        is_whole = is_revision and output.format not in (Format.LATEX, Format.FOL)
        text = kb.serialize(output.format, labels=self.reading.labels, as_written=as_written)
        self.put(text, output.file, is_revision=is_whole)

    def put(self, content: str | bytes, file: str | None, *, is_revision: bool = False) -> None:
        """Write a file, or to standard output. In that case a summary that follows goes to standard error."""
        from lode_rdf.formats.files import write_atomically

        self.pass_warnings()
        if file not in (None, streams.STANDARD):
            self.inputs.protect(file, is_revision=is_revision)
            write_atomically(file, content)
        else:
            self.standard_output()
            streams.emit(content)

    def standard_output(self) -> IO[bytes]:
        """Take it for a file's content."""
        if self.as_json or self._stdout_is_taken:
            raise LodeError("standard output cannot hold two results; name a file to write")
        self._stdout_is_taken = True
        return sys.stdout.buffer

    def deliver(
        self, kb: KnowledgeBase, output: Output, *, is_revision: bool = False, as_written: bool = False
    ) -> None:
        """A knowledge base that is the whole result of a command."""
        if output.is_wanted or not self.as_json:
            self.write(kb, output, is_revision=is_revision, as_written=as_written)
        if self.as_json:
            self.show_json(records.knowledge_base(self.watch(kb), self.look.show))

    def fail(self, error: LodeError) -> Status:
        """Say what went wrong. An inconsistency is a finding, and comes with its reason."""
        from lode_rdf.engine.reasons import InconsistentError
        from lode_rdf.expansion.results import ClashError
        from lode_rdf.services.proving import ProvedInconsistentError
        from lode_rdf.views import proofs

        self.pass_warnings()
        look = self.look
        reason: Document = []
        match error:
            case ProvedInconsistentError(attempt=attempt):
                reason = proofs.attempt(attempt, look)
                details = records.explanation(attempt.explanation, look.show)
                details |= proofs.attempts_record([attempt], look.show)
            case InconsistentError(explanation=explanation):
                reason, details = reasoning.explanation(explanation, look), records.explanation(explanation, look.show)
            case ClashError(clash=clash):
                reason, details = expansions.clash(clash, look), records.clash(clash, look.show)
            case _:
                details = records.place(error.source if isinstance(error, InputError) else None)
        status = Status.FINDING if reason else Status.LIMIT if isinstance(error, LimitError) else Status.BAD_INPUT
        message = "the knowledge base is inconsistent" if reason else str(error)
        streams.fail(message)
        streams.show(reason, sys.stderr)
        if self.as_json:
            self.show_json({"error": {"status": status, "message": message, **details}})
        return status


def _warm_up(engine: str) -> None:
    with suppress(LodeError):  # the first question says so again, after any fault in the files
        registration(engine).warm_up()


def question_to(kb: KnowledgeBase, text: str, *, new_names: bool = False) -> Question:
    return read_question(streams.decoded(text), kb.vocabulary, new_names=new_names, warn=kb.warnings.append)


def query_to(kb: KnowledgeBase, text: str) -> Query:
    return read_query(streams.decoded(text), kb.vocabulary)
