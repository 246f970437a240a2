// The light and the point of view that the stage and the examples' portraits share.
import * as three from 'three';

const FIELD_OF_VIEW = 28;
/** The share of the view's width that a wide subject fills. */
const MOST_WIDTH = 0.92;
const SHADOW_PIXELS = 2048;
const TOWARD_EYE = new three.Vector3(-0.48, -1, 0.5).normalize();
const TOWARD_SUN = new three.Vector3(-0.72, -0.32, 1).normalize();

export class Scenery {
  readonly scene = new three.Scene();
  readonly camera = new three.PerspectiveCamera(FIELD_OF_VIEW);
  private readonly sun = new three.DirectionalLight('#fff6ea', 1.75);

  constructor() {
    const sky = new three.HemisphereLight('#ffffff', '#9a8873', 1.55);
    sky.position.set(0, 0, 1);
    // A lamp beside the eye keeps the far side from going flat when the print is turned.
    const lamp = new three.DirectionalLight('#ffffff', 0.75);
    lamp.position.set(-0.2, 0.1, 0);
    lamp.target.position.set(0, 0, -1);
    this.camera.up.set(0, 0, 1);
    this.sun.castShadow = true;
    this.sun.shadow.mapSize.setScalar(SHADOW_PIXELS);
    this.sun.shadow.radius = 4;
    this.scene.add(sky, this.sun, this.sun.target, this.camera.add(lamp, lamp.target));
  }

  /** Fits the shadows to a subject. */
  light({ center, radius }: three.Sphere): void {
    this.sun.target.position.copy(center);
    this.sun.position.copy(center).addScaledVector(TOWARD_SUN, 2 * radius);
    Object.assign(this.sun.shadow.camera, { left: -radius, right: radius, bottom: -radius, top: radius });
    Object.assign(this.sun.shadow.camera, { near: radius / 2, far: 6 * radius });
    this.sun.shadow.camera.updateProjectionMatrix();
    this.sun.shadow.normalBias = radius / 150;
  }

  /** Returns the size of a pixel, at this distance from the eye, in a view of this many rows. */
  pixelMm(distance: number, rows: number): number {
    return (2 * distance * Math.tan(three.MathUtils.degToRad(FIELD_OF_VIEW / 2))) / rows;
  }

  /** Returns the length that `PointsMaterial` takes for a dot of this diameter. */
  static dotSize(diameter: number): number {
    return diameter / Math.tan(three.MathUtils.degToRad(FIELD_OF_VIEW / 2));
  }

  /** Moves the eye so that the subject fills the view. */
  frame({ center, radius }: three.Sphere, towardEye = TOWARD_EYE): void {
    const { camera } = this;
    const distance =
      radius / Math.tan(three.MathUtils.degToRad(FIELD_OF_VIEW / 2)) / Math.min(MOST_WIDTH * camera.aspect, 1);
    camera.position.copy(center).addScaledVector(towardEye, distance);
    camera.lookAt(center);
    camera.near = radius / 20;
    camera.far = radius * 200;
    camera.updateProjectionMatrix();
  }
}

/** Takes an object off the stage, and frees its shapes. Its shaders stay compiled, for the next of its kind. */
export function discard(object: three.Object3D | undefined): void {
  object?.removeFromParent().traverse((part) => {
    if (!(part instanceof three.Mesh || part instanceof three.Line || part instanceof three.Points)) return;
    (part.geometry as three.BufferGeometry).dispose();
  });
}

/** Returns nothing where the browser has no WebGL. */
export function createRenderer(canvas: HTMLCanvasElement): three.WebGLRenderer | undefined {
  try {
    return new three.WebGLRenderer({ canvas, antialias: true, alpha: true });
  } catch {
    return undefined;
  }
}
