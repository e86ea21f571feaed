"""Large files pass through the system's cache, and are none the worse for it."""

import os
import threading
import time

import pytest

import lode_rdf as lode
from lode_rdf.database import page_cache

pytestmark = pytest.mark.skipif(not hasattr(os, "posix_fadvise"), reason="this system takes no advice on its cache")

LINES = [f"<urn:e:{number}> <urn:p:r> <urn:e:{number // 2}> ." for number in range(30_000)]


@pytest.fixture
def data(tmp_path, monkeypatch):
    monkeypatch.setattr(page_cache, "LARGE", 1000)
    monkeypatch.setattr(page_cache, "_PAUSE", 0.001)
    (path := tmp_path / "data.nt").write_text("\n".join(LINES))
    return path


def is_released(path):
    with page_cache.passing([path, path.with_name("missing")]):
        for _ in range(300):
            time.sleep(0.01)
            if page_cache.is_large_and_uncached(path):
                return True
    return False


def facts_in(text):
    return sorted(line for line in text.splitlines() if line.startswith("<urn:e:"))


def test_only_a_file_that_is_not_cached_is_passed(data):
    assert not page_cache.is_large_and_uncached(data)
    if not is_released(data):
        pytest.skip("this file system keeps its pages, or cannot tell")
    data.read_bytes()
    assert not page_cache.is_large_and_uncached(data)


def test_what_passes_is_read_and_written_whole(data, monkeypatch):
    advised, advise = set(), os.posix_fadvise
    monkeypatch.setattr(page_cache, "is_large_and_uncached", lambda _: True)
    monkeypatch.setattr(os, "posix_fadvise", lambda fd, *how: (advised.add(os.fstat(fd).st_ino), advise(fd, *how)))
    with lode.connect(data, memory="200MB") as kb:
        kb.expansion().save(saved := data.with_name("out.nt"))
    assert facts_in(saved.read_text()) == sorted(LINES)
    assert advised == {data.stat().st_ino, saved.stat().st_ino}


def test_a_pipe_keeps_its_data(data):
    os.mkfifo(pipe := data.with_name("pipe.nt"))
    received = []
    (reader := threading.Thread(target=lambda: received.append(pipe.read_text()), daemon=True)).start()
    with lode.connect(data) as kb:
        kb.expansion().save(pipe)
    reader.join(10)
    assert facts_in(*received) == sorted(LINES)
