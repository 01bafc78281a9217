import { describe, expect, it } from 'vitest';
import { publishForm, relinkForms } from '../../../../resources/sharepoint/resources/infopath/operations.js';
import { compareVersions } from '../../../../resources/sharepoint/resources/infopath/versions.js';
import { INTRANET, example, named, open, type Example } from '../example.js';

const LIBRARY = `${INTRANET}/Expenses`;
const xsn = (number: number) => `${INTRANET}/FormServerTemplates/Expenses-${number}.xsn`;
const offered = (farm: Example) => farm.intranet.lists[0].contentTypes.map(({ name }: any) => name);
const publish = (farm: Example, options: object) =>
  farm.run((context) =>
    publishForm(context, { url: xsn(3), solutionName: farm.intranet.forms[0].solutionName, ...options }),
  );

it('orders versions by their numbers', () => {
  expect(['1.0.0.10', '1.0.0.9', '1.1', '1.0'].sort(compareVersions)).toEqual(['1.0', '1.0.0.9', '1.0.0.10', '1.1']);
  expect(compareVersions('1.0', '1.0.0.0')).toBe(0);
});

describe('publishing a version', () => {
  it('puts it beside the others as a site content type and makes it the default; the old ones stay', () => {
    const farm = example();
    expect(publish(farm, { solutionVersion: '1.0.0.100' })).toHaveLength(3);
    expect(named(farm.intranet.contentTypes, 'Expenses-3')).toMatchObject({
      id: expect.stringMatching(/^0x01010100/),
      documentTemplate: xsn(3),
    });
    expect(offered(farm)).toEqual(['Expenses-3', 'Expenses 2', 'Expenses 1']);
    expect(farm.intranet.formTemplates).toHaveLength(3);
    expect([publish(farm, { solutionVersion: '1.0.0.100' }), farm.findings('*')]).toEqual([[], []]);
  });

  it('makes a version that is there the default again', () => {
    const farm = example();
    farm.intranet.lists[0].contentTypes.reverse();
    expect(publish(farm, { url: xsn(2) })).toEqual([`${LIBRARY}: make Expenses 2 the default`]);
  });

  it.each([
    [{ url: xsn(2), solutionVersion: '2.0' }, 'already holds version 1.0.0.21'],
    [{ solutionVersion: '1.0.0.9' }, 'is newer (1.0.0.21)'],
    [{}, 'give its file or its version'],
    [{ solutionVersion: '2.0', libraries: [`${INTRANET}/Templates`] }, 'is not a form library'],
    [{ solutionVersion: '2.0', solutionName: 'urn:other' }, 'name one with --library'],
  ])('refuses %j', (options, message) => {
    expect(() => publish(example(), options)).toThrow(message);
  });
});

describe('relinking', () => {
  it("points the library's forms at its default, but for those of another form", () => {
    const farm = example();
    farm.intranet.forms.push(
      { url: 'Expenses/leave.xml', href: xsn(9), solutionName: 'urn:leave' },
      { url: 'Expenses Old/a.xml', href: xsn(1) },
    );
    expect(farm.run((context) => relinkForms(context, LIBRARY))).toEqual([
      `${LIBRARY}/2023-0417.xml: link to ${xsn(2)} (1.0.0.21)`,
    ]);
    expect(farm.intranet.forms.map(({ href }: any) => href)).toEqual([xsn(2), xsn(2), xsn(9), xsn(1)]);
  });

  it('is for form libraries only, in set too', () => {
    const farm = example();
    farm.intranet.lists[0].templateType = 101;
    expect(() => farm.run((context) => relinkForms(context, LIBRARY))).toThrow('is not a form library');
    expect(() => farm.set('SPFormLink', { Url: `${LIBRARY}/2023-0417.xml`, TemplateUrl: xsn(2) })).toThrow(
      'not in a form library',
    );
  });
});

it('warns when set overwrites a version', () => {
  const farm = example();
  farm.set('SPFormTemplate', { Url: xsn(1), SolutionVersion: '3.0' });
  expect(farm.warnings()).toEqual([expect.stringContaining('version 1.0.0.8 of')]);
});

describe('findings', () => {
  const cases: [string, (farm: Example) => unknown, string][] = [
    ['form-template-missing', (farm) => farm.intranet.formTemplates.shift(), `its template, ${xsn(1)}, does not exist`],
    [
      'form-template-missing',
      (farm) => (farm.intranet.forms[0].href = 'https://old.contoso.example/a.xsn'),
      'is not on this farm',
    ],
    [
      'form-template-overwritten',
      (farm) => (farm.intranet.formTemplates[0].solutionVersion = '1.0.0.9'),
      'filled in with version 1.0.0.8',
    ],
    [
      'form-template-overwritten',
      (farm) => (farm.intranet.formTemplates[0].solutionName = 'urn:leave'),
      'is now another form',
    ],
    [
      'form-default-outdated',
      (farm) => farm.intranet.lists[0].contentTypes.reverse(),
      'its default is version 1.0.0.8',
    ],
    ['form-default-outdated', (farm) => farm.intranet.lists[0].contentTypes.shift(), `but ${xsn(2)} is 1.0.0.21`],
  ];
  it.each(cases)('%s, case %#', (id, spoil, message) => {
    const farm = example();
    expect(farm.findings(id)).toEqual([]);
    spoil(farm);
    expect(farm.findings(id)).toEqual([expect.stringContaining(message)]);
  });

  it('do not miss the template of a loose form', () => {
    const webs = [{ url: INTRANET, urlOnly: true, forms: [{ url: 'Forms/a.xml', href: xsn(1) }] }];
    expect(open({ sharepoint: { sites: [{ url: INTRANET, urlOnly: true, webs }] } }).findings('form-*')).toEqual([]);
  });
});
