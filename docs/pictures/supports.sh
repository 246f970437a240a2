#!/bin/bash
# Draws the pictures of docs/supports.md. Run from the project's root, after make.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

options=(-p reference-clay -q --set preview_width=440 --set preview_height=330)
draw() { # PICTURE EXAMPLE OPTION...
    build/onecoil-example "$2" "$work/model.stl"
    build/onecoil slice "$work/model.stl" -o /dev/null --preview "docs/pictures/support-$1.png" "${options[@]}" "${@:3}"
}

on_supports=(--supports "$work/supports.gcode" --set overhang_limit=0.3)
draw half mask "${on_supports[@]}" --set preview_cut=12
draw whole mask "${on_supports[@]}"
draw tilted tilted-vase
draw stood tilted-vase --up auto

build/onecoil-example figure "$work/figure.stl"
build/onecoil split "$work/figure.stl" --height 250 -o "$work/parts" "${options[@]}"
cp "$work/parts/parts.png" docs/pictures/support-parts.png
