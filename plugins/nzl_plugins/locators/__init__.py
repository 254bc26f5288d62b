"""Locator families, one a file."""
