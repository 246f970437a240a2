// The plan's figures, warnings and downloads; or progress; or why there is no plan.
import { CoreError, PlanOutput, type Report, Status } from '../core/api';
import { button, byId, make, part, say } from './dom';
import * as words from './words';

export interface ResultActions {
  plainly(message: string): string;
  labelled(text: string): string;
  /** Returns whether a remedy would change anything. */
  isOpen(remedy: words.Remedy): boolean;
  apply(remedy: words.Remedy): void;
  save(output: number, ending: string): void;
}

const DOWNLOADS = [
  ['save-gcode', PlanOutput.gcode, '.gcode'],
  ['save-support-gcode', PlanOutput.supportGcode, '-supports.gcode'],
  ['save-support-stl', PlanOutput.supportStl, '-supports.stl'],
  ['save-picture', PlanOutput.preview, '.png'],
  ['save-polylines', PlanOutput.polylines, '-paths.obj'],
  ['save-report', PlanOutput.report, '-report.json'],
] as const;

const HEADINGS: Partial<Record<number, string>> = {
  [Status.usage]: 'A setting needs a look',
  [Status.format]: 'This file cannot be read',
  [Status.unprintable]: 'This needs a change to print',
  [Status.unsafe]: 'This would not be safe to print',
};

function verdictOf({ paths, optimal }: Report): string {
  if (paths === 1) return 'One coil, with no travel to scar it.';
  return optimal ? 'The fewest that these layers allow.' : 'The fewest that the search found.';
}

export class Results {
  private readonly progress = byId('progress', HTMLProgressElement);

  constructor(private readonly actions: ResultActions) {
    for (const [id, output, ending] of DOWNLOADS) part(id).onclick = () => actions.save(output, ending);
  }

  showProgress(stage: string, fraction: number): void {
    this.progress.value = fraction;
    part('progress-stage').textContent = `${words.capitalised(stage)}…`;
  }

  /** The last figures stay, dimmed, but nothing out of date can be downloaded. */
  showBusy(): void {
    this.setState('busy');
    this.showProgress('planning', 0);
  }

  showReport(report: Report, printerName: string): void {
    const { paths, layer_by_layer_paths: plainPaths } = report;
    const texts = {
      paths: words.figure(paths),
      'paths-noun': paths === 1 ? 'unbroken path' : 'unbroken paths',
      verdict: verdictOf(report),
      'our-count': words.figure(paths),
      'plain-count': words.figure(plainPaths),
      minutes: words.durationText(report.minutes),
      material: `${words.weightText(report.grams)} · ${words.figure(report.volume_mm3 / 1000)} cm³`,
      size: words.sizeText(report.size),
      layers: words.figure(report.layers),
      'planned-for': printerName,
      instructions: report.instructions && this.actions.plainly(report.instructions),
      'support-figures': `Print these first: ${words.durationText(report.support_minutes)}, ${words.weightText(report.support_grams)}.`,
    };
    for (const [id, text] of Object.entries(texts)) say(part(id), text);
    const longest = Math.max(paths, plainPaths);
    part('our-bar').style.width = `${(100 * paths) / longest}%`;
    part('plain-bar').style.width = `${(100 * plainPaths) / longest}%`;
    part('comparison').hidden = part('verdict').hidden = report.instructions !== '';
    part('supports').hidden = report.supports.length === 0;
    const pauses = report.pauses.map(({ minute, message }) => `Pauses after ${words.durationText(minute)}: ${message}`);
    part('warnings').replaceChildren(
      ...[...report.warnings, ...pauses].map((text) => make('li', {}, ...this.advice(text))),
    );
    part('announcement').textContent = `Planned: ${words.counted(paths, 'path')}, ${texts.minutes}.`;
    this.setState('planned');
  }

  showFailure(error: unknown): void {
    const heading = (error instanceof CoreError ? HEADINGS[error.status] : undefined) ?? 'That did not work';
    part('announcement').textContent = '';
    part('failure').replaceChildren(make('h2', {}, heading), ...this.advice(words.messageOf(error)));
    this.setState('failed');
  }

  private advice(message: string): Node[] {
    const { actions } = this;
    const remedies = words.remediesIn(message).filter((remedy) => actions.isOpen(remedy));
    const buttons = remedies.map((remedy) => button('', () => actions.apply(remedy), actions.labelled(remedy.label)));
    return [make('p', {}, actions.plainly(message)), make('div', { className: 'buttons' }, ...buttons)];
  }

  private setState(state: 'busy' | 'planned' | 'failed'): void {
    document.body.dataset.state = state;
    part('failure').hidden = state !== 'failed';
    if (state !== 'busy') part('report').hidden = state === 'failed';
    byId('report', HTMLFieldSetElement).disabled = state !== 'planned';
  }
}
