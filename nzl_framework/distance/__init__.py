"""The exact minimum distance: light words from above, bounds and enumeration from below."""
