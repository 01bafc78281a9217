// Two versions of a module may give one type different keys.
import { identityOf } from '../../model/canonical.js';
import type { Instance } from '../../model/configuration.js';
import { rootOf, type PropertyDifference } from '../../model/differences.js';
import { memoised } from '../../model/groups.js';
import { ClassSchema, type TypeSchema } from '../../model/schema.js';
import { compareVersions } from '../../model/versions.js';

/** The newer version's key, in the older one's names. If each has one key that the other lacks, that one was renamed. */
function newerKeyOf(older: TypeSchema, newer: TypeSchema): ClassSchema {
  const [gone, ...alsoGone] = older.keys.filter(({ name }) => !newer.find(name));
  const added = newer.keys.filter(({ name, values }) => !older.find(name) && values?.length !== 1);
  const renamed = added.length === 1 && alsoGone.length === 0 ? gone : undefined;
  return new ClassSchema(
    newer.className,
    newer.keys.map((key) => ({
      ...key,
      name: (older.find(key.name) ?? (key === added[0] ? renamed : key) ?? key).name,
    })),
  );
}

/**
 * Makes the instances of one type pair by its newest version's key. Each keeps its own schema and properties.
 * Returns undefined unless the lists are of several versions.
 */
export function underNewerKey(lists: readonly Instance[][]): Instance[][] | undefined {
  const schemas = new Set<TypeSchema>();
  for (const list of lists) for (const { schema } of list) schemas.add(schema);
  const [newest, ...older] = [...schemas].sort((a, b) => compareVersions(b.module.version, a.module.version));
  const isOlder = ({ inferred, module }: TypeSchema): boolean => !inferred && module.version !== newest!.module.version;
  if (!older.some(isOlder)) return undefined;
  const keyOf = memoised((schema: TypeSchema) => newerKeyOf(schema, newest!));
  return lists.map((list) =>
    list.map((instance) => {
      const identity =
        instance.schema === newest ? instance.identity : identityOf(keyOf(instance.schema), instance.properties);
      return identity === instance.identity ? instance : { ...instance, identity };
    }),
  );
}

/** A key property that only one of two versions has is no difference. */
export function withoutKeysOfOneVersion(
  differences: PropertyDifference[],
  { schema: a }: Instance,
  { schema: b }: Instance,
): PropertyDifference[] {
  if (a === b || a.inferred || b.inferred) return differences;
  return differences.filter(({ path }) => {
    const [inA, inB] = [a.find(rootOf(path)), b.find(rootOf(path))];
    return Boolean(inA && inB) || !(inA ?? inB)?.key;
  });
}
