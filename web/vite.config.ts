import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { type Plugin, transformWithOxc } from 'vite';
import { defineConfig } from 'vitest/config';

const local = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const built = (path: string) => local(`../build/web/${path}`);

/** A browser loads no module from a folder, so the page takes a plain script, and opens with a double click. */
const plainScript: Plugin = {
  name: 'plain-script',
  apply: 'build',
  transformIndexHtml: {
    order: 'post',
    handler: (html) => html.replace('type="module"', 'defer').replaceAll(' crossorigin', ''),
  },
};

/** Writes the service worker, with the list of the site's files and a name that changes whenever they do. */
const offline: Plugin = {
  name: 'offline',
  enforce: 'post',
  async generateBundle(_options, bundle) {
    const hash = createHash('sha256');
    for (const file of Object.values(bundle)) hash.update(file.type === 'chunk' ? file.code : file.source);
    const files = [
      ...Object.keys(bundle).filter((name) => name.startsWith('assets/')),
      ...readdirSync(local('public')),
    ];
    const source = local('src/offline.ts');
    const { code } = await transformWithOxc(readFileSync(source, 'utf8'), source);
    const facts = `const FILES = ${JSON.stringify(files)}, RELEASE = '${hash.digest('hex').slice(0, 16)}';\n`;
    this.emitFile({ type: 'asset', fileName: 'offline.js', source: facts + code });
  },
};

export default defineConfig({
  base: './',
  plugins: [plainScript, offline],
  resolve: { alias: { '@built': built('core') } },
  // Fonts are inlined, so that nothing is fetched after the page has loaded.
  build: {
    outDir: built('site'),
    emptyOutDir: true,
    assetsInlineLimit: (file) => /\.(woff2|wasm)$/.test(file),
    cssCodeSplit: false,
    modulePreload: false,
    rolldownOptions: { output: { format: 'iife' } },
    chunkSizeWarningLimit: 5000,
    license: { fileName: 'licenses.md' },
  },
  preview: { host: '127.0.0.1' },
  test: { include: ['tests/*.test.ts'], maxWorkers: 2, testTimeout: 600_000, hookTimeout: 300_000 },
});
