"""Bounds, one a file, each with its checker. Files that begin with _ are shared searches."""
