"""Example plugins for nzl: one module for each hook."""
