"""Typesetting that the slides and the PDF share."""

import re


def keep_punctuation(html: str) -> str:
    """Keep a line from breaking between a formula and the stop or comma after it."""
    formula_and_stop = r'<math display="inline"(?:(?!</math>).)*</math>[,.;:?]'
    return re.sub(formula_and_stop, r'<span style="white-space: nowrap">\g<0></span>', html)
