// Loads the core and starts the studio. Nothing is fetched after this.
import coreUrl from '@built/onecoil.wasm?url';
import { Library } from './core/library';
import { loadSource } from './saved';
import { Studio } from './studio';
import { part, say } from './ui/dom';
import { messageOf } from './ui/words';

const FIRST_EXAMPLE = 'branching-vase';

try {
  // Not compileStreaming, which fails on hosts that do not know the type of a .wasm file.
  const response = await fetch(coreUrl);
  if (!response.ok) throw new Error(`${coreUrl} answered ${response.status}`);
  const core = await WebAssembly.compile(await response.arrayBuffer());
  const [library, source] = await Promise.all([Library.load(core), loadSource()]);
  new Studio(core, library, source ?? { kind: 'example', name: FIRST_EXAMPLE }).start();
  part('settings').inert = false;
} catch (error) {
  document.body.dataset.state = 'failed';
  say(part('failure'), `The studio could not start: ${messageOf(error)}. Reload the page, or try a newer browser.`);
}
