from xml.etree import ElementTree

import pytest

from lode_rdf.errors import InputError, LimitError
from lode_rdf.formats.xml_guard import prepared
from lode_rdf.limits import limited


def document(declarations, body):
    return f"<?xml version='1.0' encoding='ISO-8859-1'?>\n<!DOCTYPE a [\n{declarations}\n]>\n{body}"


def test_entities_mean_what_they_mean_to_an_xml_parser_and_lines_stay():
    text = document(
        """<!-- ]> é --><!ENTITY base 'http://x.org/?a&amp;b'>\n<!ENTITY ns "&base;#"><!ENTITY ns "ignored">
        <!ENTITY quote 'say "hi"'><!ENTITY bold "<b c='&ns;'>&quote;</b>">""",
        '<a b="&ns;A" c="&quote;">&bold;&lt;&#65;<![CDATA[&ns;]]><!-- &nothing; --></a>',
    )
    plain = prepared(text, None, pytest.fail)
    assert ElementTree.canonicalize(plain) == ElementTree.canonicalize(text)
    assert plain.count("\n") == text.count("\n")
    assert "DOCTYPE" not in plain and "encoding" not in plain


def test_windows_line_ends_become_plain_ones():
    assert prepared("<a>one\r\ntwo</a>", None, pytest.fail) == "<a>one\ntwo</a>"


def test_an_external_entity_is_left_out_with_a_warning(tmp_path):
    (other := tmp_path / "other.txt").write_text("from the other file")
    warnings = []
    plain = prepared(document(f'<!ENTITY other SYSTEM "{other.as_uri()}">', "<a>&other;</a>"), "a.owl", warnings.append)
    assert plain.strip() == "<a></a>"
    assert "a.owl" in warnings[0] and "&other;" in warnings[0]


def test_entities_that_multiply_are_refused_before_they_are_made():
    doubling = "<!ENTITY e0 'ha'>" + "".join(f"<!ENTITY e{n + 1} '&e{n};&e{n};'>" for n in range(80))
    with pytest.raises(LimitError, match=r"a\.owl.*--max-xml-expansion"):
        prepared(document(doubling, "<a>&e80;</a>"), "a.owl", pytest.fail)
    assert prepared(document(doubling, "<a>&e1;</a>"), "a.owl", pytest.fail).strip() == "<a>haha</a>"


def test_the_limit_counts_every_use():
    text = document(f"<!ENTITY long '{'x' * 100}'>", f"<a>{'&long;' * 100}</a>")
    with limited(xml_expansion=9_999), pytest.raises(LimitError):
        prepared(text, None, pytest.fail)
    with limited(xml_expansion=10_000):
        assert prepared(text, None, pytest.fail).count("x") == 10_000


def test_a_long_chain_of_entities_needs_no_recursion():
    chain = "<!ENTITY e0 'end'>" + "".join(f"<!ENTITY e{n + 1} '&e{n};'>" for n in range(3000))
    assert prepared(document(chain, "<a>&e3000;</a>"), None, pytest.fail).strip() == "<a>end</a>"


@pytest.mark.parametrize(
    ("declarations", "cause"),
    [
        ("<!ENTITY e '&f;'><!ENTITY f '&e;'>", "contains itself"),
        ("<!ENTITY f 'x'>", "a.owl:5: the XML entity &e; is not declared"),
        ("<!ENTITY e unquoted>", "a.owl:3:.*DOCTYPE"),
    ],
)
def test_faulty_entities_are_refused(declarations, cause):
    with pytest.raises(InputError, match=cause):
        prepared(document(declarations, "<a>&e;</a>"), "a.owl", pytest.fail)


def test_no_break_spaces_between_attributes_become_plain_and_others_stay():
    text = '<a\xa0b="x\xa0y"\n\xa0\xa0c="">\xa0<![CDATA[<d\xa0>]]></a>'
    assert prepared(text, None, pytest.fail) == '<a b="x\xa0y"\n  c="">\xa0<![CDATA[<d\xa0>]]></a>'
