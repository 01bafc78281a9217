import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseJson } from '../../src/formats/json.js';
import { loadContent } from '../support/load.js';

describe('a name that JSON gives twice', () => {
  it.each([
    ['{"nodes": [], "nodes": []}', 'a.json:1:15: nodes is given twice'],
    ['{"resources": {"SPSite": [{"Url": "::1"}],\n"SPSite"\n: []}}', 'a.json:2:1: resources.SPSite is given twice'],
    ['{"a": [1, {"Url": "\\":", "\\u0055rl": 2}]}', 'a[1].Url is given twice'],
    ['{"__proto__": 1, /* a comment */ "__proto__": 2}', '__proto__ is given twice'],
  ])('is refused in %s', (text, message) => {
    expect(() => parseJson(text, 'a.json')).toThrow(message);
  });

  it("is refused in a cmdlet's output, where letter case does not count", async () => {
    const service = { Name: 'a', DisplayName: 'a', ServiceName: 'a', StartType: 2, Status: 4, status: 1 };
    await expect(loadContent([service])).rejects.toThrow('has status twice');
  });

  it('is found whatever the texts hold, and only where it is', () => {
    const text = fc.string({ unit: fc.constantFrom('"', ':', '\\', ' ', 'a'), maxLength: 3 });
    fc.assert(
      fc.property(fc.array(fc.tuple(text, text)), (pairs) => {
        const written = `{${pairs.map((pair) => pair.map((part) => JSON.stringify(part)).join(' :')).join()}}`;
        const read = () => parseJson(written, 'a.json');
        if (new Map(pairs).size < pairs.length) expect(read).toThrow('is given twice');
        else expect(read()).toEqual(Object.fromEntries(pairs));
      }),
    );
  });
});
