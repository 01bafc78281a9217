import { expect, it } from 'vitest';
import { Input } from '../../src/io/input.js';
import { report } from '../../src/jobs/report.js';
import { renderFindings } from '../../src/reports/render.js';
import { local, thing } from '../engine/compare/fixtures.js';
import { useBrowser } from '../support/browser.js';
import { registry } from '../support/load.js';
import { describeWith } from '../support/needs.js';
import { FINDINGS, MARKUP, farmDump, joined, reported } from './samples.js';

describeWith(['chromium'], 'the pages in a browser', () => {
  const open = useBrowser();
  const SHOWN = '.entry:visible';

  it('show markup as text, wherever it stands', async () => {
    const pages = [
      await reported(
        [local(MARKUP, MARKUP, { Title: 'plain' })],
        [local(MARKUP, MARKUP, { Title: MARKUP, [MARKUP]: [MARKUP] })],
        'html',
        {
          names: [MARKUP, 'b'],
        },
      ),
      await joined(renderFindings(FINDINGS, 'html', { names: [MARKUP] })),
      await joined(report(Input.ofBytes('farm.json', JSON.stringify(farmDump(MARKUP))), { registry, format: 'html' })),
    ];
    for (const html of pages) {
      const { page, incidents } = await open(html);
      expect(await page.title()).toContain(MARKUP);
      expect(await page.locator('main').textContent()).toContain(MARKUP);
      expect([await page.locator('img').count(), await page.locator('script').count()]).toEqual([0, 1]);
      expect(await page.locator('#count').textContent()).toMatch(/^(\d+) of \1$/);
      expect(incidents).toEqual([]);
    }
  });

  it('print every setting, also of entries that are folded or not laid out yet', async () => {
    const things = Array.from({ length: 250 }, (_, at) => thing(`k${at}`, { Title: `setting ${at}` }));
    const { page } = await open(await reported(things, [], 'html'));
    expect(await page.locator('td.removed:visible').count()).toBe(0);
    await page.evaluate("dispatchEvent(new Event('beforeprint'))");
    expect(await page.locator('td.removed:visible', { hasText: 'setting' }).count()).toBe(250);
  });

  it('set values side by side and mark the words that differ, without a script too', async () => {
    const html = await reported([thing('k', { Title: 'Full Read' })], [thing('k', { Title: 'Full Control' })], 'html');
    const { page } = await open(html, { javaScriptEnabled: false });
    const [from, to] = [await page.locator('td.removed').boundingBox(), await page.locator('td.added').boundingBox()];
    expect(from!.y).toBe(to!.y);
    expect(from!.x + from!.width).toBeLessThanOrEqual(to!.x + 1);
    expect(await page.locator('mark').allTextContents()).toEqual(['Read', 'Control']);
  });

  it('search, filter and page through 10,000 changes', async () => {
    const many = (count: number, make: (name: string) => any) =>
      Array.from({ length: count }, (_, at) => make(`item-${at}`));
    const from = [...many(7000, (name) => thing(name, { Title: 'old' })), ...many(1000, (name) => local(name, 'A'))];
    const to = many(9000, (name) => thing(name, { Title: name === 'item-6999' ? 'Needle' : 'new' }));
    const { page, incidents } = await open(await reported(from, to, 'html'));
    const count = () => page.locator('#count').textContent();

    expect([await count(), await page.locator(SHOWN).count()]).toEqual(['10,000 of 10,000', 200]);
    expect(
      await page.locator('.bar i').evaluateAll((parts) => parts.map((part) => part.getAttribute('title'))),
    ).toEqual(['2,000 only in b', '7,000 changed', '1,000 only in a']);
    await page.locator('#more').click();
    expect(await page.locator(SHOWN).count()).toBe(1200);

    await page.locator('#search').fill('title NEEDLE');
    expect(await page.locator(`${SHOWN} code`).allTextContents()).toEqual(['item-6999']);
    await page.locator('#search').fill('');
    await page.locator('[name=kind][value=changed]').uncheck();
    expect(await count()).toBe('3,000 of 10,000');
    await page.locator('#group').selectOption('Thing');
    expect(await count()).toBe('2,000 of 10,000');
    await page.locator('.chart button[value=Local]').click();
    expect(await count()).toBe('1,000 of 10,000');
    expect(incidents).toEqual([]);
  });

  it('draw every box and arrow inside the picture, and every name inside its box', async () => {
    const { page } = await open(
      await joined(report(Input.ofBytes('farm.json', JSON.stringify(farmDump())), { registry, format: 'html' })),
    );
    const outside = await page.locator('svg > path, svg rect, svg text').evaluateAll((shapes) =>
      shapes.map((shape) => {
        const frame = shape.tagName === 'text' ? shape.parentElement!.querySelector('rect')! : shape.closest('svg')!;
        const [inner, outer] = [shape.getBoundingClientRect(), frame.getBoundingClientRect()];
        return (
          inner.left < outer.left || inner.right > outer.right || inner.top < outer.top || inner.bottom > outer.bottom
        );
      }),
    );
    expect(outside.length).toBeGreaterThan(50);
    expect(outside).not.toContain(true);
  });
});
