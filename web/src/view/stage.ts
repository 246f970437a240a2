// The 3D view: the bed, and on it either the bare model or the planned print. It draws only when something changes.
import { Box3, type Group, type Mesh, Sphere, Vector3, type WebGLRenderer } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { Point, Values } from '../core/api';
import type { Bytes } from '../core/library';
import type { Plan } from '../planner/work';
import type { Colouring } from './colours';
import { bedBox, buildBed, buildNozzle, buildRoom } from './machine';
import { parseStl, placeModel, unglazed } from './model';
import { PrintView } from './print';
import { createRenderer, discard, Scenery } from './scenery';

const KEY_TURN = Math.PI / 18;
const KEY_ZOOM = 0.85;
const MOST_PIXEL_RATIO = 2;
const FIT_SLACK_MM = 0.01;
/** The view follows its subject only when that moves or grows by more than this share of its radius. */
const REFRAME_SHARE = 0.15;

export class Stage {
  /** Called after each drawing, for what must follow the view. */
  onDraw: (() => void) | undefined;
  private readonly renderer: WebGLRenderer | undefined;
  private readonly scenery = new Scenery();
  private readonly controls: OrbitControls;
  private framed: Sphere | undefined;
  private frameRequest = 0;
  private bed: Group | undefined;
  private nozzle: Group | undefined;
  private model: Mesh | undefined;
  private shell: PrintView | undefined;
  private supports: PrintView | undefined;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private values: Values,
  ) {
    this.renderer = createRenderer(canvas);
    if (this.renderer) Object.assign(this.renderer.shadowMap, { enabled: true, autoUpdate: false });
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

  setModel(stl: Bytes | undefined): void {
    discard(this.model);
    this.model = stl && unglazed(parseStl(stl));
    this.framed = undefined;
  }

  /** Returns the model's size as placed, if there is a model. */
  showModel(values: Values): Point | undefined {
    this.clear(values);
    if (!this.model) {
      this.look(bedBox(values));
      return undefined;
    }
    this.model.castShadow = true;
    this.scenery.scene.add(this.model);
    const bounds = placeModel(this.model, values);
    const room = bedBox(values);
    const fits = room.clone().expandByScalar(FIT_SLACK_MM).containsBox(bounds);
    if (!fits) this.bed?.attach(buildRoom(values));
    this.look(fits ? bounds : room.union(bounds));
    return bounds.getSize(new Vector3()).toArray();
  }

  showPlan(plan: Plan, values: Values, colouring: Colouring): void {
    this.clear(values);
    this.shell = new PrintView(plan.shell);
    this.supports = new PrintView(plan.supports);
    this.supports.paint('paths', values);
    this.nozzle = buildNozzle(values);
    this.nozzle.visible = false;
    this.scenery.scene.add(this.shell, this.supports, this.nozzle);
    this.paint(colouring);
    this.look(this.shell.bounds.clone().union(this.supports.bounds));
  }

  paint(colouring: Colouring): void {
    this.shell?.paint(colouring, this.values);
    this.redraw();
  }

  showUntil(seconds: number, withNozzle: boolean): void {
    if (!this.shell || !this.nozzle) return;
    this.nozzle.position.copy(this.shell.showUntil(seconds));
    this.nozzle.visible = withNozzle;
    this.changed();
  }

  resetView(): void {
    if (this.framed) this.frame(this.framed);
  }

  /** Returns where a point appears, in CSS pixels from the canvas's corner, or nothing if it is behind the eye. */
  project(point: Point): [x: number, y: number] | undefined {
    const { x, y, z } = new Vector3(...point).project(this.scenery.camera);
    return z < 1 ? [((1 + x) / 2) * this.canvas.clientWidth, ((1 - y) / 2) * this.canvas.clientHeight] : undefined;
  }

  private clear(values: Values): void {
    for (const object of [this.bed, this.nozzle, this.shell, this.supports]) discard(object);
    this.model?.removeFromParent();
    this.nozzle = this.shell = this.supports = undefined;
    this.values = values;
    this.bed = buildBed(values);
    this.scenery.scene.add(this.bed);
  }

  private look(bounds: Box3): void {
    const subject = bounds.getBoundingSphere(new Sphere());
    const { framed } = this;
    this.scenery.light(subject);
    if (!framed) this.frame(subject);
    else if (
      subject.center.distanceTo(framed.center) + Math.abs(subject.radius - framed.radius) >
      REFRAME_SHARE * framed.radius
    )
      this.frame(subject, this.towardEye());
    this.changed();
  }

  private towardEye(): Vector3 {
    return this.scenery.camera.position.clone().sub(this.controls.target).normalize();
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
      Home: () => this.resetView(),
    };
    const move = moves[event.key];
    if (!move || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    move();
  }

  private resize(): void {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (width === 0 || height === 0) return;
    this.renderer?.setPixelRatio(Math.min(devicePixelRatio, MOST_PIXEL_RATIO));
    this.renderer?.setSize(width, height, false);
    this.scenery.camera.aspect = width / height;
    if (this.framed) this.frame(this.framed, this.towardEye());
  }

  /** The shadows are redrawn only here, and not when the view merely turns. */
  private changed(): void {
    if (this.renderer) this.renderer.shadowMap.needsUpdate = true;
    this.redraw();
  }

  private redraw(): void {
    this.frameRequest ||= requestAnimationFrame(() => {
      this.frameRequest = 0;
      this.renderer?.render(this.scenery.scene, this.scenery.camera);
      this.onDraw?.();
    });
  }
}
