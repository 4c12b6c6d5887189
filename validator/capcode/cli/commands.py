"""Commands that refuse an option given twice. Left to itself, click keeps the last value."""

from copy import copy
from typing import Any

import click


class Command(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        single = [p for p in self.params if isinstance(p, click.Option) and not p.multiple]
        probes = [copy(param) for param in self.get_params(ctx)]
        for probe in probes:
            probe.multiple = isinstance(probe, click.Option)
        probe_command = click.Command(self.name, params=probes, add_help_option=False)
        given: dict[str, Any] = probe_command.make_parser(ctx).parse_args(list(args))[0]
        for option in () if ctx.resilient_parsing else single:
            if len(set(given.get(option.name or "", ()))) > 1:
                names = " and ".join([option.opts[0], *option.secondary_opts])
                raise click.UsageError(
                    f"{names}: given more than once, with different values. Keep one.", ctx
                )
        return super().parse_args(ctx, args)


class Group(click.Group):
    command_class = Command
