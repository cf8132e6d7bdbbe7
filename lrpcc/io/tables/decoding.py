"""The text of a file, in whatever encoding it was saved."""

import codecs
import re
from typing import NamedTuple

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_ASIAN_AND_CYRILLIC = ("cp1251", "gb18030", "cp932", "cp949", "cp950", "cp1253", "cp1255", "cp1256")
# The letters of each Latin code page that its languages really use. The first wins a tie.
_LATIN_LETTERS = {
    "cp1252": "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœ",
    "cp1254": "çğıöşüâ",
    "cp1250": "áäâăąćčçďéěęíîĺľłńňóôöőřśšşťţúůüűýźżž",
    "mac_roman": "àáâãäåæçèéêíñóôöøúüß",
    "cp850": "àáâãäåæçèéêíñóôöøúüß",
}
_SIGNS = "\xa0€£°–—’‘“”„«»´·ºª²³µ®…×½"
_CODE_FENCE = re.compile(r"^```\w*[ \t]*(?=\r|$)", re.MULTILINE)
_STRAY_BYTE = re.compile("[\udc80-\udcff]")


class Decoded(NamedTuple):
    """`guess` names the encoding when the file does not show it for certain."""

    text: str
    guess: str | None = None


def decode(content: bytes) -> Decoded:
    """Raises `UnicodeError` for what is text in no encoding."""
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return Decoded(content.decode(encoding))
    start = content[:400]
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > 0.7 * len(high_bytes):
            return Decoded(content.decode(encoding))
    text = content.decode("utf-8-sig", "surrogateescape")
    strays = len(_STRAY_BYTE.findall(text))
    if not strays:
        return Decoded(text)
    # Double-byte code pages form UTF-8 by chance, but in far fewer than half of their letters.
    if len(text) - len(text.encode("ascii", "ignore")) >= 2 * strays:
        return Decoded(_STRAY_BYTE.sub(_as_western, text), "UTF-8 with some cp1252")
    encoding = _code_page(content)
    return Decoded(content.decode(encoding), encoding)


def without_code_fence(text: str) -> str:
    """Of text that was copied from Markdown. The lines keep their numbers."""
    return _CODE_FENCE.sub("", text) if text.lstrip().startswith("```") else text


def _as_western(stray: re.Match[str]) -> str:
    return stray[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace")


def _code_page(content: bytes) -> str:
    """Judged by the words beyond ASCII alone: figures and headers would drown them."""
    words = [
        word for word in re.split(rb"[\x00-\x1f,;\"]+", content[: 2**20]) if not word.isascii()
    ]
    sample = b" ".join(words[:500])
    beyond_ascii = sum(byte > 127 for byte in sample)
    in_long_runs = sum(map(len, re.findall(rb"[\x80-\xff]{4,}", sample)))
    if 3 * in_long_runs > beyond_ascii:
        from charset_normalizer import from_bytes

        for match in from_bytes(sample, cp_isolation=list(_ASIAN_AND_CYRILLIC)):
            if _decodes(content, match.encoding):
                return match.encoding
    # Statistics fail on a few accents in a few names, so those are matched against alphabets.
    possible = [encoding for encoding in _LATIN_LETTERS if _decodes(content, encoding)]
    return min(possible, key=lambda encoding: _odd_letters(sample.decode(encoding), encoding))


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeError:
        return False
    return True


def _odd_letters(text: str, encoding: str) -> int:
    inside_words = re.findall(rf"(?<=[a-z])[{_SIGNS}](?=[a-z])", re.sub("[\xa0’´]", " ", text))
    capitals = sum(sign.isupper() for sign in re.findall(r"(?<=[A-Za-z])[^\0-~](?=[a-z])", text))
    usual = _LATIN_LETTERS[encoding] + _SIGNS
    unusual = sum(not (sign.isascii() or sign in usual) for sign in text.lower())
    return len(inside_words) + capitals + unusual
