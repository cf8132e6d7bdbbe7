"""Help that speaks of the command line, and not of Python's types."""

from typing import Any

from typer.core import TyperCommand, TyperGroup


class _WithoutTypes:
    def get_params(self, context: Any) -> list[Any]:
        """Typer would show `<bool>` after a flag, and `<list[Path]>` after an argument."""
        parameters = super().get_params(context)  # type: ignore[misc]
        for parameter in parameters:
            if parameter.param_type_name == "argument" or parameter.is_flag:
                parameter.display_type_rich = lambda ctx: None
        return parameters


class PlainCommand(_WithoutTypes, TyperCommand):
    pass


class PlainGroup(_WithoutTypes, TyperGroup):
    pass
