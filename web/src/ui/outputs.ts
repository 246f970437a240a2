// The buttons that download a plan or send it. Each waits for the plan of the present settings.
import { PlanOutput } from '../core/api';
import type { Bytes } from '../core/library';
import type { Session } from '../planner/session';
import { bytesOf, stemOf } from '../state/piece';
import type { Setup } from '../state/setup';
import { byId, download, part, say } from './dom';
import { SendDialog } from './send';
import { messageOf, sentence } from './words';

export interface Output {
  name: string;
  bytes: Bytes;
}

const DOWNLOADS = [
  ['save-gcode', PlanOutput.gcode, '.gcode'],
  ['save-support-gcode', PlanOutput.supportGcode, '-supports.gcode'],
  ['save-support-stl', PlanOutput.supportStl, '-supports.stl'],
  ['save-picture', PlanOutput.preview, '.png'],
  ['save-polylines', PlanOutput.polylines, '-paths.obj'],
  ['save-report', PlanOutput.report, '-report.json'],
] as const;

const PACKED: Partial<Record<number, number>> = {
  [PlanOutput.gcode]: PlanOutput.gcode3mf,
  [PlanOutput.supportGcode]: PlanOutput.supportGcode3mf,
};

/** Some printers take their G-code only inside a 3MF file. */
export function packing(setup: Setup, output: number, ending: string): [output: number, ending: string] {
  const packed = setup.values.gcode_3mf ? PACKED[output] : undefined;
  return packed === undefined ? [output, ending] : [packed, `${ending}.3mf`];
}

export function offerOutputs(setup: Setup, session: Session): void {
  const write = async (output: number, ending: string): Promise<Output | undefined> => {
    const bytes = await session.write(output);
    return bytes && { name: stemOf(setup.piece) + ending, bytes };
  };
  const toSend = async (output: number, ending: string): Promise<Output | undefined> => {
    const plan = await session.plan();
    const { aside } = setup.piece;
    if (aside?.kind !== 'gcode') return write(output, ending);
    return plan?.findings?.passed ? { name: aside.name, bytes: await bytesOf(aside) } : undefined;
  };
  const offer = (id: string, get: () => Promise<Output | undefined>, take: (output: Output) => void) => {
    part(id).onclick = async () => {
      if (byId('outputs', HTMLFieldSetElement).disabled) return; // this very click has ended a refused entry
      say(part('save-problem'), '');
      try {
        const output = await get();
        if (output) take(output);
      } catch (error) {
        say(part('save-problem'), sentence(messageOf(error)));
      }
    };
  };

  for (const [id, output, ending] of DOWNLOADS) {
    const get = () => write(...packing(setup, output, ending));
    offer(id, get, ({ name, bytes }) => download(name, bytes));
  }
  const dialog = new SendDialog(setup);
  for (const [id, [, output, ending]] of [['send', DOWNLOADS[0]] as const, ['send-supports', DOWNLOADS[1]] as const]) {
    const get = () => toSend(output, ending);
    offer(id, get, (file) => dialog.open(file));
  }
}
