#!/usr/bin/env python
"""The `ptportal` command, under the name that Django's documentation uses."""

import sys

from ptportal.cli import main

if __name__ == "__main__":
    sys.exit(main())
