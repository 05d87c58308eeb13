"""The typed results of each study as its pages, checks, warnings and JSON."""
