#!/bin/bash
# Takes the screenshot of the studio. Run from the project's root.
set -euo pipefail
web/run picture
