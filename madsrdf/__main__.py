"""`python -m madsrdf` is the `madsrdf` command."""

from madsrdf.cli import main

if __name__ == "__main__":
    main()
