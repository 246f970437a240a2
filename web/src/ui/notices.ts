// The core's notices, gravest first, each with buttons for its remedies.
import type { Notice, Point, Remedy, Setting } from '../core/api';
import { button, make } from './dom';
import { counted, plainly, withLabels } from './words';

const TITLES = { danger: 'Likely to fail', warning: 'Needs a look', info: 'Note' };

export interface NoticeActions {
  table: Setting[];
  /** Returns whether a remedy would change anything. */
  isOpen(remedy: Remedy): boolean;
  apply(remedy: Remedy): void;
  showPlace(at: Point): void;
}

/** A notice's message and buttons. */
export function adviceOf(notice: Omit<Notice, 'code' | 'severity'>, actions: NoticeActions, ...more: Node[]): Node[] {
  const { message, remedies, at } = notice;
  const buttons = remedies
    .filter((remedy) => actions.isOpen(remedy))
    .map((remedy) => button('', () => actions.apply(remedy), withLabels(remedy.label, actions.table)));
  const place = at ? [button('', () => actions.showPlace(at), 'Show where')] : [];
  return [
    make('p', {}, plainly(message, actions.table)),
    make('div', { className: 'buttons' }, ...buttons, ...more, ...place),
  ];
}

/** Notes ask nothing of the user, so they are folded away. `extra` gives a notice further buttons. */
export function listNotices(notices: Notice[], actions: NoticeActions, extra: (notice: Notice) => Node[]): Node[] {
  const of = (severity: Notice['severity']) =>
    notices
      .filter((notice) => notice.severity === severity)
      .map((notice) => {
        const title = make('b', { className: severity === 'danger' ? '' : 'unseen' }, TITLES[severity]);
        return make('div', { className: `notice ${severity}` }, title, ...adviceOf(notice, actions, ...extra(notice)));
      });
  const notes = of('info');
  const fold = make('details', { className: 'note' }, make('summary', {}, counted(notes.length, 'note')), ...notes);
  return [...of('danger'), ...of('warning'), ...(notes.length > 0 ? [fold] : [])];
}
