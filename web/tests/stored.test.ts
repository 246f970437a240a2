// Users' browsers hold what the files in stored/ hold. They must open for ever: add files, and never change one.
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { cylinderPot } from './support/models';
import { built } from './support/program';
import { Visit } from './support/visit';

interface Sample {
  localStorage: Record<string, string>;
  indexedDB: { database: string; store: string; key: string; value: { source: object }; blob: string };
}

async function restore(sample: Sample): Promise<void> {
  for (const [key, text] of Object.entries(sample.localStorage)) localStorage.setItem(key, text);
  const { database, store, key, value, blob } = sample.indexedDB;
  const opening = indexedDB.open(database);
  opening.onupgradeneeded = () => opening.result.createObjectStore(store);
  await new Promise((resolve) => (opening.onsuccess = resolve));
  const writing = opening.result.transaction(store, 'readwrite');
  writing.objectStore(store).put({ ...value, source: { ...value.source, data: new Blob([blob]) } }, key);
  await new Promise((resolve) => (writing.oncomplete = resolve));
}

test('all that release 1.0.0 stored opens, and is still there after a change and a reload', async () => {
  const visit = await Visit.small();
  await visit.settled();
  await visit.page.evaluate(restore, JSON.parse(readFileSync('tests/stored/1.0.0.json', 'utf8')) as Sample);
  const labels = ['Printer', 'Wall thickness', 'Nozzle length', 'Flow', 'Base layers', 'Texture', 'Height'];
  for (const speed of ['20', '21']) {
    await visit.reload();
    expect(await visit.values(...labels)).toEqual(['mine.ini', '4', '55', '1.1', '2', 'ripple', '30']);
    expect([await visit.text('#model-name'), await visit.text('#size')]).toEqual(['tube.obj', '60 × 60 × 30 mm']);
    await visit.typeFolded('Printing speed', speed);
  }
  await visit.field('Printer').selectOption('eazao-zero');
  expect(await visit.values('Wall thickness', 'Texture')).toEqual(['3.5', 'weave']);
});

test('settings stored as version 1 load, less any value that the core refuses', async () => {
  const script = () =>
    location.host &&
    localStorage.setItem(
      'onecoil-studio',
      `{"version":1,"printer":"mine.ini","profiles":{"mine.ini":"bead_width = 4\\n"},
        "changes":{"mine.ini":{"base_layers":"2","layer_height":"thick"}},"job":{"height":"90"}}`,
    );
  const visit = await Visit.start({ script });
  const values = await visit.values('Printer', 'Wall thickness', 'Base layers', 'Layer height', 'Height');
  expect(values).toEqual(['mine.ini', '4', '2', '1', '90']);
});

test('settings stored by a newer release are left alone', async () => {
  const visit = await Visit.start({
    script: () => location.host && localStorage.setItem('onecoil-studio', '{"version":99}'),
  });
  await visit.type('Height', '30');
  expect(await visit.page.evaluate(() => localStorage.getItem('onecoil-studio'))).toBe('{"version":99}');
  expect(await visit.text('#printer-problem')).toContain('not keeping your settings');
});

test('the built folder works without a server', async () => {
  const visit = await Visit.start({ installs: true, url: pathToFileURL(built('web/site/index.html')).href });
  await visit.drop(['cup.pot', cylinderPot(30, 10)]);
  expect(await visit.text('#size')).toBe('60 × 60 × 10 mm');
  expect(await visit.page.locator('body').evaluate((body) => getComputedStyle(body).display)).toBe('grid');
});
