// What a page downloads, oldest first.
import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Download, Page } from 'playwright-core';
import { vi } from 'vitest';
import { inFirefox, PATIENCE_MS } from './browser';

export interface Downloaded {
  name: string;
  bytes: Buffer;
}

const waitFor = <T>(find: () => T | undefined) => vi.waitUntil(find, { timeout: PATIENCE_MS });

/** Firefox keeps an empty file under the name until the one that ends in ".part" is whole. */
async function takeFrom(folder: string): Promise<Downloaded> {
  const timeOf = (name: string) => statSync(join(folder, name)).mtimeMs;
  const name = await waitFor(() => {
    const names = readdirSync(folder);
    const isWhole = (one: string) =>
      !one.endsWith('.part') && statSync(join(folder, one), { throwIfNoEntry: false })?.size;
    return names.every(isWhole) ? names.sort((a, b) => timeOf(a) - timeOf(b)).at(0) : undefined;
  });
  const bytes = readFileSync(join(folder, name));
  rmSync(join(folder, name));
  return { name, bytes };
}

/** Returns a function that waits for the next. Playwright hears of none from Firefox, so its folder is watched. */
export function watchDownloads(page: Page, folder: string): () => Promise<Downloaded> {
  if (inFirefox) return () => takeFrom(folder);
  const waiting: Download[] = [];
  page.on('download', (download) => waiting.push(download));
  return async () => {
    const download = await waitFor(() => waiting.shift());
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  };
}
