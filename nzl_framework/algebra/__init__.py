"""Cosets, fields, cyclic codes and locators. Nothing here knows of plugins or users' files."""
