"""Both libgpiod builds on a real kernel's gpio-sim, under QEMU."""
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from conftest import BUILD, ROOT

INIT = """#!/bin/busybox sh
/bin/busybox --install -s /bin
mkdir -p /proc /sys /dev /tmp /run/lock
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t devtmpfs devtmpfs /dev
mount -t configfs configfs /sys/kernel/config

make_chip() {
    device=/sys/kernel/config/gpio-sim/$1
    mkdir -p $device/bank
    echo 58 >$device/bank/num_lines
    echo $1 >$device/bank/label
    echo 1 >$device/live
    chip=$(cat $device/bank/chip_name)
    export GPIO_SIM=/sys/devices/platform/$(cat $device/dev_name)/$chip
}
make_chip decoy
make_chip pinctrl-bcm2711

cd /project
build/gpio_sim_checks
echo "checks: $?"
for line in $(seq 16 23); do echo pull-up >$GPIO_SIM/sim_gpio$line/pull; done
build/lcdbench run bthq21603 --rig ./bare.yaml --plan line --out /tmp/out </dev/null
echo "empty: $?"
echo pull-down >$GPIO_SIM/sim_gpio19/pull
build/lcdbench run bthq21603 --rig ./bare.yaml --plan line --out /tmp/out </dev/null
echo "stuck: $?"
grep adapter /tmp/out/result.json
reboot -f
"""

BARE_RIG = """format: 1
title: Lines alone
adapter: {type: gpio, labels: [pinctrl-bcm2711], step: {min: 1 us, typ: 2 us, max: 4 us}}
logic: {high: VDD, skew: 8 ns, bus-release: 3 us}
wiring: {D0: GPIO16, D1: GPIO17, D2: GPIO18, D3: GPIO19, D4: GPIO20, D5: GPIO21, D6: GPIO22,
         D7: GPIO23, RS: GPIO24, RW: GPIO25, E: GPIO26}
sources:
  VDD: {fixed: 5 V, switch: /GPIO4}
"""


def add_program(tree, program, place):
    """Copies it in, with the libraries that it loads."""
    listing = subprocess.run(["ldd", program], capture_output=True, text=True).stdout
    for source, target in [(program, place)] + [(f, f) for f in re.findall(r"(/\S+) \(", listing)]:
        copy = tree / str(target).lstrip("/")
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(source, copy)


def make_initramfs(folder, build):
    tree = folder / "tree"
    add_program(tree, shutil.which("busybox"), "/bin/busybox")
    add_program(tree, build / "lcdbench", "/project/build/lcdbench")
    add_program(tree, build / "tests" / "gpio_sim_checks", "/project/build/gpio_sim_checks")
    shutil.copytree(ROOT / "fixtures", tree / "project" / "fixtures")
    (tree / "project" / "bare.yaml").write_text(BARE_RIG)
    (tree / "init").write_text(INIT)
    (tree / "init").chmod(0o755)
    names = "\n".join(str(path.relative_to(tree)) for path in sorted(tree.rglob("*")))
    subprocess.run(["cpio", "--quiet", "-o", "-H", "newc", "-O", folder / "initramfs"], cwd=tree,
                   input=names, text=True, check=True)
    return folder / "initramfs"


@pytest.mark.skipif(os.uname().machine != "x86_64", reason="the test kernel is for x86-64")
@pytest.mark.parametrize("build", [BUILD, BUILD / "other-gpiod"], ids=["host's", "other"])
def test_the_kernel_takes_our_requests_and_lines_reach_their_levels(tmp_path, build):
    console = subprocess.run(
        ["qemu-system-x86_64", "-accel", "tcg", "-m", "512", "-nic", "none", "-nographic",
         "-no-reboot", "-kernel", Path(os.environ["GPIO_SIM_KERNEL"]),
         "-initrd", make_initramfs(tmp_path, build), "-append", "console=ttyS0 panic=-1 quiet"],
        stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace",
        timeout=300).stdout

    assert "100%: Checks: 6" in console and "checks: 0" in console, console
    # gpio-sim cannot answer within a bus cycle, so to the whole program the socket is empty.
    assert "empty: 3" in console and "pinctrl-bcm2711 at /dev/gpiochip1" in console, console
    assert "stuck: 4" in console and "DB3 is stuck low. It could be on either" in console, console
