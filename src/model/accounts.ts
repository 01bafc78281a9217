// One account has many spellings: name, DOMAIN\name, a user principal name, a distinguished name, a SID or a GUID.
import { firstRdn } from './dn.js';

export interface AccountName {
  form: 'name' | 'upn' | 'dn' | 'sid' | 'guid';
  /** In lower case, without the domain. Of a UPN or a distinguished name, it is only likely to be the account's name. */
  name: string;
  /** The first label of the domain, in lower case, where the spelling has one. */
  domain?: string;
}

export function parseAccount(written: string): AccountName {
  // A claim, such as i:0#.w|contoso\ana, ends in the account.
  const text = written
    .trim()
    .toLowerCase()
    .replace(/^[ic]:0.*\|/, '');
  if (/^s-1(-\d+){2,}$/.test(text)) return { form: 'sid', name: text };
  if (/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(text)) return { form: 'guid', name: text };
  if (/^cn=.*,\s*dc=/.test(text))
    return { form: 'dn', name: firstRdn(text).value, domain: /,\s*dc=([^,]*)/.exec(text)![1] };
  const [, prefix, name] = /^([^\\.]*)[^\\]*\\(.+)$/.exec(text) ?? [];
  if (name) return { form: 'name', name, domain: prefix || undefined };
  const [, user, suffix] = /^(.+)@([^@.]+)[^@]*$/.exec(text) ?? [];
  return user ? { form: 'upn', name: user, domain: suffix } : { form: 'name', name: text };
}

/** Whether two different spellings may be of one account. */
export function mayBeSameAccount(a: AccountName, b: AccountName): boolean {
  return a.name === b.name && (a.form !== b.form || !a.domain || !b.domain || a.domain === b.domain);
}
