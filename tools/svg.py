"""Put the SVG pictures of a page into it, where the printer can cut a trace into its frames."""

import re
from pathlib import Path

REFERENCE = r'(href="#|url\(#)([^")]+)'
PICTURE = re.compile(r'<img src="([^"]+\.svg)" class="picture\b[^>]*>')


def inline_pictures(html: str, page: Path) -> str:
    """The HTML, with each of matplotlib's pictures in place of the tag that loads it."""

    def inline(image: re.Match[str]) -> str:
        file = page.parent / image[1]
        text = file.read_text("utf-8")
        svg = _isolate(text[text.index("<svg") :], f"{page.stem}-{file.stem}")
        label = "".join(re.findall(r' alt="([^"]*)"', image[0]))
        return svg.replace("<svg", f'<svg class="picture" role="img" aria-label="{label}"', 1)

    return PICTURE.sub(inline, html)


def _isolate(svg: str, name: str) -> str:
    """Ids and style rules hold for the whole page, so both get the picture's name in front."""
    used = {target for _, target in re.findall(REFERENCE, svg)}

    def rename_or_drop(attribute: re.Match[str]) -> str:
        return f' id="{name}-{attribute[1]}"' if attribute[1] in used else ""

    def rename(tag: re.Match[str]) -> str:
        text = re.sub(r' id="(.*?)"', rename_or_drop, tag[0])
        return re.sub(REFERENCE, rf"\1{name}-\2", text)

    def confine(style: re.Match[str]) -> str:
        return style[1] + re.sub(r"[^{}]+\{", rf"#{name} \g<0>", style[2])

    svg = re.sub(r"<[^>]+>", rename, svg)  # only tags, since a label may look like an attribute
    svg = re.sub(r"(<style[^>]*>)([^<]*)", confine, svg)
    return svg.replace("<svg", f'<svg id="{name}"', 1)
