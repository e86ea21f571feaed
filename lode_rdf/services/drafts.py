"""Files as they stand in an editor: each a text of its own, and together one knowledge base."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from lode_rdf.errors import InputError, LodeError, Warn, ignore
from lode_rdf.formats import documents, loading, saving
from lode_rdf.formats.confinement import ConfinedLibrary, FoundImports
from lode_rdf.formats.documents import Document
from lode_rdf.formats.registry import Format
from lode_rdf.formats.verbatim import SourceDocuments
from lode_rdf.logic.expression import Expression, substitute
from lode_rdf.logic.named_graphs import NamedGraphs
from lode_rdf.logic.names import DEFAULT_NAMESPACE, Anonymous
from lode_rdf.logic.ontology import Ontology, merged
from lode_rdf.logic.statements import Statement
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.notation.layout import comments
from lode_rdf.notation.manuscript import Manuscript, Passage
from lode_rdf.notation.naming import FileNaming, Naming
from lode_rdf.notation.reader import read, read_header
from lode_rdf.services.contents import Contents
from lode_rdf.services.editing import retract
from lode_rdf.services.saving import serialize
from lode_rdf.support.folding import folded


@dataclass(frozen=True)
class Draft:
    name: str  # as messages cite it
    text: str
    format: Format = Format.LODE
    path: Path | None = None  # with none, its imports are looked for only among the other drafts


class Drafts:
    """They are read at once, so a text with an error raises it here."""

    def __init__(self, drafts: Sequence[Draft], imports: FoundImports) -> None:
        self._drafts, self._imports = drafts, imports
        self.warnings: list[str] = []
        warn = self.warnings.append
        self._documents = {draft: _document(draft) for draft in drafts}
        given = [*self._documents.values()]
        self.loaded = loading.from_documents(given, ConfinedLibrary(given, imports, warn=warn), warn=warn)

    def doubts(self, draft: Draft) -> list[str]:
        """The warnings that may be about one draft, and so name whatever of it could not be read."""
        others = tuple(f"{each.name}:" for each in self._drafts if each != draft)
        return folded(each for each in self.warnings if not each.startswith(others))

    def as_notation(self, draft: Draft, warn: Warn) -> str:
        if draft.format is Format.LODE:
            return draft.text
        ontology = self._alone(draft)
        if ontology.header.graphs:
            warn(f"{draft.name}: its named graphs are not shown; saving over the file keeps them, a download does not")
        text = _written(ontology, Format.LODE, NamedGraphs(), warn)
        if self._read_before(draft) and "" not in read_header(text).prefixes:
            return f"@prefix : <{DEFAULT_NAMESPACE}>\n{text}"  # or its bare words could mean another file's names
        return text

    def in_format(self, draft: Draft, format: Format, old: Draft | None, warn: Warn) -> str:
        """A draft as the file that replaces `old`, with a warning of all that either of them loses by that."""
        graphs, headings = NamedGraphs(), comments(_written(self._alone(draft), Format.LODE, NamedGraphs(), ignore))
        if old and (before := self._with(old, draft)):
            graphs = before._own(old).header.graphs
            headings += comments(before.as_notation(old, ignore))
            if _written(before._alone(old), format, graphs, ignore) != old.text:
                warn(f"{old.name} is written anew, so its own comments, order and layout are not kept")
                for doubt in folded(each for each in before.warnings if each not in self.warnings):
                    warn(doubt)
        elif old:
            warn(f"{old.name} cannot be read as it is on disk, so nothing of that is kept")
        if set(comments(draft.text).splitlines()) - set(headings.splitlines()):
            warn(f"{draft.name} is not in the notation, so the comments that you typed are not kept in it")
        if graphs:
            warn("new and changed statements go into the default graph, and one about a blank node may change graphs")
        return _written(self._alone(draft), format, graphs, warn)

    def without(self, statements: Collection[Statement], warn: Warn) -> dict[str, str]:
        """The new text of each draft that tells one of the statements, by name. The rest of it stays as it is."""
        told = {draft: [each for each in statements if each in self._own(draft)] for draft in self._drafts}
        for stray in set(statements).difference(*told.values()):
            raise LodeError(f"cannot tell which text says {stray}; take it out by hand")
        return {draft.name: self._retracted(draft, found, warn) for draft, found in told.items() if found}

    def naming(self, draft: Draft, usual: Naming) -> Naming:
        """How to spell a name in this text. With no default prefix, its bare words mean what they do in a question."""
        prefixes = self._documents[draft].header.prefixes
        return FileNaming(prefixes, {}, (), set(), ascii_only=False) if "" in prefixes else usual

    def _retracted(self, draft: Draft, statements: list[Statement], warn: Warn) -> str:
        """The text is read again, since after other files its anonymous entities have higher numbers than it says."""
        earlier = self._read_before(draft)
        own = read(draft.text, file=draft.name, vocabulary=Vocabulary(earlier), warn=ignore)
        offset = self._own(draft).last_anonymous() - own.last_anonymous()

        def as_typed(part: Expression) -> Anonymous | None:
            return Anonymous(part.number - offset) if isinstance(part, Anonymous) else None

        origin = SourceDocuments(manuscript=Manuscript(Passage(draft.text, draft.name, (*own.sources.values(),))))
        contents = Contents(own, merged(earlier) if earlier else None, warn, origin, is_lent=True)
        retract(contents, [substitute(each, as_typed) for each in statements], ignore)
        return serialize(contents, Format.LODE, warn, labels=False, as_written=True)

    def _with(self, new: Draft, replaced: Draft) -> "Drafts | None":
        try:
            return Drafts([new if each == replaced else each for each in self._drafts], self._imports)
        except InputError:
            return None

    def _own(self, draft: Draft) -> Ontology:
        return self.loaded.by_document[self._documents[draft]]

    def _read_before(self, draft: Draft) -> list[Ontology]:
        order = [*self.loaded.by_document]
        return [*self.loaded.by_document.values()][: order.index(self._documents[draft])]

    def _alone(self, draft: Draft) -> Ontology:
        """For a writer, which must declare nothing that another file may contradict."""
        own = self._own(draft)
        others = (each for each in self.loaded.by_document.values() if each is not own)
        result = own.copy()
        result.header = replace(
            own.header,
            missing_imports=tuple(self.loaded.missing_imports),
            imported_names=frozenset(name for each in others for name in each.schema_names()),
        )
        return result


def _document(draft: Draft) -> Document:
    document = documents.of_text(draft.text, draft.name, format=draft.format)
    document.path = draft.path
    return document


def _written(ontology: Ontology, format: Format, graphs: NamedGraphs, warn: Warn) -> str:
    ontology.header.graphs = graphs
    return saving.serialize(ontology, format, warn=warn)
