import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { revdsc, scratch } from '../support/cli.js';

const DUMP = { lockers: [{ name: 'A1' }], desks: [{ name: 'D1' }] };
const definition = (name: string, more = '') =>
  `defineList({ name: '${name}', module: 'OfficeDsc', section: '${name.toLowerCase()}s', schema: z.object({ Name: key(z.string()) }), ${more} })`;
const IMPORTS = "import { defineList, key } from 'revdsc';\nimport { z } from 'zod';\n";
const esm = (name = 'Locker', more = '') => `${IMPORTS}export default ${definition(name, more)};\n`;

/** Runs in a temporary folder, far from any node_modules. */
function get(files: Record<string, unknown>, ...plugins: string[]) {
  const cwd = scratch({ 'dump.json': DUMP, ...files });
  const result = revdsc(
    ['get', 'dump.json', '--format', 'json', ...plugins.flatMap((plugin) => ['--plugin', plugin])],
    { cwd },
  );
  return { ...result, keys: result.status === 0 ? JSON.parse(result.stdout).map(({ key }) => key) : result.stderr };
}

describe('--plugin', () => {
  it.each([
    ['TypeScript', 'a.ts', { 'a.ts': `${esm()}export const unused: number = 1;` }],
    ['an ES module', 'a.mjs', { 'a.mjs': esm() }],
    [
      'CommonJS',
      'a.cjs',
      { 'a.cjs': `const { defineList, key, z } = require('revdsc');\nmodule.exports = [${definition('Locker')}];` },
    ],
    ["UTF-16, from Windows PowerShell's >", 'a.ts', { 'a.ts': Buffer.from(`\ufeff${esm()}`, 'utf16le') }],
    [
      'a folder with an index',
      'p',
      { 'p/index.ts': "export { default as locker } from './a.js';", 'p/a.ts': esm(), 'p/b.ts': esm('Desk') },
    ],
    [
      'a package',
      '@acme/office',
      {
        'node_modules/@acme/office/package.json': { type: 'module', exports: { '.': { import: './lib/main.js' } } },
        'node_modules/@acme/office/lib/main.js': "export * from './inner.js';",
        'node_modules/@acme/office/lib/inner.js': `${IMPORTS}export const all = [${definition('Locker')}];`,
      },
    ],
  ])('loads %s', (_, plugin, files) => expect(get(files, plugin).keys).toEqual(['A1']));

  it('loads each file of a folder without an index', () => {
    const files = {
      'p/a.ts': esm(),
      'p/b.js': esm('Desk'),
      'p/util.ts': 'export const a = 1;',
      'p/a.test.ts': 'throw 1;',
    };
    expect(get(files, 'p').keys).toEqual(['D1', 'A1']);
  });

  it('takes an overlay for a module of --module-path', () => {
    const cwd = scratch({
      'M/DSCResources/a/a.schema.mof': 'class Link : OMI_BaseResource { [Key] string Name; [Write] string Pin; };',
      'roles.ts': "export default { module: 'M', types: { Link: { properties: { Pin: { secret: true } } } } };",
      'dump.json': { resources: { Link: [{ Name: 'a', Pin: 'MARKER' }] } },
    });
    const { stdout } = revdsc(['get', 'dump.json', '--format', 'json', '--module-path', 'M', '--plugin', 'roles.ts'], {
      cwd,
    });
    expect(JSON.parse(stdout)[0].properties.Pin).toEqual({ $credential: 'Pin of Link a' });
  });

  it.each([
    [undefined, /^error: a.ts: cannot load the plugin: no such file/],
    ['\nexport default {{', /^error: a.ts:2: cannot load the plugin: .*Unexpected token/],
    ["\n\nthrow new Error('no licence');", /^error: a.ts:3: cannot load the plugin: no licence\n$/],
    ["import 'left-out';", /^error: a.ts.*Cannot find module 'left-out'/],
    ['export const a = 1;', /^error: a.ts: exports no resource/],
    ["export default { name: 'A', module: 'M', schema: {}, list() {} };", /^error: a.ts: resource A lacks get, set/],
    [esm().replace('key(z.string())', 'z.string()'), /^error: a.ts: resource Locker has no key/],
    [esm('Node'), /^error: a.ts: resource Node cannot have the section "nodes"/],
    [`${esm()}export const again = ${definition('locker')};`, /is defined in a.ts too/],
  ])('says what is wrong (%#)', (text, message) => {
    const { status, stderr } = get(text === undefined ? {} : { 'a.ts': text }, 'a.ts');
    expect(stderr).toMatch(message);
    expect(status).toBe(2);
  });

  it('runs the example', () => {
    const folder = join('examples', 'plugin');
    const { stdout, stderr } = revdsc(['get', join(folder, 'office.json'), '--plugin', folder]);
    expect(stdout).toContain("DependsOn = @('[ADGroup]Front Desk')");
    expect(stderr).toBe('');
  });
});
