// Whether beads stand between the eye and a point.
import type { Vector3 } from 'three';
import type { Course } from './detail';

/** Beads within this many widths of the point are its own neighbours, and do not hide it. */
const NEIGHBOURHOOD = 2;

/** Takes each bead as an upright ribbon, and looks only at the line of sight from `point` to `end`. */
export function blocksSight({ x, y, z, width, thickness }: Course, point: Vector3, end: Vector3): boolean {
  const { x: dx, y: dy, z: dz } = end.clone().sub(point);
  const length = Math.hypot(dx, dy, dz);
  const slope = Math.abs(dz) / Math.hypot(dx, dy);
  for (let to = 1; to < x.length; to++) {
    const from = to - 1;
    const [ex, ey] = [x[to] - x[from], y[to] - y[from]];
    const [px, py] = [x[from] - point.x, y[from] - point.y];
    const cross = dx * ey - dy * ex;
    const onBead = (px * dy - py * dx) / cross;
    if (width[to] === 0 || !(onBead >= 0 && onBead <= 1)) continue;
    const onSight = (px * ey - py * ex) / cross;
    if (onSight > 1 || onSight * length < NEIGHBOURHOOD * width[to]) continue;
    const middle = z[from] + onBead * (z[to] - z[from]) - thickness[to] / 2;
    if (Math.abs(point.z + onSight * dz - middle) <= (thickness[to] + slope * width[to]) / 2) return true;
  }
  return false;
}
