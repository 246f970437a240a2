#!/bin/bash
# Draws the planter's G-code from onecoil and from PrusaSlicer in the same way. Run from the project's root, after make.
set -euo pipefail
scripts/need optipng
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

build/onecoil-example planter "$work/planter.stl"
REPEATS=1 bench/run solid "$work/planter.stl" # which prints the counts of paths

# A view from the front and above, with each bead shaded by its heading, and a red dot wherever extrusion stops.
draw() { # GCODE PICTURE
    awk -v size=440 -v zoom=2.9 '
        function pixel(x, y, z) {
            return int(size * 0.8 - zoom * (0.5 * (y - 105) + 0.866 * z)) * size + int(size / 2 + zoom * (x - 125))
        }
        /^;TYPE:/ { printing = $0 !~ /Custom/ }
        /^G[01] / {
            sub(/;.*/, "")
            x0 = at["X"]; y0 = at["Y"]; at["E"] = 0
            for (i = 2; i <= NF; i++) at[substr($i, 1, 1)] = substr($i, 2) + 0
            dx = at["X"] - x0; dy = at["Y"] - y0; run = sqrt(dx * dx + dy * dy)
            if (!printing || run == 0) next
            if (at["E"] <= 0 && laying) stops[pixel(x0, y0, at["Z"])]
            laying = at["E"] > 0
            light = 0.55 + 0.45 * (0.8 * dx + 0.6 * dy) ^ 2 / run ^ 2
            for (t = 0; laying && t < run; t += 0.2) shade[pixel(x0 + dx * t / run, y0 + dy * t / run, at["Z"])] = light
        }
        END {
            print "P3", size, size, 255
            for (p = 0; p < size * size; p++)
                if (p in stops || p - 1 in stops || p - size in stops) print 215, 30, 30
                else if (p in shade) print int(232 * shade[p]), int(214 * shade[p]), int(186 * shade[p])
                else print 250, 248, 244
        }' "$1" >"$work/picture.ppm"
    optipng -quiet -clobber -out "docs/pictures/$2" "$work/picture.ppm"
}

draw build/benchmark/onecoil.gcode planter.png
draw build/benchmark/peer.gcode planter-prusa.png
