"""`gainnet devices`"""

import argparse

from gainnet_gui import devices
from gainnet_gui.cli.console import (
    ANSWERED,
)

HELP = "list the devices, and why one cannot be used"


def add_arguments(_parser: argparse.ArgumentParser) -> None:
    """It takes none."""


def run(_options: argparse.Namespace) -> int:
    for device in devices.DEVICES:
        usable, text = devices.availability(device)
        print(f"{device:8} {'available' if usable else 'unavailable':12} {text}")
    return ANSWERED
