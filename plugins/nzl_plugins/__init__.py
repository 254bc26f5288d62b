"""The built-in plugins. They use only the public names of nzl_framework."""
