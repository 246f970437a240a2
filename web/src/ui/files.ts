// Taking files from the user. Each is read before it changes anything, so a wrong one leaves the work as it was.
import { CoreError, type Imported } from '../core/api';
import type { Bytes } from '../core/library';
import type { Changes } from '../core/settings';
import type { Session } from '../planner/session';
import { addModels, hasFileNamed, holdsWork, showAside, startPiece } from '../state/bed';
import { type HeldFile, holdFile, type ModelSource, stemOf, withoutEnding } from '../state/piece';
import { adoptSettings, loadProfile } from '../state/printers';
import type { Setup } from '../state/setup';
import { part } from './dom';
import { closeToast, type Offer, showToast } from './toast';
import { counted, messageOf, sentence } from './words';

const KINDS_BY_ENDING = {
  gcode: /\.(gcode|gco|g|nc|bgcode|gcode\.3mf)$/i,
  profile: /\.(ini|json|cfg|curaprofile|orca_printer|bbscfg)$/i,
  picture: /\.(png|jpe?g|gif|webp|heic|bmp|tiff?)$/i,
  outline: /\.svg$/i,
};
/** As much as oc_is_project looks at. */
const HEAD_BYTES = 64;

type Kind = keyof typeof KINDS_BY_ENDING | 'project' | 'model';

export interface FileTakers {
  /** Takes the cross-section of a pot. */
  outline(points: string): void;
  imported(imported: Imported): void;
}

/** Offers each printer of a bundle, which the core lists as the remedies of its refusal. */
export function presetsOf(error: unknown, load: (preset: string) => void): Offer[] {
  const remedies = error instanceof CoreError ? (error.notice?.remedies ?? []) : [];
  return remedies.map(({ label }) => ({ label, take: () => load(label) }));
}

/** Starts a new piece, and says how to get back the user's own. */
export function replacePiece(setup: Setup, sources: ModelSource[], changes?: Changes): void {
  const before = setup.piece;
  startPiece(setup, sources, changes);
  if (!holdsWork(before) || setup.piece === before) return;
  const back = { label: 'Bring it back', take: () => setup.edit((draft) => (draft.piece = structuredClone(before))) };
  showToast('news', `${stemOf({ ...before, aside: undefined })} has been taken off the bed.`, [back]);
}

export class Files {
  private reading = 0;

  constructor(
    private readonly setup: Setup,
    private readonly session: Session,
    private readonly takers: FileTakers,
  ) {
    onFilesDropped((files) => void this.take(files, holdsWork(setup.piece) ? 'add' : 'open'));
  }

  /** With `open`, models replace those on the bed. `kind` overrules what the files seem to be. */
  async take(files: File[], mode: 'open' | 'add', kind?: Kind): Promise<void> {
    const models: ModelSource[] = [];
    const problems: string[] = [];
    const others: (() => Promise<void>)[] = [];
    // A message keeps its setting names, since those are what the user must find in the file.
    const attempt = (name: string, work: () => Promise<void>) =>
      work().catch((error: unknown) => void problems.push(`Cannot open ${name}. ${sentence(messageOf(error))}`));
    closeToast();
    this.countReading(1);
    for (const file of files) {
      await attempt(file.name, async () => {
        const bytes = new Uint8Array(await file.arrayBuffer());
        const held = holdFile(file.name, bytes);
        const found = kind ?? this.kindOf(file.name, bytes);
        if (found === 'model') models.push(await this.session.ask('readModel', held));
        else others.push(() => attempt(file.name, () => this.takeOther(found, held, bytes)));
      });
    }
    // Models come first, so that a picture which is dropped with them goes onto them.
    if (models.length > 0) this.takeModels(models, mode);
    for (const other of others) await other();
    if (problems.length > 0) showToast('problem', problems.join(' '));
    this.countReading(-1);
  }

  private countReading(change: number): void {
    this.reading += change;
    document.body.classList.toggle('reading', this.reading > 0);
    if (change > 0) part('progress-stage').textContent = 'Reading…';
  }

  private kindOf(name: string, bytes: Bytes): Kind {
    const { library } = this.setup;
    const head = library.copy(bytes.subarray(0, HEAD_BYTES));
    const isProject = library.call('oc_is_project', head, Math.min(bytes.length, HEAD_BYTES));
    library.call('free', head);
    if (isProject || /\.onecoil$/i.test(name)) return 'project';
    return (Object.entries(KINDS_BY_ENDING).find(([, ending]) => ending.test(name))?.[0] ?? 'model') as Kind;
  }

  private takeModels(models: ModelSource[], mode: 'open' | 'add'): void {
    const { setup } = this;
    const fresh = models.filter(({ name }) => !hasFileNamed(setup.piece, name));
    if (mode === 'open' && fresh.length > 0) {
      replacePiece(setup, models);
      return;
    }
    addModels(setup, models);
    if (fresh.length === 0) return;
    const what = fresh.length === 1 ? fresh[0].name : counted(fresh.length, 'model');
    showToast('news', `Added ${what} to the bed.`, [{ label: 'Open alone', take: () => startPiece(setup, models) }]);
  }

  private async takeOther(kind: Exclude<Kind, 'model'>, file: HeldFile, bytes: Bytes): Promise<void> {
    const { setup, session } = this;
    if (kind === 'profile') this.takeProfile(file.name, bytes);
    else if (kind === 'outline') this.takers.outline(setup.library.text('oc_svg_outline', bytes).trim());
    else if (kind === 'project') await this.takeProject(file);
    else if (kind === 'gcode') {
      await session.ask('readGcode', file, setup.recipeFor('printer'));
      showAside(setup, { kind, ...file });
    } else {
      await session.ask('readPicture', file);
      setup.edit((draft) => {
        Object.assign(draft.piece, { picture: file, aside: undefined });
        if (setup.values.texture !== 'lithophane') setup.assign(draft, { texture: 'picture' });
      });
    }
  }

  private takeProfile(name: string, bytes: Bytes, preset?: string): void {
    try {
      const imported = loadProfile(this.setup, name, bytes, preset);
      if (imported) this.takers.imported(imported);
    } catch (error) {
      const offers = presetsOf(error, (chosen) => this.takeProfile(name, bytes, chosen));
      showToast('problem', `Cannot load ${name}. ${sentence(messageOf(error))}`, offers);
    }
  }

  private async takeProject(file: HeldFile): Promise<void> {
    const { setup } = this;
    const { piece, settings } = await this.session.ask('readProject', file);
    const name = withoutEnding(file.name);
    const before = setup.state.printer;
    setup.edit((draft) => {
      draft.piece = { ...piece, name };
      adoptSettings(setup, draft, name, settings);
    });
    if (setup.state.printer === before) return;
    const keepOwn = { label: 'Use my printer', take: () => setup.edit((draft) => (draft.printer = before)) };
    showToast('news', `${file.name} opened with the printer and the material that it was saved with.`, [keepOwn]);
  }
}

/** Makes the whole window take dropped files. */
function onFilesDropped(take: (files: File[]) => void): void {
  const notice = part('drop-notice');
  const holdsFiles = (event: DragEvent) => event.dataTransfer?.types.includes('Files');
  addEventListener('dragover', (event) => {
    if (!holdsFiles(event)) return;
    event.preventDefault();
    notice.hidden = false;
  });
  addEventListener('dragleave', (event) => {
    if (!event.relatedTarget) notice.hidden = true;
  });
  addEventListener('drop', (event) => {
    if (!holdsFiles(event)) return;
    event.preventDefault();
    notice.hidden = true;
    take([...(event.dataTransfer?.files ?? [])]);
  });
}
