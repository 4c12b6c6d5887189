"""Files as other programs write them."""

import shutil
import struct
import subprocess
import zipfile
from pathlib import Path

import pytest

from cases import write


def rewrite(path, *changes):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in parts.items():
            for old, new in changes:
                data = data.replace(old, new)
            archive.writestr(name, data)
    return path


def converted(path, ending):
    return all_converted([path], ending)[0]


def all_converted(paths, ending):
    """Saved again by LibreOffice, which works out any formula that has no saved value."""
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice is not installed")
    profile = f"-env:UserInstallation={Path('profile').resolve().as_uri()}"
    subprocess.run(
        ["soffice", profile, "--headless", "--convert-to", ending, "--outdir", "out", *paths],
        check=True,
        capture_output=True,
    )
    return [Path("out", path).with_suffix(f".{ending}") for path in paths]


def pdf(path, pages, trailer=""):
    """Each page is a list of lines."""
    kids = " ".join(f"{4 + 2 * n} 0 R" for n in range(len(pages)))
    objects = [
        "<</Type/Catalog/Pages 2 0 R>>",
        f"<</Type/Pages/Kids[{kids}]/Count {len(pages)}>>",
        "<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>",
    ]
    for lines in pages:
        text = "BT /F 10 Tf 14 TL 50 800 Td " + " ".join(f"({line}) '" for line in lines) + " ET"
        objects += [
            f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Resources<</Font<</F 3 0 R>>>>/Contents {len(objects) + 2} 0 R>>",
            f"<</Length {len(text)}>>\nstream\n{text}\nendstream",
        ]
    body, index = "%PDF-1.6\n", "0000000000 65535 f \n"
    for number, content in enumerate(objects, 1):
        index += f"{len(body):010} 00000 n \n"
        body += f"{number} 0 obj\n{content}\nendobj\n"
    size = len(objects) + 1
    end = f"xref\n0 {size}\n{index}trailer\n<</Size {size}/Root 1 0 R{trailer}>>\nstartxref\n{len(body)}\n%%EOF\n"
    return write(path, (body + end).encode())


def xls(path, *sheets):
    """An Excel 97 workbook, with numbers in the four-byte RK form wherever Excel would use it.

    Each sheet maps a line, counted from 0, to its cells. The layout is that of [MS-XLS] and [MS-CFB].
    """

    def record(kind, body=b""):
        return struct.pack("<HH", kind, len(body)) + body

    def start(kind):
        return record(0x809, struct.pack("<HHHHII", 0x600, kind, 0, 1997, 0, 6))

    def cell(line, column, value):
        place = struct.pack("<HHH", line, column, 0)
        if isinstance(value, str):
            return record(0x204, place + struct.pack("<HB", len(value), 0) + value.encode())
        for hundredths, number in enumerate((value, round(value * 100, 6))):
            low, high = struct.unpack("<II", struct.pack("<d", number))
            if not low and not high & 3:  # the top 30 bits of a double
                return record(0x27E, place + struct.pack("<I", high | hundredths))
        return record(0x203, place + struct.pack("<d", value))

    bodies = [
        start(0x10)
        + b"".join(cell(n, at, v) for n, row in rows.items() for at, v in enumerate(row) if v != "")
        + record(0xA)
        for rows in sheets
    ]
    font = record(
        0x31, struct.pack("<HHHHHBBBBBB", 200, 0, 0x7FFF, 400, 0, 0, 0, 0, 0, 1, 0) + b"A"
    )
    head = start(5) + font + record(0xE0, struct.pack("<HHH", 0, 0, 0xFFF5) + bytes(14))
    offset = len(head) + 16 * len(bodies) + 4
    for number, body in enumerate(bodies):
        head += record(0x85, struct.pack("<IHBB", offset, 0, 4, 0) + f"S{number:03}".encode())
        offset += len(body)
    return write(path, _compound_file(head + record(0xA) + b"".join(bodies)))


def _compound_file(stream):
    stream = stream.ljust(max(4096, -(-len(stream) // 512) * 512), b"\0")
    sectors, free, end = len(stream) // 512, -1, -2

    def entry(name, kind, child, first, size):
        said = (name + "\0").encode("utf-16-le")
        return said.ljust(64, b"\0") + struct.pack(
            "<HBBiii36xiQ", len(said), kind, 1, free, free, child, first, size
        )

    chain = [-3, end, *range(3, sectors + 2), end]
    header = bytes.fromhex("d0cf11e0a1b11ae1") + struct.pack(
        "<16xHHHHH10xIi4xIiIiI109i",
        0x3E,
        3,
        0xFFFE,
        9,
        6,
        1,
        1,
        4096,
        end,
        0,
        end,
        0,
        0,
        *[free] * 108,
    )
    directory = entry("Root Entry", 5, 1, end, 0) + entry("Workbook", 2, free, 2, len(stream))
    table = struct.pack("<128i", *chain, *[free] * (128 - len(chain)))
    return header + table + directory.ljust(512, b"\0") + stream
