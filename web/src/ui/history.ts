// The buttons and keys for undo and redo.
import type { Setup } from '../state/setup';
import { byId } from './dom';

/** While the user is typing, the keys belong to the text. */
function isTyping(): boolean {
  const box = document.activeElement;
  const isText = box instanceof HTMLTextAreaElement || (box instanceof HTMLInputElement && box.type === 'text');
  return isText && box.dataset.typing !== undefined;
}

export function offerHistory(setup: Setup): void {
  const [undo, redo] = [byId('undo', HTMLButtonElement), byId('redo', HTMLButtonElement)];
  undo.onclick = () => setup.step('undo');
  redo.onclick = () => setup.step('redo');
  addEventListener('pointerup', () => setup.history.endGesture());
  for (const type of ['input', 'change']) {
    addEventListener(type, ({ target }) => {
      if (target instanceof HTMLElement) target.toggleAttribute('data-typing', type === 'input');
    });
  }
  addEventListener('keydown', (event) => {
    const key = event.key.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || !['z', 'y'].includes(key)) return;
    if (isTyping() || document.querySelector('dialog[open]')) return;
    event.preventDefault();
    setup.step(key === 'z' && !event.shiftKey ? 'undo' : 'redo');
  });
  setup.watch(() => {
    undo.disabled = !setup.history.canUndo;
    redo.disabled = !setup.history.canRedo;
  });
}
