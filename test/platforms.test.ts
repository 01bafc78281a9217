import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { platforms } from '../resources/index.js';
import { registry } from './support/load.js';

const folders = readdirSync('resources', { withFileTypes: true }).flatMap((one) => (one.isDirectory() ? one.name : []));

describe('the platforms', () => {
  it('are the folders of resources/', () => expect(platforms).toHaveLength(folders.length));

  it.each(folders)('%s is listed, and has a README', async (folder) => {
    expect(platforms).toContain((await import(`../resources/${folder}/index.ts`)).default);
    expect(existsSync(join('resources', folder, 'README.md'))).toBe(true);
  });
});

describe('src/', () => {
  const PRODUCT =
    /sharepoint|active.?directory|microsoft.?365|m365|PSDscResources|(?<![a-z])(farm|tenant)s?(?![a-z]|Id\b)/i;
  // A type such as Service or WebConfig is left out, because its name is made of everyday words.
  const types = new Set(registry.names().filter((name) => /^[A-Z][A-Z\d]|^(Intune|Teams|Windows)[A-Z]/.test(name)));
  const namesProduct = (line: string) =>
    PRODUCT.test(line.replace(/([a-z])(?=Farm|Tenant)/g, '$1 ').replace(/(farm|tenant)(?=[A-Z](?!d\b))/g, '$1 ')) ||
    line.match(/\w+/g)?.some((word) => types.has(word)) === true;

  it('is searched with a pattern that finds products and their types', () => {
    const named = ['// as SPSite does', 'readFarm()', 'farmName', 'a tenant', 'sharePointTypes', '"ADUser/*"'];
    expect([...named, 'TenantId', 'a Service'].filter(namesProduct)).toEqual(named);
  });

  it('names no product and none of its resource types', () => {
    const files = readdirSync('src', { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.ts'));
    expect(files.length).toBeGreaterThan(100);
    const found = files.flatMap((file) =>
      readFileSync(join('src', file), 'utf8')
        .split('\n')
        .flatMap((line, index) => (namesProduct(line) ? `src/${file}:${index + 1}: ${line.trim()}` : [])),
    );
    expect(found.join('\n')).toBe('');
  });
});
