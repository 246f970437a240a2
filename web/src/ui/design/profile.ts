// The drawing of a pot from the side, with handles to drag. The page calls them points, since a potter's handle is
// something else.
import { type Handle, MAX_HANDLES, radiusAt } from '../../state/pot';
import { byId, clamp, followDrag, part, pointIn, setAttributes, svg } from '../dom';
import { lengthText } from '../units';

/** The drawing's own units, which are about pixels. */
const SHEET = { width: 300, height: 250, margin: 16 };
/** The share of the sheet that the pot fills, which leaves room to drag it larger. */
const FILL = 0.82;
const STEPS_TO_A_SPAN = 12;
const MIN_RADIUS_MM = 3;
const MIN_RISE_MM = 1;
const BIG_STEP_MM = 5;
const KEY_STEPS: Partial<Record<string, [radius: number, height: number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

export class ProfileEditor {
  private readonly body = svg('path', { class: 'body' });
  private readonly edge = svg('path', { class: 'edge' });
  private readonly knobs = svg('g', {});
  private readonly sheet = svg(
    'svg',
    { viewBox: `${-SHEET.width / 2} ${SHEET.margin - SHEET.height} ${SHEET.width} ${SHEET.height}` },
    svg('path', { class: 'axis', d: `M0 0V${-SHEET.height}M${-SHEET.width} 0H${SHEET.width}` }),
    this.body,
    this.edge,
    this.knobs,
  );
  private handles: Handle[] = [];
  private chosen = 1;
  /** Units of the sheet to a mm. It holds still during a drag. */
  private scale = 1;
  private isDragging = false;

  /** Changes with the same gesture are one step to undo. */
  constructor(private readonly onChange: (handles: Handle[], gesture?: unknown) => void) {
    part('pot-profile').append(this.sheet);
    this.edge.onpointerdown = (event) => {
      const gesture = {};
      if (this.add(-pointIn(this.sheet, event).y / this.scale, gesture)) this.drag(this.chosen, gesture);
    };
    part('add-handle').onclick = () => {
      const rises = this.handles.slice(1).map(({ height }, span) => height - this.handles[span].height);
      const span = rises.indexOf(Math.max(...rises));
      this.add(this.handles[span].height + rises[span] / 2);
    };
    part('remove-handle').onclick = () => this.remove();
    part('corner-handle').onclick = () => {
      const handle = this.handles[this.chosen];
      onChange(this.handles.with(this.chosen, { ...handle, isCorner: !handle.isCorner }));
    };
  }

  show(handles: Handle[]): void {
    this.handles = handles;
    this.chosen = Math.min(this.chosen, handles.length - 1);
    if (!this.isDragging) {
      const widest = Math.max(...handles.map(({ radius }) => radius));
      const tallest = handles[handles.length - 1].height;
      this.scale = FILL * Math.min(SHEET.width / 2 / widest, (SHEET.height - SHEET.margin) / tallest);
    }
    this.drawOutline();
    while (this.knobs.children.length > handles.length) this.knobs.lastChild?.remove();
    while (this.knobs.children.length < handles.length) this.knobs.append(this.makeKnob(this.knobs.children.length));
    handles.forEach(({ radius, height, isCorner }, index) =>
      setAttributes(this.knobs.children[index], {
        transform: `translate(${radius * this.scale} ${-height * this.scale})`,
        class: `knob${index === this.chosen ? ' chosen' : ''}${isCorner ? ' corner' : ''}`,
        'aria-valuenow': radius,
        'aria-valuetext': describe(handles[index]),
      }),
    );
    part('handle-text').textContent = describe(handles[this.chosen]);
    part('corner-handle').textContent = handles[this.chosen].isCorner ? 'Smooth' : 'Sharpen';
    for (const id of ['remove-handle', 'corner-handle']) byId(id, HTMLButtonElement).disabled = !this.isInner;
  }

  private get isInner(): boolean {
    return this.chosen > 0 && this.chosen < this.handles.length - 1;
  }

  private drawOutline(): void {
    const { handles, scale } = this;
    const points = handles.slice(1).flatMap((top, span) =>
      Array.from({ length: STEPS_TO_A_SPAN + 1 }, (_, step) => {
        const share = step / STEPS_TO_A_SPAN;
        const height = handles[span].height + share * (top.height - handles[span].height);
        return [scale * radiusAt(handles, span, share), -scale * height];
      }),
    );
    const mirrored = points.map(([x, y]) => [-x, y]).reverse();
    this.body.setAttribute('d', `M${[...points, ...mirrored].join('L')}Z`);
    this.edge.setAttribute('d', `M${points.join('L')}`);
  }

  private makeKnob(index: number): SVGGElement {
    const attributes = { tabindex: 0, role: 'slider', 'aria-label': `Point ${index + 1}` };
    const knob = svg(
      'g',
      attributes,
      svg('circle', { r: 17 }),
      svg('rect', { x: -6, y: -6, width: 12, height: 12, rx: 6 }),
    );
    knob.onfocus = () => this.choose(index);
    knob.onpointerdown = () => this.drag(index, {});
    knob.onkeydown = (event) => {
      const { radius, height } = this.handles[index];
      const step = KEY_STEPS[event.key]?.map((sign) => sign * (event.shiftKey ? BIG_STEP_MM : 1));
      if (step) this.move(index, radius + step[0], height + step[1], knob);
      else if (event.key === 'Delete' || event.key === 'Backspace') this.remove();
      else return;
      event.preventDefault();
    };
    return knob;
  }

  private choose(index: number): void {
    this.chosen = index;
    this.show(this.handles);
  }

  private drag(index: number, gesture: unknown): void {
    this.isDragging = true;
    this.choose(index);
    followDrag(
      (event) => {
        const { x, y } = pointIn(this.sheet, event);
        this.move(index, Math.round((2 * x) / this.scale) / 2, Math.round(-y / this.scale), gesture);
      },
      () => {
        this.isDragging = false;
        this.show(this.handles);
      },
    );
  }

  /** The foot stays on the bed, and no handle passes another. */
  private move(index: number, radius: number, height: number, gesture: unknown): void {
    const { handles } = this;
    const ceiling = (handles.at(index + 1)?.height ?? Infinity) - MIN_RISE_MM;
    const moved = {
      ...handles[index],
      radius: Math.max(radius, MIN_RADIUS_MM),
      height: index === 0 ? handles[0].height : clamp(height, handles[index - 1].height + MIN_RISE_MM, ceiling),
    };
    this.onChange(handles.with(index, moved), gesture);
  }

  /** Puts a handle on the outline. Returns whether there was room. */
  private add(height: number, gesture?: unknown): boolean {
    const { handles } = this;
    const above = handles.findIndex((handle) => handle.height > height);
    const isCrowded = handles.some((handle) => Math.abs(handle.height - height) < MIN_RISE_MM);
    if (above < 1 || isCrowded || handles.length === MAX_HANDLES) return false;
    const share = (height - handles[above - 1].height) / (handles[above].height - handles[above - 1].height);
    this.chosen = above;
    const handle = { radius: radiusAt(handles, above - 1, share), height, isCorner: false };
    this.onChange(handles.toSpliced(above, 0, handle), gesture);
    return true;
  }

  private remove(): void {
    if (this.isInner) this.onChange(this.handles.toSpliced(this.chosen, 1));
  }
}

const describe = ({ radius, height }: Handle) => `${lengthText(2 * radius)} across, at ${lengthText(height)}`;
