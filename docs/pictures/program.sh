#!/bin/bash
# Draws the picture of the guide. Run from the project's root, after make.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

build/onecoil-example branching-vase "$work/vase.stl"
build/onecoil slice "$work/vase.stl" -p reference-clay --set base_layers=3 -q -o /dev/null \
    --preview docs/pictures/preview.png --set preview_width=800 --set preview_height=600 --set preview_turn=-35
