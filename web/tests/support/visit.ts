// One user's visit to the page, with the things that they can do there.
import { createHash } from 'node:crypto';
import type { Browser, BrowserContextOptions, Locator, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { inFirefox, launchBrowser, PATIENCE_MS, type Server, serveSite } from './browser';
import { type Downloaded, watchDownloads } from './downloads';
import { asObj, tubes } from './models';
import { scratchFile, scratchFolder } from './program';

const downloadFolder = scratchFolder();
let browser: Browser;
let site: Server;
beforeAll(async () => {
  [browser, site] = await Promise.all([launchBrowser(downloadFolder), serveSite()]);
});
afterAll(async () => {
  await browser.close();
  await site.close();
});

/** The hash of a style that Playwright adds for a screenshot in Firefox, and that the page refuses. */
const SCREENSHOT_STYLE = createHash('sha256').update('body {}').digest('base64');

export type NamedFile = [name: string, content: string | Uint8Array];

interface Start {
  /** Without a graphics card, drawing costs more than all else, so only the tests that look at the view have WebGL. */
  draws?: boolean;
  /** Whether the page may keep itself for use offline. */
  installs?: boolean;
  context?: BrowserContextOptions;
  /** Runs before each load of the page. */
  script?: () => void;
  /** Another address of the page than the usual. */
  url?: string;
  /** An address that the page may ask, and whose refusals the browser may log. */
  host?: string;
}

/** Spares a test the first example, by storing a pot of a few beads. */
function startSmall(): void {
  const source = { kind: 'pot', name: 'ring.pot', text: 'onecoil pot 1\nhandle = 30 0\nhandle = 30 3\n' };
  const record = JSON.stringify({ version: 2, piece: { models: [{ source }] } });
  if (location.host && !localStorage.getItem('onecoil-studio')) localStorage.setItem('onecoil-studio', record);
}

function withoutWebGl(): void {
  HTMLCanvasElement.prototype.getContext = () => null;
}

/** An offer is withdrawn after some seconds, which a busy computer may need to reach its button. */
function keepOffers(): void {
  const later = window.setTimeout.bind(window);
  Object.assign(window, { setTimeout: (task: () => void, ms = 0) => (ms > 10_000 ? 0 : later(task, ms)) });
}

export class Visit {
  readonly nextDownload: () => Promise<Downloaded>;

  private constructor(readonly page: Page) {
    this.nextDownload = watchDownloads(page, downloadFolder);
  }

  /** Starts with empty storage. The test fails if the page logs an error or asks another host for anything. */
  static async start({ draws, installs, context, script, url = site.url, host }: Start = {}): Promise<Visit> {
    const page = await browser.newPage({ viewport: { width: 1100, height: 700 }, ...context });
    const faults: string[] = [];
    page.setDefaultTimeout(PATIENCE_MS);
    page.on('pageerror', ({ message }) => message.includes(SCREENSHOT_STYLE) || faults.push(message));
    page.on('console', (message) => {
      const isExpected = message.text().includes('WebGL context') || host !== undefined;
      if (message.type() === 'error' && !isExpected) faults.push(message.text());
    });
    page.on('request', (request) => {
      const isAllowed = [url, host ?? url].some((allowed) => request.url().startsWith(allowed));
      if (request.url().startsWith('http') && !isAllowed) faults.push(request.url());
    });
    page.on('filechooser', () => undefined); // from the start, or a quick click could open the system's dialog
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.addInitScript(keepOffers);
    if (!draws) await page.addInitScript(withoutWebGl);
    if (!installs) await page.addInitScript(() => Reflect.deleteProperty(Navigator.prototype, 'serviceWorker'));
    if (script) await page.addInitScript(script);
    await page.goto(url);
    await page.locator('#settings:not([inert])').waitFor();
    return new Visit(page);
  }

  static small(start: Start = {}): Promise<Visit> {
    return Visit.start({ script: startSmall, ...start });
  }

  /** Starts with a model that is quick to plan and draw. */
  static async withTubes(count: number, height: number, start?: Start): Promise<Visit> {
    const visit = await Visit.small(start);
    await visit.open('tubes.obj', asObj(tubes(count, height)));
    return visit;
  }

  button(name: string): Locator {
    return this.page.getByRole('button', { name, exact: true });
  }

  /** An open dialog's fields come first. Then those in the open, before the folded ones, whose labels may be the same. */
  field(label: string): Locator {
    const scope = this.page.locator('dialog[open], body:not(:has(dialog[open]))');
    return scope.getByLabel(label, { exact: true }).first();
  }

  values(...labels: string[]): Promise<string[]> {
    return Promise.all(labels.map((label) => this.field(label).inputValue()));
  }

  text(selector: string): Promise<string> {
    return this.page.locator(selector).innerText();
  }

  /** Waits for the plan or the failure, and returns which. */
  async settled(): Promise<string | null> {
    return this.page.locator('body:not([data-state="busy"], .reading)').getAttribute('data-state');
  }

  async drop(...files: NamedFile[]): Promise<void> {
    await this.page.evaluate(
      (files) => {
        const dataTransfer = new DataTransfer();
        for (const [name, base64] of files) {
          dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], name));
        }
        document.body.dispatchEvent(Object.assign(new Event('drop', { bubbles: true }), { dataTransfer }));
      },
      files.map(([name, content]) => [name, Buffer.from(content).toString('base64')]),
    );
    await this.settled();
  }

  /** Presses a button that asks for a file, and gives it one. */
  async upload(button: string | Locator, [name, content]: NamedFile): Promise<void> {
    const asking = typeof button === 'string' ? this.button(button) : button;
    const [chooser] = await Promise.all([this.page.waitForEvent('filechooser'), asking.click()]);
    await chooser.setFiles(scratchFile(name, content));
    await this.settled();
  }

  open(...file: NamedFile): Promise<void> {
    return this.upload('Open a file', file);
  }

  async reload(): Promise<void> {
    await this.settled();
    await this.page.reload();
    await this.settled();
  }

  async unfold(summary: string): Promise<void> {
    await this.page.locator('details:not([open]) > summary:visible').getByText(summary).first().click();
  }

  /** Types into a field under More settings. */
  async typeFolded(label: string, text: string): Promise<void> {
    if (!(await this.field('Find a setting').isVisible())) await this.unfold('More settings');
    await this.field('Find a setting').fill(label);
    await this.type(label, text);
  }

  /** Flips one of the switches of the view's menu. */
  async look(label: string): Promise<void> {
    await this.unfold('View');
    await this.field(label).click();
    await this.page.keyboard.press('Escape');
  }

  async drag(from: [x: number, y: number], by: [x: number, y: number]): Promise<void> {
    const { mouse } = this.page;
    await mouse.move(...from);
    await mouse.down();
    await mouse.move(from[0] + by[0], from[1] + by[1], { steps: 3 });
    await mouse.up();
    await this.settled();
  }

  async middleOf(locator: Locator): Promise<[x: number, y: number]> {
    await locator.scrollIntoViewIfNeeded();
    const box = await locator.evaluate((part) => part.getBoundingClientRect().toJSON() as DOMRect);
    return [Math.round(box.x + box.width / 2), Math.round(box.y + box.height / 2)];
  }

  async pick(example: string): Promise<void> {
    await this.button('Examples').click();
    await this.page.getByRole('dialog').getByText(example, { exact: true }).click();
    await this.settled();
  }

  /** Types without leaving the field. In Firefox, Playwright's `fill` is a script, which makes no change event. */
  async write(label: string, text: string): Promise<void> {
    if (!inFirefox) return this.field(label).fill(text);
    await this.field(label).selectText();
    await this.page.keyboard.type(text);
  }

  async type(label: string, text: string): Promise<void> {
    await this.write(label, text);
    await this.page.keyboard.press('Enter');
    await this.settled();
  }

  async download(buttonName: string): Promise<Downloaded> {
    await this.settled();
    await this.button(buttonName).click();
    return this.nextDownload();
  }

  async gcode(): Promise<string> {
    return (await this.download('Download G-code')).bytes.toString();
  }

  async report<T>(): Promise<T> {
    return JSON.parse((await this.download('Report')).bytes.toString()) as T;
  }

  /** Counts the view's pixels by kind, without what floats over it. */
  async pixels(): Promise<Record<'red' | 'ochre' | 'green' | 'steel' | 'blue' | 'black', number>> {
    const hide = (hidden: boolean) =>
      this.page.locator('main > :not(canvas)').evaluateAll((parts, hidden) => {
        for (const part of parts) part.style.opacity = hidden ? '0' : '';
      }, hidden);
    expect(await this.page.locator('#no-webgl').isVisible(), 'this visit does not draw').toBe(false);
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
      const counts = { red: 0, ochre: 0, green: 0, steel: 0, blue: 0, black: 0 };
      for (let at = 0; at < data.length; at += 4) {
        const [r, g, b] = data.subarray(at, at + 3);
        if (r > g + 120) counts.red++;
        else if (r > b + 55 && g > b + 25) counts.ochre++;
        else if (g > r + 35) counts.green++;
        else if (b > r + 4 && b < r + 25 && r < 170) counts.steel++;
        if (b > r + 12) counts.blue++;
        if (r + g + b < 75) counts.black++;
      }
      return counts;
    }, png.toString('base64'));
  }
}
