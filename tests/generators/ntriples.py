"""N-Triples as files in the wild have them: escapes, comments, odd spacing, and terms that need mending."""

HOME = "http://example.org/wild#"
_XSD = "http://www.w3.org/2001/XMLSchema#"
_TYPE = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"

_NAMES = [
    *(f"<{HOME}{word}>" for word in ("a", "b", "c", "é", r"\u00E9", r"\U000000e9", "it's;--", "%41", "x|y", "😀")),
    *("<urn:x:1>", "<http://[::1]/a>", "<relative>", "_:a", "_:b", "_:a.b", "_:é"),
]
_VALUES = [
    *(r'"plain"', r'""', r'"two  words ."', r'"# no comment"', r'"<a> <b> <c> ."', r'"_:a"', '"tab\there"'),
    *(r'"tab\there"', r'"q\"uote\\"', r'"\\u0041"', r'"\u0041\u0022\u005C\u000A"', r'"\b\f\'"', r'"\u0000\u0001"'),
    *(r'"\U0001F600"', '"😀"', '"line\u2028break\x85"', r'"caf\u00e9"', '"café"', '"\'); DROP TABLE facts; --$usual"'),
    *('"a"@en', '"a"@en-GB', '"b"@en-gb', r'"caf\u00E9"@fr', '"a"@ar--rtl', f'"plain"^^<{_XSD}string>'),
    *(f'"1"^^<{_XSD}integer>', f'"01"^^<{_XSD}integer>', f'"one"^^<{_XSD}integer>', f'"2 m"^^<{HOME}Length>', "7"),
]
_PROPERTIES = [f"<{HOME}{word}>" for word in ("r", "s", r"\u0073")]
_NOTES = ["<http://www.w3.org/2000/01/rdf-schema#label>", f"<{HOME}v>", f"<{HOME}v>"]


def awkward(random, lines=30):
    def triple():
        verb, targets = random.choice(
            [
                (_TYPE, [f"<{HOME}A>", f"<{HOME}B>"]),
                (random.choice(_PROPERTIES), _NAMES),
                *[(random.choice(_NOTES), _VALUES)] * 2,
            ]
        )
        terms = [random.choice(_NAMES), verb, random.choice(targets), "."]
        if random.random() < 0.6:
            return " ".join(terms)
        gaps = random.choices([" ", "  ", "\t", " \t "], k=4)
        ending = random.choice(["", " ", ' # "a" <comment> .', "#"])
        return "".join(gap + term for gap, term in zip(gaps, terms, strict=True)) + ending

    def line():
        return triple() if random.random() < 0.85 else random.choice(["", "# a comment", "  ", "\t# <a> <b> <c> ."])

    end = random.choice(["\n", "\n", "\r\n"])
    first = f"<{HOME}a> {_TYPE} <{HOME}A> ."
    return random.choice(["", "\ufeff"]) + end.join([first, *(line() for _ in range(lines))]) + random.choice(["", end])
