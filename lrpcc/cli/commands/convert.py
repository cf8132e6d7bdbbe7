"""`lrpcc convert`"""

from lrpcc.cli.options import InstanceOutput, Source, reads_instance
from lrpcc.cli.terminal import say


@reads_instance
def convert(source: Source, output: InstanceOutput) -> None:
    """Write any instance as JSON, as a workbook to edit, or as a folder of CSV files."""
    from lrpcc.api.convert import convert as write

    saved = write(source.load(), output)
    say(str(saved))
