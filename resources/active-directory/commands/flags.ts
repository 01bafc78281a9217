import type { SourceFlag } from '../../../src/kit-internal.js';

/** The flags of a command that reads a live directory. The password is never one. */
export const DIRECTORY_FLAGS: readonly SourceFlag[] = [
  {
    usage: '--bind-dn <account>',
    description: 'the account that reads the directory; REVDSC_LDAP_PASSWORD or a prompt gives its password',
    recorded: 'text',
  },
  {
    usage: '--ca-file <file>',
    description: "the certificate of the authority that issued the directory server's, as PEM or DER",
    recorded: 'path',
  },
  {
    usage: '--server-name <name>',
    description: "the name in the server's certificate, where the URL has an address or alias",
    recorded: 'text',
  },
  {
    usage: '--base <dn>',
    description: 'read only this part of the directory (default: the whole domain)',
    recorded: 'text',
  },
  { usage: '--timeout <seconds>', description: 'how long to wait for each answer of the directory (default: 120)' },
  // Never recorded: a folder is data, and must not be able to allow this.
  { usage: '--allow-cleartext', description: 'use ldap:// without StartTLS, which sends the password unencrypted' },
];
