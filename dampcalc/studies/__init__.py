"""Verify, tune, compare and sweep: only the order of the work. Each takes a Project and gives typed results."""
