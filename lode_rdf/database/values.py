"""What values mean, without Python looking at each.

SQL puts values together that no data range in question can tell apart, and Python judges one of each group with the
code that judges them in memory. A value that SQL cannot place, such as a text under a pattern, is a group of its own.
"""

import math
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from lode_rdf.database.connection import Database, Pattern, Row, among
from lode_rdf.database.spelling import decoded, spelled
from lode_rdf.logic.concepts import OneOf, Restricted, is_data_range
from lode_rdf.logic.dtypes import BOUND_FACETS, Dtypes
from lode_rdf.logic.names import STRING, XSD, Concept, Dtype, Value
from lode_rdf.logic.values import INTEGER_BOUNDS, STRING_DTYPES, Meaning, is_ill_typed, meaning

_INTEGER = Dtype(XSD + "integer")
_OF_XSD = r'"\^\^<http://www\.w3\.org/2001/XMLSchema#'
_DECIMAL = r"-?[0-9]{1,30}(?:\.[0-9]{1,30})?"
_NUMBER = Pattern(
    rf'"(?:-?[0-9]{{1,30}}{_OF_XSD}(?:{"|".join(INTEGER_BOUNDS)})|{_DECIMAL}{_OF_XSD}decimal'
    rf"|{_DECIMAL}(?:[eE][+-]?[0-9]{{1,2}})?{_OF_XSD}double)>"
)
_DATE = r"[0-9]{4}-(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1[0-9]|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31)"
_MOMENT = rf"{_DATE}T(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](?:\.[0-9]{{1,30}})?"
_ZONE = r"(?:Z|[+-](?:0[0-9]|1[0-3]):[0-5][0-9])"
_ZONED = Pattern(rf'"{_MOMENT}{_ZONE}{_OF_XSD}dateTime(?:Stamp)?>')
_OTHER = Pattern(
    rf'"(?:{_DATE}{_ZONE}?{_OF_XSD}date|{_MOMENT}{_OF_XSD}dateTime|[^"]*{_OF_XSD}anyURI'
    rf"|{_DECIMAL}(?:[eE][+-]?[0-9]{{1,2}})?{_OF_XSD}float)>"
)
_WHOLE = Pattern(r'"-?[0-9]+(?:\.0+)?".*')
_ITS_OWN_SENSE = Pattern(rf'"(?:(?:0|-?[1-9][0-9]{{0,30}}){_OF_XSD}integer>|[^"]*(?:"@[a-z0-9-]+|{_OF_XSD}anyURI>))')
_STANDARD = "^^<http://www.w3.org/"  # any other dtype is a user's own


class ValueClass(NamedTuple):
    verb: int
    sample: Value


class _Distinctions:
    """What the data ranges look at, besides a value's dtype and whether it is valid."""

    def __init__(self, ranges: Mapping[int, Collection[Concept]], dtypes: Dtypes) -> None:
        self.cuts = {float(bound) for bounds in INTEGER_BOUNDS.values() for bound in bounds if math.isfinite(bound)}
        self.texts: set[str] = set()  # in quotes; a value written so is a group of its own
        self.by_text: set[int] = set()  # the verbs whose texts must each be looked at
        self.by_other: set[int] = set()  # and their dates, addresses and floats
        for verb, concepts in ranges.items():
            for leaf in (leaf for concept in concepts for leaf in dtypes.leaves(concept)):
                self._look_for(leaf, verb)
        for value in dtypes.told_values:
            self._single_out(value, ranges)

    def _look_for(self, leaf: Concept, verb: int) -> None:
        match leaf:
            case OneOf(members):
                for member in members:
                    if isinstance(member, Value):
                        self._single_out(member, [verb])
            case Restricted(_, facets):
                for facet in facets:
                    if facet.iri not in BOUND_FACETS:
                        self.by_text.add(verb)
                    if facet.iri not in BOUND_FACETS or not self._cut_at(meaning(facet.value)):
                        self.by_other.add(verb)
            case Dtype(iri) if leaf != STRING and (iri.removeprefix(XSD) in STRING_DTYPES or not leaf.is_builtin):
                self.by_text.add(verb)

    def _single_out(self, value: Value, verbs: Iterable[int]) -> None:
        match meaning(value):
            case None:
                self.texts.add(spelled(Value(value.text)))
            case Meaning("string", str(text)) | Meaning("langString", (str(text), _)):
                self.texts.add(spelled(Value(text)))
            case point if not self._cut_at(point):
                self.by_other.update(verbs)

    def _cut_at(self, point: Meaning | None) -> bool:
        """Rounding to a double keeps the order. A value that rounds to the cut itself is a group of its own."""
        match point:
            case Meaning("number" | "double", Fraction() | str() as number):
                with suppress(OverflowError):
                    self.cuts.update(filter(math.isfinite, [float(number)]))
                return True
        return False


def classify(
    db: Database, name: str, links: str, ranges: Mapping[int, Collection[Concept]], dtypes: Dtypes
) -> list[ValueClass]:
    """From `(verb, o)`, define `(verb, o, class)` for the verbs that `ranges` has. A class is an index in the result.

    The values of a class have one dtype, are all valid or all not, and agree on each leaf of their verb's ranges.
    """
    leaves = {
        verb: [*dict.fromkeys(leaf for each in concepts for leaf in dtypes.leaves(each) if is_data_range(leaf))]
        for verb, concepts in ranges.items()
    }
    looks = _Distinctions(leaves, dtypes)
    db.put("marked_texts", "quoted VARCHAR", ((text,) for text in looks.texts))
    cuts = {f"cut_{index}": cut for index, cut in enumerate(sorted(looks.cuts))}
    is_marked = "left(text, length(text) - length(suffix)) IN (SELECT quoted FROM marked_texts)"
    db.store(
        f"{name}_groups",
        f"""SELECT verb, o, coalesce(CASE
            WHEN {is_marked if looks.texts else "FALSE"} THEN NULL
            WHEN suffix = '' OR starts_with(suffix, '@')
                THEN CASE WHEN NOT {among("verb", looks.by_text)} THEN left(suffix, 1) END
            WHEN NOT starts_with(suffix, $standard) THEN suffix
            WHEN matches(text, $number) THEN CASE WHEN amount NOT IN ({", ".join(f"${cut}" for cut in cuts)})
                THEN suffix || CAST(matches(text, $whole) AS VARCHAR) || CAST({_position(cuts)} AS VARCHAR) END
            WHEN {among("verb", looks.by_other)} THEN NULL
            WHEN matches(text, $zoned) THEN suffix || 'Z'
            WHEN matches(text, $other) THEN suffix
        END, CAST(o AS VARCHAR)) AS grouping
        FROM (
            SELECT verb, o, text, CASE WHEN ends_with(text, '"') THEN '' ELSE split_part(text, '"', -1) END AS suffix,
                CASE WHEN ends_with(text, '>') THEN TRY_CAST(split_part(text, '"', 2) AS DOUBLE) END AS amount
            FROM (SELECT DISTINCT verb, o FROM ({links}) AS links WHERE {among("verb", ranges)}) AS used
            JOIN terms ON id = o
        ) AS cut""",
        standard=_STANDARD,
        number=_NUMBER,
        whole=_WHOLE,
        zoned=_ZONED,
        other=_OTHER,
        **cuts,
    )
    classes: list[ValueClass] = []
    numbers: dict[Hashable, int] = {}

    def judged(verb: int, grouping: str, text: str) -> Row:
        value = _value(text)
        verdicts = verb, value.dtype.iri, is_ill_typed(value), *(dtypes.contains(leaf, value) for leaf in leaves[verb])
        if numbers.setdefault(verdicts, len(classes)) == len(classes):
            classes.append(ValueClass(verb, value))
        return verb, grouping, numbers[verdicts]

    samples = db.stream(
        f"""SELECT verb, grouping, text FROM terms
        JOIN (SELECT verb, grouping, min(o) AS id FROM {name}_groups GROUP BY verb, grouping) AS samples USING (id)"""
    )
    db.put(f"{name}_verdicts", "verb INTEGER, grouping VARCHAR, class INTEGER", (judged(*row) for row in samples))
    db.store(name, f"SELECT verb, o, class FROM {name}_groups JOIN {name}_verdicts USING (verb, grouping)")
    db.drop(f"{name}_groups", f"{name}_verdicts")
    return classes


def _position(cuts: Collection[str]) -> str:
    """The number of cuts below the amount, found by halving."""

    def within(names: list[str], below: int) -> str:
        if not names:
            return str(below)
        half = len(names) // 2
        lower, upper = within(names[:half], below), within(names[half + 1 :], below + half + 1)
        return f"CASE WHEN amount < ${names[half]} THEN {lower} ELSE {upper} END"

    return within([*cuts], 0)


def store_senses(db: Database, name: str, values: str) -> None:
    """From `(id)`, store `(id, sense, is_known)`. Two values have the same sense just if they have one `identity`."""
    db.store(
        "sensed",
        f"""SELECT id, text,
            NOT starts_with(split_part(text, '"', -1), '^') OR contains(text, $standard) AS is_standard,
            ends_with(text, '"') OR matches(text, $own_sense) AS is_plain
        FROM terms WHERE id IN ({values})""",
        own_sense=_ITS_OWN_SENSE,
        standard='"' + _STANDARD,
    )
    others = db.stream("SELECT id, text FROM sensed WHERE is_standard AND NOT is_plain")
    db.put("other_senses", "id, sense VARCHAR, is_known BOOLEAN", _senses(others))
    db.store(
        name,
        """SELECT id, text AS sense, is_standard AS is_known FROM sensed WHERE is_plain OR NOT is_standard
        UNION ALL SELECT id, sense, is_known FROM other_senses""",
    )
    db.drop("sensed", "other_senses")


def _senses(values: Iterable[Row]) -> Iterator[Row]:
    """A value that some plain spelling means gets that one, since SQL takes those for their own senses."""
    for term, text in values:
        match point := meaning(_value(text)):
            case None:
                sense = text
            case Meaning("string", str(words)):
                sense = spelled(Value(words))
            case Meaning("langString", (str(words), str(language))):
                sense = f"{spelled(Value(words))}@{language}"
            case Meaning("number", Fraction(denominator=1) as number) if abs(number) < 10**40:
                sense = spelled(Value(str(number), _INTEGER))
            case Meaning("number", Fraction() as number):
                sense = f"{number.numerator:x}/{number.denominator:x}"  # Python refuses to print long decimals
            case _:
                sense = repr(point)
        yield term, sense, point is not None


def _value(text: str) -> Value:
    value = decoded(text)
    assert isinstance(value, Value)
    return value
