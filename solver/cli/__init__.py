"""`hga`: the solver without a display."""

import io
import sys
from collections import Counter
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from solver.cli import compare_command, experiment_command, file_commands, solve_command
from solver.cli.console import tell
from solver.cli.sources import how_to_answer, with_reading_options
from solver.model.errors import InputError
from solver.reading.guess.jobs.routings import ColumnsNeeded
from solver.reading.request import AnswerNeeded
from solver.reading.tables.decoding import WrongEncoding
from solver.version import VERSION

BAD_INPUT = 2


class _Command(TyperCommand):
    """A command that says so when an option's later value takes the place of an earlier one."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        values, _, given = self.make_parser(ctx).parse_args([*args])
        for option, count in Counter(given).items():
            # It is no mistake, since a script may put its own value after a default.
            if count > 1 and isinstance(last := values[str(option.name)], str):
                tell(f"Note: {option.opts[0]} takes one value, so only the last counts: {last}.")
        return super().parse_args(ctx, args)


app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    solve_command.solve,
    compare_command.compare,
    file_commands.info,
    file_commands.convert,
    file_commands.check,
):
    app.command(cls=_Command)(with_reading_options(command))
app.command(cls=_Command)(with_reading_options(experiment_command.experiment, but="progress"))


def _print_version(asked: bool) -> None:
    if asked:
        print(f"hga {VERSION}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Job shop scheduling by hybrid genetic algorithms."""


def main(arguments: list[str] | None = None) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # for names that a console can't show
    try:
        app(arguments, prog_name="hga")
    except ColumnsNeeded as error:
        tell(
            f"{error} Name or number them with --columns job=…,machine=…,duration=…, or mend "
            "the file that hga info --save-mapping writes."
        )
        sys.exit(BAD_INPUT)
    except AnswerNeeded as error:
        for each in (error, *error.further):
            tell(f"{each} Give {how_to_answer(each.question)}.")
        sys.exit(BAD_INPUT)
    except WrongEncoding as error:
        tell(f"{error} Name one with --encoding.")
        sys.exit(BAD_INPUT)
    except InputError as error:
        tell(str(error))
        sys.exit(BAD_INPUT)
