import type { Reader } from '../../../../src/kit.js';

/** The first line that is no comment, or continuation of one, starts a record. */
function detect(head: string): boolean {
  const first = /^[^#\s].*/m.exec(head)?.[0] ?? '';
  if (/^version: *1\s*$/i.test(first)) return /^dn:/im.test(head) || /^# LDAPv3/m.test(head);
  return /^(dn:|ref: ldap|search: \d)/i.test(first) || /^# extended LDIF/.test(head);
}

export const ldifReader: Reader = {
  name: 'ldif',
  endings: ['.ldif', '.ldf'],
  detect: (input) => detect(input.headText),
  read: async (input, context) => [
    { dump: await (await import('./read.js')).readLdif(input, context.diagnostics, context.unmodelled) },
  ],
};
