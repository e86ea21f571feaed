"""The shell's line editor: history, and Tab for commands, names, files and LaTeX symbols."""

import os
import re
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.shortcuts import CompleteStyle

from lode_rdf.cli.shell_commands import Shell
from lode_rdf.notation.naming import Naming
from lode_rdf.notation.symbols import SYMBOLS

_LATEX = {spelling: symbol for spelling, symbol in SYMBOLS.items() if re.fullmatch(r"\\[a-zA-Z]+", spelling)}
_LATEX[r"\inverse"] = "⁻"
_LAST_WORD = re.compile(r"\\[a-zA-Z]*$|[\w#-]*$")
_MOST_OFFERED = 200


def prompter(shell: Shell) -> Callable[[], str]:
    editor: PromptSession[str] = PromptSession(
        "lode> ", history=_history(), completer=_Completer(shell), complete_style=CompleteStyle.READLINE_LIKE
    )
    return editor.prompt


class _Completer(Completer):
    def __init__(self, shell: Shell) -> None:
        self._shell = shell

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterator[Completion]:
        line = document.text_before_cursor
        command, space, rest = line.partition(" ")
        if space and command in ("load", "save"):
            yield from PathCompleter(expanduser=True).get_completions(Document(rest), complete_event)
            return
        word = found[0] if (found := _LAST_WORD.search(line)) else ""
        offers = _symbols(word) if word.startswith("\\") else self._words(word, is_first=word == line)
        yield from (Completion(offer, -len(word)) for offer in islice(offers, _MOST_OFFERED))

    def _words(self, start: str, *, is_first: bool) -> list[str]:
        names = (Naming().word(word) for word in self._shell.kb.vocabulary.words() if word.startswith(start))
        commands = (word for word in [*self._shell.commands, "quit"] if is_first and word.startswith(start))
        return sorted({*commands, *names})


def _symbols(start: str) -> list[str]:
    if start in _LATEX:
        return [_LATEX[start]]
    return list(dict.fromkeys(symbol for spelling, symbol in _LATEX.items() if spelling.startswith(start)))


def _history() -> History:
    try:
        path = Path(os.environ.get("LODE_HISTORY") or Path.home() / ".lode_history")
        path.touch(mode=0o600)
    except (OSError, RuntimeError):  # no home, or a read-only one
        return InMemoryHistory()
    return FileHistory(path)
