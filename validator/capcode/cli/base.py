"""Commands that let no option pass in silence, whether it is given twice or does nothing."""

from collections.abc import Mapping, Sequence
from copy import copy
from typing import Any

import click

from capcode.cli.streams import say


class Command(click.Command):
    """Left to itself, click would keep the last value of an option that is given twice."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        single = [p for p in self.params if isinstance(p, click.Option) and not p.multiple]
        probes = [copy(param) for param in self.get_params(ctx)]
        for probe in probes:
            probe.multiple = isinstance(probe, click.Option)
        probe_command = click.Command(self.name, params=probes, add_help_option=False)
        given: dict[str, Any] = probe_command.make_parser(ctx).parse_args(list(args))[0]
        if not ctx.resilient_parsing:
            for option in single:
                if len(set(given.get(option.name or "", ()))) > 1:
                    names = " and ".join([option.opts[0], *option.secondary_opts])
                    raise click.UsageError(
                        f"{names}: given more than once, with different values. Keep one.", ctx
                    )
        return super().parse_args(ctx, args)


class Group(click.Group):
    command_class = Command

    def sections(self, ctx: click.Context) -> Mapping[str, Sequence[str]]:
        """The names of the commands, under the headings that `--help` gives them."""
        return {"Commands": self.list_commands(ctx)}

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """A long summary is wrapped. Left to itself, click would cut it off."""
        width = max(map(len, self.list_commands(ctx)))
        for title, names in self.sections(ctx).items():
            commands = filter(None, (self.get_command(ctx, name) for name in names))
            with formatter.section(title):
                formatter.write_dl(
                    [(f"{c.name:{width}}", c.get_short_help_str(999)) for c in commands]
                )


def warn_of_unused(*names: str, because: str) -> None:
    """Warn of each of these options that was given, though it does nothing in the chosen mode."""
    context = click.get_current_context()
    for option in context.command.params:
        source = context.get_parameter_source(option.name or "")
        if option.name in names and source is click.core.ParameterSource.COMMANDLINE:
            flags = "/".join([option.opts[0], *option.secondary_opts])
            say(f"warning: {flags} has no effect {because}")
