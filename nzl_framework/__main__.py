"""`python -m nzl_framework` is the `nzl` command."""

from nzl_framework.cli import main

if __name__ == "__main__":
    main()
