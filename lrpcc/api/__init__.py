"""The public functions, one module for each job. `lrpcc` itself exports them."""
