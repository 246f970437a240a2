#!/bin/bash
# Draws the pictures of the pages on walls and solids. Run from the project's root, after make.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

draw() { # PICTURE EXAMPLE SETTING...
    local model=$work/$2.stl settings=() setting
    [ -f "$model" ] || build/onecoil-example "$2" "$model"
    for setting in preview_width=360 preview_height=300 "${@:3}"; do settings+=(--set "$setting"); done
    build/onecoil slice "$model" -p reference-clay -q -o /dev/null --preview "docs/pictures/wall-$1.png" "${settings[@]}"
}

from_above=(preview_tilt=90 preview_turn=0)
draw drawn cup preview_cut=30 preview_tilt=50 bead_width=2 nozzle_diameter=2
draw body dumbbell preview_cut=30 preview_tilt=50 base_layers=2
draw beads twisted-vase wall_beads=3 preview_cut=12 preview_tilt=60
draw lean dome preview_cut=60 preview_tilt=70
draw lean-even dome even_thickness=true max_widening=2 preview_cut=60 preview_tilt=70
for texture in weave ripple bumps; do draw "$texture" cup texture="$texture" texture_spacing=3; done
draw ribs cup texture=ribs texture_spacing=3 preview_cut=30 preview_tilt=60
draw patches branching-vase patch_textures=ripple,weave,bumps texture_spacing=3 texture_depth=0.2
draw priming cup prime_loops=2 preview_cut=1 "${from_above[@]}"
draw lead-in screen lead_in=80 ease_length=60 ease_start_flow=1.8 preview_cut=1 "${from_above[@]}"
draw brim twisted-vase brim_loops=3 preview_cut=15 preview_tilt=50
