import { KINDS } from '../model/section.js';

/** Contacts are read to tell them from members that lie outside the base. */
export const FILTER = `(|${[...KINDS, 'contact'].map((name) => `(objectClass=${name})`).join('')})`;
