"""Runs the Python blocks of the README and the manual. A text block right after one is what that prints."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).parents[3]


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_blocks_run_and_print_what_the_page_says(page, server):
    blocks = re.findall(r"```python\n(.*?)```(?:\s*```text\n(.*?)```)?", (CHECKOUT / page).read_text(), re.DOTALL)
    code = "\n".join(code for code, _ in blocks).replace("localhost:5050", server.address)
    printed = subprocess.run([sys.executable, "-c", code], check=True, stdout=subprocess.PIPE, text=True).stdout
    assert printed
    for _, expected in blocks:
        assert expected in printed
