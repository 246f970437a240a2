// Drawing a pot: its profile, its cross-section, and its twist, lobes and rim.
import { addModel, holdsWork } from '../../state/bed';
import { firstPot, numberOf, parsePot, type Pot, writePot } from '../../state/pot';
import { filtered, type Setup } from '../../state/setup';
import { byId, chooseFiles, download, make, part } from '../dom';
import { replacePiece } from '../files';
import { lengthText } from '../units';
import { capitalised } from '../words';
import { ProfileEditor } from './profile';

const SECTIONS = ['circle', 'oval', 'triangle', 'square', 'pentagon', 'hexagon', 'octagon', 'star', 'heart'];
const OWN_SECTION = 'outline';
const FIRST_HEIGHT_MM = 120;
/** The generator makes an open wall, and a pot needs a floor. */
const FLOOR_LAYERS = 3;

interface Dial {
  key: string;
  label: string;
  range: [min: number, max: number, step: number];
  /** What the core takes when the file does not say. */
  unstated: number;
  text(value: number): string;
  matters?(pot: Pot): boolean;
}

const count = (value: number) => (value ? String(value) : 'None');
const percent = (value: number) => `${value}%`;
const isSet = (key: string) => (pot: Pot) => numberOf(pot.options[key] ?? '0') > 0;
const hasCorners = ({ options }: Pot) => !!options.outline || !['circle', 'oval'].includes(options.section ?? 'circle');

const DIALS: Dial[] = [
  { key: 'rounding', label: 'Rounding', range: [0, 100, 5], unstated: 20, text: percent, matters: hasCorners },
  { key: 'twist', label: 'Twist', range: [-360, 360, 5], unstated: 0, text: (degrees) => `${degrees}°` },
  { key: 'lobes', label: 'Lobes', range: [0, 24, 1], unstated: 0, text: count },
  { key: 'lobe_depth', label: 'Lobe depth', range: [0, 50, 1], unstated: 10, text: percent, matters: isSet('lobes') },
  { key: 'rim_waves', label: 'Rim waves', range: [0, 16, 1], unstated: 0, text: count },
  {
    key: 'rim_depth',
    label: 'Wave depth',
    range: [0, 40, 1],
    unstated: 8,
    text: lengthText,
    matters: isSet('rim_waves'),
  },
];

const heightOf = ({ handles }: Pot) => handles[handles.length - 1].height - handles[0].height;
const rimDepthOf = ({ options }: Pot) => numberOf(options.rim_depth ?? '8');

export class PotPanel {
  private readonly profile = new ProfileEditor((handles, gesture) => this.change({ handles }, gesture));
  private readonly section = byId('pot-section', HTMLSelectElement);
  private readonly dials = DIALS.map((dial) => this.makeDial(dial));

  constructor(
    private readonly setup: Setup,
    takeOutline: (files: File[]) => void,
  ) {
    this.section.append(...SECTIONS.map((name) => new Option(capitalised(name), name)));
    this.section.append(new Option('Your drawing', OWN_SECTION));
    this.section.onchange = () => this.change({ options: { section: this.section.value, outline: undefined } });
    part('import-outline').onclick = () => chooseFiles(takeOutline, '.svg,image/svg+xml');
    part('draw-pot').onclick = () => this.start({}, false);
    part('save-pot').onclick = () => {
      const { source } = setup.item;
      if (source.kind === 'pot') download(source.name, new TextEncoder().encode(source.text));
    };
    setup.watch(() => this.update());
  }

  /** Gives the pot in hand this cross-section, or starts one with it. */
  takeOutline(outline: string): void {
    if (this.pot) this.change({ options: { section: undefined, outline } });
    else this.start({ outline }, holdsWork(this.setup.piece));
  }

  /** The selected pot, at the size that it is printed. */
  private get pot(): Pot | undefined {
    const { item, values, piece } = this.setup;
    if (item.source.kind !== 'pot' || piece.aside) return undefined;
    const pot = parsePot(item.source.text);
    const scale = values.height ? values.height / heightOf(pot) : values.scale;
    if (scale !== 1 && isSet('rim_waves')(pot)) pot.options.rim_depth = (scale * rimDepthOf(pot)).toFixed(1);
    const foot = pot.handles[0].height;
    const handles = pot.handles.map((one) => ({
      ...one,
      radius: scale * one.radius,
      height: scale * (one.height - foot),
    }));
    return { ...pot, handles };
  }

  private start(options: Pot['options'], joinsBed: boolean): void {
    const { bed_x, bed_y, bed_z } = this.setup.values;
    const pot = { ...firstPot(Math.min(FIRST_HEIGHT_MM, 0.8 * Math.min(bed_x, bed_y, bed_z))), options };
    const floor = this.setup.original.base_layers ? undefined : { base_layers: String(FLOOR_LAYERS) };
    const source = { kind: 'pot', name: 'My pot.pot', text: writePot(pot) } as const;
    if (joinsBed) addModel(this.setup, { source, own: {} });
    else replacePiece(this.setup, [source], floor);
    part('pot-profile').scrollIntoView({ block: 'nearest' });
  }

  private change({ handles, options }: Partial<Pot>, gesture?: unknown): void {
    const before = this.pot;
    if (!before) return;
    const pot = { handles: handles ?? before.handles, options: { ...before.options, ...options } };
    if (rimDepthOf(pot) > heightOf(pot) / 2) pot.options.rim_depth = String(Math.floor(heightOf(pot) / 2));
    this.setup.edit(({ piece }) => {
      const item = piece.models[this.setup.selected];
      item.source = { kind: 'pot', name: item.source.name, text: writePot(pot) };
      item.own = filtered(item.own, (name) => name !== 'height' && name !== 'scale'); // the handles have them now
    }, gesture);
  }

  private makeDial(dial: Dial) {
    const [min, max, step] = dial.range.map(String);
    const slider = make('input', { type: 'range', id: `pot-${dial.key}`, min, max, step });
    slider.oninput = () => this.change({ options: { [dial.key]: slider.value } }, slider);
    const output = make('span', { className: 'unit' });
    const row = make('div', { className: 'dial' }, make('label', { htmlFor: slider.id }, dial.label), slider, output);
    part('pot-dials').append(row);
    return { dial, row, slider, output };
  }

  private update(): void {
    const { pot } = this;
    part('pot').hidden = !pot;
    if (!pot) return;
    this.profile.show(pot.handles);
    this.section.options[SECTIONS.length].hidden = !pot.options.outline;
    this.section.value = pot.options.outline ? OWN_SECTION : (pot.options.section ?? SECTIONS[0]);
    for (const { dial, row, slider, output } of this.dials) {
      const value = numberOf(pot.options[dial.key] ?? String(dial.unstated));
      row.hidden = dial.matters?.(pot) === false;
      slider.value = String(value);
      output.textContent = slider.ariaValueText = dial.text(value);
    }
  }
}
