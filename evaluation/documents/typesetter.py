"""The child process that turns a document's JSON into PDF. It imports nothing of ours, so that it starts at once."""

import json
import sys
from pathlib import Path
from typing import Final

import typst

NO_FONT = 3
STANDARD: Final = "a-2a"
PROBE = b'#set document(title: "Probe", date: datetime(year: 2000, month: 1, day: 1))\n#sys.inputs.text'


def unprintable(characters: set[str], fonts: typst.Fonts) -> set[str]:
    compiler = typst.Compiler(PROBE, font_paths=fonts)

    def prints(text: str) -> bool:
        try:
            return bool(compiler.compile(sys_inputs={"text": "x" + text}, pdf_standards=STANDARD))
        except typst.TypstError:
            return False

    return set() if prints("".join(sorted(characters))) else {char for char in characters if not prints(char)}


def main(lenient: bool, font_folders: list[str]) -> int:
    data = sys.stdin.buffer.read().decode()
    # Typst's own fonts make a document the same on every machine. Others are looked through only for what those lack.
    fonts = typst.Fonts(include_system_fonts=False)
    if missing := unprintable({char for char in set(data) if not char.isascii()}, fonts):
        fonts = typst.Fonts(font_paths=list(font_folders))
        missing = unprintable(missing, fonts)
    if missing:
        sys.stderr.write(json.dumps(sorted(missing)))
        if not lenient:
            return NO_FONT
        data = data.translate(dict.fromkeys(map(ord, missing), "?"))
    template = Path(__file__).with_name("document.typ")
    compiler = typst.Compiler(template, font_paths=fonts, sys_inputs={"data": data})
    pdf = compiler.compile(pdf_standards=STANDARD)
    sys.stdout.buffer.write(pdf)  # type: ignore[arg-type]
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1] == "lenient", sys.argv[2:]))
