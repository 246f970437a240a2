// Takes the screenshot for docs/studio.md and the README. `web/run picture` runs this.
import { launchBrowser, serveSite } from './support/browser';

const [browser, site] = await Promise.all([launchBrowser(), serveSite()]);
try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  page.setDefaultTimeout(120_000);
  await page.goto(site.url);
  await page.locator('body[data-state="planned"]').waitFor();
  await page.screenshot({ path: '../docs/pictures/studio.png', animations: 'disabled' });
} finally {
  await browser.close();
  await site.close();
}
