// Times one model from its file to the drawn print in the page, and from its file to G-code in the program on one
// thread. `web/run speed` runs this. It reads /proc, so it needs Linux.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { launchBrowser, serveSite } from './support/browser';

const TALL_VASE = `onecoil pot 1
handle = 50 0
handle = 75 90
handle = 48 230
handle = 60 300
lobes = 24
lobe_depth = 12
twist = 120
`;
const SAMPLE_MS = 200;

const folder = mkdtempSync(join(tmpdir(), 'onecoil-speed-'));
const [model = join(folder, 'tall.pot'), printer = 'reference-fdm', height = '300'] = process.argv.slice(1);
writeFileSync(join(folder, 'tall.pot'), TALL_VASE);

const [browser, site] = await Promise.all([launchBrowser(), serveSite()]);
try {
  const words = ['slice', model, '-p', printer, '--height', height, '--threads', '1', '-o', join(folder, 'out.gcode')];
  const timed = 'TIMEFORMAT="%R %U %S"; { time "$@" >/dev/null; } 2>&1 | tail -n 1';
  const times = execFileSync('bash', ['-c', timed, '-', '../build/onecoil', ...words]).toString();
  const [wall, user, system] = times.split(' ').map(Number);
  console.log(`program: ${wall.toFixed(2)} s, ${(user + system).toFixed(2)} s of processor`);

  const session = await browser.newBrowserCDPSession();
  const processes = async () => (await session.send('SystemInfo.getProcessInfo')).processInfo;
  const kilobytesOf = (id: number) =>
    Number(/^Pss: +(\d+)/m.exec(readFileSync(`/proc/${id}/smaps_rollup`, 'utf8'))?.[1]);
  const megabytes = async () => (await processes()).reduce((sum, { id }) => sum + kilobytesOf(id) / 1024, 0);
  const seconds = async (type: string) =>
    (await processes()).reduce((sum, one) => sum + (one.type === type ? one.cpuTime : 0), 0);

  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  page.setDefaultTimeout(600_000);
  const drawn = async () => {
    await page.locator('body[data-state="planned"]:not(.reading)').waitFor();
    await page.evaluate(async () => {
      await new Promise(requestAnimationFrame);
      // Reading a pixel waits until the graphics card has finished.
      const gl = document.querySelector('canvas')?.getContext('webgl2');
      gl?.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
    });
  };
  // A small pot of the model's name comes first. The model is then a new version of it, and takes its height.
  await page.addInitScript(
    ([name, printer, height]) => {
      const source = { kind: 'pot', name, text: 'onecoil pot 1\nhandle = 1 0\nhandle = 1 30\n' };
      const piece = { models: [{ source, own: { height } }] };
      localStorage.setItem('onecoil-studio', JSON.stringify({ version: 2, printer, piece }));
    },
    [model.replace(/.*\//, ''), printer, height],
  );
  await page.goto(site.url);
  await drawn();

  const measure = async (title: string, act: () => Promise<void>) => {
    const [start, idle, script, graphics] = [
      Date.now(),
      await megabytes(),
      await seconds('renderer'),
      await seconds('GPU'),
    ];
    let peak = idle;
    const sample = async () => (peak = Math.max(await megabytes(), peak));
    const sampling = setInterval(() => void sample(), SAMPLE_MS);
    await act();
    await drawn();
    clearInterval(sampling);
    const used = [(Date.now() - start) / 1000, (await seconds('renderer')) - script, (await seconds('GPU')) - graphics];
    const [all, inPage, inGraphics] = used.map((value) => value.toFixed(2));
    console.log(`${title}: ${all} s, ${inPage} s of processor and ${inGraphics} s more for WebGL in software;`);
    console.log(`  ${(used[1] / (user + system)).toFixed(1)} times the program's processor time, without that;`);
    console.log(`  the whole browser grew from ${idle.toFixed(0)} to ${(await sample()).toFixed(0)} MB`);
  };
  await measure('studio', async () => {
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), page.locator('#open-model').click()]);
    await chooser.setFiles(model);
  });
  if (process.env.STUDIO_PICTURES) await page.screenshot({ path: `${process.env.STUDIO_PICTURES}/speed.png` });
  await measure('another speed', () =>
    page.locator('#setting-print_speed').evaluate((box: HTMLInputElement) => {
      box.value = String(0.9 * Number(box.value));
      box.dispatchEvent(new Event('change'));
    }),
  );
} finally {
  await browser.close();
  await site.close();
  rmSync(folder, { recursive: true });
}
