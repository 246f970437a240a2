// How many paths a measured nozzle saves over the cautious guess of a built-in profile.
import type { Changes, Recipe } from '../../core/settings';
import type { Planner } from '../../planner/planner';
import { type Piece, pieceOf } from '../../state/piece';
import { isPlastic } from '../../state/printers';
import type { Setup } from '../../state/setup';
import { counted } from '../words';

const GUESSED = ['nozzle_body_radius', 'nozzle_cone_height', 'nozzle_length', 'carriage_radius', 'gantry_height'];
/** The sample is this many beads tall, or fits the printer: enough to branch, and quick to plan. */
const SAMPLE = { name: 'branching-vase', beads: 60, shareOfRoom: 0.7 };

export class Savings {
  /** Counts by what was planned, since the guess's does not change as the user types. */
  private readonly counts = new Map<string, number>();

  constructor(
    private readonly setup: Setup,
    private readonly planner: Planner,
  ) {}

  /** `basis` is the built-in printer that the user began with, if any. */
  async describe(basis: string | undefined): Promise<string> {
    const { values } = this.setup;
    const cautious = this.setup.originalOf(basis ?? (isPlastic(values) ? 'generic-fdm' : 'generic-clay'));
    const guess: Changes = Object.fromEntries(GUESSED.map((name) => [name, String(cautious[name])]));
    guess.nozzle_body_radius = String(Math.max(cautious.nozzle_body_radius, values.nozzle_tip_radius));
    if (GUESSED.every((name) => guess[name] === String(values[name]))) {
      return 'These are the profile’s own figures, which are cautious. Enter yours to see how many paths they save.';
    }
    const room = Math.min(values.bed_x, values.bed_y, values.bed_z);
    const sample = pieceOf({ kind: 'example', name: SAMPLE.name });
    sample.models[0].own.height = String(Math.min(SAMPLE.beads * values.bead_width, SAMPLE.shareOfRoom * room, 140));
    const recipe = this.setup.recipeFor('printer');
    const measured = await this.count(sample, recipe);
    const guessed = await this.count(sample, { ...recipe, changes: { ...recipe.changes, ...guess } });
    const counts = `a branching vase takes ${counted(measured, 'path')}, and ${guessed} with our cautious guess.`;
    if (measured < guessed) return `Your nozzle saves ${counted(guessed - measured, 'path')}: with it, ${counts}`;
    return `With your nozzle, ${counts}`;
  }

  private async count(piece: Piece, recipe: Recipe): Promise<number> {
    const key = JSON.stringify([piece, recipe]);
    const paths = this.counts.get(key) ?? (await this.planner.run('report', piece, recipe)).paths;
    this.counts.set(key, paths);
    return paths;
  }
}
