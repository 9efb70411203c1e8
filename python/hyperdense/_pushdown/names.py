"""Names compare in an engine as they do in memory: trimmed, on one line, and in Unicode normal form C.

Spark cannot normalise text, so the few spellings that might change are fetched, normalised here, and joined back.
"""

import unicodedata
from functools import cache

from .._labels import clean

_FIXED_SPACES = "\u00a0\u2007\u202f"
_HANGUL_VOWELS_AND_FINALS = r"\x{1160}-\x{11ff}"


def name_of(spelling: str) -> str:
    """Text as it is compared."""
    text = clean(spelling)
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", text).translate(dict.fromkeys(map(ord, _FIXED_SPACES), " "))


@cache
def unsettled_pattern() -> str:
    """A regular expression, for Java and RE2 alike, that finds every spelling which is blank or not its own name."""
    letters = [chr(code) for code in range(0x30000) if not 0xD800 <= code < 0xE000]
    trimmed = [letter for letter in letters[:0x10000] if not clean(letter)]
    changed = [letter for letter in letters if not unicodedata.is_normalized("NFC", letter)]
    ends = _ranges(trimmed)
    anywhere = _ranges(sorted([*changed, *_FIXED_SPACES, *"\r\n\x1e\x1f"]))
    return rf"^$|^[{ends}]|[{ends}]$|[{anywhere}{_HANGUL_VOWELS_AND_FINALS}\p{{M}}]"


def _ranges(letters: list[str]) -> str:
    codes = set(map(ord, letters))
    starts = sorted(code for code in codes if code - 1 not in codes)
    ends = sorted(code for code in codes if code + 1 not in codes)
    return "".join(rf"\x{{{start:x}}}-\x{{{end:x}}}" for start, end in zip(starts, ends, strict=True))
