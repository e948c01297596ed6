"""Decodes the PNG and GIF files that lcdsim writes, with no help from the libraries that wrote them."""

import io
import itertools
import struct
import zlib
from dataclasses import dataclass, replace


@dataclass
class Picture:
    width: int
    palette: bytes
    rows: list[bytes]

    def colour(self, x: int, y: int) -> tuple[int, ...]:
        return tuple(self.palette[3 * self.rows[y][x] :][:3])


def read_png(data: bytes) -> tuple[Picture, float]:
    """The picture, and its pixels a millimetre."""
    assert data.startswith(b"\x89PNG\r\n\x1a\n")
    stream = io.BytesIO(data[8:])
    chunks: dict[bytes, bytes] = {}
    while b"IEND" not in chunks:
        length, kind = struct.unpack(">I4s", stream.read(8))
        body = stream.read(length)
        assert struct.unpack(">I", stream.read(4))[0] == zlib.crc32(kind + body)
        chunks[kind] = chunks.get(kind, b"") + body
    width, height, depth, colour_type = struct.unpack(">IIBB", chunks[b"IHDR"][:10])
    pixels = zlib.decompress(chunks[b"IDAT"])
    assert (depth, colour_type) == (8, 3) and not any(pixels[:: width + 1]), "only unfiltered palette rows"
    rows = [pixels[y * (width + 1) + 1 :][:width] for y in range(height)]
    return Picture(width, chunks[b"PLTE"], rows), struct.unpack(">IIB", chunks[b"pHYs"])[0] / 1000


def _expand_lzw(data: bytes, first_size: int) -> bytes:
    clear = 1 << first_size
    table: list[bytes] = []
    result, last, position, size = bytearray(), b"", 0, first_size + 1
    while True:
        code = int.from_bytes(data[position // 8 : position // 8 + 3], "little") >> position % 8 & (1 << size) - 1
        position += size
        if code == clear:
            table, last, size = [bytes([index]) for index in range(clear + 2)], b"", first_size + 1
        elif code == clear + 1:
            return bytes(result)
        else:
            entry = table[code] if code < len(table) else last + last[:1]
            if last:
                table.append(last + entry[:1])
            result += entry
            last, size = entry, min(len(table).bit_length(), 12)


def read_gif(data: bytes) -> list[tuple[Picture, int]]:
    """Each frame as a viewer shows it, and its length in milliseconds."""
    stream = io.BytesIO(data)

    def blocks() -> bytes:
        return b"".join(iter(lambda: stream.read(stream.read(1)[0]), b""))

    signature, width, height, flags = struct.unpack("<6sHHBxx", stream.read(13))
    assert signature == b"GIF89a"
    picture = Picture(width, stream.read(3 * (2 << (flags & 7))), [bytes(width)] * height)
    frames, delay = [], 0
    while (kind := stream.read(1)) != b";":
        if kind == b"!":
            label, body = stream.read(1), blocks()
            if label == b"\xf9":
                delay = 10 * struct.unpack("<xHx", body)[0]
            continue
        left, top, width, height, first_size = struct.unpack("<4HxB", stream.read(10))
        pixels = _expand_lzw(blocks(), first_size)
        assert len(pixels) == width * height
        picture = replace(picture, rows=list(picture.rows))
        for y in range(height):
            row = picture.rows[top + y]
            picture.rows[top + y] = row[:left] + pixels[y * width : (y + 1) * width] + row[left + width :]
        frames.append((picture, delay))
    return frames


class Grid:
    """Where the dots are, measured on a picture in which all are lit."""

    def __init__(self, all_lit: Picture) -> None:
        inks = [bytes([index]) for index in range(len(all_lit.palette) // 3)]
        quarter = len(all_lit.rows) // 4
        middle = b"".join(all_lit.rows[quarter:-quarter])
        self.lit = max(inks, key=middle.count)[0]
        self.rows = self._runs([self.lit in row for row in all_lit.rows])
        self.columns = self._runs([pixel == self.lit for pixel in all_lit.rows[self.rows[0].start]])

    @staticmethod
    def _runs(flags: list[bool]) -> list[range]:
        groups = [list(run) for lit, run in itertools.groupby(range(len(flags)), flags.__getitem__) if lit]
        return [range(group[0], group[-1] + 1) for group in groups]

    def dots(self, picture: Picture) -> list[str]:
        lines = [picture.rows[row[len(row) // 2]] for row in self.rows]
        return ["".join("#" if line[x[len(x) // 2]] == self.lit else "." for x in self.columns) for line in lines]
