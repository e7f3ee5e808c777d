"""`python -m bridgecal` is the `bridgecal` command."""

from bridgecal._cli import main

if __name__ == "__main__":
    main()
