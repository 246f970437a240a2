// Takes the screenshot for docs/studio.md and the README. `web/run picture` runs this.
import { openSite } from './support/browser';

const site = await openSite();
try {
  const page = await site.browser.newPage({ viewport: { width: 1440, height: 900 } });
  page.setDefaultTimeout(120_000);
  await page.goto(site.url);
  await page.locator('body[data-state="planned"]').waitFor();
  await page.screenshot({ path: '../docs/pictures/studio.png', animations: 'disabled' });
} finally {
  await site.close();
}
