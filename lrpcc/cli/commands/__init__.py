"""One module for each command. Each imports its work late, to keep `--help` quick."""
