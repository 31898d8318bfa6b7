"""What SuperCollider repeats of the tables: the UGens' classes, and the ranges and defaults in their help."""
