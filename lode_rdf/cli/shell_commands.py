"""What each line of the shell does."""

import os
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from lode_rdf.cli.options import MODEL_SECONDS
from lode_rdf.engine.reasons import InconsistentError
from lode_rdf.errors import InputError, LodeError
from lode_rdf.expansion.results import ClashError
from lode_rdf.kb import KnowledgeBase, engines_of
from lode_rdf.logic.answer import Question
from lode_rdf.logic.expression import shown_by
from lode_rdf.notation.questions import read_query, read_question
from lode_rdf.opening import load
from lode_rdf.services.answering import as_questions, no_model, reply
from lode_rdf.services.registry import DEFAULT, registration
from lode_rdf.support.wording import counted
from lode_rdf.views import (
    comparisons,
    contents,
    descriptions,
    expansions,
    formulas,
    interpretations,
    reasoning,
    repairs,
    taxonomies,
    validations,
)
from lode_rdf.views.document import Document, Table, Text, Tone, remainder
from lode_rdf.views.look import Look

_ROWS = 200
_MOST_EXPLAINED = 5
_FULL = re.compile(r"-*full(?:\s+(?![(:∈=≠])|$)")
_NAME = re.compile(r"(?:\w*:)?'(?:[^'\\]|\\.)*'|\S+")  # in quotes, it may hold spaces
# `find(a, b)` and `check ⊑ verify` are statements, though they start with a command's word.
_COMMAND = re.compile(r"([a-z]+)(?:\s+(?![\s⊑⊒≡≠:∘]|[\[=!]=)(.*))?", re.DOTALL)


class Shell:
    """A knowledge base and its earlier states. A command's docstring is its line of help."""

    def __init__(self, kb: KnowledgeBase, engine: str, labels: bool | str) -> None:
        self.kb = self._saved = kb
        self._earlier: list[tuple[KnowledgeBase, str]] = []
        self._engine = engine
        self._labels = labels
        self._file: Path | None = None
        self._warned = set(kb.warnings)
        self._answered: list[tuple[Question, bool]] = []  # what `why` alone explains, and whether in the closed world
        asking = [self.ask, self.closed, self.why, self.prove, self.find, self.compare, self.formula]
        showing = [
            self.check,
            self.repairs,
            self.classify,
            self.unfold,
            self.expand,
            self.contract,
            self.model,
            self.validate,
            self.show,
        ]
        editing = [self.tell, self.retract, self.rename, self.delete]
        methods = [*editing, *asking, *showing, self.undo, self.load, self.save, self.help]
        self.commands: dict[str, Callable[[str], Document]] = {method.__name__: method for method in methods}

    @property
    def is_saved(self) -> bool:
        return self.kb is self._saved

    @property
    def _look(self) -> Look:
        return Look(self.kb.printer(self._labels), _ROWS, typed_lines=False)

    def do(self, line: str) -> Document:
        if (command := _COMMAND.fullmatch(line)) and command[1] in self.commands:
            method, argument = self.commands[command[1]], command[2] or ""
            takes_argument = not (method.__doc__ or "").startswith(":")
            refusal = LodeError(f"{command[1]} takes no argument")
            if takes_argument or not argument:
                try:
                    return method(argument)
                except InputError as error:
                    if method not in (self.show, self.retract, self.rename, self.delete):
                        raise
                    refusal = error
            with suppress(InputError):  # `check SubClassOf verify` is a statement
                return self.ask(line) if line.endswith("?") else self.tell(line)
            raise refusal
        if line.isalpha():
            raise LodeError(f"{line} is neither a command nor a statement; type help for the commands")
        if line.startswith(("#", "%")):
            return self._comment(line)
        if not line:
            return []
        return self.ask(line) if line.endswith("?") else self.tell(line)

    def new_warnings(self) -> list[str]:
        fresh = [warning for warning in self.kb.warnings if warning not in self._warned]
        self._warned.update(fresh)
        return fresh

    def tell(self, text: str) -> Document:
        """STATEMENT: add it; the word tell may be left out"""
        return self._add(text, text)

    def retract(self, text: str) -> Document:
        """STATEMENT: take it back"""
        lost = -self._change(f"retract {text}", lambda kb: kb.retract(text))
        return [Text(f"retracted {counted(lost, 'statement')}" if lost else "retracted", Tone.FAINT)]

    def rename(self, names: str) -> Document:
        """OLD NEW: rename everywhere"""
        if len(words := _NAME.findall(names)) != 2:
            raise InputError("give the old name and the new one; a name with spaces goes in single quotes")
        self._change(f"rename {names}", lambda kb: kb.rename(*words))
        self._answered = []
        return [Text(f"renamed {words[0]} to {words[1]}", Tone.FAINT)]

    def delete(self, name: str) -> Document:
        """NAME: remove it, and all that mentions it"""
        lost = -self._change(f"delete {name}", lambda kb: kb.delete(name))
        self._answered = []
        return [Text(f"deleted {name}, and {counted(lost, 'statement')} with it", Tone.FAINT)]

    def ask(self, question: str) -> Document:
        """QUESTION: yes, no or unknown; or just end the line with ?"""
        return self._reply(question, closed=False, reasons=0)

    def formula(self, text: str) -> Document:
        """TEXT: whether it is well formed, and its other forms"""
        from lode_rdf.services.formulas import formula

        return formulas.formula(formula(text), Look())

    def closed(self, question: str) -> Document:
        """QUESTION: the answer in the closed world"""
        return self._reply(question, closed=True, reasons=0)

    def why(self, question: str) -> Document:
        """[QUESTION]: the statements behind an answer; alone, behind the last answer or the inconsistency"""
        if question:
            return self._reply(question, closed=False, reasons=1)
        shown = self._answered[:_MOST_EXPLAINED]
        with suppress(InconsistentError, ClashError):
            if blocks := [block for each, closed in shown for block in self._answer(each, closed=closed, reasons=1)]:
                return [*blocks, *remainder(len(self._answered) - len(shown))]
        return self.check("")

    def prove(self, question: str) -> Document:
        """[QUESTION]: the argument for an answer, in steps; alone, for the last answer or for what check finds"""
        from lode_rdf.services.proving import proved_diagnosis, proved_reply
        from lode_rdf.views import proofs

        if question:
            self._answered = [(read_question(question, self.kb.vocabulary, warn=self.kb.warnings.append), False)]
        engines, engine = engines_of(self.kb), self._reasoner
        asked = [each for each, closed in self._answered if not closed]
        if not asked or not self.kb.is_consistent(engine=engine):
            return proofs.diagnosis(proved_diagnosis(engines, self.kb.check(engine=engine)), self._look)
        replies = [proofs.reply(proved_reply(engines, each, engine), self._look) for each in asked[:_MOST_EXPLAINED]]
        return [*(block for each in replies for block in each), *remainder(len(asked) - len(replies))]

    def find(self, query: str) -> Document:
        """CONCEPT: its entities; for a property, its pairs"""
        wanted = read_query(query, self.kb.vocabulary)
        found = self.kb.find(wanted, engine=self._engine)
        self._answered = [(each, False) for each in as_questions(wanted, found)]
        return reasoning.found(found, self._look) or [Text("none", Tone.FAINT)]

    def compare(self, question: str) -> Document:
        """[QUESTION]: expansion beside the reasoner"""
        if question:
            self._answered = [(read_question(question, self.kb.vocabulary), False)]
            return comparisons.answers(self.kb.compare_answers(question, engine=self._reasoner), self._look)
        return comparisons.comparison(self.kb.compare(engine=self._reasoner), self._look)

    def check(self, _: str) -> Document:
        """: consistency and unsatisfiable etypes"""
        self._answered = []
        return reasoning.diagnosis(self.kb.check(engine=self._reasoner), self._look)

    def repairs(self, _: str) -> Document:
        """: what to retract, so that check finds no fault"""
        found = self.kb.repairs(limit=repairs.OFFERED + 1, engine=self._reasoner)
        return repairs.offer(repairs.Offer(self.kb.check(engine=self._reasoner), found, repairs.OFFERED), self._look)

    def classify(self, _: str) -> Document:
        """: the taxonomy"""
        return taxonomies.taxonomy(self.kb.classify(engine=self._reasoner).work_out(), self._look)

    def unfold(self, concept: str) -> Document:
        """[CONCEPT]: the axioms with each defined etype replaced by its definition, or the steps for one concept"""
        if concept:
            return formulas.unfolding(self.kb.unfolding(concept.removeprefix("--of ")), self._look)
        return self._look.listed([*self.kb.unfold().ontology.axioms()])

    def expand(self, argument: str) -> Document:
        """[full] [ASSERTION]: what expansion derives, or its steps from one assertion"""
        full = _FULL.match(argument)
        of = argument[full.end() if full else 0 :].removeprefix("--of ") or None
        return expansions.expansion(self.kb.expansion(full=bool(full), of=of), self._look, trace=bool(of))

    def contract(self, _: str) -> Document:
        """: the assertions, without those that expansion would bring back"""
        return self._look.listed(self.kb.contract().assertions)

    def model(self, kind: str) -> Document:
        """[readable]: a smallest model, or one in which each name has its own unit"""
        if kind.lstrip("-") not in ("", "readable"):
            raise LodeError(f"model takes the word readable or nothing, not {kind}")
        searcher = self.kb.copy()
        searcher.timeout = searcher.timeout or MODEL_SECONDS
        found = searcher.find_model(readable=bool(kind))
        self.kb.warnings += searcher.warnings[len(self.kb.warnings) :]
        if found is None:
            return interpretations.none_found(no_model(engines_of(self.kb), None), self._look)
        return (interpretations.readable if kind else interpretations.smallest)(found, self._look)

    def validate(self, _: str) -> Document:
        """: whether the entity graph is well-formed"""
        with shown_by(self._look.show):
            return validations.validation(self.kb.validate(), self._look)

    def show(self, name: str) -> Document:
        """[NAME]: the statements told so far, or all that is said about a name"""
        if name:
            return descriptions.description(self.kb.describe(name, engine=self._reasoner), self._look)
        return contents.statements(self.kb.ontology, self._look) or [Text("nothing yet", Tone.FAINT)]

    def undo(self, _: str) -> Document:
        """: take back the last change"""
        if not self._earlier:
            raise LodeError("there is nothing to undo")
        self.kb, undone = self._earlier.pop()
        return [Text(f"took back {undone}", Tone.FAINT)]

    def load(self, file: str) -> Document:
        """FILE: add a file's statements"""
        imports = self.kb.origin.imports
        loaded = load(
            _path(file), fetch_imports=imports.fetch, catalog=imports.catalogs, require_imports=imports.required
        )
        shown = self._add(loaded, file)
        self.kb.warnings += loaded.warnings
        return shown

    def save(self, file: str) -> Document:
        """[FILE]: write everything; the suffix names the format, and .lode keeps your comments and order"""
        path = self._file if self._file and not file else _path(file)
        self.kb.save(path, as_written=True)
        self._saved, self._file = self.kb, path
        return [Text(f"saved {path}", Tone.FAINT)]

    def help(self, _: str) -> Document:
        """: this list"""
        entries = [(word, *(method.__doc__ or "").partition(": ")[::2]) for word, method in self.commands.items()]
        rows = [[Text(f"{word} {argument}", Tone.STRONG), Text(meaning)] for word, argument, meaning in entries]
        tip = Text(r"Tab completes names, and turns \sqcap, \exists and the like into symbols.", Tone.FAINT)
        return [Table([], [*rows, [Text("quit", Tone.STRONG), Text("leave")]]), tip]

    @property
    def _reasoner(self) -> str:
        return self._engine if registration(self._engine).is_reasoner else DEFAULT

    def _add(self, told: str | KnowledgeBase, description: str) -> Document:
        gained = self._change(description, lambda kb: kb.tell(told))
        return [Text(f"told {counted(gained, 'new statement')}", Tone.FAINT)]

    def _change(self, description: str, change: Callable[[KnowledgeBase], None]) -> int:
        """Gives the number of statements gained."""
        changed = self.kb.copy()
        change(changed)
        gained = _size(changed) - _size(self.kb)
        self._earlier.append((self.kb, description))
        self.kb = changed
        return gained

    def _comment(self, line: str) -> Document:
        """It is kept for `save`, and is no step for `undo`."""
        self.kb = self.kb.copy()
        self.kb.tell(line)
        return []

    def _reply(self, question: str, *, closed: bool, reasons: int) -> Document:
        asked = read_question(question, self.kb.vocabulary, warn=self.kb.warnings.append)
        self._answered = [(asked, closed)]
        return self._answer(asked, closed=closed, reasons=reasons)

    def _answer(self, asked: Question, *, closed: bool, reasons: int) -> Document:
        return reasoning.reply(
            reply(engines_of(self.kb), asked, closed=closed, engine=self._engine, reasons=reasons), self._look
        )


def _size(kb: KnowledgeBase) -> int:
    return len(kb.ontology.compound) + len(kb.ontology.facts)


def _path(text: str) -> Path:
    if not text:
        raise LodeError("name a file")
    return Path(os.path.expanduser(text.strip("\"'")))  # noqa: PTH111 (Path.expanduser raises on an unknown user)
