"""Java's class-data sharing: classes kept ready-made in the user's cache folder, which shortens every later start."""

import hashlib
import os
import shutil
import subprocess
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from zipfile import ZipFile

from platformdirs import user_cache_path

_PACKAGES = (
    "org/semanticweb/HermiT/",
    *(f"org/semanticweb/owlapi/{part}/" for part in ("model", "reasoner", "util", "vocab")),
    "org/coode/owlapi/functionalparser/",
    "uk/ac/manchester/cs/owl/owlapi/",
    "dk/brics/automaton/",
    "aterm/",
    "org/mindswap/pellet/",
    "com/clarkparsia/pellet/",
)
_MOST_KEPT = 4  # each installation and engine has its own, of some 25 MB
_MOST_SECONDS = 120


def sharing_options(home: Path, jars: Sequence[Path]) -> list[str]:
    """The option to use the archive. If there is none yet, it is made beside the work, and the program waits for it."""
    with suppress(OSError, RuntimeError):  # with no cache folder, or another process at it, Java is merely slower
        stamps = [(str(path), path.stat().st_mtime_ns) for path in (home / "lib" / "modules", *jars)]
        archive = user_cache_path("lode_rdf") / f"{hashlib.sha256(repr(stamps).encode()).hexdigest()[:16]}.jsa"
        if archive.exists():
            return [f"-XX:SharedArchiveFile={archive}"]
        folder = archive.with_suffix(".draft")
        if folder.exists() and folder.stat().st_mtime < time.time() - _MOST_SECONDS:
            shutil.rmtree(folder)  # its maker was killed
        folder.mkdir(parents=True)
        threading.Thread(target=_make, args=(archive, folder, home, jars), name="lode archive", daemon=False).start()
    return []


def _make(archive: Path, folder: Path, home: Path, jars: Sequence[Path]) -> None:
    listing, draft = folder / "classes", folder / "archive"
    command = [str(home / "bin" / "java"), "-Xshare:dump", "-XX:+UseSerialGC", "-XX:-UsePerfData", "-Xmx1g"]
    command += [f"-XX:SharedClassListFile={listing}", f"-XX:SharedArchiveFile={draft}"]
    command += ["-cp", os.pathsep.join(map(str, jars))]
    with suppress(OSError, subprocess.SubprocessError):
        listing.write_text((home / "lib" / "classlist").read_text("utf-8") + _classes(jars), "utf-8")
        subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=True, timeout=_MOST_SECONDS)
        draft.chmod(0o644)  # Java makes it read-only, which on Windows would keep it for ever
        draft.replace(archive)
        for old in sorted(archive.parent.glob("*.jsa"), key=lambda path: path.stat().st_mtime)[:-_MOST_KEPT]:
            old.unlink()
    shutil.rmtree(folder, ignore_errors=True)


def _classes(jars: Sequence[Path]) -> str:
    names: list[str] = []
    for jar in jars:
        with ZipFile(jar) as contents:
            names += (name for name in contents.namelist() if name.startswith(_PACKAGES) and name.endswith(".class"))
    return "".join(f"{name.removesuffix('.class')}\n" for name in names)
