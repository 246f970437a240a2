// Taking files from the user.
import type { ModelSource } from '../planner/work';
import { part } from './dom';

/** Holds a copy of the bytes, so that later changes to the file on disk do no harm. */
export function fileSource(name: string, bytes: BlobPart): ModelSource {
  return { kind: 'file', name, id: crypto.getRandomValues(new Uint32Array(2)).join(), data: new Blob([bytes]) };
}

/** Makes the whole window take dropped files. */
export function onFilesDropped(take: (file: File) => Promise<void>): void {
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
    for (const file of event.dataTransfer?.files ?? []) void take(file);
  });
}
