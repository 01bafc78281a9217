// YAML that is cut short is mostly still YAML, so a snapshot says at its top how it ends. All of this is in comments,
// which a tool that rewrites the file keeps or drops together, and which an earlier revdsc passes over.
import { sameName } from '../../model/canonical.js';
import { RevdscError } from '../../model/problems.js';
import { SPLIT_HEAD_FILE } from './layout.js';

const END = '# End of the snapshot.';
const ANNOUNCEMENT = '# Keep the comment at its end, by which revdsc knows that the file is not cut short.';
const PART_OF = `# It is one part of a split snapshot, with ${SPLIT_HEAD_FILE}.`;
const LISTED_PART = /^# Part: (.*\S)/gm;

export const [OPENING_LINE, CLOSING_LINE, PART_LINE] = [`${ANNOUNCEMENT}\n`, `${END}\n`, `${PART_OF}\n`];

export function partsList(names: readonly string[]): string {
  return names.map((name) => `# Part: ${name}\n`).join('');
}

/** Rows may have been added by hand after the closing line, so it counts wherever it stands. */
export function refuseCutShort(text: string, file: string): void {
  if (text.lastIndexOf(END) >= 0 || !text.includes(ANNOUNCEMENT)) return;
  throw new RevdscError(
    `is cut short, as it lacks the line "${END}"; restore the file or, if you removed its end on purpose, add that line`,
    { file },
  );
}

export function refuseMissingParts(headText: string, present: readonly string[], file: string): void {
  const listed = Array.from(headText.matchAll(LISTED_PART), ([, name]) => name!);
  const problems = listed
    .filter((name) => !present.some((other) => sameName(name, other)))
    .map((name) => ({
      message: `lists the part ${name}, which is missing; restore it or, if you removed it on purpose, its "# Part:" line too`,
      place: { file },
    }));
  if (problems.length > 0) throw new RevdscError(problems);
}

/** For a file that is met in a folder that is no split snapshot. */
export function refuseStrayPart(headText: string, file: string): void {
  if (!headText.includes(PART_OF)) return;
  throw new RevdscError(
    `is part of a split snapshot whose ${SPLIT_HEAD_FILE} is missing; restore that, or remove the comment that names it`,
    { file },
  );
}

/** Edits a snapshot's text, which has line feeds only, so that its closing line stays the last. */
export function keepingEnd(text: string, edit: (text: string) => string): string {
  return text.endsWith(`\n${CLOSING_LINE}`) ? edit(text.slice(0, -CLOSING_LINE.length)) + CLOSING_LINE : edit(text);
}
