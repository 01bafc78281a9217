import { describe, expect, it } from 'vitest';
import { loadContent } from '../../../support/load.js';
import { INTRANET, example } from '../example.js';

const URL = `${INTRANET}/Data Connections/New.udcx`;
const SOUND = { version: '2.0', contentTypeId: '0x010100b4cbd48e029a4ad8b62cb0e41868f2b0', authenticationLast: true };

function withConnection(connection: object) {
  const farm = example();
  farm.intranet.dataConnections.push({
    url: 'Data Connections/New.udcx',
    type: 'Database',
    purpose: 'ReadOnly',
    ...connection,
  });
  return farm;
}

describe('passwords', () => {
  it('are asked for and never held, from the section or from a table', async () => {
    const farm = withConnection({
      select: { connectionString: 'Pwd=MARKER' },
      explicit: { userId: 'ana', password: 'MARKER' },
    });
    const state = (await farm.states('SPDataConnectionFile')).find(({ Url }) => Url === URL);
    expect(state).toMatchObject({
      ConnectionString: 'Pwd=(withheld)',
      ConnectionPassword: { $credential: `ConnectionPassword of SPDataConnectionFile ${URL}` },
      Password: { $credential: `Password of SPDataConnectionFile ${URL}` },
    });
    const row = {
      Url: URL,
      Type: 'Database',
      Purpose: 'ReadOnly',
      ConnectionString: 'Pwd=MARKER',
      Password: 'MARKER',
      WsdlUrl: 'https://a:MARKER@b.example',
    };
    const { statesOf } = await loadContent({ resources: { SPDataConnectionFile: [row] } });
    expect(JSON.stringify([state, statesOf('SPDataConnectionFile')])).not.toContain('MARKER');
  });

  it('are still known to be stored after set', () => {
    const farm = example();
    farm.set('SPDataConnectionFile', {
      Url: URL,
      Type: 'Database',
      Purpose: 'ReadOnly',
      Password: { $credential: 'x' },
    });
    expect(farm.findings('connection-*')).toEqual([`${URL}: it stores a password in UseExplicit`]);
  });
});

it('lets SSO win over an explicit account', async () => {
  const states = await withConnection({ sso: { appId: 'A' }, explicit: { userId: 'ana' } }).states(
    'SPDataConnectionFile',
  );
  expect(states.find(({ Url }) => Url === URL).Authentication).toBe('SSO');
});

describe('findings', () => {
  it('allow each type exactly its purposes', () => {
    const types = [
      'SharePointList',
      'Database',
      'XmlQuery',
      'Rest',
      'SharePointLibrary',
      'XmlSubmit',
      'WebService',
      'Other',
    ];
    const allowed = types.map((type) =>
      ['ReadOnly', 'WriteOnly', 'ReadWrite']
        .filter((purpose) => withConnection({ type, purpose }).findings('connection-purpose').length === 0)
        .join(),
    );
    expect(allowed).toEqual([
      'ReadOnly',
      'ReadOnly',
      'ReadOnly',
      'ReadOnly',
      'WriteOnly',
      'WriteOnly',
      'ReadOnly,WriteOnly,ReadWrite',
      '',
    ]);
  });

  const service = { type: 'WebService', purpose: 'ReadWrite' };
  const list = (listId: string) => ({ type: 'SharePointList', select: { webUrl: `${INTRANET}/`, listId } });
  it.each([
    ['connection-format', { layout: SOUND }, { layout: { ...SOUND, version: '1.0' } }, 'its version is 1.0'],
    ['connection-format', {}, { layout: { version: '2.0' } }, 'names no content type'],
    ['connection-wsdl-missing', { ...service, wsdlUrl: 'https://a.example?wsdl' }, service, 'has no WsdlUrl'],
    [
      'connection-alternate-missing',
      { altDataSource: 'cost centres.udcx' },
      { altDataSource: 'Gone.udcx' },
      'no other file',
    ],
    ['connection-alternate-missing', {}, { altDataSource: 'New.udcx' }, 'no other file'],
    [
      'connection-alternate-differs',
      { altDataSource: 'Cost Centres.udcx' },
      { altDataSource: 'Clients.udcx' },
      'is SharePointList, ReadOnly',
    ],
    [
      'connection-authentication-order',
      { layout: SOUND },
      { layout: { ...SOUND, authenticationLast: false } },
      'follow Authentication',
    ],
    [
      'connection-account-ignored',
      { explicit: { userId: 'a' } },
      { explicit: { userId: 'a' }, sso: { appId: 'A' } },
      'never used',
    ],
    [
      'connection-stored-password',
      { explicit: { password: '' } },
      { explicit: { password: 'MARKER' } },
      'in UseExplicit',
    ],
    [
      'connection-stored-password',
      { select: { connectionString: 'Pwd=;' } },
      { select: { connectionString: 'Pwd=MARKER' } },
      'in the connection string',
    ],
    [
      'connection-list-missing',
      list(`{${example().intranet.lists[0].id}}`),
      list(example().intranet.id),
      'has no list with the ID',
    ],
  ])('%s, case %#', (id, sound, faulty, message) => {
    expect(withConnection(sound).findings(id)).toEqual([]);
    const findings = withConnection(faulty).findings(id);
    expect(findings).toEqual([expect.stringContaining(message)]);
    expect(findings[0]).not.toContain('MARKER');
  });
});
