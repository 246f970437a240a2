// The models and pictures that the worker has read, kept so that the next plan need not read them again.
import type { Bytes, Handle, Library } from '../core/library';
import { bytesOf, type HeldFile, keyOf, type ModelSource, type Piece } from '../state/piece';

interface Entry {
  kind: 'model' | 'picture';
  handle: Handle;
  /** A file is read before it joins a piece, and must not be cleared away in between. */
  wasUsed: boolean;
}

export class Shelf {
  private readonly entries = new Map<string, Entry>();

  constructor(private readonly library: Library) {}

  async fileOf(source: ModelSource): Promise<Bytes> {
    if (source.kind === 'file') return bytesOf(source);
    if (source.kind === 'pot') return new TextEncoder().encode(source.text);
    return this.library.bytes('studio_example_write', source.name, 1);
  }

  model(source: ModelSource): Promise<Handle> {
    return this.read('model', keyOf(source), () => this.fileOf(source));
  }

  picture(file: HeldFile): Promise<Handle> {
    return this.read('picture', file.id, () => bytesOf(file));
  }

  /** Returns a scene that the caller must free. `files` gives the address and size of each model's file. */
  async scene({ models, picture }: Piece, files?: [pointer: number, size: number][]): Promise<Handle> {
    const { library } = this;
    const handles: Handle[] = [];
    for (const { source } of models) handles.push(await this.model(source));
    const pictureHandle = picture && (await this.picture(picture));
    const scene = library.create('oc_scene_new');
    models.forEach(({ source, own }, index) => {
      library.run('oc_scene_add', scene, handles[index], source.name, ...(files?.[index] ?? [0, 0]));
      for (const [name, value] of Object.entries(own)) library.run('oc_scene_set', scene, index, name, value);
    });
    if (picture && pictureHandle) library.run('oc_scene_set_picture', scene, pictureHandle, picture.name);
    return scene;
  }

  /** Frees what earlier pieces used and this one does not. */
  keepFor({ models, picture }: Piece): void {
    const wanted = [...models.map(({ source }) => keyOf(source)), picture?.id];
    for (const [key, entry] of this.entries) {
      if (wanted.includes(key)) entry.wasUsed = true;
      else if (entry.wasUsed) {
        this.library.call(`oc_${entry.kind}_free`, entry.handle);
        this.entries.delete(key);
      }
    }
  }

  private async read(kind: Entry['kind'], key: string, file: () => Promise<Bytes>): Promise<Handle> {
    const entry = this.entries.get(key) ?? {
      kind,
      handle: this.library.create(`oc_${kind}_read`, await file()),
      wasUsed: false,
    };
    this.entries.set(key, entry);
    return entry.handle;
  }
}
