"""The explorer as a user meets it: served by Voilà, and driven from Chromium."""

import os
import re
import socket
import subprocess
import sys
import time

import pytest
from playwright.sync_api import expect

from wglib.support.resources import NOTEBOOKS

PATIENCE = 120  # seconds, for a busy machine


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    folder = tmp_path_factory.mktemp("voila")
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    command = [sys.executable, "-m", "voila", NOTEBOOKS / "12_explorer.ipynb", "--no-browser"]
    # Keep the user's own settings and kernels out of it.
    names = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    environment = os.environ | dict.fromkeys(names, str(folder)) | {"OMP_NUM_THREADS": "1"}
    log = folder / "log"
    with (
        log.open("w") as stream,
        subprocess.Popen(
            [*command, "--Voila.ip=127.0.0.1", f"--port={port}"], env=environment, stderr=stream
        ) as server,
    ):
        try:
            deadline = time.monotonic() + PATIENCE
            while not (found := re.search(r"running at:\s+(http\S+)\s", log.read_text())):
                assert server.poll() is None, log.read_text()
                assert time.monotonic() < deadline, log.read_text()
                time.sleep(0.1)
            yield found[1]
        finally:
            server.terminate()


@pytest.fixture(scope="module")
def page(browser, address):
    page = browser.new_page(viewport={"width": 1100, "height": 1000})
    page.set_default_timeout(1000 * PATIENCE)
    expect.set_options(timeout=1000 * PATIENCE)
    page.route(lambda url: not url.startswith(address), lambda route: route.abort())
    page.goto(address)
    expect(page.locator("img.widget-image")).to_have_count(4)
    yield page
    page.close()
    expect.set_options(timeout=None)


def parts(page, index):
    """The text and the picture of a widget."""
    return page.locator(".widget-html-content").nth(index), page.locator(".widget-image").nth(index)


def slider(page, label, index=0):
    return page.locator(".widget-slider", has_text=label).nth(index)


def test_the_frequency_slider_goes_below_cutoff_and_comes_back(page):
    text, image = parts(page, 0)
    frequency = slider(page, "Frequency")
    handle = frequency.locator(".noUi-handle")
    expect(text).to_contain_text("Γ = 0.05857-0.23138j")
    before, source = image.screenshot(), image.get_attribute("src")

    for tenths in range(99, 81, -1):
        handle.press("ArrowLeft")
        expect(frequency.locator(".widget-readout")).to_have_text(f"{tenths / 10:.2f}")
    expect(text).to_contain_text("Γ = 0.07925-0.22570j")  # the reference value at 8.2 GHz
    expect(image).not_to_have_attribute("src", source)
    assert image.screenshot() != before

    handle.drag_to(frequency.locator(".noUi-target"), target_position={"x": 15, "y": 1})
    expect(text).to_contain_text(re.compile("TE10 does not propagate.*6.557"))
    expect(image).to_be_hidden()

    frequency.locator(".widget-readout").fill("12.4")
    page.keyboard.press("Enter")
    expect(text).to_contain_text("Γ = 0.01624-0.20043j")
    expect(image).to_be_visible()
    assert "Traceback" not in page.content()


def test_another_guide_moves_the_frequency_slider_to_its_band(page):
    text, image = parts(page, 0)
    for name, middle, cutoff in (("WR-1.5", "625", "393.4"), ("WR-90", "10.3", "6.557")):
        page.get_by_label("Guide", exact=True).select_option(name)
        expect(text).to_contain_text(re.compile(f"^Γ = .* cut off at {cutoff}"))
        expect(slider(page, "Frequency").locator(".widget-readout")).to_contain_text(middle)
        expect(image).to_be_visible()


@pytest.mark.parametrize(
    ("index", "label", "answer"),
    [(1, "Exponent", "power -0.250"), (2, "ε₁/ε₂", "τ = 0.1460"), (3, "Order N", "0.058782")],
)
def test_the_mathematics_answers(page, index, label, answer):
    text, image = parts(page, index)
    source = image.get_attribute("src")
    slider(page, label).locator(".noUi-handle").press("ArrowRight")
    expect(text).to_contain_text(answer)
    expect(image).not_to_have_attribute("src", source)
