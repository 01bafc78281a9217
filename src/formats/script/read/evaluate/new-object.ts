import { LIST_TYPE, scalarText } from './convert.js';
import { Account, Secret, Table, Unknown, unresolved, type Datum } from './data.js';

/** The lists that have `Add`, and whether it returns the new item's index. */
export const growable = new WeakMap<Datum[], boolean>();

export function accountOf(userName: Datum): Account {
  if (userName instanceof Account) return userName;
  return new Account(userName instanceof Unknown ? userName : scalarText(userName) || undefined);
}

export function newObject(type: string, values: Datum[]): Datum {
  if (type === 'pscredential') return accountOf(values.length === 2 ? values[0] : undefined);
  if (type === 'securestring') return new Secret();
  if (values.length > 0) unresolved();
  if (type === 'hashtable') return new Table();
  if (!LIST_TYPE.test(type) || !type.includes('list')) unresolved();
  const list: Datum[] = [];
  growable.set(list, type === 'arraylist');
  return list;
}
