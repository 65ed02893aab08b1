"""Pictures to use as a school's logo."""

from io import BytesIO

from PIL import Image


def picture(size=(120, 80), kind="PNG", mode="RGB", colour="#14507a", **options):
    file = BytesIO()
    Image.new(mode, size, colour).save(file, kind, **options)
    return file.getvalue()


def opened(file):
    return Image.open(BytesIO(file))
