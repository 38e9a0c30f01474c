"""Getting a file's bytes, within the size limit, and turning them into text."""

import codecs
import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any

from moodviz.basics.formatting import one_line, quoted
from moodviz.basics.options import MAX_VALUES
from moodviz.errors import InputError, TooLargeError
from moodviz.samples.containers import as_pandas

MAX_MEGABYTES = 50
MAX_BYTES = MAX_MEGABYTES * 2**20

File = str | os.PathLike[str] | IO[bytes] | IO[str]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gbk", "cp949", "cp950"]
# Files that cannot be read: how they start, or their extension; and what to do.
_RESAVE = "whatever its name. Open it in a spreadsheet, and save it as xlsx or CSV"
_FOREIGN = [
    (
        rb"PCFFGRA|.{0,400}<GraphPadPrism",
        ".prism",
        "a Prism file. In Prism, export the table as CSV",
    ),
    (rb"\$FL[23]@", ".por", "an SPSS file. In SPSS, export it as CSV"),
    (rb"<stata_dta>", ".dta", "a Stata file. In Stata, type: export delimited data.csv"),
    (rb"(?i)\W*<(!doctype html|html|table|meta|head)\b", ".html", f"a web page, {_RESAVE}"),
    (rb"\W*<\?xml", ".xml", f"XML, {_RESAVE}"),
]
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")


@dataclass(frozen=True)
class Source:
    name: str
    data: bytes | str = field(repr=False)
    typed: bool = False  # entered in a box, not saved as a file
    frame: Any = field(default=None, repr=False, compare=False)  # a DataFrame, in place of the data
    one_sample: bool = False  # even if it is the only source

    def __post_init__(self) -> None:
        if len(self.data) > MAX_BYTES:
            raise TooLargeError(
                f"{quoted(self.name)} is larger than {MAX_MEGABYTES} MB. "
                "Save the two samples alone in a new file."
            )


def refuse_foreign(source: Source) -> None:
    start = source.data[:4000].replace(b"\0", b"") if isinstance(source.data, bytes) else b""
    is_binary = isinstance(source.data, bytes) and b"\0" in source.data[:100]
    for pattern, extension, words in _FOREIGN:
        if re.match(pattern, start, re.DOTALL) or (
            is_binary and source.name.lower().endswith(extension)
        ):
            raise InputError(f"This is {words}.")


def too_many_values() -> TooLargeError:
    return TooLargeError(
        f"There are more than {MAX_VALUES:,} values, which is the limit. "
        "Save the two samples alone in a new file, or use fewer."
    )


def load(file: File | Any) -> Source:
    if hasattr(file := as_pandas(file), "iloc"):
        return Source("frame", "", frame=file.to_frame() if file.ndim == 1 else file)
    if hasattr(file, "read"):
        name = getattr(file, "name", None)
        try:
            data = file.read(MAX_BYTES + 1)
        except (OSError, ValueError) as error:
            raise InputError(f"The open file cannot be read: {error}. Open it with 'rb'.") from None
        return Source(Path(name).name if isinstance(name, str) else "file", data)
    if not isinstance(file, str | os.PathLike):
        raise InputError(
            f"Give a path, an open binary file or a DataFrame, not {type(file).__name__}."
        )
    try:
        with open(file, "rb") as opened:
            data = opened.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f'Cannot open "{one_line(str(file), 300)}": {reason}.') from None
    return Source(Path(file).name, data)


def _declared_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte beside each digit.
    even, odd = data[:2000:2], data[1:2000:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and others.count(0) < len(others) / 8:
            return encoding
    return None


def _code_page(data: bytes) -> str:
    """Western unless whole words are outside ASCII. A wrong guess changes names, never numbers."""
    words = set(re.findall(rb"[\x80-\xff][\x40-\xff ]*[\x80-\xff]{2}[\x40-\xff]*", data[:65536]))
    if not words:
        return "cp1252"
    from charset_normalizer import from_bytes  # only files in other scripts need it

    best = from_bytes(b" ".join(sorted(words)), cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def _without_declaration(data: bytes, notes: list[str]) -> str:
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        pass
    start = data[:65536].decode("utf-8", "surrogateescape")
    strays = len(_STRAY_BYTE.findall(start))
    if sum(not c.isascii() for c in start) - strays >= max(strays, 1) * 2 or not strays:
        notes.append("Read as UTF-8, with a few bytes in the Windows code page cp1252.")
        mend = {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(128, 256)}
        return data.decode("utf-8", "surrogateescape").translate(mend)
    encoding = _code_page(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        encoding, text = "cp1252", data.decode("cp1252", "replace")
    notes.append(
        f"Not UTF-8: read in the code page {encoding}. Set the encoding if names look wrong."
    )
    return text


def decode(data: bytes | str, encoding: str | None, notes: list[str]) -> str:
    """The text, with one kind of line end."""
    if isinstance(data, str):
        text = data
    elif encoding := encoding or _declared_encoding(data):
        try:
            text = data.decode(encoding)
        except (LookupError, TypeError):
            raise InputError(f"There is no encoding {encoding!r}. Try utf-8 or cp1252.") from None
        except ValueError:
            raise InputError(f"The file is not valid {encoding}. Set another encoding.") from None
    else:
        text = _without_declaration(data, notes)
    start = text[:4096]
    if len(_CONTROL.findall(start.replace("\0", ""))) > len(start) / 50 + 1 or start.startswith(
        "%PDF"
    ):
        raise InputError("This is not a text file or a workbook. Save the data as CSV.")
    return text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
