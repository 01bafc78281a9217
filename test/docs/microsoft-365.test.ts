import { cpSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { revdsc, scratch } from '../support/cli.js';

const PAGE = 'docs/platforms/microsoft-365.md';

it('prints what the page on Microsoft 365 shows', async () => {
  const cwd = scratch();
  cpSync('examples/tenants', cwd, { recursive: true });
  const page = readFileSync(PAGE, 'utf8').replace(
    /(?<=```console\n)\$ revdsc (.*)\n[^]*?(?=```\n)/g,
    (_, line: string) => {
      const { stdout, stderr } = revdsc(line.split(' '), { cwd });
      return `$ revdsc ${line}\n${stdout}${stderr}`;
    },
  );
  await expect(page).toMatchFileSnapshot(`../../${PAGE}`);
});
