"""Checks a school's logo and draws it afresh, so that nothing of the file but its picture is stored or served."""

from __future__ import annotations

from functools import lru_cache
from io import BytesIO
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from PIL import Image, ImageOps

FORMATS = ("PNG", "JPEG", "WEBP", "GIF")
MOST_MEGABYTES, MOST_MEGAPIXELS = 5, 25
STORED_SIZE = (800, 400)  # in pixels; a larger logo is scaled to fit


class Logo(NamedTuple):
    png: bytes
    shape: float  # its width over its height


def clean_logo(file: bytes) -> bytes:
    """An upright PNG on white, without the file's metadata or further frames."""
    if len(file) > MOST_MEGABYTES * 2**20:
        raise ValidationError(_("The file is over %(size)s MB. Send a smaller one.") % {"size": MOST_MEGABYTES})
    too_large = _("The picture is over %(size)s megapixels. Send a smaller one.") % {"size": MOST_MEGAPIXELS}
    try:
        with Image.open(BytesIO(file), formats=FORMATS) as opened:
            if opened.width * opened.height > MOST_MEGAPIXELS * 10**6:  # known before any pixel is unpacked
                raise ValidationError(too_large)
            picture = ImageOps.exif_transpose(opened)
            if picture.mode.startswith("I"):  # 16 bits of grey, which a plain conversion would turn white
                picture = picture.point(lambda grey: grey / 257)
            picture = picture.convert("RGBA")
    except Image.DecompressionBombError as error:
        raise ValidationError(too_large) from error
    except (OSError, SyntaxError, ValueError, EOFError) as error:
        raise ValidationError(_("This file is not a PNG, JPEG, WebP or GIF picture, or it is damaged.")) from error
    picture.thumbnail(STORED_SIZE)
    on_white = Image.new("RGB", picture.size, "white")
    on_white.paste(picture, mask=picture)
    if on_white.convert("L").getextrema()[0] == 255:
        raise ValidationError(_("This logo is all white, so it would not show on paper. Send its dark version."))
    return _png(on_white)


@lru_cache(maxsize=8)
def scaled(png: bytes, pixels_high: int, colour: bool = True) -> Logo:
    """A stored logo, no larger than a heading needs: each worksheet of a workbook holds a copy."""
    with Image.open(BytesIO(png)) as opened:
        picture = opened.convert("RGB" if colour else "L")
    picture.thumbnail((STORED_SIZE[0], pixels_high))
    return Logo(_png(picture), picture.width / picture.height)


def _png(picture: Image.Image) -> bytes:
    file = BytesIO()
    picture.save(file, "PNG")
    return file.getvalue()
