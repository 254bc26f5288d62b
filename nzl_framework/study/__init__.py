"""From an experiment file to codes, stored results and a report."""
