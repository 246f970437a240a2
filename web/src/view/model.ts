// The models themselves: bare until there is a plan, and then as a veil over the beads for whoever asks.
import * as three from 'three';
import { STLLoader } from 'three/addons/loaders/STLLoader.js';
import type { Placed, Report } from '../core/api';
import type { Bytes } from '../core/library';
import { ADDED, LEFT_OUT, OVERLAY, UNGLAZED } from './colours';
import { discard, Scenery } from './scenery';

const SELECTED = '#23635b';
const OUTLINE_GAP_MM = 6;

export const parseStl = (stl: Bytes) => new STLLoader().parse(stl.buffer);

const unglazedMaterial = () => new three.MeshLambertMaterial({ color: UNGLAZED, side: three.DoubleSide });
export const unglazed = (geometry: three.BufferGeometry) => new three.Mesh(geometry, unglazedMaterial());

export function boxOf({ place: [x, y], size }: Placed): three.Box3 {
  return new three.Box3().setFromCenterAndSize(new three.Vector3(x, y, size[2] / 2), new three.Vector3(...size));
}

export class ModelsView extends three.Group {
  layout: Placed[] = [];
  private stls: (Bytes | undefined)[] = [];
  /** A mesh is unpacked only when it is first shown, which for a quick plan is never. */
  private readonly geometries = new Map<Bytes, three.BufferGeometry>();
  private readonly meshes = new three.Group();
  private readonly bare = unglazedMaterial();
  private readonly veil = new three.MeshLambertMaterial({
    color: OVERLAY,
    side: three.DoubleSide,
    transparent: true,
    opacity: 0.3,
    depthWrite: false,
    depthTest: false,
  });
  private outline: three.LineLoop | undefined;

  constructor() {
    super();
    this.add(this.meshes);
  }

  get bounds(): three.Box3 {
    return this.layout.reduce((box, placed) => box.union(boxOf(placed)), new three.Box3());
  }

  /** `stls` are by the model's index. */
  place(layout: Placed[], stls = this.stls): void {
    [this.layout, this.stls] = [layout, stls];
    for (const [stl, geometry] of this.geometries) {
      if (stls.includes(stl)) continue;
      geometry.dispose();
      this.geometries.delete(stl);
    }
  }

  show(look: 'bare' | 'veil' | 'hidden', cut: three.Plane | undefined): void {
    this.meshes.clear();
    if (look === 'hidden') return;
    this[look].clippingPlanes = cut ? [cut] : null;
    for (const { index, placement } of this.layout) {
      const stl = this.stls[index];
      if (!stl) continue;
      if (!this.geometries.has(stl)) this.geometries.set(stl, parseStl(stl));
      const mesh = new three.Mesh(this.geometries.get(stl), this[look]);
      mesh.matrixAutoUpdate = false;
      mesh.matrix.fromArray([...placement, 0, 0, 0, 1]).transpose();
      mesh.castShadow = look === 'bare';
      this.meshes.add(mesh);
    }
  }

  /** Draws a frame on the bed around one model, if there are several. */
  select(model: number): void {
    discard(this.outline);
    const placed = this.layout.find(({ index }) => index === model);
    if (!placed || this.layout.length < 2) return;
    const { min, max } = boxOf(placed).expandByScalar(OUTLINE_GAP_MM);
    const corners = [min, { x: max.x, y: min.y }, max, { x: min.x, y: max.y }].map(
      ({ x, y }) => new three.Vector2(x, y),
    );
    const geometry = new three.BufferGeometry().setFromPoints(corners);
    this.add((this.outline = new three.LineLoop(geometry, new three.LineBasicMaterial({ color: SELECTED }))));
  }

  /** Returns the entry of the layout whose box the ray meets first, and where. */
  pick(ray: three.Ray): { entry: number; point: three.Vector3 } | undefined {
    const hits = this.layout.flatMap((placed, entry) => {
      const point = ray.intersectBox(boxOf(placed), new three.Vector3());
      return point ? { entry, point } : [];
    });
    return hits.sort((a, b) => a.point.distanceTo(ray.origin) - b.point.distanceTo(ray.origin)).at(0);
  }
}

/** Dots where the model has no bead, and where a bead has no model. They show through the walls. */
export function buildCoverage(coverage: Report['coverage']): three.Group {
  const group = new three.Group();
  if (!coverage) return group;
  const size = Scenery.dotSize(coverage.point_spacing_mm);
  for (const [color, places] of [
    [LEFT_OUT, coverage.left_out_points],
    [ADDED, coverage.added_points],
  ] as const) {
    if (places.length === 0) continue;
    const geometry = new three.BufferGeometry().setAttribute('position', new three.Float32BufferAttribute(places, 3));
    const dots = new three.Points(
      geometry,
      new three.PointsMaterial({ color, size, depthTest: false, transparent: true }),
    );
    dots.renderOrder = 1;
    group.add(dots);
  }
  return group;
}
