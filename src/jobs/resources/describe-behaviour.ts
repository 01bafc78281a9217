// Puts a type's entry into sentences, as its conditions may be functions.
import type { Behaviour, Condition, Removal, Rule } from '../../model/behaviour.js';
import type { TypeSchema } from '../../model/schema.js';
import type { Value } from '../../model/values.js';
import { BRIEF, showValue } from '../../reports/show.js';

export interface BehaviourFact {
  /** The field of the entry that states it, such as `defaults`. */
  kind: string;
  properties?: readonly string[];
  text: string;
}

export interface BehaviourDescription {
  /** The version of the module that was read. Without it the type has no entry. */
  version?: string;
  facts: BehaviourFact[];
}

const NO_ENTRY =
  'Its code was not read. A remediation restates all its properties, clears none, and removes it only with --allow-destroy.';

const RULES = {
  cannotChange: 'is changed by hand',
  cannotClear: 'is cleared by hand',
  cannotCreate: 'is added by hand',
  changesByRemoving: 'changes only with --allow-destroy',
  refuses: 'is left out of scripts',
  neverTestsTrue: 'is not managed',
} as const;

const listed = (names: readonly string[]): string => names.join(', ');

function assignments(values: Readonly<Record<string, Value | undefined>>): string {
  return listed(Object.entries(values).map(([name, value]) => `${name} = ${showValue(value, BRIEF)}`));
}

function whenText(when: Condition | undefined): string {
  if (typeof when !== 'object') return when ? ' in some cases' : '';
  const parts = Object.entries(when).map(
    ([name, wanted]) =>
      `${name} is ${[wanted]
        .flat()
        .map((one) => String(one ?? 'empty'))
        .join(' or ')}`,
  );
  return ` when ${parts.join(' and ')}`;
}

function ruleText({ properties, when, reason }: Rule, outcome: string): string {
  const subject = !properties ? 'It' : properties.length > 1 ? `Each of ${listed(properties)}` : properties[0];
  return `${subject} ${outcome}${whenText(when)}: ${reason}.`;
}

function removalText({ when, setting, refused, destroys = 'it' }: Removal): string {
  if (refused) return `It is removed by hand${whenText(when)}: ${refused}.`;
  if (setting) return `It is a mere setting${whenText(when)}, and is removed freely.`;
  return `Removing it${whenText(when)} destroys ${destroys}, and needs --allow-destroy.`;
}

function* factsOf(entry: Behaviour): Iterable<BehaviourFact> {
  const ofNames = (kind: keyof Behaviour, say: (names: string) => string, all = ''): BehaviourFact[] => {
    const stated = entry[kind] as boolean | 'all' | readonly string[] | undefined;
    if (typeof stated !== 'object') return stated ? [{ kind, text: say(all) }] : [];
    return [{ kind, properties: stated, text: say(listed(stated) || 'nothing') }];
  };
  const ofValues = (kind: 'defaults' | 'leaveAlone' | 'clearsWith', lead: string): BehaviourFact[] =>
    entry[kind] ? [{ kind, properties: Object.keys(entry[kind]), text: `${lead} ${assignments(entry[kind])}.` }] : [];

  yield* ofValues('defaults', 'Where a block omits them, the module takes');
  yield* ofValues('leaveAlone', 'For what does not differ, a remediation writes');
  yield* ofValues('clearsWith', 'To clear a property, a remediation writes');
  yield* ofNames('restates', (names) => `Every change restates ${names}.`, 'all properties');
  for (const [name, others] of Object.entries(entry.needs ?? {}))
    yield { kind: 'needs', properties: [name], text: `A change of ${name} restates ${listed(others)}.` };
  yield* ofNames('removalNeeds', (names) => `A removal restates ${names}.`);
  yield* ofNames('testSees', (names) => `Besides keys and Ensure, Test sees ${names}. Other changes are made by hand.`);
  yield* ofNames('ignoresCase', (names) => `Test ignores letter case in ${names}.`, 'all text');
  yield* ofNames('ignoresOrder', (names) => `Test ignores the order of ${names}.`, 'all lists');
  yield* ofNames('ignoresLineEndings', () => 'Test ignores line endings.');
  for (const [kind, outcome] of Object.entries(RULES)) {
    for (const rule of entry[kind as keyof typeof RULES] ?? [])
      yield { kind, properties: rule.properties, text: ruleText(rule, outcome) };
  }
  yield* ofNames(
    'mustExistFirst',
    (names) => `What is named in ${names} must exist first, so a circle is closed by hand.`,
  );
  for (const { when, write, reason } of entry.rewrites ?? []) {
    const what = typeof write === 'function' ? 'is written in another form' : `gets ${assignments(write)}`;
    yield { kind: 'rewrites', text: `A block ${what}${whenText(when)}: ${reason}.` };
  }
  for (const removal of entry.removal ?? []) yield { kind: 'removal', text: removalText(removal) };
  for (const { when, held, mustBeEmpty } of entry.holds ?? []) {
    const types = Object.keys(held).map((type) => (type === '*' ? 'any type' : type));
    const limit = mustBeEmpty ? 'unless it is empty' : 'while one of them is to stay';
    yield { kind: 'holds', text: `It can hold ${listed(types)}${whenText(when)}, and is not removed ${limit}.` };
  }
  yield* ofNames('identifiedBy', (names) => `The same ${names} under a new key is a rename, which is made by hand.`);
}

export function describeBehaviour({ traits: { behaviour, runAs } }: TypeSchema): BehaviourDescription {
  const facts = behaviour ? [...factsOf(behaviour)] : [{ kind: 'none', text: NO_ENTRY }];
  if (runAs) facts.push({ kind: 'runAs', text: `Every block gets a PsDscRunAsCredential: ${runAs.reason}.` });
  return { version: behaviour?.version, facts };
}
