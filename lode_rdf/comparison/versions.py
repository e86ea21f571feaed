"""What changed between two versions of a knowledge base, and whether it changes the meaning."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from lode_rdf.comparison.anonymous import by_shared_anonymous, unnumbered
from lode_rdf.engine.protocol import Engine
from lode_rdf.errors import LimitError, LodeError, Source, Warn
from lode_rdf.logic.core import without_links
from lode_rdf.logic.names import anonymous_in
from lode_rdf.logic.ontology import Header, Ontology
from lode_rdf.logic.statements import Annotation, Declaration, Link, Remark, Statement, Told
from lode_rdf.notation.printer import Printer
from lode_rdf.notation.writer import header_iris
from lode_rdf.support.showable import Showable


@dataclass(frozen=True)
class Change:
    """A statement in one version only. It changes the meaning unless it follows from the other; None is unknown."""

    statement: Statement
    annotations: tuple[Annotation, ...]
    source: Source | None
    changes_meaning: bool | None

    def __str__(self) -> str:
        return f"{self.statement}{Printer().annotations(self.annotations)}"


@dataclass(frozen=True)
class Difference(Showable):
    """True if the versions differ. Header lines (`@import …`) are given as text."""

    added: tuple[Change, ...]
    removed: tuple[Change, ...]
    added_header: tuple[str, ...]
    removed_header: tuple[str, ...]

    @property
    def changes_meaning(self) -> bool | None:
        verdicts = {change.changes_meaning for change in self.added + self.removed}
        return True if True in verdicts else None if None in verdicts else False

    def __bool__(self) -> bool:
        return any([self.added, self.removed, self.added_header, self.removed_header])

    def __str__(self) -> str:
        sides = {"-": (*self.removed_header, *self.removed), "+": (*self.added_header, *self.added)}
        return "\n".join(f"{sign} {each}" for sign, changes in sides.items() for each in changes) or "No difference."


def diff(old: Ontology, new: Ontology, old_reasoner: Engine, new_reasoner: Engine, warn: Warn) -> Difference:
    old_told, new_told = unnumbered(old.told()), unnumbered(new.told())
    added = [told for key, told in new_told.items() if key not in old_told]
    removed = [told for key, told in old_told.items() if key not in new_told]
    before, after = _Version(old, old_reasoner, warn), _Version(new, new_reasoner, warn)
    old_header, new_header = _header_lines(old.header), _header_lines(new.header)
    return Difference(
        _changes(added, after, before),
        _changes(removed, before, after),
        tuple(line for key, line in new_header.items() if key not in old_header),
        tuple(line for key, line in old_header.items() if key not in new_header),
    )


@dataclass
class _Version:
    ontology: Ontology
    reasoner: Engine
    warn: Warn

    def entails(self, statements: list[Statement]) -> bool | None:
        if not any(map(anonymous_in, statements)) and all(statement in self.ontology for statement in statements):
            return True
        try:
            return self.reasoner.entails(Ontology(statements))
        except LimitError:
            raise
        except LodeError as error:
            self.warn(f"cannot tell whether some changes alter the meaning: {error}")
            return None

    def ends(self, link: Link) -> list[Statement]:
        """The domain and range that the links of a property give it."""
        links = (each for each in self.ontology.axioms() if isinstance(each, Link) and each.property == link.property)
        return [end for end, _ in without_links(links)]


def _changes(changed: list[Told], holder: _Version, other: _Version) -> tuple[Change, ...]:
    # Some formats must declare every name that they use, so such a declaration is no change.
    declares = any(isinstance(told.statement, Declaration) for told in changed)
    in_use = {*other.ontology.schema_names(), *other.ontology.entities()} if declares else set()
    changed = [told for told in changed if not _declares_any(told, in_use)]
    follows = dict(_verdicts([told.statement for told in changed], holder, other))
    changes = (
        Change(told.statement, tuple(told.annotations), told.source, _negated(follows.get(told.statement, True)))
        for told in changed
    )
    return tuple(sorted(changes, key=lambda change: (isinstance(change.statement, Remark), str(change))))


def _declares_any(told: Told, names: set[Any]) -> bool:
    return isinstance(told.statement, Declaration) and told.statement.name in names and not told.annotations


def _verdicts(
    statements: Iterable[Statement], holder: _Version, other: _Version
) -> Iterator[tuple[Statement, bool | None]]:
    """Statements that share an anonymous entity only mean something together, and so do a property's links."""
    for together in by_shared_anonymous(each for each in statements if not isinstance(each, Remark)):
        if isinstance(link := together[0], Link):
            verdict = other.entails(holder.ends(link)) and holder.entails(other.ends(link))
        else:
            verdict = other.entails(together)
        yield from ((statement, verdict) for statement in together)


def _negated(verdict: bool | None) -> bool | None:
    return None if verdict is None else not verdict


def _header_lines(header: Header) -> dict[object, str]:
    lines: dict[object, str] = {(word, iri): f"{word} <{iri}>" for word, iri in header_iris(header)}
    return lines | {key: f"@about {each}" for key, each in unnumbered(header.annotations).items()}
