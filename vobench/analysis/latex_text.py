"""Text in LaTeX: how to write it so that it stays text, and how wide it comes out in Computer Modern."""

import re
import unicodedata
from functools import lru_cache

from vobench.analysis.cells import Power

_WIDTHS = {
    2.8: "il.,:;![]'|",
    3.4: " fj-",
    4: "()rstI",
    4.5: "cez",
    5: "0123456789ago/*$–",
    5.6: "bdhknpquvxy",
    8.4: "mw%+=<>#&_",
    10.3: "MW∞",
}
_WIDTH = {character: width for width, characters in _WIDTHS.items() for character in characters}
_LATEX = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "|": r"\textbar{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "[": "{[}", "]": "{]}", "*": "{*}", "`": "{`}"},
    **{"–": "--", "—": "---", "‘": "{`}", "’": "'", "“": "{``}", "”": "''", "…": r"\ldots{}", '"': r'\texttt{"}'},
    **{"ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "ł": r"\l{}", "Ł": r"\L{}", "ı": r"\i{}", "å": r"\aa{}"},
    **{"æ": r"\ae{}", "Æ": r"\AE{}", "œ": r"\oe{}", "Œ": r"\OE{}"},
    **{"đ": r"d\llap{\raise.8ex\hbox{-}}", "Đ": r"\leavevmode\rlap{\raise.3ex\hbox{-}}D"},
}
_MATHEMATICS = {
    **{"∞": r"\infty", "≤": r"\leq", "≥": r"\geq", "≠": r"\neq", "≈": r"\approx", "±": r"\pm", "×": r"\times"},
    **{"−": "-", "·": r"\cdot", "→": r"\to", "√": r"\surd", "°": r"^\circ", "²": "^2", "³": "^3", "ⁿ": "^n"},
    **{"ε": r"\varepsilon", "φ": r"\varphi", "ϕ": r"\phi", "ϵ": r"\epsilon", "ς": r"\varsigma", "ο": "o"},
    **{"λ": r"\lambda", "Λ": r"\Lambda", "µ": r"\mu", "ℓ": r"\ell"},
}
_GREEK_LIKE_LATIN = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True))
_ACCENTS = {  # by their combining characters
    **{"\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "=", "\u0306": "u", "\u0307": "."},
    **{"\u0308": '"', "\u030a": "r", "\u030b": "H", "\u030c": "v", "\u0323": "d", "\u0326": "c", "\u0327": "c"},
}
_OGONEK = "\u0328"


@lru_cache(2**16, typed=True)
def measure(text: str) -> float:
    if isinstance(text, Power):
        return measure(text.replace("^", ""))
    return sum(_WIDTH.get(character, 7.9 if _latex(character)[:2] != "U+" else 42) for character in text)


def words(text: str) -> list[str]:
    """The pieces between which a line may break."""
    return re.findall(r"\(?[^ (/_,]*[ /_,]?", text)


def stacked(text: str, width: float, side: str, anchor: str) -> str:
    """In lines of at most this width, broken after a space or a mark where there is one."""
    lines = [""]
    for word in words(text):
        for part in [word] if measure(word.rstrip()) <= width else word:
            if lines[-1] and measure((lines[-1] + part).rstrip()) > width:
                lines.append("")
            lines[-1] += part
    stack = r"\\".join(escaped(line.strip()) for line in lines)
    return stack if len(lines) == 1 else rf"\begin{{tabular}}[{anchor}]{{@{{}}{side}@{{}}}}{stack}\end{{tabular}}"


def power(text: str) -> str:
    return "$" + text.replace("O*", "O^*") + "$"


def escaped(text: str) -> str:
    text = unicodedata.normalize("NFC", text)
    return "-{}".join("".join(map(_latex, part)) for part in re.split("-(?=-)", text))  # two hyphens are no dash


@lru_cache(2**12)
def _latex(character: str) -> str:
    """With nothing but LaTeX's standard fonts. What those lack shows as its code."""
    if character in _LATEX:
        return _LATEX[character]
    if character.isascii() and character.isprintable():
        return character
    if character in _MATHEMATICS:
        return f"${_MATHEMATICS[character]}$"
    return _greek(character) or _accented(character) or f"U+{ord(character):04X}"


def _greek(character: str) -> str | None:
    if character in _GREEK_LIKE_LATIN:
        return _GREEK_LIKE_LATIN[character]
    if not ("α" <= character <= "ω" or "Α" <= character <= "Ω") or not unicodedata.name(character, ""):
        return None
    name = unicodedata.name(character).split()[-1]
    return f"$\\{name.capitalize() if character.isupper() else name.lower()}$"


def _accented(character: str) -> str | None:
    letter, *accents = list(unicodedata.normalize("NFD", character))
    if not (letter.isascii() and letter.isalpha()) or len(accents) != 1:
        return None
    if accents[0] == _OGONEK:  # the standard encoding has none, so a small hook stands in
        return rf"{letter}\llap{{\lower1.5ex\hbox{{`}}}}"
    if accents[0] not in _ACCENTS:
        return None
    command = _ACCENTS[accents[0]]
    if letter in "ij" and command not in "cd":  # an accent above takes the place of the dot
        letter = "\\" + letter
    return f"\\{command}{{{letter}}}"
