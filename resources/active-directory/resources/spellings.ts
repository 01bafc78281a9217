import { parseAccount } from '../../../src/kit-internal.js';
import { groupBy, sameName, type Context } from '../../../src/kit.js';
import { dnsNameOf } from '../model/entries.js';
import type { Entry } from '../model/section.js';
import { treeOf } from '../model/tree.js';

export interface AccountFinder {
  /** The entry that `DOMAIN\name`, a user principal name, or a computer's name without its `$` stands for. */
  find(spelling: string): Entry | undefined;
  /** The entries that have this account name, whatever domain the spelling gives. */
  namesakes(spelling: string): Entry[];
}

export function accountFinder(context: Context): AccountFinder {
  const tree = treeOf(context);
  let byPrincipalName: Map<string, Entry[]> | undefined;
  const namesakes = (spelling: string): Entry[] => {
    const { form, name } = parseAccount(spelling);
    if (form !== 'name' && form !== 'upn') return [];
    return [name, `${name}$`].flatMap((account) => tree.find(account) ?? []);
  };
  return {
    namesakes,
    find(spelling) {
      const { form, domain } = parseAccount(spelling);
      if (form === 'upn') {
        byPrincipalName ??= groupBy(tree.entries, (entry) => String(entry.userPrincipalName).toLowerCase());
        // Every account also signs in as its name at the domain's DNS name.
        const isImplicit = ({ dn }: Entry): boolean => sameName(dnsNameOf(dn), spelling.split('@').at(-1)!);
        return byPrincipalName.get(spelling.toLowerCase())?.[0] ?? namesakes(spelling).find(isImplicit);
      }
      return namesakes(spelling).find(({ dn }) => !domain || sameName(dnsNameOf(dn).split('.')[0]!, domain));
    },
  };
}
