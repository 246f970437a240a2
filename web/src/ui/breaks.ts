// The breaks between paths: numbered pins in the view and a list beside it. Choosing one says why it is there.
import type { Break, Point } from '../core/api';
import type { Plan } from '../planner/work';
import type { Stage } from '../view/stage';
import { button, make, part } from './dom';

/** More pins than this would bury the print. The list still has every break, and pins the one chosen. */
const MOST_PINS = 40;

interface Entry {
  at: Break;
  seconds: number;
  pin: HTMLButtonElement;
  row: HTMLButtonElement;
}

/** Returns when the nozzle passes nearest to where a path ends. */
function secondsAt({ shell: { toolpath } }: Plan, pathEnds: number[], { end }: Break): number {
  const distance = (move: number) =>
    Math.hypot(toolpath.x[move] - end[0], toolpath.y[move] - end[1], toolpath.z[move] - end[2]);
  return toolpath.seconds[pathEnds.reduce((best, move) => (distance(move) < distance(best) ? move : best), 0)];
}

export class Breaks {
  private entries: Entry[] = [];
  private chosen: Entry | undefined;
  private seconds = Infinity;

  constructor(
    private readonly stage: Stage,
    private readonly plainly: (message: string) => string,
  ) {
    stage.onDraw = () => this.placePins();
    addEventListener('keydown', (event) => event.key === 'Escape' && this.choose(undefined));
    part('close-reason').onclick = () => this.choose(undefined);
  }

  load(plan: Plan | undefined): void {
    this.entries = [];
    if (plan) {
      const { width } = plan.shell.toolpath;
      const pathEnds = [...width.keys()].filter((move) => width[move] > 0 && !width[move + 1]);
      this.entries = plan.report.breaks.map((at, index) => this.entry(at, index + 1, secondsAt(plan, pathEnds, at)));
    }
    part('pins').replaceChildren(...this.entries.map(({ pin }) => pin));
    part('break-list').replaceChildren(...this.entries.map(({ row }) => make('li', {}, row)));
    part('breaks').hidden = this.entries.length === 0;
    this.choose(undefined);
  }

  /** Hides the pins of breaks that are still to come. */
  showUntil(seconds: number): void {
    this.seconds = seconds;
  }

  private entry(at: Break, number: number, seconds: number): Entry {
    const choose = () => this.choose(entry === this.chosen ? undefined : entry);
    const badge = make('span', { className: 'pin' }, String(number));
    const entry: Entry = {
      at,
      seconds,
      pin: button('pin', choose, String(number)),
      row: button('break', choose, badge, make('span', {}, this.plainly(at.message))),
    };
    entry.pin.ariaLabel = `Break ${number}`;
    return entry;
  }

  private choose(chosen: Entry | undefined): void {
    this.chosen = chosen;
    for (const entry of this.entries) entry.pin.ariaPressed = entry.row.ariaPressed = String(entry === chosen);
    part('reason').hidden = !chosen;
    if (chosen) {
      part('reason-title').textContent = chosen.pin.ariaLabel;
      part('reason-text').textContent = this.plainly(chosen.at.message);
    }
    this.placePins();
  }

  private placePins(): void {
    for (const entry of this.entries) {
      const isWanted = entry === this.chosen || (this.entries.length <= MOST_PINS && entry.seconds <= this.seconds);
      this.place(entry.pin, isWanted ? entry.at.end : undefined);
    }
    this.place(part('resumption'), this.chosen?.at.start);
  }

  private place(marker: HTMLElement, point: Point | undefined): void {
    const place = point && this.stage.canDraw ? this.stage.project(point) : undefined;
    marker.hidden = !place;
    if (place) marker.style.translate = `${place[0]}px ${place[1]}px`;
  }
}
