// What the 3D view shows: the bed, and on it either the bare models or the planned print.
import { type Box3, type Group, Plane, Ray, Vector3 } from 'three';
import type { Placed, Point, Values } from '../core/api';
import type { Bytes } from '../core/library';
import { fallen } from '../core/toolpath';
import type { Plan } from '../planner/work';
import { type Colouring, painterOf } from './colours';
import { bedBox, buildBed, buildNozzle, buildRoom } from './machine';
import { buildCoverage, ModelsView } from './model';
import { PrintView } from './print';
import { discard } from './scenery';
import type { Viewer } from './viewer';

const FIT_SLACK_MM = 0.01;
/** The falling shape has no size of its own. It is drawn at this share of the print's diagonal. */
const FALL_SHARE = 0.06;

export interface Look {
  colouring: Colouring;
  /** Whether the model is laid over the beads. */
  overlay: boolean;
  falling: boolean;
  wholeBed: boolean;
  /** How far a section has gone through the print, from 0 on the eye's side to 1. */
  section: number | undefined;
}

export class Stage {
  readonly models = new ModelsView();
  private look: Look = { colouring: 'paths', overlay: false, falling: false, wholeBed: false, section: undefined };
  private plan: Plan | undefined;
  private bed: Group | undefined;
  private nozzle: Group | undefined;
  private coverage: Group | undefined;
  private shell: PrintView | undefined;
  private supports: PrintView | undefined;
  /** What lies on its far side is kept. */
  private cut: Plane | undefined;
  private until = { seconds: Infinity, layer: Infinity };
  private selected = 0;
  /** Makes the view start afresh at the next thing shown. */
  isNewSubject = false;

  constructor(
    readonly viewer: Viewer,
    private values: Values,
  ) {
    viewer.scene.add(this.models);
    viewer.prepare = (view, pixelMm) => this.prints.map((print) => print.refine(view, pixelMm)).includes(true);
  }

  get topLayer(): number {
    return this.shell?.topLayer ?? 0;
  }

  showModels(layout: Placed[], stls: (Bytes | undefined)[], values: Values): void {
    this.clear(values, undefined);
    this.models.place(layout, stls);
    if (!this.fits) this.bed?.attach(buildRoom(values));
    this.dress();
    this.frame();
  }

  showPlan(plan: Plan, stls: (Bytes | undefined)[], values: Values): void {
    this.clear(values, plan);
    this.models.place(plan.report?.models ?? [], stls);
    this.nozzle = buildNozzle(values);
    this.nozzle.visible = false;
    this.coverage = buildCoverage(plan.report?.coverage);
    this.viewer.scene.add(this.nozzle, this.coverage);
    if (plan.supports?.x.length) {
      this.supports = new PrintView(plan.supports, painterOf(plan.supports, 'paths', values));
      this.viewer.scene.add(this.supports);
    }
    this.buildShell();
    this.dress();
    this.frame();
  }

  /** Shows the bare models in other places, as while one is dragged. */
  showMoved(layout: Placed[]): void {
    for (const print of this.prints) print.visible = false;
    this.models.place(layout);
    this.models.show('bare', undefined);
    this.select(this.selected);
    this.viewer.changed();
  }

  select(model: number): void {
    this.models.select((this.selected = model));
    this.viewer.redraw();
  }

  setLook(look: Look): void {
    const before = this.look;
    this.look = look;
    if (look.falling !== before.falling) this.buildShell();
    else if (look.colouring !== before.colouring)
      this.shell?.paint(painterOf(this.shell.path, look.colouring, this.values));
    this.dress();
    if (look.wholeBed !== before.wholeBed) this.frame();
  }

  showUntil(seconds: number, layer: number, withNozzle: boolean): void {
    this.until = { seconds, layer };
    if (!this.shell || !this.nozzle) return;
    this.nozzle.position.copy(this.shell.showUntil(seconds, layer));
    this.nozzle.visible = withNozzle;
    this.viewer.changed();
  }

  /** Returns whether a point is cut away, or behind beads. */
  hides(place: Point): boolean {
    const { eye } = this.viewer;
    const point = new Vector3(...place);
    if (this.cut && this.cut.distanceToPoint(point) < 0) return true;
    const sight = new Ray(point, eye.clone().sub(point).normalize());
    const end = (this.cut && sight.intersectPlane(this.cut, new Vector3())) ?? eye;
    return this.prints.some((print) => print.hides(point, end));
  }

  /** Applies the look to the models and the print. */
  dress(): void {
    const { section, overlay } = this.look;
    if (section === undefined) this.cut = undefined;
    else {
      const away = this.cut?.normal ?? this.viewer.towardEye().setZ(0).negate().normalize();
      const { bounds } = this;
      const size = bounds.getSize(new Vector3());
      const depth = Math.abs(away.x) * size.x + Math.abs(away.y) * size.y;
      this.cut = new Plane(away, (0.5 - section) * depth - away.dot(bounds.getCenter(new Vector3())));
    }
    for (const print of this.prints) {
      print.visible = true;
      print.cut(this.cut);
    }
    this.models.show(!this.plan ? 'bare' : overlay ? 'veil' : 'hidden', this.plan && this.cut);
    if (this.coverage) this.coverage.visible = overlay;
    this.select(this.selected);
    this.viewer.changed();
  }

  private get prints(): PrintView[] {
    return [this.shell, this.supports].filter((print) => print !== undefined);
  }

  private get fits(): boolean {
    const { bounds } = this.models;
    return bounds.isEmpty() || bedBox(this.values).expandByScalar(FIT_SLACK_MM).containsBox(bounds);
  }

  private get bounds(): Box3 {
    const bounds = this.prints.reduce((box, print) => box.union(print.bounds), this.models.bounds);
    return bounds.isEmpty() ? bedBox(this.values) : bounds;
  }

  private frame(): void {
    const { bounds } = this;
    const room = bedBox(this.values);
    if (!this.plan && !this.fits) bounds.union(room);
    room.max.z = 0;
    this.viewer.look(this.look.wholeBed ? bounds.union(room) : bounds, this.isNewSubject);
    this.isNewSubject = false;
  }

  private buildShell(): void {
    if (!this.plan) return;
    const { shell, report } = this.plan;
    const reach = FALL_SHARE * Math.hypot(...(report?.size ?? []));
    const path = this.look.falling ? fallen(shell, report?.collapse?.move ?? shell.x.length, reach) : shell;
    discard(this.shell);
    this.shell = new PrintView(path, painterOf(path, this.look.colouring, this.values));
    this.shell.showUntil(this.until.seconds, this.until.layer);
    this.viewer.scene.add(this.shell);
  }

  private clear(values: Values, plan: Plan | undefined): void {
    for (const object of [this.bed, this.nozzle, this.coverage, this.shell, this.supports]) discard(object);
    this.nozzle = this.coverage = this.shell = this.supports = undefined;
    [this.values, this.plan] = [values, plan];
    this.bed = buildBed(values);
    this.viewer.scene.add(this.bed);
  }
}
