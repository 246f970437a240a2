// The ways of looking at a print, and what their colours mean.
import { Role, type Values } from '../core/api';
import type { Plan } from '../planner/work';
import { ADDED, type Colouring, LEFT_OUT, NOT_SHELL, OVERLAY, pathColour, rampOf, TRAVEL } from '../view/colours';
import type { Look, Stage } from '../view/stage';
import { byId, make, part } from './dom';
import { counted } from './words';

const MAX_SWATCHES = 6;

function swatch(className: string, background: string): HTMLElement {
  const element = make('i', { className });
  element.style.background = background;
  return element;
}

const entry = (...parts: (Node | string)[]) => make('span', { className: 'entry' }, ...parts);
const box = (id: string) => byId(id, HTMLInputElement);

export class Looks {
  private readonly colouring = byId('colouring', HTMLFormElement);
  private shown: { plan: Plan; values: Values } | undefined;

  /** `replan` is called when the plan in hand lacks the measure to colour by. */
  constructor(
    private readonly stage: Stage,
    replan: () => void,
  ) {
    part('view-tools').oninput = () => {
      this.apply();
      if (this.look.colouring === 'overhang' && !this.shown?.plan.shell.overhang) replan();
    };
    part('reset-view').onclick = () => stage.viewer.reset();
    const menu = byId('view-menu', HTMLDetailsElement);
    addEventListener('keydown', ({ key }) => key === 'Escape' && (menu.open = false));
    addEventListener('click', (event) => event.composedPath().includes(menu) || (menu.open = false));
  }

  get isMoving(): boolean {
    return box('look-move').checked;
  }

  load(plan: Plan | undefined, values: Values): void {
    this.shown = plan && { plan, values };
    part('colouring').style.visibility = plan ? '' : 'hidden';
    if (plan) {
      const isPredicted = plan.shell.collapse !== undefined;
      for (const element of document.querySelectorAll<HTMLElement>('.of-prediction')) element.hidden = !isPredicted;
      if (!isPredicted && this.look.colouring === 'margin') this.colouring.reset();
      if (!isPredicted) box('look-falling').checked = false;
    }
    this.apply();
  }

  reveal(what: 'overlay' | 'falling'): void {
    box(`look-${what}`).checked = true;
    if (what === 'falling') box('colour-margin').checked = true;
    this.apply();
  }

  /** A cured print is shown as it will stand. */
  endFalling(): void {
    box('look-falling').checked = false;
    this.apply();
  }

  get look(): Look {
    return {
      colouring: new FormData(this.colouring).get('colouring') as Colouring,
      overlay: box('look-overlay').checked,
      falling: box('look-falling').checked,
      wholeBed: this.isMoving,
      section: box('look-section').checked ? box('section-depth').valueAsNumber / 100 : undefined,
    };
  }

  private apply(): void {
    const { look } = this;
    box('section-depth').hidden = look.section === undefined;
    this.stage.setLook(look);
    const moving = look.wholeBed ? [entry('Drag a model to move it.')] : [];
    part('legend').replaceChildren(...this.legend(look), ...moving);
  }

  private legend({ colouring, overlay, falling }: Look): Node[] {
    if (!this.shown) return [];
    const { plan, values } = this.shown;
    const entries: Node[] = [];
    if (colouring === 'paths') {
      const { paths } = plan.report ?? plan.findings;
      const dots = Array.from({ length: Math.min(paths, MAX_SWATCHES) }, (_, path) => swatch('dot', pathColour(path)));
      entries.push(entry(make('span', { className: 'dots' }, ...dots), counted(paths, 'path')));
      if (paths > 1) entries.push(entry(swatch('line', TRAVEL), 'travel'));
      if (plan.shell.role.includes(Role.skirt)) entries.push(entry(swatch('dot', NOT_SHELL), 'priming or brim'));
      if (plan.supports?.x.length) entries.push(entry(swatch('dot', NOT_SHELL), 'supports'));
    } else {
      const { stops, labels } = rampOf(colouring, values);
      entries.push(entry(labels[0], swatch('ramp', `linear-gradient(to right, ${stops.join()})`), labels[1]));
    }
    if (overlay && plan.report?.models) {
      const { left_out_points = [], added_points = [] } = plan.report.coverage ?? {};
      entries.push(entry(swatch('dot', OVERLAY), 'model'));
      if (left_out_points.length > 0) entries.push(entry(swatch('dot', LEFT_OUT), 'left out'));
      else if (plan.report.coverage) entries.push(entry('nothing is left out'));
      if (added_points.length > 0) entries.push(entry(swatch('dot', ADDED), 'added'));
    }
    if (falling) entries.push(entry('The bending is exaggerated.'));
    return entries;
  }
}
