import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const built = (path: string) => fileURLToPath(new URL(`../build/web/${path}`, import.meta.url));

export default defineConfig({
  base: './',
  resolve: { alias: { '@built': built('core') } },
  // Fonts are inlined, so that nothing is fetched after the page has loaded.
  build: {
    outDir: built('site'),
    emptyOutDir: true,
    assetsInlineLimit: (file) => file.endsWith('.woff2'),
    chunkSizeWarningLimit: 1000,
    license: { fileName: 'licenses.md' },
  },
  preview: { host: '127.0.0.1' },
  test: { include: ['tests/*.test.ts'], fileParallelism: false, testTimeout: 300_000, hookTimeout: 300_000 },
});
