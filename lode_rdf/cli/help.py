"""A command's help, in the user's terms rather than Python's types."""

import re
from itertools import groupby
from typing import Any

from typer.core import TyperCommand, TyperGroup

from lode_rdf.limits import Limit
from lode_rdf.support.words import Words, own_words, speaking

_RANGE = re.compile(r"\s*\[x>=\d+\]$")


class CommandsByHeading(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        commands: dict[str, Any] = dict(self.commands)
        width = max(map(len, commands))
        for heading, names in groupby(commands, lambda name: commands[name].rich_help_panel):
            with formatter.section(heading):
                formatter.write_dl([(name.ljust(width), commands[name].get_short_help_str()) for name in names])


class HelpfulCommand(TyperCommand):
    """Arguments are shown by their metavars alone, and the limits apart from the command's own options."""

    def format_help(self, ctx: Any, formatter: Any) -> None:
        chosen = ctx.params.get("chosen_words")
        with speaking(Words(chosen) if chosen else None):
            super().format_help(ctx, formatter)

    def format_help_text(self, ctx: Any, formatter: Any) -> None:
        formatter.write_paragraph()
        with formatter.indentation():
            formatter.write_text(own_words(self.help or ""))

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        return [*(argument.metavar for argument in self._of_type("argument", ctx)), "[OPTIONS]"]

    def get_short_help_str(self, limit: int = 45) -> str:
        return own_words(super().get_short_help_str(limit))

    def format_options(self, ctx: Any, formatter: Any) -> None:
        limit_flags = {limit.flag for limit in Limit}
        sections: dict[str, list[tuple[str, str]]] = {"Arguments": [], "Options": [], "Limits": []}
        sections["Arguments"] += ((argument.metavar, argument.help) for argument in self._of_type("argument", ctx))
        for option in (each for each in self._of_type("option", ctx) if not each.hidden):
            flags, description = option.get_help_record(ctx)
            sections["Limits" if option.opts[0] in limit_flags else "Options"].append(
                (flags, _RANGE.sub("", description))
            )
        for title, rows in sections.items():
            if rows:
                with formatter.section(title):
                    formatter.write_dl([(flags, own_words(text)) for flags, text in rows])

    def _of_type(self, kind: str, ctx: Any) -> list[Any]:
        return [parameter for parameter in self.get_params(ctx) if parameter.param_type_name == kind]
