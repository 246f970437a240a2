// Undo and redo, as whole states.

const MAX_STEPS = 200;

export class History<State> {
  private past: State[] = [];
  private future: State[] = [];
  private gesture: unknown;

  get canUndo(): boolean {
    return this.past.length > 0;
  }

  get canRedo(): boolean {
    return this.future.length > 0;
  }

  /** Notes the state that a change leaves. Changes in a row by the same gesture, such as a drag, make one step. */
  record(before: State, gesture?: unknown): void {
    if (gesture === undefined || gesture !== this.gesture) this.past = [...this.past.slice(1 - MAX_STEPS), before];
    this.future = [];
    this.gesture = gesture;
  }

  endGesture(): void {
    this.gesture = undefined;
  }

  /** Returns the state to go to, if there is one. */
  step(direction: 'undo' | 'redo', present: State): State | undefined {
    const [from, to] = direction === 'undo' ? [this.past, this.future] : [this.future, this.past];
    this.endGesture();
    if (from.length > 0) to.push(present);
    return from.pop();
  }
}
