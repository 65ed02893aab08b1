"""Driving the pages in one language, and keeping small pictures of them."""

from io import BytesIO

from django.utils import translation
from PIL import Image

from tests.support.processes import ROOT

PICTURES = ROOT / "docs" / "pictures"


class Camera:
    """Steps are given in the pages' English words, and done on the pages in `language`."""

    def __init__(self, page, language):
        self.page, self.main, self.language = page, page.locator("main"), language
        page.set_default_timeout(15_000)

    def words(self, english):
        with translation.override(self.language):
            return translation.gettext(english)

    def menu(self, english):
        self._go(self.page.locator(".term-menu").get_by_role("link", name=self.words(english), exact=True))

    def follow(self, english):
        self._go(self.main.get_by_role("link", name=self.words(english)).first)

    def press(self, english):
        self._go(self.main.get_by_role("button", name=self.words(english), exact=True).first)

    def field(self, name):
        return self.main.locator(f'[name="{name}"]')

    def take(self, name):
        self.page.wait_for_load_state("networkidle")
        self.keep(name, Image.open(BytesIO(self.page.screenshot(animations="disabled"))))

    def keep(self, name, image):
        file = PICTURES / self.language / f"{name}.png"
        file.parent.mkdir(parents=True, exist_ok=True)
        image.convert("RGB").quantize(128, Image.Quantize.FASTOCTREE).save(file, optimize=True)

    def _go(self, target):
        with self.page.expect_navigation():
            target.click()
