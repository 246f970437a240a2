#!/bin/bash
# Draws the test prints for docs/printers.md. Run from the project's root, after make.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

build/onecoil calibrate -p eazao-zero --set preview_width=360 --set preview_height=270 -q -o "$work"
for test in flow slope overhang; do
    cp "$work/$test.png" "docs/pictures/test-$test.png"
done
