// Loads the core and starts the studio. Nothing is fetched after this.
// The core is inlined, since a page that is opened from a folder may fetch no file.
import coreUrl from '@built/onecoil.wasm?url';
import { Library } from './core/library';
import { load } from './state/saved';
import { Setup } from './state/setup';
import { Studio } from './studio';
import { part, say } from './ui/dom';
import { showToast } from './ui/toast';
import { messageOf } from './ui/words';

async function start(): Promise<void> {
  const core = await WebAssembly.compile(await (await fetch(coreUrl)).arrayBuffer());
  const [library, { saved, lost }] = await Promise.all([Library.load(core), load()]);
  new Studio(core, new Setup(library, saved)).start();
  part('settings').inert = false;
  if (lost.length > 0) showToast('problem', `This browser did not keep ${lost.join(', ')}. Open the file again.`);
}

/** Only a page from https or from this computer's own server may install itself. Any other works without. */
function install(): void {
  if (!('serviceWorker' in navigator) || location.protocol === 'file:') return;
  document.head.append(Object.assign(document.createElement('link'), { rel: 'manifest', href: 'manifest.json' }));
  navigator.serviceWorker.register('offline.js').catch(() => undefined);
}

start().then(install, (error: unknown) => {
  document.body.dataset.state = 'failed';
  say(part('failure'), `The studio could not start: ${messageOf(error)}. Reload the page, or try a newer browser.`);
});
