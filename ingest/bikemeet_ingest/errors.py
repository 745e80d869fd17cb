"""What goes wrong on the way in. Each message names the file, the cause and the remedy."""


class InputError(ValueError):
    """The input cannot be used."""


class OptionError(InputError):
    """An option's value makes no sense, whatever the input."""
