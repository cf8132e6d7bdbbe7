"""The paper's Algorithm 1: its operators, its archive and seven environmental selections."""
