// The canvas, the eye, and the ways to move it. It draws only when something changes.
import { type Box3, Frustum, Matrix4, type Ray, Raycaster, Sphere, Vector2, Vector3, type WebGLRenderer } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { Point } from '../core/api';
import { createRenderer, Scenery } from './scenery';

const KEY_TURN = Math.PI / 18;
const KEY_ZOOM = 0.85;
const MAX_PIXEL_RATIO = 2;
/** The view follows its subject only when that moves or grows by more than this share of its radius. */
const REFRAME_SHARE = 0.15;
/** With the eye inside the subject, its nearest part is taken to be this share of the way to the middle. */
const NEAREST_SHARE = 0.3;

export class Viewer {
  /** Called before each drawing, with the size of a pixel on the subject. Returns whether any shape has changed. */
  prepare: ((view: Frustum, pixelMm: number) => boolean) | undefined;
  /** Called after each drawing, for what must follow the view. */
  onDraw: (() => void) | undefined;
  readonly controls: OrbitControls;
  private readonly scenery = new Scenery();
  readonly scene = this.scenery.scene;
  readonly eye = this.scenery.camera.position;
  private readonly renderer: WebGLRenderer | undefined;
  private subject: Box3 | undefined;
  private framed: Sphere | undefined;
  private frameRequest = 0;

  constructor(readonly canvas: HTMLCanvasElement) {
    this.renderer = createRenderer(canvas);
    if (this.renderer) {
      Object.assign(this.renderer.shadowMap, { enabled: true, autoUpdate: false });
      this.renderer.localClippingEnabled = true;
    }
    this.controls = new OrbitControls(this.scenery.camera, canvas);
    this.controls.addEventListener('change', () => this.redraw());
    canvas.addEventListener('keydown', (event) => this.steer(event));
    canvas.addEventListener('webglcontextrestored', () => this.changed());
    new ResizeObserver(() => this.resize()).observe(canvas);
    this.resize();
  }

  get canDraw(): boolean {
    return this.renderer !== undefined;
  }

  towardEye(): Vector3 {
    return this.eye.clone().sub(this.controls.target).normalize();
  }

  /** Keeps the direction of the view, unless the subject is new. */
  look(bounds: Box3, isNew = false): void {
    const subject = bounds.getBoundingSphere(new Sphere());
    const { framed } = this;
    this.subject = bounds;
    this.scenery.light(subject);
    if (!framed || isNew) this.frame(subject);
    else {
      const drift = subject.center.distanceTo(framed.center) + Math.abs(subject.radius - framed.radius);
      if (drift > REFRAME_SHARE * framed.radius) this.frame(subject, this.towardEye());
    }
    this.changed();
  }

  reset(): void {
    if (this.framed) this.frame(this.framed);
  }

  /** Walks around the subject to the side where a point is. */
  face(point: Point): void {
    if (!this.framed) return;
    const toward = this.towardEye();
    const outward = new Vector3(...point).sub(this.framed.center).setZ(0);
    if (outward.length() > 0) this.frame(this.framed, outward.setLength(Math.hypot(toward.x, toward.y)).setZ(toward.z));
  }

  /** Returns where a point appears, in CSS pixels from the canvas's corner, or nothing if it is behind the eye. */
  project(point: Point): [x: number, y: number] | undefined {
    const { x, y, z } = new Vector3(...point).project(this.scenery.camera);
    if (!this.canDraw || z >= 1) return undefined;
    return [((1 + x) / 2) * this.canvas.clientWidth, ((1 - y) / 2) * this.canvas.clientHeight];
  }

  rayAt({ clientX, clientY }: MouseEvent): Ray {
    const { left, top, width, height } = this.canvas.getBoundingClientRect();
    const caster = new Raycaster();
    const at = new Vector2((2 * (clientX - left)) / width - 1, 1 - (2 * (clientY - top)) / height);
    caster.setFromCamera(at, this.scenery.camera);
    return caster.ray;
  }

  /** The shadows are redrawn only here, and not when the view merely turns. */
  changed(): void {
    if (this.renderer) this.renderer.shadowMap.needsUpdate = true;
    this.redraw();
  }

  redraw(): void {
    this.frameRequest ||= requestAnimationFrame(() => {
      this.frameRequest = 0;
      this.draw();
      this.onDraw?.();
    });
  }

  private draw(): void {
    const { renderer, subject, eye } = this;
    const { camera } = this.scenery;
    if (!renderer || !subject) return;
    camera.updateMatrixWorld();
    const projection = new Matrix4().multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse);
    const distance = Math.max(subject.distanceToPoint(eye), NEAREST_SHARE * eye.distanceTo(this.controls.target));
    const pixelMm = this.scenery.pixelMm(distance, this.canvas.height);
    if (this.prepare?.(new Frustum().setFromProjectionMatrix(projection), pixelMm))
      renderer.shadowMap.needsUpdate = true;
    renderer.render(this.scene, camera);
  }

  private frame(subject: Sphere, towardEye?: Vector3): void {
    this.framed = subject;
    this.scenery.frame(subject, towardEye);
    this.controls.target.copy(subject.center);
    this.controls.minDistance = subject.radius / 5;
    this.controls.maxDistance = subject.radius * 50;
    this.controls.update();
    this.redraw();
  }

  private steer(event: KeyboardEvent): void {
    const { controls } = this;
    const moves: Partial<Record<string, () => void>> = {
      ArrowLeft: () => controls.rotateLeft(-KEY_TURN),
      ArrowRight: () => controls.rotateLeft(KEY_TURN),
      ArrowUp: () => controls.rotateUp(KEY_TURN),
      ArrowDown: () => controls.rotateUp(-KEY_TURN),
      '+': () => controls.dollyIn(KEY_ZOOM),
      '=': () => controls.dollyIn(KEY_ZOOM),
      '-': () => controls.dollyOut(KEY_ZOOM),
      Home: () => this.reset(),
    };
    const move = moves[event.key];
    if (!move || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    move();
  }

  private resize(): void {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (width === 0 || height === 0) return;
    this.renderer?.setPixelRatio(Math.min(devicePixelRatio, MAX_PIXEL_RATIO));
    this.renderer?.setSize(width, height, false);
    this.scenery.camera.aspect = width / height;
    if (this.framed) this.frame(this.framed, this.towardEye());
  }
}
