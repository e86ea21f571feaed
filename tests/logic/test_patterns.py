import pytest

from lode_rdf.logic.patterns import for_python, matches


@pytest.mark.parametrize(
    ("pattern", "inside", "outside"),
    [
        ("", [""], ["a"]),
        ("(|x)y|", ["y", "xy", ""], ["x"]),
        ("^a$", ["^a$"], ["a"]),
        (".", ["😀", "\x85", "\u2028"], ["\n", "\r", "ab"]),
        (r"\d\D", ["७x", "𝟗-"], ["²x", "11"]),
        (r"\s", [" ", "\t"], ["\xa0", "\x0b", "\u2003"]),
        (r"\w", ["é", "+", "😀"], ["_", "-", " "]),
        (r"\i\c*", ["_a-1", ":é·"], ["1a", "-", "a b"]),
        (r"\p{Lu}\P{L}", ["É1"], ["é1", "Éa"]),
        (r"\p{IsGreek}\p{IsLatin-1Supplement}", ["λé"], ["le"]),
        ("[a-z-[aeiou-[u]]]", ["b", "u"], ["a", "-"]),
        ("[^a-c-[x]]", ["d"], ["a", "x"]),
        (r"[\S-[\d]]", ["a"], ["1", " "]),
        ("[a-[a]]?", [""], ["a"]),
        ("[-a][a-][a^][+--[+]]", ["--^-"], ["--^+", "--^,"]),
        ("[&~|]{2}[&&a]", ["&~&", "||a"], ["&~b"]),
        ("a{2,}b{0}c{1,2}", ["aac", "aaacc"], ["ac", "aabc", "aaccc"]),
    ],
)
def test_what_a_pattern_matches(pattern, inside, outside):
    assert [text for text in inside + outside if matches(pattern, text)] == inside


@pytest.mark.parametrize(
    "pattern",
    [
        *r"( ) [ ] [] [^] [b-a] [a-\d] [--a] a** a*? a{2,1} a{,2} a{ (?:a) \b \1 \$ \p{Xx} \p{IsElvish} [[a]]".split(),  # noqa: SIM905
        "\\",
        "(" * 2000 + ")" * 2000,
    ],
    ids=lambda pattern: pattern[:12],
)
def test_an_invalid_pattern_is_unknown(pattern):
    assert matches(pattern, "a") is None


def test_a_plain_pattern_stays_readable():
    assert for_python(r"[A-Z]{2}\d+\..") == r"([A-Z]{2}\d+\.[^\n\r])"
