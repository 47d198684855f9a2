"""`python -m sgp_asp` is the `sgp-asp` command."""

from sgp_asp.cli.app import main

if __name__ == "__main__":
    main()
