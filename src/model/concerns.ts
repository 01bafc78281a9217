/** What a change may touch that a reader must see first, the gravest first. */
export const CONCERNS = ['privileges', 'authentication', 'data'] as const;
export type Concern = (typeof CONCERNS)[number];

/** For each concern, rules of the form `Type[.Property][/key]`, as `--ignore` takes them. */
export type ConcernRules = Partial<Record<Concern, readonly string[]>>;
