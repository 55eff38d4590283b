"""Pictures as an animated GIF, which every program for slides plays."""

import io
from collections.abc import Sequence
from pathlib import Path

from PIL import GifImagePlugin, Image  # noqa: F401 (a bundle must be shown which format is used)
from PySide6.QtGui import QImage

from hga_desktop.charts.picture_files import to_image
from hga_desktop.charts.pictures import Picture
from solver.writing import extension_of, write_atomically

MOST_FRAMES = 120  # all are in memory at once
SHARPNESS = 1.25
LAST_FRAME_MS = 3000


def spread(count: int) -> list[int]:
    """Choose the frames to keep of so many, evenly from the first to the last."""
    kept = min(count, MOST_FRAMES)
    return [round(at * (count - 1) / max(kept - 1, 1)) for at in range(kept)]


def write_animation(pictures: Sequence[Picture], milliseconds: int, path: Path) -> None:
    extension_of(path, (".gif",), "an animation")
    frames, data = map(_frame, pictures), io.BytesIO()
    durations = [milliseconds] * (len(pictures) - 1) + [LAST_FRAME_MS]
    next(frames).save(data, "GIF", save_all=True, append_images=frames, duration=durations, loop=0)
    write_atomically(path, data.getvalue())


def _frame(picture: Picture) -> Image.Image:
    image = to_image(picture, picture.natural_size() * SHARPNESS)
    image.convertTo(QImage.Format.Format_RGBX8888)
    pixels = Image.frombytes("RGBX", (image.width(), image.height()), bytes(image.constBits()))
    return pixels.convert("RGB").quantize(method=Image.Quantize.FASTOCTREE)
