#!/bin/bash
# Draws the pictures of the guide. Run from the project's root, after make.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

build/onecoil-example branching-vase "$work/vase.stl"
draw() { # PICTURE OPTION...
    build/onecoil slice "$work/vase.stl" -p reference-clay --set base_layers=3 -q -o /dev/null \
        --preview "docs/pictures/$1" "${@:2}"
}

draw preview.png --set preview_width=800 --set preview_height=600 --set preview_turn=-35
draw preview-base.png --set preview_width=400 --set preview_height=300 \
    --set preview_tilt=90 --set preview_turn=0 --set preview_cut=3
