// The bare model, shown until there is a plan, and when there can be none.
import { Box3, type BufferGeometry, DoubleSide, Euler, MathUtils, Mesh, MeshLambertMaterial, Vector3 } from 'three';
import { STLLoader } from 'three/addons/loaders/STLLoader.js';
import type { Values } from '../core/api';
import type { Bytes } from '../core/library';
import { UNGLAZED } from './colours';
import { bedBox } from './machine';

const QUARTER = Math.PI / 2;
const UPRIGHT: Partial<Record<string, Euler>> = {
  x: new Euler(0, -QUARTER, 0),
  '-x': new Euler(0, QUARTER, 0),
  y: new Euler(QUARTER, 0, 0),
  '-y': new Euler(-QUARTER, 0, 0),
  '-z': new Euler(2 * QUARTER, 0, 0),
};

export const parseStl = (stl: Bytes) => new STLLoader().parse(stl.buffer);

export const unglazed = (geometry: BufferGeometry) =>
  new Mesh(geometry, new MeshLambertMaterial({ color: UNGLAZED, side: DoubleSide }));

/** Turns, scales and centres the model as the settings ask, and returns its bounds. */
export function placeModel(model: Mesh, values: Values): Box3 {
  const [x, y, z] = [values.rotate_x, values.rotate_y, values.rotate_z].map((angle) => MathUtils.degToRad(angle));
  model.position.setScalar(0);
  model.scale.setScalar(1);
  model.rotation.set(x, y, z, 'ZYX');
  model.quaternion.multiply(model.quaternion.clone().setFromEuler(UPRIGHT[values.up] ?? new Euler()));
  const bounds = new Box3().setFromObject(model, true);
  const height = bounds.max.z - bounds.min.z;
  const scale = values.height > 0 && height > 0 ? values.height / height : values.scale;
  bounds.min.multiplyScalar(scale);
  bounds.max.multiplyScalar(scale);
  model.scale.setScalar(scale);
  bedBox(values).getCenter(model.position).sub(bounds.getCenter(new Vector3())).setZ(-bounds.min.z);
  return bounds.translate(model.position);
}
