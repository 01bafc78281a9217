import { YAMLMap, YAMLSeq, isMap, isSeq, type Document, type Node } from 'yaml';
import { BY_HAND_TYPE, stepName } from '../../engine/settings-by-hand.js';
import { keepingEnd } from '../../formats/snapshot/whole.js';
import { snapshotRow } from '../../formats/snapshot/write.js';
import { identityOf, sameName } from '../../model/canonical.js';
import type { Change } from '../../model/comparison.js';
import type { ConfigurationDocument, DocumentRow, Instance, StoredStep } from '../../model/configuration.js';
import { rootOf } from '../../model/differences.js';
import { groupBy } from '../../model/groups.js';
import { Normaliser } from '../../model/normalise.js';
import { RevdscError } from '../../model/problems.js';
import type { TypeSchema } from '../../model/schema.js';
import { own, type Properties } from '../../model/values.js';
import { editedText, nodeOf, pairOf, parseForEditing, removeWhere, setField } from './edit-yaml.js';
import { foldRows } from './fold-rows.js';

const QUIET = { error: () => undefined, warn: () => undefined, kept: () => undefined };

/** The changes to one type on one node, and the rows that it has. */
interface Table {
  schema: TypeSchema;
  node: string | null;
  changes: Change[];
  rows: { row: DocumentRow; identity: string }[];
}

class SnapshotEditor {
  constructor(
    private readonly yaml: Document,
    private readonly file: string,
  ) {}

  accept({ schema, node, changes, rows: written }: Table, hidden: ReadonlySet<DocumentRow>): void {
    const table = this.#table(schema, node);
    const identities = written.flatMap(({ row, identity }) => (hidden.has(row) ? [] : identity));
    if (identities.length !== table.items.length) this.#refuse(schema.name);
    const rows = new Map(identities.map((identity, at) => [identity, table.items[at]]));

    const gone = new Set<unknown>();
    const added: Instance[] = [];
    for (const change of changes) {
      const row = change.to && rows.get(change.to.identity);
      if (!change.to) added.push(change.from!);
      else if (!change.from) gone.add(row);
      else if (isMap(row)) updateRow(row, change);
      else this.#refuse(schema.name);
    }

    // New rows go where an export would put them.
    const items: unknown[] = [];
    let next = 0;
    table.items.forEach((item, at) => {
      while (next < added.length && added[next]!.identity < identities[at]!)
        items.push(nodeOf(snapshotRow(added[next++]!)));
      items.push(item);
    });
    if (table.items.length === 0) table.flow = false;
    table.items = items.concat(added.slice(next).map((instance) => nodeOf(snapshotRow(instance))));
    removeWhere(table, (item) => gone.has(item));
  }

  acceptStep({ key, from, to }: Change, currentSteps: readonly StoredStep[]): void {
    const isOf = (object: Instance | undefined, step: StoredStep): boolean =>
      object !== undefined && sameName(stepName(step), key) && sameName(step.node ?? '', object.node ?? '');
    const top = this.yaml.contents as YAMLMap;
    const steps = this.#child(top, 'byHand', new YAMLSeq());
    removeWhere(steps, (item) => isMap(item) && isOf(to, item.toJSON() as StoredStep));
    for (const { node, ...step } of currentSteps.filter((one) => isOf(from, one)))
      steps.items.push(nodeOf({ ...step, ...(node && { node }) }));
    if (steps.items.length === 0) setField(top, 'byHand', undefined);
  }

  /** Besides the steps by hand, a server's facts are all that a snapshot holds of what no resource models. */
  acceptFacts({ key, from, to, change, properties }: Change): void {
    const node = this.#node(key);
    const factsOf = (instance: Instance | undefined): Properties => instance?.unmodelled![0]!.withheld() ?? {};
    const names = change === 'changed' ? properties.map(({ path }) => path) : Object.keys(factsOf(from ?? to));
    for (const name of names) {
      const value = own(factsOf(from), name);
      setField(node, name, value === undefined ? undefined : nodeOf(value));
    }
    if (!from && !pairOf(node, 'resources')) removeWhere(this.#nodes(), (item) => item === node);
  }

  #refuse(what: string): never {
    throw new RevdscError(`cannot edit ${what}, which is an alias or is given twice; write it out`, {
      file: this.file,
    });
  }

  #child<Collection extends YAMLMap | YAMLSeq>(parent: YAMLMap, name: string, empty: Collection): Collection {
    const value = pairOf(parent, name)?.value as Node | undefined;
    if (value instanceof empty.constructor) return value as Collection;
    // A table of one row may be written as the row alone.
    if (isMap(value) && isSeq(empty)) pairOf(parent, name)!.value = Object.assign(empty, { items: [value] });
    else if (!value || value.toJSON() === null) setField(parent, name, empty);
    else this.#refuse(name);
    return empty;
  }

  #nodes(): YAMLSeq {
    return this.#child(this.yaml.contents as YAMLMap, 'nodes', new YAMLSeq());
  }

  #node(name: string): YAMLMap {
    const { items } = this.#nodes();
    const found = items.find((item) => isMap(item) && sameName(String(pairOf(item, 'name')?.value), name));
    if (!found) items.push(nodeOf({ name }));
    return (found ?? items.at(-1)) as YAMLMap;
  }

  #table(schema: TypeSchema, node: string | null): YAMLSeq {
    const holder = node === null ? (this.yaml.contents as YAMLMap) : this.#node(node);
    const tables = this.#child(holder, 'resources', new YAMLMap());
    const written = tables.items.map(({ key }) => String(key)).find((name) => isNamed(schema, name));
    return this.#child(tables, written ?? schema.name, new YAMLSeq());
  }
}

function isNamed({ name, traits }: TypeSchema, written: string): boolean {
  return [name, ...(traits.formerNames ?? [])].some((one) => sameName(one, written));
}

function updateRow(row: YAMLMap, { change, from, to, properties }: Change): void {
  const state = { ...from!.properties };
  for (const { path, from: holding } of properties) {
    // Of a list such as MembersToInclude, what holds stays.
    const { includes, excludes } = from!.schema.property(rootOf(path));
    if ((includes ?? excludes) && holding !== undefined) state[rootOf(path)] = holding;
  }
  const current = snapshotRow({ ...from!, properties: state });
  const names = new Set(properties.map(({ path }) => rootOf(path)));
  if (change !== 'changed') names.add('Ensure');
  if (change === 'removed') {
    current.Ensure = 'Present';
    for (const name of [...Object.keys(current), ...Object.keys(to!.properties)]) {
      if (!from!.schema.property(name).key && !from!.schema.property(name).signIn) names.add(name);
    }
  }
  for (const name of names) {
    const value = own(current, name);
    setField(row, name, value === undefined ? undefined : nodeOf(value));
  }
}

function* tablesOf({ rows }: ConfigurationDocument, all: readonly Change[]): Iterable<Table> {
  const normaliser = new Normaliser('relaxed', QUIET, true);
  const placed = (change: Change): Instance => (change.to ?? change.from)!;
  for (const [schema, ofType] of groupBy(all, (change) => placed(change).schema)) {
    const identified = rows
      .filter(({ type }) => isNamed(schema, type))
      .map((row) => ({ row, identity: identityOf(schema, normaliser.row(schema, row.properties)) }));
    for (const [node, changes] of groupBy(ofType, (change) => placed(change).node)) {
      const here = identified.filter(({ row }) => row.node?.toLowerCase() === node?.toLowerCase());
      yield { schema, node, changes, rows: here };
    }
  }
}

/** The rows that change, and those that a new one goes before. */
function rowsTouched({ changes, rows }: Table): DocumentRow[] {
  const changed = new Set(changes.map(({ to }) => to?.identity));
  const added = changes.flatMap(({ from, to }) => (to ? [] : from!.identity));
  let next = 0;
  return rows.flatMap(({ row, identity }) => {
    const before = next;
    while (next < added.length && added[next]! < identity) next++;
    return next > before || changed.has(identity) ? row : [];
  });
}

/** A snapshot's text, changed to agree with the current state on these changes. Comments and all else are kept. */
export function withAccepted(
  text: string,
  document: ConfigurationDocument,
  changes: readonly Change[],
  currentSteps: readonly StoredStep[] = [],
): string {
  const tables = [
    ...tablesOf(
      document,
      changes.filter(({ unmodelled }) => !unmodelled),
    ),
  ];
  const edited = keepingEnd(text.replaceAll('\r\n', '\n'), (body) => {
    const folded = foldRows(body, document.rows, new Set(tables.flatMap(rowsTouched)));
    const yaml = parseForEditing(folded.text);
    const editor = new SnapshotEditor(yaml, document.file);
    for (const table of tables) editor.accept(table, folded.hidden);
    for (const change of changes) {
      if (change.type === BY_HAND_TYPE) editor.acceptStep(change, currentSteps);
      else if (change.unmodelled) editor.acceptFacts(change);
    }
    return folded.unfold(editedText(yaml));
  });
  return text.includes('\r\n') ? edited.replaceAll('\n', '\r\n') : edited;
}
