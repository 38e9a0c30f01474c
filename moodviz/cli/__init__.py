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
            # Windows gives a pipe or a file its old code page, which has no α.
            is_too_narrow = not stream.isatty() and not "α".encode(stream.encoding, "ignore")
            stream.reconfigure(
                encoding="utf-8" if is_too_narrow else None, errors="backslashreplace"
            )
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
