"""The station's page in headless Chromium, driven from the keyboard alone.

Screenshots go to build/screenshots.
"""
import os
import shutil

import pytest
from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from support.lots import open_simulated, run, succeeds, write_plan
from support.station_client import Station
from support.waiting import wait_for

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update", "--window-size=1366,900"]
MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture(scope="module")
def browser():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in FLAGS + ["--no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    driver = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
    yield driver
    driver.quit()


class Page:
    def __init__(self, browser, bench):
        self.browser = browser
        self.pictures = bench.build / "screenshots"
        self.pictures.mkdir(exist_ok=True)

    def open(self, url, word="READY"):
        self.browser.get(url)
        self.expect(".word", word)

    def type(self, *keys):
        ActionChains(self.browser).send_keys(*keys).perform()

    def scan(self, text):
        self.type(text, Keys.ENTER)

    def text(self, selector):
        return self.browser.execute_script(
            "const found = document.querySelector(arguments[0]);"
            "return found && found.checkVisibility() ? found.innerText : '';", selector)

    def expect(self, selector, part):
        wait_for(lambda: part in self.text(selector))

    def verdict(self, serial, word, bay=1):
        """Waits for that unit's verdict."""
        place = f".bay:nth-child({bay})"
        wait_for(lambda: self.text(f"{place} .serial") == serial
                 and self.text(f"{place} .word") == word)

    def question(self):
        bay = self.browser.find_element(By.CSS_SELECTOR, ".bay")
        return int(bay.get_attribute("data-question"))

    def glass_is_right(self):
        expected, glass = self.browser.find_elements(By.CSS_SELECTOR, ".pictures img")
        return expected.get_attribute("src") == glass.get_attribute("src")

    def inspect_glass(self, picture=None):
        """Answers as an operator would, by comparing the two pictures, until there is a verdict."""
        asked = 0
        while wait_for(lambda: self.question() > asked or not self.text(".bay.testing, .asking")):
            if not self.question():
                return
            if picture and not asked:
                self.screenshot(picture)
            asked = self.question()
            if not self.text(".yes-no"):
                self.type(Keys.F7)
            elif self.glass_is_right():
                self.type(Keys.F8)
            else:
                self.type("a line is missing", Keys.F9)

    def answer_until(self, done, key):
        """Presses the key at each new question."""
        asked = 0
        while wait_for(lambda: self.question() > asked or done()) and not done():
            asked = self.question()
            self.type(key)

    def report_text(self):
        return self.browser.execute_script(
            "const body = document.querySelector('iframe').contentDocument.body;"
            "return body ? body.innerText : '';")

    def screenshot(self, name):
        assert self.browser.save_screenshot(str(self.pictures / f"{name}.png"))


@pytest.fixture
def page(browser, bench):
    browser.get("about:blank")
    browser.get_log("browser")
    return Page(browser, bench)


def test_a_lot_from_open_to_decision(bench, page):
    bench("lot", "open", "L-2041", "--module", "bg12864c", "--supplier", "Acme", "--size", 50,
          "--aql", 6.5, "--simulate")
    with Station(bench, "--lot", "L-2041", "--plan", "incoming", "--variant", "green-array",
                 "--next", "none", "--next", "open=DB3", "--next", "none", "--next", "none",
                 "--next", "row=20", module="bg12864c", pace=1200) as station:
        page.open(station.url)
        page.expect("#lot-decision", "8 TO GO")
        page.expect("#simulated", "SIMULATED")
        page.screenshot("1-ready")

        page.scan("YN-0001")
        page.verdict("YN-0001", "TESTING")
        wait_for(lambda: page.text(".cause") not in ("starting", "contact"))
        page.screenshot("2-testing")
        asked = wait_for(page.question)
        page.scan("YN-0002")
        page.expect("#notice", "Answer the question first")
        page.browser.refresh()
        wait_for(lambda: page.text(".question") and page.question() == asked)
        page.inspect_glass()
        page.verdict("YN-0001", "PASS")
        page.expect(".proven", "datasheet rows proven")
        page.screenshot("3-pass")

        page.scan("YN-0002")
        page.verdict("YN-0002", "FAIL")
        page.expect(".cause", "DB3")
        page.screenshot("4-fail")
        page.type(Keys.F2)
        wait_for(lambda: "YN-0002" in page.report_text() and "DB3" in page.report_text())
        page.screenshot("5-report")

        page.scan("YN-0002")
        page.expect("#notice", "Repeated serial")
        page.expect(".word", "NOT STARTED")
        page.screenshot("6-repeated")
        page.scan("YN-0002")
        wait_for(page.question)
        page.inspect_glass()
        page.verdict("YN-0002", "PASS")
        page.expect(".remark", "failed before")
        assert (page.text("#lot-first"), page.text("#lot-final")) == ("50.0 %", "100.0 %")
        page.screenshot("7-retest")

        page.scan("YN-0003")
        wait_for(page.question)
        page.type(Keys.ESCAPE)
        page.verdict("YN-0003", "ABORTED")
        assert page.text("#lot-decision") == "6 TO GO"
        page.screenshot("8-aborted")

        page.scan("YN-0004")
        wait_for(page.question)
        page.inspect_glass("9-question")
        page.verdict("YN-0004", "FAIL")
        page.expect(".cause", "a line is missing")
        page.expect("#lot-decision", "REJECTED")
        page.screenshot("10-rejected")
        page.type(Keys.F10)
        wait_for(lambda: "Failures by first cause" in page.report_text())
        page.screenshot("11-lot-report")

        assert bench("lot", "close", "L-2041").returncode == 1
        page.expect("#lot-name", "closed")
        assert page.browser.get_log("browser") == []


def test_rigs_side_by_side_and_a_lost_connection(bench, page):
    with Station(bench, "--rig", "ft2232h", "--rig", "ideal", *["--next", "open=DB5"] * 3,
                 pace=600) as station:
        for serial in ("W1", "W2", "W3"):
            station.test(serial, bay=2)
        page.open(station.url)
        page.expect(".bay:nth-child(3) .warning", "DB5")

        page.type(MARKUP, Keys.ENTER, Keys.ENTER, "B2", Keys.TAB)
        page.verdict(MARKUP, "PASS", bay=1)
        page.verdict("B2", "PASS", bay=2)
        page.expect("#recent", MARKUP)
        assert page.browser.find_elements(By.CSS_SELECTOR, "img[src=x]") == []
        page.expect("#prompt", "rig 3")
        page.type(Keys.ARROW_LEFT)
        page.browser.refresh()
        page.expect("#prompt", "rig 2")
        page.type(Keys.F4)
        page.verdict("B2", "TESTING", bay=2)
        page.screenshot("12-three-rigs")
        page.expect(".bay:nth-child(2) .remark", "Attempt 2")
    page.expect("#offline", "NO CONNECTION")
    page.screenshot("13-offline")


def test_a_token_signs_the_page_in(bench, page):
    (bench.folder / "token").write_text("0123456789abcdef\n")
    with Station(bench, "--token-file", "token", "--auto-serial", "P-") as station:
        page.open(station.url + "?token=0123456789abcdef")
        assert page.browser.current_url == station.url
        page.type(Keys.ENTER)
        page.verdict("P-0001", "PASS")


def test_a_shift_with_a_recipe_two_operators_a_defect_and_a_hook(bench, page):
    plan = write_plan(bench, "eye.yaml", "contact: quick", "backlight: quick", "supply: quick",
                      "busy", "visual")
    open_simulated(bench, "--plan", plan, "--require", "glass,backlight", "--minor-accept", 1,
                   "--order", "PO-77", "--serial-pattern", "YN-[0-9]{4}", "--by", "qa-3",
                   name="L-2041", module="bthq22008", sample=4)
    succeeds(run(bench, "--serial", "GOLD-1", "--out", "gold", module="bthq22008"))
    (bench.folder / "work-order.txt").write_text("".join(f"YN-000{n}\n" for n in range(1, 6)))
    hook = f"'{bench.root}/docs/examples/work-order-hook' ."
    with Station(bench, "--operator", "op-17", "--known-good", "gold", "--before", hook,
                 "--after", hook, module="bthq22008", pace=300) as station:
        page.open(station.url, "CHECK RIG")
        page.scan("/lot L-2014")
        page.expect("#notice", "did you mean L-2041?")
        page.expect(".due", "GOLD-1")
        page.screenshot("20-shift-start")
        page.scan("/lot L-2041")
        page.expect("#setup", "plan eye, operator op-17")
        page.scan("GOLD-1")
        page.verdict("GOLD-1", "RIG CHECKED")
        page.screenshot("21-rig-checked")

        page.scan("YN-0001")
        page.answer_until(lambda: page.text(".place").startswith("Question 3 of"), Keys.F8)
        page.screenshot("22-question-3")
        page.answer_until(lambda: page.text(".reading"), Keys.F8)
        page.scan("1042")
        page.expect("#notice", "Answer the question first")
        page.screenshot("23-scan-at-the-photometer")
        page.type("150", Keys.F8)
        page.verdict("YN-0001", "PASS")
        page.type("Scuffed bezel", Keys.F3)
        page.verdict("YN-0001", "FAIL")
        page.expect("#lot-grounds", "1 with a minor defect")

        page.scan("YN-0002")
        page.answer_until(lambda: page.text(".word") == "INCONCLUSIVE", Keys.F7)
        page.screenshot("24-all-skipped")
        page.scan("YN-0009")
        page.verdict("YN-0009", "NOT STARTED")
        page.expect(".cause", "not on the work order")
        page.screenshot("25-refused-by-the-hook")

        page.scan("/operator op-18")
        page.expect("#setup", "operator op-18")
        page.scan("GOLD-1")
        page.verdict("GOLD-1", "RIG CHECKED")
        page.scan("/next clock=0.12")
        page.scan("YN-0003")
        wait_for(page.question)
        page.inspect_glass()
        page.verdict("YN-0003", "PASS")
        page.expect(".caution", "Slow controller")
        page.expect("#lot-warnings", "Slow controller")
        page.screenshot("26-pass-with-a-warning")
        page.type("Cracked glass", Keys.F6)
        page.verdict("YN-0003", "FAIL")
        page.expect("#lot-decision", "REJECTED")
        page.screenshot("27-defect-by-hand")

        page.type(Keys.F10)
        wait_for(lambda: all(part in page.report_text()
                             for part in ("op-17", "op-18", "PO-77", "Cracked glass", "GOLD-1")))
        assert page.browser.get_log("browser") == []
        page.browser.get(station.url + "report/lot")
        page.screenshot("28-lot-report")
        page.browser.execute_script("window.scrollBy(0, 700)")
        page.screenshot("29-lot-trail")
    told = [line.split("\t") for line in (bench.folder / "results.tsv").read_text().splitlines()]
    assert [(serial[-1], verdict, operator) for serial, verdict, _, operator, _ in told] == [
        ("1", "pass", "op-17"), ("1", "fail", "op-17"), ("2", "inconclusive", "op-17"),
        ("3", "pass", "op-18"), ("3", "fail", "op-18")]
