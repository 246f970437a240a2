// The breaks between paths: numbered pins in the view and a list beside it. Choosing one says why it is there.
import type { Break, Point } from '../core/api';
import type { Toolpath } from '../core/toolpath';
import type { Plan } from '../planner/work';
import type { Stage } from '../view/stage';
import { button, make, part } from './dom';

/** More pins than this would bury the print. The list still has every break, and pins the one chosen. */
const MAX_PINS = 40;
/** Which pins are behind walls is worked out when the view has been still for this long. */
const REST_MS = 60;

interface Entry {
  at: Break;
  /** The move that ends the path. */
  move: number;
  isHidden: boolean;
  pin: HTMLButtonElement;
  row: HTMLButtonElement;
}

function nearestEnd(toolpath: Toolpath, pathEnds: number[], { end }: Break): number {
  const distance = (move: number) =>
    Math.hypot(toolpath.x[move] - end[0], toolpath.y[move] - end[1], toolpath.z[move] - end[2]);
  return pathEnds.reduce((best, move) => (distance(move) < distance(best) ? move : best), 0);
}

export class Breaks {
  private entries: Entry[] = [];
  private chosen: Entry | undefined;
  private toolpath: Toolpath | undefined;
  private until = { seconds: Infinity, layer: Infinity };
  /** The place of a notice. */
  private spot: Point | undefined;
  private timer = 0;

  constructor(
    private readonly stage: Stage,
    private readonly plainly: (message: string) => string,
  ) {
    stage.viewer.onDraw = () => {
      this.placePins();
      clearTimeout(this.timer);
      this.timer = window.setTimeout(() => this.findHidden(), REST_MS);
    };
    addEventListener('keydown', (event) => event.key === 'Escape' && this.choose(undefined));
    part('close-reason').onclick = () => this.choose(undefined);
  }

  load(plan: Plan | undefined): void {
    this.entries = [];
    this.toolpath = plan?.shell;
    if (plan?.report?.breaks.length) {
      const { shell, report } = plan;
      const pathEnds: number[] = [];
      shell.width.forEach((width, move) => width > 0 && !shell.width[move + 1] && pathEnds.push(move));
      this.entries = report.breaks.map((at, index) => this.entry(at, index + 1, nearestEnd(shell, pathEnds, at)));
    }
    part('pins').replaceChildren(...this.entries.map(({ pin }) => pin));
    part('break-list').replaceChildren(...this.entries.map(({ row }) => make('li', {}, row)));
    part('breaks').hidden = this.entries.length === 0;
    this.choose(undefined);
  }

  /** Hides the pins of breaks that are still to come. */
  showUntil(seconds: number, layer: number): void {
    this.until = { seconds, layer };
  }

  /** Turns the view to a place, and rings it. */
  showPlace(at: Point): void {
    this.choose(undefined);
    this.spot = at;
    this.stage.viewer.face(at);
    this.placePins();
  }

  private entry(at: Break, number: number, move: number): Entry {
    const choose = () => this.choose(entry === this.chosen ? undefined : entry);
    const badge = make('span', { className: 'pin' }, String(number));
    const entry: Entry = {
      at,
      move,
      isHidden: true,
      pin: button('pin', choose, String(number)),
      row: button('break', choose, badge, make('span', {}, this.plainly(at.message))),
    };
    entry.pin.ariaLabel = `Break ${number}`;
    return entry;
  }

  private choose(chosen: Entry | undefined): void {
    this.chosen = chosen;
    this.spot = undefined;
    if (chosen?.isHidden) this.stage.viewer.face(chosen.at.end);
    for (const entry of this.entries) entry.pin.ariaPressed = entry.row.ariaPressed = String(entry === chosen);
    part('reason').hidden = !chosen;
    if (chosen) {
      part('reason-title').textContent = chosen.pin.ariaLabel;
      part('reason-text').textContent = this.plainly(chosen.at.message);
    }
    this.placePins();
  }

  private isPrinted({ move }: Entry): boolean {
    const { toolpath, until } = this;
    return toolpath !== undefined && toolpath.seconds[move] <= until.seconds && toolpath.layer[move] <= until.layer;
  }

  private findHidden(): void {
    for (const entry of this.entries) {
      entry.isHidden = (this.entries.length > MAX_PINS && entry !== this.chosen) || this.stage.hides(entry.at.end);
    }
    this.placePins();
  }

  /** The chosen pin shows faintly where a wall hides it. */
  private placePins(): void {
    for (const entry of this.entries) {
      const isWanted = entry === this.chosen || (!entry.isHidden && this.isPrinted(entry));
      this.place(entry.pin, isWanted ? entry.at.end : undefined);
      entry.pin.classList.toggle('behind', entry.isHidden);
    }
    this.place(part('resumption'), this.chosen?.at.start ?? this.spot);
  }

  private place(marker: HTMLElement, point: Point | undefined): void {
    const place = point && this.stage.viewer.project(point);
    marker.hidden = !place;
    if (place) marker.style.translate = `${place[0]}px ${place[1]}px`;
  }
}
