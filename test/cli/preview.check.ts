import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { browserAt, expectAccessible, PHONE } from '../pages/browser.js';
import { excluding, map, topic } from '../support/api.js';
import { folderWith, listen, previewOf, write } from './helpers.js';

const FILLER = '<p>Keep the lid shut while the drum turns, and wait for the lamp before you open it.</p>'.repeat(40);
const saying = (last: string) => ({
  'a.dita': topic('a', 'Cleaning', `${FILLER}<p audience="staff">Staff</p>\n${last}`),
});

test('an open page follows the folder', async () => {
  const config = { title: 'Washer', filters: { guide: 'customer' } };
  const dir = folderWith({
    'guide.ditamap': map('Washer', '<topicref href="a.dita"/>'),
    'customer.ditaval': excluding('audience', 'staff'),
    'dita-edge.json': JSON.stringify(config),
    ...saying('<p>First</p>'),
  });
  const { browser, withPage } = await browserAt(await listen(previewOf(dir).fetch));
  onTestFinished(() => browser.close());

  await withPage({}, async (page) => {
    const shows = (text: string) => page.getByText(text).first().waitFor();
    const shoot = (name: string) =>
      process.env.SCREENSHOTS && page.screenshot({ path: join(process.env.SCREENSHOTS, `preview-${name}.png`) });
    await page.goto('/v0/en/content/docs/guide/a?view');
    expect(await page.getByText('Staff').count()).toBe(0);

    await page.evaluate(() => scrollTo(0, 600));
    write(dir, saying('<p>Second <xref href="drain.dita"/></p>\n<p><ph keyref="model"/></p>'));
    await shows('a.dita:2:11');
    await page.waitForFunction(() => scrollY === 600);
    const panel = await page.getByRole('complementary', { name: 'Diagnostics' }).boundingBox();
    expect(panel.y + panel.height).toBeCloseTo(page.viewportSize().height, 0);
    await expectAccessible(page);
    await shoot('desktop');
    await page.setViewportSize(PHONE);
    await page.emulateMedia({ colorScheme: 'dark' });
    await expectAccessible(page);
    await shoot('phone');

    // The choice of no filter outlasts a reload.
    await page.locator('.reader-menu summary').first().click();
    await page.locator('.reader-menu a').first().click();
    await shows('Staff');
    write(dir, saying('<p>Third</p>'));
    await shows('Third');
    expect([await page.getByText('Staff').count(), await page.locator('.preview-faults').count()]).toEqual([1, 0]);

    write(dir, { 'dita-edge.json': JSON.stringify({ ...config, look: { copyright: 'Made by Acme' } }) });
    await shows('Made by Acme');

    rmSync(join(dir, 'a.dita'));
    await page.getByText('Third').waitFor({ state: 'detached' });
    await shoot('gone');
    write(dir, saying('<p>Back again</p>'));
    await shows('Back again');
  });
});
