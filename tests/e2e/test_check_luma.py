"""A driver that we did not write, luma.lcd, draws over recorded pins; `check` recovers it."""
import luma.core.device
import luma.core.interface.parallel
import luma.core.interface.serial
import luma.lcd.device
import pytest
from PIL import Image, ImageDraw

DOT_PITCH, BORDER = 5, 15


class Pins:
    """Stands in for RPi.GPIO and for time.sleep, and writes what they are told as a VCD."""

    LOW, HIGH, OUT = 0, 1, 0
    NS_PER_CALL = 1500

    def __init__(self, monkeypatch, **names):
        self.names, self.now, self.changes = names, 0, []
        for module in (luma.core.device, luma.core.interface.parallel, luma.core.interface.serial,
                       luma.lcd.device):
            monkeypatch.setattr(module, "sleep", self.sleep)

    def sleep(self, seconds):
        self.now += round(seconds * 1e9)

    def setup(self, *arguments):
        pass

    setwarnings = setup

    def output(self, pin, level):
        self.now += self.NS_PER_CALL
        if pin in self.names.values():
            self.changes.append(f"#{self.now} {int(bool(level))}p{pin}")

    def save(self, path):
        wires = [f"$var wire 1 p{pin} {name} $end" for name, pin in self.names.items()]
        path.write_text("\n".join(["$timescale 1 ns $end", *wires, "$enddefinitions $end", "#0",
                                   *(f"0p{pin}" for pin in self.names.values()), *self.changes]))


def check(bench, pins, device, module):
    pins.save(bench.folder / "luma.vcd")
    device.cleanup = lambda: None
    return bench("check", "luma.vcd", "--module", module, "--rate", "1GHz", "--out", "out")


def dots_of(image, left, top, width, height):
    return [[bool(image.getpixel((left + x, top + y))) for x in range(width)]
            for y in range(height)]


def first_glyph(path):
    """Dark dots, read from the middle of each in screen.png."""
    with Image.open(path) as picture:
        grey = picture.convert("L")
    start = BORDER + DOT_PITCH // 2
    return [[grey.getpixel((start + x * DOT_PITCH, start + y * DOT_PITCH)) < 100 for x in range(5)]
            for y in range(8)]


@pytest.mark.parametrize("width", [4, 8])
def test_hd44780_text_and_a_drawn_character(bench, monkeypatch, width):
    data = {f"D{bit}": 10 + bit for bit in range(8 - width, 8)}
    pins = Pins(monkeypatch, RS=1, E=2, **data)
    bus = luma.core.interface.parallel.bitbang_6800(gpio=pins, RS=1, E=2, PINS=list(data.values()))
    device = luma.lcd.device.hd44780(bus, gpio=pins, gpio_LIGHT=30)
    image = Image.new("1", device.size)
    draw = ImageDraw.Draw(image)
    draw.line([(0, 0), (4, 7), (0, 5)], fill=1)
    draw.text((10, 0), "luma drew", font=device.font.current, fill=1)
    draw.text((0, 8), "this, 2 lines", font=device.font.current, fill=1)
    device.display(image)

    result = check(bench, pins, device, "bthq21603")
    assert result.returncode == 0, result.stdout + result.stderr
    assert bench.record()["buses"] == f"{width}bit"
    assert (bench.folder / "out" / "screen.txt").read_text().splitlines() == [
        "{00} luma drew     ", "this, 2 lines   "]
    assert first_glyph(bench.folder / "out" / "screen.png") == dots_of(image, 0, 0, 5, 8)


def test_st7567_picture(bench, monkeypatch):
    pins = Pins(monkeypatch, SCLK=1, SDA=2, CE=3, DC=4, RST=5)
    bus = luma.core.interface.serial.bitbang(gpio=pins, **pins.names)
    device = luma.lcd.device.st7567(bus, gpio=pins, gpio_LIGHT=30)
    image = Image.new("1", device.size)
    draw = ImageDraw.Draw(image)
    draw.ellipse((5, 3, 60, 50), outline=1)
    draw.polygon([(70, 63), (123, 0), (123, 40)], fill=1)
    device.display(image)

    result = check(bench, pins, device, "bthq128064avd")
    rows = (bench.folder / "out" / "screen.txt").read_text().splitlines()
    assert result.returncode == 0, result.stdout + result.stderr
    # luma's panel starts at column 4, and this module, with ADC reversed, at column 0.
    assert [[dot == "#" for dot in row[4:]] for row in rows] == dots_of(image, 0, 0, 124, 64)
    assert "LCD voltage of 8.089 V" in result.stdout
