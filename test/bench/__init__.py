"""The benchmark. Each module rows_*.py has `rows(meter)`, which yields Rows."""
