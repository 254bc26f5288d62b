"""Finds plugins, calls their hooks, and checks what they return."""
