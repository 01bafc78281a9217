import { describe, expect, it } from 'vitest';
import { Input, diff, renderComparison } from '../../../src/index.js';
import { registry } from '../../support/load.js';

const compared = async (a: object, b: object, map = ['auto']) => {
  const [from, to] = [a, b].map((dump) => Input.ofBytes('dump.json', JSON.stringify(dump)));
  return (await diff(from!, to!, { registry, map })).comparison;
};
const found = async (a: object, b: object) => (await compared(a, b)).mappings!.map(({ from, to }) => `${from}=${to}`);

const servers = (...names: string[]) => ({
  nodes: names.map((name) => ({ name, resources: { Environment: [{ Name: 'X', Value: '1' }] } })),
});
const sites = (...urls: string[]) => ({ resources: { SPSite: urls.map((Url) => ({ Url, OwnerAlias: 'W\\a' })) } });
const users = (DomainName: string, ...names: string[]) => ({
  resources: { ADUser: names.map((UserName) => ({ DomainName, UserName })) },
});

describe('--map auto', () => {
  it("gives the README's flags for the example farms, and a plain diff suggests it", async () => {
    const run = async (...map: string[]) =>
      (await diff('examples/production.json', 'examples/test.json', { registry, map })).comparison;
    const [auto, byHand] = [await run('auto'), await run('contoso.example=contoso.test', 'prd=tst')];
    expect(auto.mappings).toEqual(expect.arrayContaining([...byHand.mappings!]));
    expect([auto.mappings!.length, auto.summary]).toEqual([2, byHand.summary]);
    expect(await renderComparison(auto)).toMatch(/--map auto found --map \S+ --map \S+\n/);
    expect(await renderComparison(await run())).toContain('Try --map auto');
  });

  it.each([
    [users('wren.com', 'ana'), users('lark.net', 'ana'), ['wren.com=lark.net']],
    [sites('https://hub.wren.com/a'), sites('https://hub.lab.wren.com/a'), ['hub.wren.com=hub.lab.wren.com']],
    [sites('https://hub.wren.com'), sites('https://hub-test.wren.com'), ['hub.wren.com=hub-test.wren.com']],
    [servers('ams-web01', 'ams-sql01'), servers('lon-web01', 'lon-sql01'), ['ams=lon']],
    [servers('PWEB1', 'PSQL1'), servers('TWEB1', 'TSQL1'), ['psql1=tsql1', 'pweb1=tweb1']],
    [servers('ash'), servers('elm'), ['ash=elm']],
  ])('finds domains, hosts and servers (%#)', async (a, b, expected) => expect(await found(a, b)).toEqual(expected));

  it('takes the short name of a domain along', async () => {
    const farm = (domain: string, short: string) => ({
      resources: { SPSite: [{ Url: `https://hub.${domain}`, OwnerAlias: `${short}\\ana` }] },
    });
    expect(await found(farm('wren.com', 'WREN'), farm('lark.net', 'LK'))).toEqual(['wren.com=lark.net', 'WREN=LK']);
  });

  it.each([
    [users('wren.com', 'hr-a', 'hr-b', 'hr-c'), users('wren.com', 'it-a', 'it-b', 'it-c')],
    [
      sites(...'abc'.split('').map((n) => `https://w.com/hr/${n}`)),
      sites(...'abc'.split('').map((n) => `https://w.com/it/${n}`)),
    ],
    [sites('https://hr.wren.com'), sites('https://sales.wren.com')],
    [servers('dc', 'web-01', 'sql-01'), servers('dc', 'web-02', 'sql-02')],
  ])('pairs no two people, sites or numbered servers (%#)', async (a, b) => expect(await found(a, b)).toEqual([]));

  it("renames whole servers where their prefix is also a group's name", async () => {
    const unit = (name: string) => ({
      ...servers(`${name}-web`, `${name}-sql`),
      resources: { ADGroup: [{ GroupName: name }] },
    });
    const { mappings, summary } = await compared(unit('hr'), unit('it'));
    expect(mappings!.map(({ from }) => from).sort()).toEqual(['hr-sql', 'hr-web']);
    expect(summary).toMatchObject({ added: 1, removed: 1 });
  });
});
