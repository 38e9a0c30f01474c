"""Makes the README's picture: make screenshot."""

from pathlib import Path
from tempfile import TemporaryDirectory

from scripts.dashboard import chromium, serving, visit

PICTURE = Path(__file__).parent.parent / "docs" / "screenshot.png"


def main() -> None:
    with (
        TemporaryDirectory() as folder,
        serving(Path(folder) / "log") as server,
        chromium() as browser,
    ):
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        visit(page, f"{server.url}?m=7")
        page.locator(".nsewdrag").first.hover(position={"x": 130, "y": 200}, force=True)
        page.wait_for_timeout(500)
        page.screenshot(path=PICTURE)


if __name__ == "__main__":
    main()
