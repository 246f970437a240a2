// A field takes its value when it loses the focus, which is when the mouse goes down on something else. If the page
// changed then, that something could move or go away before the mouse came up, and the click would be lost.

let waiting: (() => void)[] | undefined;

function release(): void {
  const tasks = waiting ?? [];
  waiting = undefined;
  for (const task of tasks) task();
}

function hold({ target }: MouseEvent): void {
  if (target instanceof Element && target.closest('button, summary, label, [type=checkbox]')) waiting ??= [];
}

addEventListener('mousedown', hold, true);
addEventListener('click', release, true);
addEventListener('mouseup', () => setTimeout(release), true);

/** Runs the task now; or, during a click, once its target is settled and before that hears of it. */
export function outsideClick(task: () => void): void {
  if (waiting) waiting.push(task);
  else task();
}
