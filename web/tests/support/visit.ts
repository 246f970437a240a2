// One user's visit to the page, with the things that they can do there.
import { readFile } from 'node:fs/promises';
import type { BrowserContextOptions, Locator, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { openSite, type Site } from './browser';
import { asObj, tubes } from './models';

let site: Site;
beforeAll(async () => {
  site = await openSite();
});
afterAll(() => site.close());

export class Visit {
  private constructor(readonly page: Page) {}

  /** Starts with empty storage. The test fails if the page logs an error or asks another host for anything. */
  static async start(options: BrowserContextOptions = {}, script?: () => void): Promise<Visit> {
    const page = await site.browser.newPage({ viewport: { width: 1100, height: 700 }, ...options });
    const faults: string[] = [];
    page.setDefaultTimeout(120_000);
    page.on('pageerror', (error) => faults.push(error.message));
    page.on(
      'console',
      (message) =>
        message.type() === 'error' && !message.text().includes('WebGL context') && faults.push(message.text()),
    );
    page.on(
      'request',
      (request) => /^http/.test(request.url()) && !request.url().startsWith(site.url) && faults.push(request.url()),
    );
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    if (script) await page.addInitScript(script);
    await page.goto(site.url);
    await page.locator('#settings:not([inert])').waitFor();
    return new Visit(page);
  }

  /** Starts with a model that is quick to plan and draw. */
  static async withTubes(count: number, height: number, options?: BrowserContextOptions): Promise<Visit> {
    const visit = await Visit.start(options);
    await visit.drop('tubes.obj', asObj(tubes(count, height)));
    return visit;
  }

  button(name: string): Locator {
    return this.page.getByRole('button', { name, exact: true });
  }

  /** The settings in the open come before the folded ones, whose labels may be the same. */
  field(label: string): Locator {
    return this.page.getByLabel(label, { exact: true }).first();
  }

  text(selector: string): Promise<string> {
    return this.page.locator(selector).innerText();
  }

  /** Waits for the plan or the failure, and returns which. */
  async settled(): Promise<string | null> {
    return this.page.locator('body:not([data-state="busy"])').getAttribute('data-state');
  }

  async drop(name: string, content: string | Uint8Array): Promise<void> {
    const dataTransfer = await this.page.evaluateHandle(
      ([name, base64]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], name));
        return transfer;
      },
      [name, Buffer.from(content).toString('base64')],
    );
    await this.page.dispatchEvent('body', 'drop', { dataTransfer });
    await this.page.locator('#model-name').getByText(name, { exact: true }).waitFor();
    await this.settled();
  }

  async upload(buttonName: string, path: string): Promise<void> {
    const [chooser] = await Promise.all([this.page.waitForEvent('filechooser'), this.button(buttonName).click()]);
    await chooser.setFiles(path);
  }

  async pick(example: string): Promise<void> {
    await this.button('Examples').click();
    await this.page.getByRole('dialog').getByText(example, { exact: true }).click();
    await this.settled();
  }

  async type(label: string, text: string): Promise<void> {
    await this.field(label).fill(text);
    await this.field(label).press('Enter');
  }

  async download(buttonName: string): Promise<{ name: string; bytes: Buffer }> {
    await this.settled();
    const [download] = await Promise.all([this.page.waitForEvent('download'), this.button(buttonName).click()]);
    return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
  }

  async gcode(): Promise<string> {
    return (await this.download('Download G-code')).bytes.toString();
  }

  /** Counts the view's pixels by kind, without what floats over it. */
  async pixels(): Promise<{ red: number; ochre: number; green: number; steel: number }> {
    const hide = (hidden: boolean) =>
      this.page.locator('main > :not(canvas)').evaluateAll((parts, hidden) => {
        for (const part of parts) part.style.opacity = hidden ? '0' : '';
      }, hidden);
    await hide(true);
    const png = await this.page.locator('#view').screenshot();
    await hide(false);
    return this.page.evaluate(async (base64) => {
      const image = await createImageBitmap(
        new Blob([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))]),
      );
      const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
      context?.drawImage(image, 0, 0);
      const data = context?.getImageData(0, 0, image.width, image.height).data ?? new Uint8ClampedArray();
      const counts = { red: 0, ochre: 0, green: 0, steel: 0 };
      for (let at = 0; at < data.length; at += 4) {
        const [r, g, b] = data.subarray(at, at + 3);
        if (r > g + 120) counts.red++;
        else if (r > b + 55 && g > b + 25) counts.ochre++;
        else if (g > r + 35) counts.green++;
        else if (b > r + 4 && b < r + 25 && r < 170) counts.steel++;
      }
      return counts;
    }, png.toString('base64'));
  }
}
