"""Random data ranges over every built-in dtype and facet, with the values that lie at their edges."""

import base64
import math
import struct
from dataclasses import dataclass
from fractions import Fraction
from itertools import product

from lode_rdf.logic.concepts import And, Facet, Not, OneOf, Or, Restricted
from lode_rdf.logic.names import LANG_STRING, OWL, RDF, XSD, Concept, Dtype, Value

BOUNDS = ("minInclusive", "minExclusive", "maxInclusive", "maxExclusive")
LENGTHS = ("length", "minLength", "maxLength")
LETTERS = 'aZ5-:@ "\\^$#&~<.éא٣·\xa0\t\n\r\x01\x85\ue000😀🙏𝟘𝐀𠀀'
# Three neighbours in each space, at the turn of a month, a year or the space itself.
NEIGHBOURS = {
    "date": [("2024-02-28", "2024-02-29", "2024-03-01"), ("-0001-12-31", "0000-01-01", "0000-01-02")],
    "gYear": [("1999", "2000", "2001"), ("-0001", "0000", "0001"), ("123455", "123456", "123457")],
    "gYearMonth": [("1969-12", "1970-01", "1970-02"), ("2100-01", "2100-02", "2100-03")],
    "gMonthDay": [("--02-28", "--02-29", "--03-01"), ("--01-01", "--01-02", "--01-03")],
    "gDay": [("---29", "---30", "---31"), ("---01", "---02", "---03")],
    "gMonth": [("--10", "--11", "--12"), ("--01", "--02", "--03")],
}
ZONES = ["Z", *(f"{sign}{each // 60:02}:{each % 60:02}" for sign in "+-" for each in range(1, 841))]

_INTEGERS = "integer long int short byte unsignedLong unsignedInt unsignedShort unsignedByte"
_SIGNED = "nonNegativeInteger positiveInteger nonPositiveInteger negativeInteger"
_STRINGS = "string normalizedString token language Name NCName NMTOKEN"
_CLASSES = (
    r". \d \D \s \S \w \W \i \c \p{L} \P{Lu} \p{So} \p{IsBasicLatin} [a-z] [^a] [\w-[a-z\d]] [😀-🙏] [^😀] [a-[a]]"
)


@dataclass
class Family:
    """Values that are easily confused, and what can tell them apart."""

    values: list[Value]
    facets: dict[Dtype, list[Facet]]
    window: Concept  # a range with few values, all of them among `values`

    def range(self, random, depth=2):
        match random.randrange(8 if depth else 5):
            case 0:
                return random.choice(list(self.facets))
            case 1:
                return OneOf(tuple(random.sample(self.values, 2)))
            case 5:
                return Not(self.range(random, depth - 1))
            case 6 | 7 as choice:
                return (And if choice == 6 else Or)((self.range(random, depth - 1), self.range(random, depth - 1)))
        dtype = random.choice([dtype for dtype, facets in self.facets.items() if facets])
        return Restricted(dtype, tuple(random.sample(self.facets[dtype], random.choice([1, 1, 2]))))


def xsd(word, text=None):
    return Dtype(XSD + word) if text is None else Value(text, Dtype(XSD + word))


def pattern(random, letters, depth=2):
    match random.randrange(7 if depth else 3):
        case 0:
            return _escaped(random.choice(letters))
        case 1 | 2:
            return random.choice(_CLASSES.split())
        case 3:
            return pattern(random, letters, depth - 1) + pattern(random, letters, depth - 1)
        case 4:
            return "({}|{})".format(*random.sample(["", *(pattern(random, letters, depth - 1) for _ in "ab")], 2))
    return f"({pattern(random, letters, depth - 1)})" + random.choice(["*", "+", "?", "{2}", "{0,2}", "{1,}", "{0}"])


def numbers(random):
    centre = random.choice([0, 0, 0, 127, 255, -(2**15), 2**31, -(2**31), 2**32, 2**63, -(2**63), 2**64, 10**30])
    steps = [*range(-2, 3), Fraction(1, 2), Fraction(-33, 100), Fraction(-1, 3), Fraction(8, 7), Fraction(33, 100)]
    values = [_number(random, centre + Fraction(step)) for step in (*steps, 0, Fraction(1, 2), Fraction(-1, 3), 2**16)]
    integers = random.sample([*_INTEGERS.split(), *_SIGNED.split()], 3)
    dtypes = [*map(xsd, [*integers, "decimal"]), Dtype(OWL + "rational"), Dtype(OWL + "real")]
    point = _closed(Dtype(OWL + "real"), *[random.choice(values[5:])] * 2)
    window = Or((_closed(xsd("integer"), values[0], values[4]), point))
    return Family(values, dict.fromkeys(dtypes, _facets(BOUNDS, values)), window)


def floats(random):
    word, real, whole = random.choice([("float", "f", "I"), ("double", "d", "Q")])
    (bits,) = struct.unpack(whole, struct.pack(real, centre := random.choice([0.0, 0.1, math.inf])))
    steps = (0, 1) if centre == 0 else (-2, -1, 0)
    near = [struct.unpack(real, struct.pack(whole, bits + step))[0] for step in steps]
    values = [xsd(word, repr(sign * each).replace("inf", "INF")) for sign in (1, -1) for each in near]
    positive, negative = (
        _closed(xsd(word), values[0], values[len(near) - 1]),
        _closed(xsd(word), values[-1], values[len(near)]),
    )
    values += [xsd(word, text) for text in ("NaN", "1", "1.0E0", "0.1", "1e999")]
    window = Or((positive, negative, OneOf((xsd(word, "NaN"),))))
    return Family(values, {xsd("float"): [], xsd("double"): []} | {xsd(word): _facets(BOUNDS, values)}, window)


def dates(random):
    word = random.choice(list(NEIGHBOURS))
    days = random.choice(NEIGHBOURS[word])
    zones = ["", "Z", "+00:00", "+14:00", "-10:00", "-14:00", "+13:59", "-10:01", "+10:00"]
    values = [xsd(word, day + zone) for day in days for zone in zones]
    facets = {xsd(random.choice(list(NEIGHBOURS))): []} | {xsd(word): _facets(BOUNDS, values)}
    instants = _closed(xsd(word), xsd(word, days[1] + "+14:00"), xsd(word, days[1] + "+13:59"))
    window = Or((_closed(xsd(word), *[xsd(word, days[1])] * 2), And((instants, Not(OneOf((values[0],)))))))
    return Family(values, facets, window)


def times(random):
    word, day = random.choice([("time", ""), ("dateTime", "2023-12-31T")])
    clocks = ["00:00:00", "00:00:00.000001", "01:00:00", "14:00:00", "23:59:59.5", "24:00:00"]
    values = [xsd(word, day + clock + zone) for clock in clocks for zone in ("", "Z", "+01:00", "-14:00")]
    facets = dict.fromkeys(map(xsd, ["time", "dateTime", "dateTimeStamp"]), ()) | {xsd(word): _facets(BOUNDS, values)}
    unzoned = random.sample(values[::4], 3)
    return Family(values, facets, Or(tuple(_closed(xsd(word), each, each) for each in unzoned)))


def strings(random):
    letters, texts = _texts(random)
    values = [*map(Value, texts), Value(letters[0], LANG_STRING, "en"), xsd("anyURI", letters[0])]
    dtypes = [*map(xsd, ["string", *random.sample(_STRINGS.split(), 2)]), Dtype(RDF + "PlainLiteral")]
    return Family(values, dict.fromkeys(dtypes, _text_facets(random, letters)), _short(xsd("string"), letters))


def urls(random):
    letters, texts = _texts(random)
    addresses = ["http://example.org/città", "http://EXAMPLE.org/%c3", "http://example.org/%C3", "a b#c#d"]
    values = [*(xsd("anyURI", each) for each in (*texts, *addresses)), Value(letters[0])]
    facets = {xsd("anyURI"): _text_facets(random, letters), xsd("string"): [], Dtype(RDF + "PlainLiteral"): []}
    return Family(values, facets, _short(xsd("anyURI"), letters))


def tagged(random):
    letters, texts = _texts(random)
    tags = ["en", "EN", "en-GB", "eng", "x-elvish", "de-CH-1996", "url", "i-klingon"]
    values = [Value(text, LANG_STRING, tag) for text in random.sample(texts, 2) for tag in tags]
    values += [Value(values[0].text + end, Dtype(RDF + "PlainLiteral")) for end in ("@en", "@")]
    facets = _text_facets(random, letters) + [Facet(RDF + "langRange", Value(each)) for each in ("*", "x", *tags)]
    dtypes = [LANG_STRING, Dtype(RDF + "PlainLiteral")]
    return Family(values, dict.fromkeys(dtypes, facets), OneOf(tuple(random.sample(values, 4))))


def others(random):
    contents = [b"", b"\0", b"\xff", random.randbytes(2), random.randbytes(3)]
    values = [xsd("hexBinary", spell(each.hex())) for each in contents for spell in (str.lower, str.upper)]
    values += [xsd("base64Binary", base64.b64encode(each).decode()) for each in contents]
    values += [xsd("duration", each) for each in ("P1D", "PT24H", "P1M", "P30D", "P1Y", "P12M", "-P0D", "PT0S")]
    values += [xsd("boolean", each) for each in ("true", "1", "false")]
    binary = [xsd("hexBinary"), xsd("base64Binary")]
    empty = (Restricted(each, (Facet(XSD + "maxLength", xsd("integer", "0")),)) for each in binary)
    facets = dict.fromkeys(binary, _lengths()) | {xsd("duration"): [], xsd("boolean"): []}
    return Family(values, facets, Or((xsd("boolean"), *empty)))


FAMILIES = [numbers, floats, dates, times, strings, urls, tagged, others]


def _number(random, number):
    if number.denominator not in (1, 2, 100) or random.random() < 0.1:
        return Value(f"{number.numerator * 2}/{number.denominator * 2}", Dtype(OWL + "rational"))
    if number.denominator == 1 and random.random() < 0.7:
        return xsd("integer", str(number))
    return xsd("decimal", "{}{}.{:02}".format("-" * (number < 0), *divmod(int(abs(number) * 100), 100)))


def _facets(words, values):
    return [Facet(XSD + word, value) for word, value in product(words, values)]


def _closed(dtype, least, most):
    return Restricted(dtype, (Facet(XSD + "minInclusive", least), Facet(XSD + "maxInclusive", most)))


def _texts(random):
    letters = random.sample(LETTERS, 3)
    return letters, ["".join(each) for length in range(3) for each in product(letters, repeat=length)]


def _short(dtype, letters):
    return Restricted(dtype, tuple(_facets(["pattern"], [Value(f"[{''.join(map(_escaped, letters))}]{{0,2}}")])))


def _text_facets(random, letters):
    return _lengths() + _facets(["pattern"], [Value(pattern(random, letters)) for _ in range(18)])


def _lengths():
    return _facets(LENGTHS, [xsd("integer", each) for each in "012"])


def _escaped(letter):
    return "\\" + letter if letter in "\\.-^" else letter
