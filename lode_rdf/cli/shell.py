"""`lode shell`: the loop that reads a line, does what it says, and survives whatever goes wrong."""

import sys
from collections.abc import Iterator

from lode_rdf.cli import streams
from lode_rdf.cli.shell_commands import Shell
from lode_rdf.errors import LodeError
from lode_rdf.kb import KnowledgeBase
from lode_rdf.services.registry import DEFAULT
from lode_rdf.views.document import Text, Tone

_LEAVING = ("quit", "exit")


def run(kb: KnowledgeBase, *, engine: str = DEFAULT, labels: bool | str = False) -> None:
    shell = Shell(kb, engine, labels)
    for line in _typed(shell) if sys.stdin.isatty() else _piped():
        try:
            streams.show(shell.do(line))
        except LodeError as error:
            streams.fail(str(error))
        except KeyboardInterrupt:
            streams.fail("stopped")
        except Exception as error:  # a fault of ours must not take the user's statements with it
            streams.fail(f"internal error ({type(error).__name__}: {error}); your statements are intact")
        for warning in shell.new_warnings():
            streams.warn(warning)
        sys.stdout.flush()


def _piped() -> Iterator[str]:
    for raw in sys.stdin.buffer:
        if (line := raw.decode("utf-8-sig", errors="replace").strip()) in _LEAVING:
            return
        yield line


def _typed(shell: Shell) -> Iterator[str]:
    from lode_rdf.cli.shell_prompt import prompter

    prompt = prompter(shell)
    streams.show([Text("Type a statement to tell it, end it with ? to ask it, or type help.", Tone.FAINT)])
    was_warned = False
    while True:
        try:
            line = prompt().strip()
        except KeyboardInterrupt:
            continue
        except EOFError:
            line = "quit"
        if line not in _LEAVING:
            was_warned = False
            yield line
        elif shell.is_saved or was_warned:
            return
        else:
            streams.warn("what you told is not saved: `save FILE` keeps it, and a second quit drops it")
            was_warned = True
