// For the writers whose output is applied. A marker must never reach a server, so they ask for what it stands for.
import type { Instance } from '../configuration.js';
import { isCredential, own, type CredentialReference, type Properties, type Value } from '../values.js';
import { mapLeaves } from './held.js';
import { WITHHELD, hasMarker } from './marker.js';

/** Starts the name of a script's parameter for a withheld text, by which the script's reader knows it again. */
export const WITHHELD_VARIABLE = 'Withheld';

/** A text with secrets in it: its pieces, and between each two of them the label of the secret to ask for. */
export interface AskedText extends CredentialReference {
  pieces: string[];
  labels: string[];
  /** A few words to name a parameter by. Unlike a label, they need not be unique. */
  subject: string;
}

export function isAskedText(value: Value): value is AskedText {
  return isCredential(value) && 'pieces' in value;
}

function anyMarker(holder: object): boolean {
  if (Array.isArray(holder))
    return holder.some((item: Value) => (typeof item === 'object' ? anyMarker(item) : hasMarker(item)));
  for (const name in holder) {
    const value = (holder as Properties)[name]!;
    if (typeof value === 'object' ? anyMarker(value) : hasMarker(value)) return true;
  }
  return false;
}

/** An instance's properties with an `AskedText` for each text that has a marker. */
export function withSecretsAsked({ schema, key, node, properties }: Instance): Readonly<Properties> {
  if (!anyMarker(properties)) return properties;
  // Each server may have its own password.
  const place = node === null || schema.traits.scope === 'environment' ? '' : ` on ${node}`;
  const owner = `${schema.name} ${key.replace(/\r?\n/g, ' ')}${place}`;
  const lastKey = key.slice(key.lastIndexOf('|') + 1);
  const name = /^[\w .-]{1,40}$/.test(lastKey) ? lastKey : schema.name;
  return mapLeaves(schema, properties, ({ value, path, property, owner: members }) => {
    if (!hasMarker(value) || (property.filledFrom && own(members, property.filledFrom) !== undefined)) return value;
    const pieces = value.split(WITHHELD);
    const labels = pieces.slice(1).map((_, at) => `${path}${pieces.length > 2 ? ` part ${at + 1}` : ''} of ${owner}`);
    const asked: AskedText = { $credential: labels[0]!, pieces, labels, subject: `${name} ${path}${place}` };
    return asked;
  });
}

/** The parts of an asked text, in order and without empty ones, as a writer spells them. */
export function partsOf(
  { pieces, labels }: AskedText,
  text: (piece: string) => string,
  secret: (label: string) => string,
): string[] {
  return pieces.flatMap((piece, at) => [...(at > 0 ? [secret(labels[at - 1]!)] : []), ...(piece ? [text(piece)] : [])]);
}
