"""`python -m lrpcc` is the `lrpcc` command."""

from lrpcc.cli.main import main

if __name__ == "__main__":
    main()
