"""`lrpcc import`"""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lrpcc.cli.options import Cargo, Columns, Day, MappingFile, column_pairs
from lrpcc.cli.terminal import note, results_clear_of, say, table
from lrpcc.problem.errors import InputError

if TYPE_CHECKING:
    from lrpcc.io.tables.findings import Question
    from lrpcc.io.tables.mapping_view import Sections


def import_tables(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="Workbooks, CSV files, or a folder.")
    ],
    output: Annotated[
        Path, typer.Option("-o", "--output", metavar="MAPPING.toml", help="Write the mapping here.")
    ],
    yes: Annotated[
        bool, typer.Option("--yes", "-y", help="Take every guess; refuse where there is none.")
    ] = False,
    column: Columns = None,
    mapping: MappingFile = None,
    day: Day = None,
    cargo: Cargo = None,
) -> None:
    """Work out, and ask, how your own tables map to ours, for --mapping in any other command."""
    from lrpcc.api.import_tables import import_tables as write

    shown: list[Sections] = []

    def show(sections: "Sections") -> None:
        if sections not in shown:
            if shown:
                say("\nAs saved:\n", style="bold")
            shown.append(sections)
            _show(sections)

    with results_clear_of([output]):
        ask = None if yes else _ask if sys.stdin and sys.stdin.isatty() else _refuse
        columns = column_pairs(column)
        saved = write(
            files,
            output,
            ask=ask,
            show=show,
            columns=columns,
            mapping=mapping,
            day=day,
            cargo=cargo,
        )
        show(saved.sections)
        say(f"{saved}\nNext: lrpcc check {saved.arguments}")


def _show(sections: "Sections") -> None:
    for heading, rows in sections.items():
        say(heading, style="bold")
        if rows:
            table(("field", "column", "unit", "such as"), rows)
        say()


def _refuse(question: "Question") -> None:
    raise InputError(
        f"{question.text} There is no terminal to ask in: add --yes to take the guesses"
    )


def _ask(question: "Question") -> str | None:
    """An empty answer takes the guess, or with none, leaves the doubt open."""
    options = {str(number): option for number, option in enumerate(question.options, 1)}
    note(f"\n{question.text}", style="bold")
    for number, option in options.items():
        note(f"  {number}. {option}" + "  (the guess)" * (option == question.guess), style=None)
    while True:
        sys.stderr.write(f"Number, or Enter to {'take the guess' if question.guess else 'skip'}: ")
        sys.stderr.flush()
        answer = sys.stdin.readline().strip()
        if not answer or answer in options or answer in question.options:
            return options.get(answer, answer) or question.guess
        try:
            if question.typed and question.typed(answer):
                return answer
            note(f"Type a number from 1 to {len(options)}.", style="red")
        except ValueError as error:
            note(f"That {error}.", style="red")
