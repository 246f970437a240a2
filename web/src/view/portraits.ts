// Small pictures of models, for the list of examples.
import { Box3, Sphere, Vector3 } from 'three';
import { toCreasedNormals } from 'three/addons/utils/BufferGeometryUtils.js';
import type { Bytes } from '../core/library';
import { parseStl, unglazed } from './model';
import { createRenderer, discard, Scenery } from './scenery';

/** A model that is lower than this share of its depth is seen from above. */
const LOW_SHARE = 0.36;
const FROM_ABOVE = new Vector3(-0.1, -0.3, 1).normalize();

/** Draws each on its canvas, and lets the page breathe between them. */
export async function drawPortraits(subjects: { canvas: HTMLCanvasElement; stl: () => Bytes }[]): Promise<void> {
  const renderer = createRenderer(document.createElement('canvas'));
  if (!renderer) return;
  const scenery = new Scenery();
  for (const { canvas, stl } of subjects) {
    await new Promise((resolve) => setTimeout(resolve));
    const model = unglazed(toCreasedNormals(parseStl(stl())));
    model.geometry.computeBoundingSphere();
    const subject = model.geometry.boundingSphere ?? new Sphere();

    scenery.scene.add(model);
    scenery.light(subject);
    const size = new Box3().setFromObject(model).getSize(new Vector3());
    scenery.frame(subject, size.z < LOW_SHARE * size.y ? FROM_ABOVE : undefined);
    renderer.setSize(canvas.width, canvas.height, false);
    renderer.render(scenery.scene, scenery.camera);
    canvas.getContext('2d')?.drawImage(renderer.domElement, 0, 0);
    discard(model);
  }
  renderer.dispose();
  renderer.forceContextLoss();
}
