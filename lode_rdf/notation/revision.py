"""Brings a manuscript up to date with an ontology, and keeps its comments, order and spellings.

What was typed is appended and the renamings are made. Then the text is read, and corrected until it says just what the
ontology does. So no slip on the way can change the meaning.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from itertools import groupby

from lode_rdf.errors import InputError, Warn
from lode_rdf.logic.declarations import without_unsafe_declarations
from lode_rdf.logic.names import DEFAULT_NAMESPACE, Iri, Name
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Annotation, Declaration, Told
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.notation.layout import LINE, Entry, Item, Layout, comments
from lode_rdf.notation.manuscript import Manuscript, Passage, Renaming
from lode_rdf.notation.naming import FileNaming
from lode_rdf.notation.printer import Printer
from lode_rdf.notation.reader import read_header
from lode_rdf.notation.writer import header_iris, punned, write

_ROUNDS = 3  # of corrections; one may change the kinds that are inferred, and so call for another
_NEWLINE = re.compile(r"\r\n?|\n")


def revised(manuscript: Manuscript, ontology: Ontology, imported: Ontology | None, warn: Warn) -> str:
    if manuscript.start and not manuscript.changes:
        return manuscript.start.text
    ontology = without_unsafe_declarations(ontology)
    for attempt in manuscript, Manuscript(manuscript.start):
        with suppress(InputError):
            if (text := _Revision(attempt, ontology, imported).text()) is not None:
                return text
    warn("the text could not be edited where it stands, so its statements were sorted and its comments gathered")
    return "".join(comments(each.text) for each in manuscript.passages) + write(ontology)


class _Revision:
    def __init__(self, manuscript: Manuscript, ontology: Ontology, imported: Ontology | None) -> None:
        self._manuscript, self._ontology = manuscript, ontology
        self._imported = Vocabulary([imported] if imported else [])
        self._names = [*ontology.schema_names(), *ontology.entities()]
        header = ontology.header
        self._wanted: dict[Item, None] = dict.fromkeys([*header_iris(header), *header.annotations, *ontology.told()])
        # What may stand in the text without being told.
        self._allowed: set[Item] = {("@prefix", namespace) for namespace in header.prefixes.values()}
        self._start = manuscript.start or Passage(self._unwritten())
        self._newline = found[0] if (found := _NEWLINE.search(self._start.text)) else "\n"
        self._start_prefixes = read_header(self._start.text).prefixes
        self._allowed.update(("@prefix", namespace) for namespace in self._start_prefixes.values())
        self._typed: set[int] = set()  # the numbers of the lines
        self._line_of: dict[int, int] = {}  # by the identity of a source

    def text(self) -> str | None:
        layout = self._read(self._replayed())
        for number in range(_ROUNDS):
            if (text := self._corrected(layout, is_first=not number)) != layout.text:
                layout = self._read(text)
            if not self._agrees(layout) and (text := self._with_kinds_declared(layout)) != layout.text:
                layout = self._read(text)
            if self._agrees(layout):
                is_open_ended = self._start.text[-1:] not in "\r\n"
                return layout.text.removesuffix(self._newline) if is_open_ended else layout.text
        return None

    def _unwritten(self) -> str:
        """What came from other formats, as it is usually written."""
        written = {id(source) for each in self._manuscript.passages for source in each.sources}
        rest = self._ontology.copy()
        for statement, source in self._ontology.sources.items():
            if id(source) in written:
                rest.remove(statement)
        if not next(rest.told(), None):
            return ""
        for key in rest.header.told_prefixes:  # so that the default one is that of its own names
            del rest.header.prefixes[key]
        self._allowed.update(Told(Declaration(name)) for name in self._names)
        return write(rest)

    def _replayed(self) -> str:
        lines = self._lines(self._start.text)
        self._line_of = {id(source): source.line or 0 for source in self._start.sources}
        for kind, changes in groupby(filter(None, self._manuscript.changes), key=type):
            if kind is Renaming:
                renamings = [each for each in changes if isinstance(each, Renaming)]
                lines = self._lines(self._renamed("".join(lines), renamings))
            for passage in (each for each in changes if isinstance(each, Passage)):
                lines += self._appended(passage, after=len(lines))
        return "".join(lines)

    def _appended(self, passage: Passage, after: int) -> list[str]:
        """A passage that gives a prefix another meaning would change the rest, so only its comments are taken."""
        own = read_header(passage.text).prefixes if "@prefix" in passage.text else {}
        prefixes = self._ontology.header.prefixes | self._start_prefixes
        fits = all(prefixes.get(key, namespace) == namespace for key, namespace in own.items())
        lines = self._lines(_NEWLINE.sub(self._newline, passage.text if fits else comments(passage.text)))
        if fits:
            self._line_of |= {id(source): after + (source.line or 0) for source in passage.sources}
        if passage.file is None:
            self._typed.update(range(after + 1, after + len(lines) + 1))
        return lines

    def _renamed(self, text: str, renamings: list[Renaming]) -> str:
        """All at once, so that a name that ends as it began keeps its spelling."""
        final: dict[str, str] = {}
        for old, new in renamings:
            final = {old: new} | {first: new if last == old else last for first, last in final.items()}
        layout = self._read(text)
        naming = self._printer(layout).naming
        return layout.respelled({old: naming(Iri(new)) for old, new in final.items() if old != new})

    def _corrected(self, layout: Layout, *, is_first: bool) -> str:
        """Without what is not wanted, and with what is missing. That goes where it was told, or else at the end."""
        printer, present = self._printer(layout), {item for entry in layout.entries for item in entry.says}
        missing: defaultdict[int | None, list[Item]] = defaultdict(list)
        for item in (item for item in self._wanted if item not in present):
            missing[self._line_of.get(id(item.source)) if is_first and isinstance(item, Told) else None].append(item)
        own_lines = len(self._lines(self._start.text))
        texts: dict[Entry, str] = {}
        seen: set[Item] = set()
        commented = set()
        for entry in layout.entries:
            kept = [item for item in entry.says if self._may_stand(item)]
            if kept:
                commented.add(entry.last.line)
            if is_first and entry.first.line > own_lines:
                kept = [item for item in kept if item not in seen]
            seen.update(kept)
            if len(kept) < len(entry.says):
                texts[entry] = _printed([*kept, *missing.pop(entry.first.line, ())], printer)
        text = layout.replaced(texts, self._typed - commented if is_first else ())
        rest = (_printed([item], printer) for items in missing.values() for item in items)
        return self._followed(text, [*self._missing_prefixes(layout, printer), *rest])

    def _missing_prefixes(self, layout: Layout, printer: Printer) -> Iterator[str]:
        """Never the default one, which would change what the bare words mean."""
        for key, namespace in self._ontology.header.prefixes.items():
            if key and key not in layout.ontology.header.prefixes:
                yield f"@prefix {printer.naming.prefix(key)}: {printer.naming.bracketed(namespace)}"

    def _with_kinds_declared(self, layout: Layout) -> str:
        """`r ⊑ s` is about properties only while something shows that, so the last such sign leaves a declaration."""
        known = {*layout.ontology.schema_names(), *layout.ontology.entities()}
        unclear = [Told(Declaration(name)) for name in self._names if name not in known and not name.is_builtin]
        self._allowed.update(unclear)
        printer = self._printer(layout)
        return self._followed(layout.text, (_printed([each], printer) for each in unclear))

    def _agrees(self, layout: Layout) -> bool:
        said = {item for entry in layout.entries for item in entry.says}
        return said.issuperset(self._wanted) and all(map(self._may_stand, said))

    def _may_stand(self, item: Item) -> bool:
        return item in self._wanted or item in self._allowed

    def _printer(self, layout: Layout) -> Printer:
        """In ASCII, if that is how the text writes its operators."""
        is_ascii = layout.text.isascii() and any(token.operator in ("⊑", "≡", "⊓") for token in layout.tokens)
        stated = {item for entry in layout.entries for item in entry.says if isinstance(item, tuple)}
        written = layout.ontology.header.prefixes
        borrows = ("@prefix", written.get("")) not in stated
        prefixes = self._imported.prefixes | self._ontology.header.prefixes | {"": DEFAULT_NAMESPACE} | written
        naming = _Naming(prefixes, layout.aliases, self._names, self._imported if borrows else Vocabulary(), is_ascii)
        return Printer("ascii" if is_ascii else "unicode", naming)

    def _read(self, text: str) -> Layout:
        return Layout(text, self._imported)

    def _lines(self, text: str) -> list[str]:
        """Each with its end."""
        return LINE.findall(text if text[-1:] in "\r\n" else text + self._newline)

    def _followed(self, text: str, lines: Iterable[str]) -> str:
        return text + "".join(line + self._newline for line in lines)


class _Naming(FileNaming):
    """In a text with no default prefix, a bare word is first looked for among the imported names."""

    def __init__(
        self, prefixes: dict[str, str], aliases: dict[str, str], names: list[Name], lent: Vocabulary, ascii_only: bool
    ) -> None:
        self._lent = lent
        words = {iri: word for word, iri in aliases.items()}
        super().__init__(prefixes, words, names, punned(names), ascii_only=ascii_only)

    def _short(self, name: Name) -> str | None:
        word = super()._short(name)
        borrowed = {*self._lent.with_local(word or ""), *self._lent.with_label(word or "")}
        return None if borrowed - {name.iri} else word


def _printed(items: Collection[Item], printer: Printer) -> str:
    """On one line. `@etype A, B, C` stays a list."""
    texts = [_printed_item(item, printer) for item in items]
    plain = [item.statement for item in items if isinstance(item, Told) and not item.annotations]
    kinds = {type(each.name) if isinstance(each, Declaration) else None for each in plain}
    if len(plain) == len(items) and len(kinds) == 1 and None not in kinds:
        return ", ".join([texts[0], *(text.partition(" ")[2] for text in texts[1:])])
    return "; ".join(texts)


def _printed_item(item: Item, printer: Printer) -> str:
    if isinstance(item, Told):
        return printer(item.statement) + printer.annotations(item.annotations)
    return (
        f"@about {printer(item)}" if isinstance(item, Annotation) else f"{item[0]} {printer.naming.bracketed(item[1])}"
    )
