// The plan's figures, notices and downloads; or progress; or why there is no plan.
import { CoreError, type Findings, type Notice, type Report, Status, type Values } from '../core/api';
import type { Plan } from '../planner/work';
import { button, byId, make, part, say } from './dom';
import { costOf, figureRows } from './figures';
import { adviceOf, listNotices, type NoticeActions } from './notices';
import { weightText } from './units';
import * as words from './words';

export interface ResultActions extends NoticeActions {
  /** Is missing while there is no model to split. */
  splitter(): (() => void) | undefined;
  /** Is missing unless the texture waits for a picture. */
  pictureChooser(): (() => void) | undefined;
  /** Turns on the way of looking that explains a notice. */
  reveal(what: 'overlay' | 'falling'): void;
}

const HEADINGS: Partial<Record<number, string>> = {
  [Status.usage]: 'A setting needs a look',
  [Status.format]: 'This file cannot be read',
  [Status.unprintable]: 'This needs a change to print',
  [Status.unsafe]: 'This would not be safe to print',
};

const REVEALS: Partial<Record<string, [what: 'overlay' | 'falling', label: string]>> = {
  left_out: ['overlay', 'Show what is left out'],
  added_material: ['overlay', 'Show what is added'],
  collapse: ['falling', 'Show how it falls'],
  collapse_possible: ['falling', 'Show how it would fall'],
};

function verdictOf({ report, findings }: Plan): string {
  if (findings) {
    return findings.passed ? 'Passed: no collision, and no move outside.' : 'Failed: do not run it on this printer.';
  }
  if (report.instructions) return '';
  if (report.paths === 1) return 'One coil, with no travel to scar it.';
  return report.optimal ? 'The fewest that these layers allow.' : 'The fewest that the search found.';
}

const faultsOf = ({ faults }: Findings) =>
  faults.map(({ code, line, message, at }): Notice => ({
    code,
    severity: 'danger',
    message: `Line ${line}: ${message}`,
    remedies: [],
    at,
  }));

const pausesOf = ({ pauses }: Report) =>
  pauses.map(({ minute, message }) => make('li', {}, `After ${words.durationText(minute)}: ${message}`));

export class Results {
  private readonly progress = byId('progress', HTMLProgressElement);

  constructor(private readonly actions: ResultActions) {}

  showProgress(stage: string, fraction: number): void {
    this.progress.value = fraction;
    part('progress-stage').textContent = `${words.capitalised(stage)}…`;
  }

  /** The last figures stay, dimmed. A download that is asked for now waits for the new plan. */
  showBusy(): void {
    if (document.body.dataset.state !== 'busy') this.showProgress('planning', 0);
    document.body.dataset.state = 'busy';
  }

  /** Nothing can be downloaded while a field shows a value that the plan does not have. */
  showRefusal(label: string | undefined): void {
    say(part('refusal'), label ? `“${label}” was refused. Put it right, or press Escape in it, to download.` : '');
    byId('outputs', HTMLFieldSetElement).disabled = label !== undefined;
  }

  showPlan(plan: Plan, values: Values, printerName: string): void {
    const { report, findings } = plan;
    const figures = report ?? findings;
    const { paths } = figures;
    part('paths').textContent = words.figure(paths);
    part('paths-noun').textContent = paths === 1 ? 'unbroken path' : 'unbroken paths';
    say(part('verdict'), verdictOf(plan));
    part('verdict').className = findings?.passed === false ? 'problem' : 'note';
    const rows = [...figureRows(figures, report, values), ['planned-for', 'Printer', printerName]];
    part('figures').replaceChildren(
      ...rows.flatMap(([id, label, text]) => [make('dt', {}, label), make('dd', { id }, text)]),
    );
    const notices = [...(findings ? faultsOf(findings) : []), ...figures.notices];
    part('notices').replaceChildren(...listNotices(notices, this.actions, (notice) => this.extras(notice)));
    for (const element of document.querySelectorAll<HTMLElement>('.of-plan')) element.hidden = !report;
    part('send').hidden = findings?.passed === false;
    if (report) this.showReport(report);
    part('announcement').textContent =
      `Planned: ${words.counted(paths, 'path')}, ${words.durationText(figures.minutes)}.`;
    part('failure').hidden = true;
    part('report').hidden = false;
  }

  showFinished(): void {
    document.body.dataset.state = 'planned';
  }

  showFailure(error: unknown): void {
    const { status = Status.ok, notice } = error instanceof CoreError ? error : {};
    const advice = { ...notice, remedies: notice?.remedies ?? [], message: words.messageOf(error) };
    const choose = status === Status.usage ? this.actions.pictureChooser() : undefined;
    const more = status === Status.unprintable ? this.splitButton() : [];
    if (choose) more.push(button('', choose, 'Choose a picture'));
    const heading = make('h2', {}, choose ? 'Which picture?' : (HEADINGS[status] ?? 'That did not work'));
    part('failure').classList.toggle('asking', choose !== undefined);
    part('failure').replaceChildren(heading, ...adviceOf(advice, this.actions, ...more));
    part('announcement').textContent = '';
    part('failure').hidden = false;
    part('report').hidden = true;
    document.body.dataset.state = 'failed';
  }

  private showReport(report: Report): void {
    const { paths, layer_by_layer_paths: plainPaths, instructions, cure, pauses } = report;
    const longest = Math.max(paths, plainPaths);
    part('our-count').textContent = words.figure(paths);
    part('plain-count').textContent = words.figure(plainPaths);
    part('our-bar').style.width = `${(100 * paths) / longest}%`;
    part('plain-bar').style.width = `${(100 * plainPaths) / longest}%`;
    part('comparison').hidden = instructions !== '' || paths === plainPaths;
    say(part('instructions'), instructions && words.plainly(instructions, this.actions.table));
    part('supports').hidden = report.supports.length === 0;
    part('support-figures').textContent =
      `Print these first: ${words.durationText(report.support_minutes)}, ${weightText(report.support_grams)}.`;
    part('pauses').hidden = pauses.length === 0;
    part('pause-list').replaceChildren(...pausesOf(report));
    part('cure').hidden = !cure;
    if (!cure) return;
    part('cure-text').textContent = `${words.plainly(cure.description, this.actions.table)} It costs ${costOf(cure)}.`;
    const others = cure.options.filter(({ works, means }) => works && means !== cure.means);
    const offer = (label: string, means: string) =>
      button('', () => this.actions.apply({ label, set: { cure: means } }), label);
    part('cure-options').replaceChildren(
      ...others.map((one) => offer(`${words.choiceTitle('cure', one.means)}: ${costOf(one)}`, one.means)),
      offer('No cure', 'none'),
    );
  }

  private splitButton(): Node[] {
    const split = this.actions.splitter();
    return split ? [button('', split, 'Split into parts')] : [];
  }

  private extras({ code }: Notice): Node[] {
    const reveal = REVEALS[code];
    if (reveal) return [button('', () => this.actions.reveal(reveal[0]), reveal[1])];
    return code === 'support_blocked' || code === 'no_orientation' ? this.splitButton() : [];
  }
}
