"""What the calculus derives, kept by the conjunction M that it is derived of."""

from collections.abc import Collection
from typing import TypeAlias

from lode_rdf.horn.axioms import THING, Atom
from lode_rdf.horn.labels import Label, image

Link: TypeAlias = tuple[Label, "Context"]  # M ⊑ ∃R.N


class Context:
    """What is known of one conjunction of atoms, its core. It is final once it has no draft."""

    __slots__ = ("_said", "core", "draft", "links", "subsumers")

    def __init__(self, core: tuple[Atom, ...]) -> None:
        self.core = core
        self.draft: Draft | None = Draft(self)
        self.subsumers: Collection[Atom] = self.draft.subsumers
        self.links: Collection[Link] = self.draft.links  # but for the plain ones, which only R4 and R⊥ apply to
        self._said: dict[Label, tuple[Atom, ...]] | None = None

    def finish(self) -> None:
        """A tuple takes a sixth of the memory of a set."""
        self.draft, self.subsumers = None, tuple(self.subsumers)
        self.links = tuple(self.links)

    def said_of_source(self, label: Label) -> Collection[Atom]:
        """What R4 and R⊥ conclude from a link to this context, so far."""
        if self.draft:
            return image(label.backward, self.subsumers)
        if self._said is None:
            self._said = {}
        if label not in self._said:
            self._said[label] = tuple(image(label.backward, self.subsumers))
        return self._said[label]


class Draft:
    """A context that may still grow."""

    __slots__ = ("context", "links", "predecessors", "subsumers", "todo")

    def __init__(self, context: Context) -> None:
        self.context = context
        self.subsumers: set[Atom] = set()
        self.links: set[Link] = set()
        self.predecessors: dict[Label, dict[Draft, None]] = {}
        self.todo = [THING, *context.core]  # R⊤ and R0
