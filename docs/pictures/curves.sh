#!/bin/bash
# Draws the pictures of docs/curved-layers.md. Run from the project's root, after make.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

build/onecoil-example wavy-bowl "$work/bowl.stl"
draw() { # PICTURE OPTION...
    build/onecoil slice "$work/bowl.stl" -p reference-clay -q -o /dev/null --preview "docs/pictures/$1" \
        --set layer_height=2 --set min_layer_height=1 --set max_layer_height=4 \
        --set preview_width=440 --set preview_height=300 --set preview_tilt=15 "${@:2}"
}

draw curves-flat.png --flat
draw curves-bent.png
