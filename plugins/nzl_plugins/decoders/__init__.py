"""Decoders, one a file. Files that begin with _ are the parts that they share."""
