import { describe, expect, it } from 'vitest';
import { CLOSING_LINE, OPENING_LINE } from '../../../src/formats/snapshot/whole.js';
import { snapshotText } from '../../../src/formats/snapshot/write.js';
import { loadContent } from '../../support/load.js';

const read = (text: string) => loadContent(text, 'a.yaml');

// Format version 1, with every field that it has. It must open, whole, in every later release.
const VERSION_1 = `# A revdsc snapshot. It holds no passwords.
formatVersion: 1
name: Contoso
selection:
  mode: lite
  include:
    - '*'
  exclude:
    - ADUser/*|tmp*
relaxed: true
moduleVersions:
  Widgets: '1.0'
inferred:
  Widget:
    module: Widgets
    keys:
      - Label
gaps:
  - type: SPSite
    where:
      property: Url
      value: https://a.test/x
      below: true
    reason: access denied
nodes:
  - name: APP01
    roles:
      - SharePoint
    os: Windows Server 2019
    sqlVersion: '15.0'
    patches:
      - KB1
    resources:
      Widget:
        - Label: a
          PsDscRunAsCredential:
            $credential: CONTOSO\\setup
          Big: 18446744073709551615
          Part:
            $class: W_Part
            Owner:
              $expression: $Owner
          DependsOn:
            - '[ADGroup]Users'
resources:
  ADGroup:
    - GroupName: Users
      Notes: |-
        two
        lines
      Members: []
      $builtIn: true
      $notes:
        Members:
          level: L1
          reason: nobody
  SPSite: []
`;

describe('a snapshot', () => {
  it('of version 1 is read and written again with the same content, with either line ending', async () => {
    for (const text of [VERSION_1, VERSION_1.replaceAll('\n', '\r\n')]) {
      expect([...snapshotText((await read(text)).configuration)].join('')).toBe(
        VERSION_1.replace('\n', `\n${OPENING_LINE}`) + CLOSING_LINE,
      );
    }
  });

  it('edited by hand keeps the text that the schema expects', async () => {
    const { statesOf } = await read(`
Resources:
  SPFarmPropertyBag:
  - { key: 007, value: 0x0101 }
  - { Key: Yes, Value: true }
  - { Key: 1.10, Value: 1e3 }
  SPWebAppGeneralSettings: { WebAppUrl: "https://a.test", RSS: Yes, TimeZone: "4" }
  SPSite:
`);
    expect(statesOf('SPFarmPropertyBag')).toEqual([
      { Key: '007', Value: '0x0101' },
      { Key: '1.10', Value: '1e3' },
      { Key: 'Yes', Value: 'true' },
    ]);
    expect(statesOf('SPWebAppGeneralSettings')).toEqual([{ WebAppUrl: 'https://a.test', RSS: true, TimeZone: 4 }]);
  });

  it.each([
    [
      'resources:\n  SPSite:\n    - Url: a\n    - Url: b\n      Language: English\n',
      /^a.yaml:5: SPSite.Language is "English"/,
    ],
    [
      'resources:\n  SPSite:\n    - Url: a\n      Onwer: b\n',
      /^a.yaml:4: SPSite.Onwer is not a property of SPSite; did you mean/,
    ],
    ['resources:\n  SPSite:\n    - Url: a\n    - Url: A/\n', /^a.yaml:4: has the same key as a.yaml:3/],
    ['resources:\n  SPSit: []\n', /SPSit is not a known resource type; did you mean SPSite/],
    ['SPSite:\n  - Url: a\n', /^a.yaml:1: SPSite is not a part of a snapshot/],
    ['resources:\n  SPSite: [a]\n', /^a.yaml:2: SPSite\[0\] is not a mapping/],
    ['formatVersion: 2\n', /upgrade revdsc/],
  ])('says where %j is wrong', (text, message) => expect(read(text)).rejects.toThrow(message));
});
