"""Progress bars on standard error, for work that takes long enough to wonder about."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from threading import Event, Thread
from time import monotonic
from typing import TYPE_CHECKING

from lode_rdf.support.progress import Advance
from lode_rdf.support.words import worded
from lode_rdf.views.document import visible

if TYPE_CHECKING:
    from rich.progress import Progress, TaskID

_PATIENCE = 0.7  # seconds into a command before its first bar; later ones wait for two frames
_FRAME = 0.1


@dataclass(eq=False)
class _Task:
    description: str
    total: int | None
    done: int = 0

    def advance(self, amount: int) -> None:
        self.done += amount


class Bars:
    """A `progress.Listener`. Work only adds to a counter; a thread draws, and quick work never even imports rich."""

    def __init__(self) -> None:
        self._tasks: list[_Task] = []
        self._quiet_until = monotonic() + _PATIENCE

    @contextmanager
    def __call__(self, description: str, total: int | None) -> Iterator[Advance]:
        task, finished = _Task(visible(worded(description)), total), Event()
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
        from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

        amount = TaskProgressColumn(text_format_no_percentage="{task.fields[count]}")
        columns = TextColumn("{task.description}", markup=False), BarColumn(24), amount, TimeElapsedColumn()
        with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bars:
            shown: dict[_Task, TaskID] = {}
            while not finished.wait(_FRAME):
                self._update(bars, shown)

    def _update(self, bars: "Progress", shown: "dict[_Task, TaskID]") -> None:
        tasks = self._tasks.copy()
        for over in shown.keys() - tasks:
            bars.remove_task(shown.pop(over))
        for task in tasks:
            if task not in shown:
                shown[task] = bars.add_task(task.description, total=task.total, count="")
            bars.update(shown[task], completed=task.done, count=f"{task.done:,}" if task.done else "")
