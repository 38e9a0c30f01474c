"""The errors that moodviz raises on purpose."""


class MoodvizError(ValueError):
    """A request that cannot be met. The message names the cause and what to do instead."""


class InputError(MoodvizError):
    """The data or an option is not valid."""


class TooLargeError(MoodvizError):
    """The work is out of reach, and was not started."""


class NoValuesError(InputError):
    """A sample is empty, once its missing values are left out."""


class NeedsNumbersError(InputError):
    """The values are ordered categories, and this calculates with distances."""
