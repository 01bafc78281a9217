import type { CommandLine } from '../../../src/kit-internal.js';
import { addCollectLdapCommand } from './collect-ldap.js';
import { DIRECTORY_FLAGS } from './flags.js';

export const cli: CommandLine = {
  addCollectCommands: addCollectLdapCommand,
  liveFlags: {
    setting: 'directory',
    comment: 'How a live directory is read. REVDSC_LDAP_PASSWORD gives the password.',
    flags: DIRECTORY_FLAGS,
  },
  examples: {
    collect: {
      2: 'revdsc collect ldap dc1.contoso.com --bind-dn reader@contoso.com --ca-file root.cer -o contoso.json',
    },
    diff: {
      3: 'revdsc diff production.json test.json dev.json --ignore ADUser.Description',
      4: 'revdsc diff today.json snapshot.yaml --remediate fix --allow-destroy "ADUser/*|intern"',
    },
    export: { 2: 'revdsc export contoso.ldif -o out --include ADGroup --format ps1,mof' },
    get: { 2: 'revdsc get contoso.ldif ADUser UserName=JSmith --format json' },
    import: { 1: 'revdsc import contoso.ldif servers/ farm.json -o production.json' },
    onboard: { 2: 'revdsc onboard production.json -o desired --accept "ADUser/*jsmith"' },
    report: { 2: 'revdsc report production.json --exclude ADUser -o farm.md' },
  },
  words: {
    checked: ['a directory'],
    live: ['directory'],
    collected: ['the directory'],
    collectedInFull: ['the directory'],
    type: ['ADUser'],
  },
};
