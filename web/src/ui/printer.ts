// Choosing a printer and its material, and saving and loading its profile.
import * as printers from '../state/printers';
import type { Setup } from '../state/setup';
import { byId, chooseFiles, download, make, part, say } from './dom';
import type { Files } from './files';
import { lengthText, sizeText } from './units';
import { counted, withLabels } from './words';

const KINDS: Record<printers.Printer['kind'], string> = { loaded: 'Your printers', clay: 'Clay', plastic: 'Plastic' };

/** Keeps a list of all printers up to date, and chooses from it. */
export function offerPrinters(setup: Setup, select: HTMLSelectElement): void {
  const builtIn = printers.builtInPrinters(setup);
  select.onchange = () => printers.choosePrinter(setup, select.value);
  setup.watch(() => {
    const all = [...builtIn, ...printers.loadedPrinters(setup.state)];
    if (select.length !== all.length) {
      const groups = Object.entries(KINDS).map(([kind, label]) => {
        const options = all.filter((printer) => printer.kind === kind).map(({ key, title }) => new Option(title, key));
        return make('optgroup', { label }, ...options);
      });
      select.replaceChildren(...groups.filter((group) => group.hasChildNodes()));
    }
    select.value = setup.state.printer;
  });
}

export function saveProfile(setup: Setup): void {
  const { name, bytes } = printers.exportProfile(setup);
  download(name, bytes);
}

function offerMaterials(setup: Setup): void {
  const select = byId('material-choice', HTMLSelectElement);
  const name = byId('material-name', HTMLInputElement);
  select.onchange = () => printers.chooseMaterial(setup, select.value);
  part('name-material').onsubmit = (event) => {
    event.preventDefault();
    if (name.value.trim()) printers.nameMaterial(setup, name.value.trim());
    name.value = '';
  };
  setup.watch(() => {
    const names = Object.keys(setup.state.materials);
    if (select.length !== names.length + 1) {
      select.replaceChildren(new Option('As in the profile', ''), ...names.map((one) => new Option(one, one)));
    }
    select.value = setup.material;
    select.hidden = names.length === 0;
    part('material-title').textContent = setup.material ? `Material: ${setup.material}` : 'Material';
  });
}

export function showPrinterPanel(setup: Setup, files: Files): void {
  offerPrinters(setup, byId('printer', HTMLSelectElement));
  offerMaterials(setup);
  part('load-profile').onclick = () => chooseFiles((chosen) => void files.take(chosen, 'open', 'profile'));
  part('save-profile').onclick = () => saveProfile(setup);
  part('remove-printer').onclick = () => printers.removePrinter(setup);
  part('reset-printer').onclick = () => {
    printers.resetPrinter(setup);
    part('printer').focus();
  };
  setup.watch(() => {
    const { values, stored, table } = setup;
    const { bed_x, bed_y, bed_z } = values;
    const changes = Object.keys(printers.printerChanges(setup)).length;
    const round = `${lengthText(bed_x)} across, ${lengthText(bed_z)} high`;
    part('printer-facts').textContent =
      `Room for ${values.bed_shape === 'round' ? round : sizeText([bed_x, bed_y, bed_z])}`;
    say(part('printer-notes'), withLabels(values.printer_notes, table));
    say(part('reset-printer'), changes ? `Reset ${counted(changes, 'change')}` : '');
    part('remove-printer').hidden = !printers.isLoaded(setup.state);
    const unkept = 'This browser is not keeping your settings. Save a project or a profile to keep them.';
    say(part('printer-problem'), stored ? '' : unkept);
  });
}
