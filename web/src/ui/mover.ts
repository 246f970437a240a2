// Choosing a model by a click in the view, and dragging it over the bed.
import { Plane, Vector3 } from 'three';
import type { Placed } from '../core/api';
import type { Stage } from '../view/stage';
import { followDrag } from './dom';

/** A press that strays no further than this many pixels is a click. */
const CLICK_SLACK = 4;

export interface MoverListener {
  /** Whether a drag that starts on a model moves it, and not the view. */
  mayMove(): boolean;
  picked(model: number): void;
  moved(layout: Placed[], entry: number): void;
}

function shifted(placed: Placed, by: Vector3): Placed {
  const placement = placed.placement.with(3, placed.placement[3] + by.x).with(7, placed.placement[7] + by.y);
  return { ...placed, placement, place: [placed.place[0] + by.x, placed.place[1] + by.y] };
}

export function enableMoving(stage: Stage, listener: MoverListener): void {
  const { viewer, models } = stage;
  const { canvas, controls } = viewer;
  const press = (start: PointerEvent) => {
    const hit = models.pick(viewer.rayAt(start));
    if (!hit || !start.isPrimary || start.button !== 0) return;
    const { layout } = models;
    const level = new Plane(new Vector3(0, 0, 1), -hit.point.z);
    const isMoving = listener.mayMove();
    let hasStrayed = false;
    controls.enabled = !isMoving;
    const drag = (event: PointerEvent) => {
      hasStrayed ||= Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) > CLICK_SLACK;
      const to = viewer.rayAt(event).intersectPlane(level, new Vector3());
      if (!isMoving || !hasStrayed || !to) return;
      stage.showMoved(layout.with(hit.entry, shifted(layout[hit.entry], to.sub(hit.point))));
    };
    const release = () => {
      controls.enabled = true;
      if (!hasStrayed) listener.picked(layout[hit.entry].index);
      else if (isMoving) listener.moved(models.layout, hit.entry);
    };
    followDrag(drag, release);
  };
  // On the way down to the canvas, so as to come before the controls of the view.
  canvas.parentElement?.addEventListener('pointerdown', (event) => event.target === canvas && press(event), true);
}
