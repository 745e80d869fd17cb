"""What goes wrong on the way out. Each message names the path, the cause and the remedy."""


class OutputError(ValueError):
    """A report cannot be written where it was asked for, or cannot be read back."""
