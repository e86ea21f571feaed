"""Every writer puts an anonymous entity's number in its label, and every reader gives it that number back."""

import re

from lode_rdf.logic.names import Anonymous

_WORD = "anonymous"

ANONYMOUS = f"_:{_WORD}"  # how such a label starts
OWN_LABEL = re.compile(_WORD + r"([1-9][0-9]{0,8})\b")  # without the "_:"


def node_id(anonymous: Anonymous) -> str:
    return f"{ANONYMOUS}{anonymous.number}"
