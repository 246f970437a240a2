// The printer's bed and nozzle, at their true sizes.
import * as three from 'three';
import type { Values } from '../core/api';

const GRID_MM = 10;
const ROUND_SIDES = 96;
const CREASE_DEGREES = 45;
/** The carriage is drawn at least this many nozzle radii wide when the profile sets no limit. */
const UNLIMITED_CARRIAGE = 10;

export function bedBox(values: Values): three.Box3 {
  const size = new three.Vector3(
    values.bed_x,
    values.bed_shape === 'round' ? values.bed_x : values.bed_y,
    values.bed_z,
  );
  const box = new three.Box3(new three.Vector3(), size);
  return values.bed_origin === 'centre' ? box.translate(new three.Vector3(-size.x / 2, -size.y / 2, 0)) : box;
}

function gridLines(size: three.Vector3, isRound: boolean): three.BufferGeometry {
  const reach = (offset: number, length: number) => (isRound ? Math.sqrt(length ** 2 / 4 - offset ** 2) : length / 2);
  const offsets = (length: number) => {
    const count = Math.ceil(length / 2 / GRID_MM) - 1;
    return Array.from({ length: 2 * count + 1 }, (_, line) => (line - count) * GRID_MM);
  };
  const ends = [
    ...offsets(size.x).flatMap((x) => [x, -reach(x, size.y), 0, x, reach(x, size.y), 0]),
    ...offsets(size.y).flatMap((y) => [-reach(y, size.x), y, 0, reach(y, size.x), y, 0]),
  ];
  return new three.BufferGeometry().setAttribute('position', new three.Float32BufferAttribute(ends, 3));
}

function keepOut(values: Values, middle: three.Vector3): three.Mesh[] {
  const { keep_out_x: x, keep_out_y: y, keep_out_width: width, keep_out_depth: depth } = values;
  if (!width || !depth) return [];
  const area = new three.PlaneGeometry(width, depth).translate(x + width / 2 - middle.x, y + depth / 2 - middle.y, 0);
  return [new three.Mesh(area, new three.MeshBasicMaterial({ depthWrite: false, color: '#d8cfc0' }))];
}

/** The bed is drawn first and hides nothing, so that a base can be seen from below. */
export function buildBed(values: Values): three.Group {
  const box = bedBox(values);
  const size = box.getSize(new three.Vector3());
  const isRound = values.bed_shape === 'round';
  const plate = isRound ? new three.CircleGeometry(size.x / 2, ROUND_SIDES) : new three.PlaneGeometry(size.x, size.y);
  // The shadow blends, but is not sorted among transparent things, which are drawn after the print.
  const under = {
    depthWrite: false,
    transparent: false,
    blending: three.CustomBlending,
    blendSrcAlpha: three.OneFactor,
  };
  const shadow = new three.Mesh(plate, new three.ShadowMaterial({ ...under, color: '#4a3620', opacity: 0.16 }));
  shadow.receiveShadow = true;
  const layers = [
    new three.Mesh(plate, new three.MeshBasicMaterial({ depthWrite: false, color: '#f8f4ed' })),
    new three.LineSegments(
      gridLines(size, isRound),
      new three.LineBasicMaterial({ depthWrite: false, color: '#ebe4d8' }),
    ),
    new three.LineSegments(new three.EdgesGeometry(plate), new three.LineBasicMaterial({ color: '#cfc4b2' })),
    ...keepOut(values, box.getCenter(new three.Vector3())),
    shadow,
  ];
  layers.forEach((layer, index) => (layer.renderOrder = index - layers.length));
  const bed = new three.Group().add(...layers);
  box.getCenter(bed.position).setZ(0);
  return bed;
}

/** Outlines the space that the printer can fill. It shows through whatever sticks out of that. */
export function buildRoom(values: Values): three.LineSegments {
  const box = bedBox(values);
  const { x, y, z } = box.getSize(new three.Vector3());
  const solid =
    values.bed_shape === 'round'
      ? new three.CylinderGeometry(x / 2, x / 2, z, ROUND_SIDES).rotateX(Math.PI / 2)
      : new three.BoxGeometry(x, y, z);
  const room = new three.LineSegments(
    new three.EdgesGeometry(solid, CREASE_DEGREES),
    new three.LineBasicMaterial({ color: '#6e6357', depthTest: false, transparent: true }),
  );
  box.getCenter(room.position);
  return room;
}

/** Its origin is the nozzle's tip. */
export function buildNozzle(values: Values): three.Group {
  const { nozzle_tip_radius: tip, nozzle_length: length } = values;
  const body = Math.max(values.nozzle_body_radius, tip);
  const carriage = values.carriage_radius || UNLIMITED_CARRIAGE * body;
  const spin = (outline: number[][], material: three.MeshPhongMaterialParameters) => {
    // Each corner is given twice, which keeps it sharp.
    const points = outline.flatMap(([r, z]) => [new three.Vector2(r, z), new three.Vector2(r, z)]);
    const geometry = new three.LatheGeometry(points, ROUND_SIDES).rotateX(Math.PI / 2);
    geometry.computeVertexNormals();
    return new three.Mesh(geometry, new three.MeshPhongMaterial(material));
  };
  const cone = Math.min(values.nozzle_cone_height, length);
  const top = length + body;
  // prettier-ignore
  return new three.Group().add(
    spin([[0, 0], [tip, 0], [body, cone], [body, top], [0, top]], { color: '#8d949b', shininess: 60, specular: '#777' }),
    spin([[body, length], [carriage, length], [carriage, top], [body, top]], { color: '#6f7a85', transparent: true, opacity: 0.3 }),
  );
}
