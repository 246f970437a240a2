// Choosing a printer, and saving and loading its profile.
import type { Printer, Setup } from '../setup';
import { byId, download, make, onFileChosen, part, say } from './dom';
import { counted, messageOf, sentence, sizeText, withLabels } from './words';

const KINDS: Record<Printer['kind'], string> = { loaded: 'Your profiles', clay: 'Clay', plastic: 'Plastic' };

export class PrinterPanel {
  private readonly select = byId('printer', HTMLSelectElement);

  constructor(private readonly setup: Setup) {
    this.select.onchange = () => setup.choosePrinter(this.select.value);
    onFileChosen('load-profile', 'profile-file', (file) => this.load(file));
    part('save-profile').onclick = () => {
      const { name, bytes } = setup.writeProfile();
      download(name, bytes);
    };
    part('reset-printer').onclick = () => {
      setup.resetPrinter();
      this.select.focus();
    };
    this.list();
    this.update();
  }

  async load(file: File): Promise<void> {
    try {
      this.setup.loadProfile(file.name, new Uint8Array(await file.arrayBuffer()));
      this.list();
    } catch (error) {
      // The message keeps its setting names, since those are what the user must find in the file.
      say(part('printer-problem'), `Cannot load ${file.name}. ${sentence(messageOf(error))}`);
    }
  }

  update(): void {
    const { values, printerChanges, stored, table } = this.setup;
    const { bed_x, bed_y, bed_z } = values;
    const changes = Object.keys(printerChanges).length;
    const room =
      values.bed_shape === 'round' ? `${bed_x} mm across, ${bed_z} mm high` : sizeText([bed_x, bed_y, bed_z]);
    part('printer-facts').textContent = `Room for ${room}`;
    say(part('printer-notes'), withLabels(values.printer_notes, table));
    say(part('reset-printer'), changes ? `Undo ${counted(changes, 'change')}` : '');
    say(
      part('printer-problem'),
      stored ? '' : 'This browser is not keeping your settings. Save a profile to keep them.',
    );
  }

  private list(): void {
    const printers = this.setup.printers();
    const groups = Object.entries(KINDS).map(([kind, label]) => {
      const options = printers
        .filter((printer) => printer.kind === kind)
        .map(({ key, title }) => new Option(title, key));
      return make('optgroup', { label }, ...options);
    });
    this.select.replaceChildren(...groups.filter((group) => group.hasChildNodes()));
    this.select.value = this.setup.printer;
  }
}
