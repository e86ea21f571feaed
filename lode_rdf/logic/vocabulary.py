"""The names that some ontologies use, indexed for looking up what a person types."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from copy import copy
from functools import cached_property

from lode_rdf.logic.names import LABEL, OBO, PREFERRED_LABEL, Attribute, Entity, Iri, Name, Value, by_spelling
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Annotation, Note

_PREFERRED_LANGUAGES = ("en", "")
_OBO_TERM = re.compile(re.escape(OBO) + r"(\w+)_[^\W_]+")


class Vocabulary:
    """Each index is built on first use, and `learn` keeps the built ones up to date."""

    def __init__(self, ontologies: Iterable[Ontology] = ()) -> None:
        self.ontologies = list(ontologies)

    @property
    def prefixes(self) -> dict[str, str]:
        return {key: iri for each in reversed(self.ontologies) for key, iri in each.header.prefixes.items()}

    @property
    def is_empty(self) -> bool:
        return not self._by_iri

    @property
    def obo_prefixes(self) -> dict[str, str]:
        """What the OBO ids of its names start with: `PATO` in `PATO:0000322`."""
        terms = filter(None, map(_OBO_TERM.fullmatch, self._by_iri))
        return {prefix: f"{OBO}{prefix}_" for prefix in {term[1] for term in terms}}

    def all_names(self) -> Iterator[Name]:
        return (name for names in self._by_iri.values() for name in names)

    def names(self, iri: str) -> list[Name]:
        """The kinds of thing that an IRI names."""
        return self._by_iri.get(iri, [])

    def is_guessed(self, name: Name) -> bool:
        return any(name in ontology.guessed for ontology in self.ontologies)

    def with_local(self, word: str) -> list[str]:
        """The IRIs whose local part is this word."""
        return self._by_local.get(word, [])

    def with_label(self, word: str) -> list[str]:
        return self._by_label.get(word, [])

    def label(self, iri: str, language: str | None = None) -> str | None:
        """An `rdfs:label`, or else a `skos:prefLabel`.

        With a language, it is in that language or has none. Without, it is in English if there is one.
        """

        def rank(label: Value) -> tuple[bool, str, str]:
            return label.language.lower().partition("-")[0] not in _PREFERRED_LANGUAGES, label.language, label.text

        candidates = [labels.get(iri, []) for labels in self._labels]
        if language is not None:
            candidates = [
                [label for label in labels if _is_in(label, tag)]
                for tag in (language, language.partition("-")[0], "")
                for labels in candidates
            ]
        return next((min(labels, key=rank).text for labels in candidates if labels), None)

    def annotations(self, iri: str) -> list[Annotation]:
        """What the notes say of an IRI, each with what is said of that note."""
        return sorted(set(self._annotations.get(iri, ())), key=lambda each: (by_spelling(each.property), str(each)))

    def words(self) -> list[str]:
        """Every local part and label that stands for a name."""
        return [*self._by_local, *self._by_label]

    def learn(self, names: Iterable[Name]) -> None:
        """Take in names that were added to one of the ontologies."""
        for name in names:
            known = self.names(name.iri)
            if not (known or name.is_builtin) and name.iri not in (sharing := self.with_local(_spelling(name))):
                self._by_local[_spelling(name)] = [*sharing, name.iri]
            if name not in known:
                self._by_iri[name.iri] = [*known, name]

    def carried_over(self, ontologies: Iterable[Ontology]) -> "Vocabulary":
        """The vocabulary of copies of the ontologies. What it learns, this one does not."""
        twin = Vocabulary(ontologies)
        twin.__dict__ = {name: copy(index) for name, index in self.__dict__.copy().items()} | twin.__dict__
        return twin

    def forget(self) -> None:
        """Drop the indexes, after a change that `learn` cannot follow."""
        self.__dict__ = {"ontologies": self.ontologies}

    def forget_notes(self) -> None:
        """Drop only the indexes of labels and other annotations."""
        for index in "_labels", "_by_label", "_annotations":
            self.__dict__.pop(index, None)

    @cached_property
    def _annotations(self) -> dict[str, list[Annotation]]:
        index: dict[str, list[Annotation]] = {}
        for told in (told for ontology in self.ontologies for told in ontology.told(ontology.facts.remarks())):
            match told.statement:
                case Note(prop, Iri(iri), value):
                    index.setdefault(iri, []).append(Annotation(prop, value, told.annotations))
        return index

    @cached_property
    def _by_iri(self) -> defaultdict[str, list[Name]]:
        index: defaultdict[str, list[Name]] = defaultdict(list)
        for ontology in self.ontologies:
            for name in (*ontology.schema_names(), *ontology.entities()):
                if name not in (known := index[name.iri]):
                    known.append(name)
        for name in sorted((name for ontology in self.ontologies for name in ontology.former), key=by_spelling):
            if name not in (known := index[name.iri]):
                known.append(name)
        return index

    @cached_property
    def _by_local(self) -> defaultdict[str, list[str]]:
        index: defaultdict[str, list[str]] = defaultdict(list)
        for iri, names in self._by_iri.items():
            if names and not names[0].is_builtin:
                index[_spelling(names[0])].append(iri)
        return index

    @cached_property
    def _labels(self) -> list[dict[str, list[Value]]]:
        """For each of the two properties. Some files declare them as attributes."""
        indexes: list[dict[str, list[Value]]] = [{}, {}]
        for ontology in self.ontologies:
            facts = ontology.facts
            for index, prop in zip(indexes, (LABEL, PREFERRED_LABEL), strict=True):
                for first, second in sorted({*facts.notes.get(prop, ()), *facts.links.get(Attribute(prop.iri), ())}):
                    subject, label = facts.nodes[first], facts.nodes[second]
                    if isinstance(subject, Entity) and isinstance(label, Value):
                        index.setdefault(subject.iri, []).append(label)
        return indexes

    @cached_property
    def _by_label(self) -> dict[str, list[str]]:
        """A `skos:prefLabel` counts only where no name has its text as an `rdfs:label`."""
        merged: dict[str, list[str]] = {}
        for labelled in self._labels:
            index: defaultdict[str, list[str]] = defaultdict(list)
            for iri, labels in labelled.items():
                if self.names(iri):
                    for text in {unicodedata.normalize("NFC", label.text) for label in labels}:
                        index[text].append(iri)
            merged = {**index, **merged}
        return merged


def _is_in(label: Value, language: str) -> bool:
    """`en-GB` is in `en`."""
    return f"{label.language}-".lower().startswith(f"{language}-".lower())


def _spelling(name: Name) -> str:
    return unicodedata.normalize("NFC", name.local)
