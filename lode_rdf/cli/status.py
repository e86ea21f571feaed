"""Exit codes."""

from enum import IntEnum


class Status(IntEnum):
    FINE = 0
    FINDING = 1  # no, unknown, a violation, an inconsistency, a difference
    BAD_INPUT = 2
    LIMIT = 3
    BUG = 70
    BROKEN_PIPE = 141  # what a shell reports for a program that the signal ended

    @classmethod
    def of(cls, is_fine: object) -> "Status":
        return cls.FINE if is_fine else cls.FINDING
