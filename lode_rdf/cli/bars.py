"""Progress bars on standard error, for work that takes long enough to wonder about."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from threading import Event, Thread
from time import monotonic
from typing import TYPE_CHECKING

from lode_rdf.progress import Advance
from lode_rdf.views.document import visible

if TYPE_CHECKING:
    from rich.table import Table

_PATIENCE = 0.7  # seconds into a command before its first bar; later ones wait for two frames
_FRAME = 0.1


@dataclass(eq=False)
class _Task:
    description: str
    total: int | None
    done: int = 0
    started: float = field(default_factory=monotonic)

    def advance(self, amount: int) -> None:
        self.done += amount


class Bars:
    """A `progress.Listener`. Work only adds to a counter; a thread draws, and quick work never even imports rich."""

    def __init__(self) -> None:
        self._tasks: list[_Task] = []
        self._quiet_until = monotonic() + _PATIENCE

    @contextmanager
    def __call__(self, description: str, total: int | None) -> Iterator[Advance]:
        task, finished = _Task(visible(description), total), Event()
        painter = None if self._tasks else Thread(target=self._paint_until, args=[finished], daemon=True)
        self._tasks.append(task)
        try:
            if painter:
                painter.start()
            yield task.advance
        finally:
            self._tasks.remove(task)
            finished.set()
            if painter and painter.is_alive():
                painter.join()

    def _paint_until(self, finished: Event) -> None:
        if finished.wait(max(self._quiet_until - monotonic(), 2 * _FRAME)):
            return
        from rich.console import Console
        from rich.live import Live

        console = Console(stderr=True)
        with Live(console=console, auto_refresh=False, transient=True, redirect_stdout=False) as live:
            while not finished.wait(_FRAME):
                live.update(self._frame(), refresh=True)

    def _frame(self) -> "Table":
        from rich.progress_bar import ProgressBar
        from rich.table import Table
        from rich.text import Text

        rows = Table.grid(padding=(0, 1))
        for task in self._tasks.copy():
            amount = f"{min(task.done / task.total, 1):.0%}" if task.total else f"{task.done:,}" if task.done else ""
            bar = ProgressBar(total=task.total, completed=task.done, width=24)
            rows.add_row(Text(task.description, no_wrap=True), bar, amount, f"{monotonic() - task.started:.0f} s")
        return rows
