// Serves the built page on loopback, and opens it in Chromium, or with STUDIO_BROWSER=firefox in Firefox.
// CHROMIUM and FIREFOX name other binaries than those on PATH.
import { existsSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { type Browser, chromium, firefox } from 'playwright-core';
import { preview } from 'vite';

export const inFirefox = process.env.STUDIO_BROWSER === 'firefox';
/** How long to wait for any one thing. It is reached only when a test fails. */
export const PATIENCE_MS = Number(process.env.STUDIO_PATIENCE_MS ?? 180_000);

export interface Server {
  url: string;
  close(): Promise<void>;
}

function findProgram(name: string): string {
  const path = process.env.PATH?.split(delimiter)
    .map((folder) => resolve(folder, name))
    .find(existsSync);
  if (!path) throw new Error(`${name} is not on PATH; install it, or give its path in CHROMIUM or FIREFOX`);
  return path;
}

/** Firefox is the ordinary one, driven over WebDriver BiDi. It has WebGL only in a window, which Xvfb can provide. */
export function launchBrowser(downloadsPath?: string): Promise<Browser> {
  if (inFirefox) {
    return firefox.launch({
      channel: 'moz-firefox',
      executablePath: findProgram(process.env.FIREFOX ?? 'firefox-esr'),
      headless: false,
      downloadsPath,
      firefoxUserPrefs: {
        'webgl.force-enabled': true,
        'browser.download.alwaysOpenPanel': false,
        'remote.bidi.dismiss_file_pickers.enabled': true,
        'network.dns.disabled': true,
      },
    });
  }
  return chromium.launch({
    executablePath: findProgram(process.env.CHROMIUM ?? 'chromium-headless-shell'),
    args: ['--use-angle=swiftshader', '--enable-unsafe-swiftshader', '--disable-gpu-compositing', '--disable-quic'],
  });
}

/** The page is served from a subfolder, as a static host may. */
export async function serveSite(): Promise<Server> {
  const server = await preview({ base: '/studio/', preview: { port: 0 }, logLevel: 'silent' });
  return { url: server.resolvedUrls?.local[0] ?? '', close: () => server.close() };
}
