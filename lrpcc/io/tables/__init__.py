"""Instances as spreadsheets: workbooks and CSV files, as planners save them."""
