"""A short piece for all five instruments, made from one recording."""
