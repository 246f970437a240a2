#!/bin/bash
# Draws the pictures of docs/fills.md. Run from the project's root, after make.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

draw() { # PICTURE EXAMPLE OPTION...
    build/onecoil-example "$2" "$work/model.stl"
    build/onecoil slice "$work/model.stl" -p reference-clay -q -o /dev/null --preview "docs/pictures/fill-$1.png" \
        --set preview_width=360 --set preview_height=300 "${@:3}"
}

from_above=(--set preview_tilt=90 --set preview_turn=0)
draw base twisted-vase --scale 1.5 --set base_layers=1 --set preview_cut=1 "${from_above[@]}"
draw base-unrelaxed twisted-vase --scale 1.5 --set base_layers=1 --set preview_cut=1 --set relax=false "${from_above[@]}"
draw cap dome --set layer_height=1.5 --set preview_tilt=65
draw cap-open dome --set layer_height=1.5 --set preview_tilt=65 --set fill_slopes=false
draw lid dumbbell --set close_lid=true --set preview_tilt=55
