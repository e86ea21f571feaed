"""The data folders: inside the package when it is installed, beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parent.parent
_ROOT = _PACKAGE if (_PACKAGE / "mappings").is_dir() else _PACKAGE.parent

MAPPINGS = _ROOT / "mappings"
EXAMPLES = _ROOT / "ontologies"


def example_files() -> list[Path]:
    """By name, and the notation before its Turtle."""
    return sorted([*EXAMPLES.glob("*.lode"), *EXAMPLES.glob("*.ttl")], key=lambda file: (file.stem, file.suffix))
