"""The `moodviz` command."""

import io
import os
import sys
from collections.abc import Sequence

from moodviz.cli.arguments import build_parser
from moodviz.errors import MoodvizError

_BAD_INPUT, _INTERRUPTED = 2, 130


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(
                errors="backslashreplace"
            )  # a terminal may lack α or a name's letters
    try:
        parsed = build_parser().parse_args(arguments)
        parsed.run(parsed)
        sys.stdout.flush()
    except MoodvizError as error:
        print(f"moodviz: {error}", file=sys.stderr)
        return _BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
