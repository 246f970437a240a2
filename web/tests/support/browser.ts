// Serves the built page on loopback, and opens it in the Chromium on PATH, or the one that CHROMIUM names.
import { existsSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { type Browser, chromium } from 'playwright-core';
import { preview } from 'vite';

export interface Site {
  browser: Browser;
  url: string;
  close(): Promise<void>;
}

function findChromium(): string {
  const name = process.env.CHROMIUM ?? 'chromium';
  const path = process.env.PATH?.split(delimiter)
    .map((folder) => resolve(folder, name))
    .find(existsSync);
  if (!path) throw new Error(`${name} is not on PATH; install it, or set CHROMIUM to a browser's path`);
  return path;
}

/** The page is served from a subfolder, as a static host may. */
export async function openSite(): Promise<Site> {
  const server = await preview({ base: '/studio/', preview: { port: 0 }, logLevel: 'silent' });
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: ['--use-angle=swiftshader', '--enable-unsafe-swiftshader', '--disable-quic'],
  });
  return {
    browser,
    url: server.resolvedUrls?.local[0] ?? '',
    async close() {
      await browser.close();
      await server.close();
    },
  };
}
