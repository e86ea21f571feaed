import gzip
import io
import sys

import pytest

from lode_rdf.errors import InputError, LimitError
from lode_rdf.formats.decoding import decode, read_text
from lode_rdf.limits import limited

TEXT = "Madre ⊑ Persona\nMadre(María)\n"


@pytest.mark.parametrize("packed", [bytes, gzip.compress])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_every_unicode_encoding_gives_the_same_text(encoding, packed):
    assert decode(packed(TEXT.encode(encoding)), "a.lode", pytest.fail) == TEXT


@pytest.mark.parametrize(
    ("encoding", "word"), [("ISO-8859-1", "Città"), ("windows-1251", "Кошка"), ("Shift_JIS", "猫")]
)
def test_xml_is_read_in_the_encoding_it_declares(encoding, word):
    text = f"<?xml version='1.0' encoding='{encoding}'?><a>{word}</a>"
    assert decode(text.encode(encoding), None, pytest.fail) == text


def test_a_declaration_left_over_from_utf16_is_ignored():
    text = '<?xml version="1.0" encoding="UTF-16"?><a>é</a>'
    assert decode(text.encode(), None, pytest.fail) == text


def test_a_windows_code_page_is_read_with_a_warning():
    warnings = []
    assert decode("A(b)\nMadre(María) # 5 €".encode("cp1252"), "a.lode", warnings.append) == "A(b)\nMadre(María) # 5 €"
    assert "a.lode:2" in warnings[0] and "Windows-1252" in warnings[0]


def test_an_empty_file_is_pointed_out():
    warnings = []
    assert decode(b"", "a.owl", warnings.append) == ""
    assert warnings == ["a.owl: the file is empty"]


def test_one_stray_byte_does_not_garble_the_symbols():
    assert decode("A ⊑ B # ".encode() + b"\xe9", None, lambda _: None) == "A ⊑ B # é"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"PK\x03\x04rest", "ZIP"),
        (b"%PDF-1.7", "PDF"),
        (b"\x7fELF\x02\x01\x00\x00", "binary"),
        (gzip.compress(b"A(b)" * 100, mtime=0)[:-12], "damaged"),
        ("A(b)".encode("utf-16")[:-1], "not valid UTF-16"),
        (b"<?xml version='1.0' encoding='klingon'?>", "klingon"),
        (b"<?xml version='1.0' encoding='base64'?>", "base64"),
    ],
)
def test_what_is_not_text_is_refused(data, cause):
    with pytest.raises(InputError, match=f"^odd.owl.*{cause}"):
        decode(data, "odd.owl", pytest.fail)


def test_unpacking_stops_at_the_limit():
    packed = gzip.compress(b" " * 3_000_000)
    with limited(unpacked=2_000_000), pytest.raises(LimitError, match=r"big\.gz.*--max-unpacked"):
        decode(packed, "big.gz", pytest.fail)
    assert len(decode(packed, "big.gz", pytest.fail)) == 3_000_000


def test_a_missing_file_and_a_folder_are_named(tmp_path):
    with pytest.raises(InputError, match=r"nowhere\.lode: there is no such file"):
        read_text(tmp_path / "nowhere.lode", pytest.fail)
    with pytest.raises(InputError, match="folder"):
        read_text(tmp_path, pytest.fail)


def test_standard_input_is_read_as_bytes_whatever_the_locale(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(TEXT.encode()), "ascii"))
    assert read_text("-", pytest.fail) == TEXT
