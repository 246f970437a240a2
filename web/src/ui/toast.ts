// A line over the view that says what became of a file, and offers what else could be done with it.
import { button, make, part } from './dom';

/** Long enough to read two lines and reach a button. A problem stays until it is closed. */
const NEWS_MS = 12_000;

export interface Offer {
  label: string;
  take(): void;
}

let timer = 0;

export function closeToast(): void {
  clearTimeout(timer);
  part('toast').hidden = true;
}

export function showToast(kind: 'news' | 'problem', text: string, offers: Offer[] = []): void {
  const accept = (offer: Offer) => () => {
    closeToast();
    offer.take();
  };
  const close = Object.assign(button('close', closeToast, '×'), { ariaLabel: 'Close' });
  const buttons = make('div', { className: 'buttons' }, ...offers.map((one) => button('', accept(one), one.label)));
  closeToast();
  Object.assign(part('toast'), { hidden: false, className: `floating ${kind}` });
  part('toast').replaceChildren(make('p', {}, text), buttons, close);
  if (kind === 'news') timer = window.setTimeout(closeToast, NEWS_MS);
}
