// What ldapsearch writes around the entries: the search in comments before them, and its result after.
import { KINDS, type Kind } from '../../model/section.js';
import { RevdscError } from '../../../../src/kit.js';
import type { StatedSearch } from './directory-dump.js';

const CLASSES_OF_TERM = new Map<string, readonly Kind[]>([
  ['objectclass=*', KINDS],
  ['objectclass=top', KINDS],
  ['objectclass=user', ['user', 'computer']],
  ['objectclass=person', ['user', 'computer']],
  ['objectcategory=person', ['user']],
  ['objectcategory=user', ['user']],
  ['objectclass=domain', ['domainDNS']],
  ...KINDS.filter((kind) => kind !== 'user').flatMap((kind): [string, Kind[]][] => [
    [`objectclass=${kind.toLowerCase()}`, [kind]],
    [`objectcategory=${kind.toLowerCase()}`, [kind]],
  ]),
]);

/** The classes that a filter takes whole, if it is one test of class, or one "and" or "or" of such tests. */
function classesOfFilter(filter: string): Kind[] | undefined {
  const plain = filter.toLowerCase().replaceAll(' ', '');
  const [, operator, list = plain] = /^\(([&|])(.*)\)$/.exec(plain) ?? [];
  const terms = list.replace(/^\(|\)$/g, '').split(')(');
  const isIrrelevant = (term: string): boolean =>
    operator === '|' && /^objectclass=(contact|container|foreignsecurityprincipal)$/.test(term);
  const sets = terms.map((term) => CLASSES_OF_TERM.get(term) ?? (isIrrelevant(term) ? [] : undefined));
  if (sets.includes(undefined)) return undefined;
  return KINDS.filter((kind) => sets[operator === '&' ? 'every' : 'some']((set) => set!.includes(kind)));
}

export const PAGING_ADVICE = 'search again with paging, as in ldapsearch -E pr=1000/noprompt';

export class SearchNotes {
  readonly #searches: StatedSearch[] = [];
  #awaitsResult = false;
  #awaitsPage = false;
  #hasResult = false;

  /** Each page repeats the search. */
  get searches(): StatedSearch[] {
    return [...new Map(this.#searches.map((search) => [JSON.stringify(search), search])).values()];
  }

  get isUnfinished(): boolean {
    return this.#awaitsResult || this.#awaitsPage;
  }

  get hasResult(): boolean {
    return this.#hasResult;
  }

  /** Takes a comment without its `# `. */
  comment(text: string): void {
    const [, base, scope] = /^base <(.*)>(?: \(default\))? with scope (\w+)/.exec(text) ?? [];
    const search = this.#searches.at(-1);
    if (text === 'extended LDIF') this.#awaitsResult = true;
    else if (text.startsWith('pagedresults:')) this.line('pagedresults', text);
    else if (scope) this.#searches.push({ base, filtered: scope !== 'subtree' });
    else if (search && text.startsWith('filter: ')) {
      search.classes = classesOfFilter(text.slice(8));
      search.filtered ||= !search.classes;
    } else if (search && text.startsWith('requesting: ')) search.members = /\s(ALL|\*|member(;\S*)?)(\s|$)/i.test(text);
  }

  /** Takes a line of a record that is no entry. */
  line(name: string, value: string): void {
    if (name === 'pagedresults') {
      this.#awaitsPage = /cookie=\S/.test(value);
      this.#hasResult = true;
    }
    if (name !== 'result') return;
    const code = Number(/^\d{1,5}\b/.exec(value)?.[0]);
    if (code === 3 || code === 4 || code === 11)
      throw new RevdscError(`the search stopped at a limit (result ${code}), so entries are missing; ${PAGING_ADVICE}`);
    if (code !== 0) throw new RevdscError(`the search failed with LDAP result ${code}; export the directory again`);
    [this.#awaitsResult, this.#hasResult] = [false, true];
  }
}
