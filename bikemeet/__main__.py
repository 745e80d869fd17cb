"""``python -m bikemeet``."""

from bikemeet.cli import main

if __name__ == "__main__":
    main()
