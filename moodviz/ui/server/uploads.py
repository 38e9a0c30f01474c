"""Keeps uploads in memory. The server would park any over 1 MB in a temporary file."""

import logging

from moodviz.reading.source import MAX_BYTES

LAPSED = "With this version of Starlette, moodviz cannot keep large uploads off the disk."


def keep_off_the_disk() -> None:
    try:
        from starlette.formparsers import MultiPartParser

        MultiPartParser.spool_max_size = max(MultiPartParser.spool_max_size, 2 * MAX_BYTES)
    except (ImportError, AttributeError):
        logging.getLogger("moodviz").warning(LAPSED)
