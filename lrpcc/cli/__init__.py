"""The `lrpcc` command."""
