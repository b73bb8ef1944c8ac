"""Text in LaTeX: how to write it so that it stays text, and how wide it comes out in Computer Modern."""

import re
import unicodedata
from functools import lru_cache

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
    **{"–": "--", "∞": r"$\infty$", "ε": r"$\varepsilon$", "α": r"$\alpha$", "ß": r"\ss{}", "ø": r"\o{}"},
}
_LATEX_ACCENTS = "\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327"


@lru_cache(2**16)
def measure(text: str) -> float:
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


def escaped(text: str) -> str:
    return "-{}".join("".join(map(_latex, part)) for part in re.split("-(?=-)", text))  # two hyphens are no dash


def _latex(character: str) -> str:
    if character in _LATEX:
        return _LATEX[character]
    if character == '"':
        return r'\texttt{"}'
    letter, *accents = list(unicodedata.normalize("NFD", character))
    accented = len(accents) == 1 and accents[0] in _LATEX_ACCENTS and ord(character) < 0x180
    return (
        character
        if letter.isascii() and letter.isprintable() and (accented or not accents)
        else f"U+{ord(character):04X}"
    )
