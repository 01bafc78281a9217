import { addTo, groupBy } from '../../model/groups.js';
import { clip, figure, visible } from '../show.js';
import type { Tone } from '../view.js';

export interface Box {
  /** What sort of thing it is, such as "Server". */
  kind: string;
  name: string;
  /** A further line. */
  detail?: string;
  tone?: Tone;
}

export interface Diagram {
  boxes: Box[];
  arrows: [Box, Box][];
}

const LONGEST_LINE = 44;

export function linesOf({ kind, name, detail }: Box): { text: string; caption: boolean }[] {
  return [kind, name, detail].flatMap((text, at) =>
    text ? { text: clip(visible(text), LONGEST_LINE), caption: at !== 1 } : [],
  );
}

/** One box stands for all of a kind past `most`, so that a picture of any environment can be read. */
export function condensed({ boxes, arrows }: Diagram, most: number): Diagram {
  const standIns = new Map<Box, Box>();
  for (const [kind, alike] of groupBy(boxes, (box) => box.kind)) {
    const rest = alike.length > most ? alike.slice(most - 1) : [];
    const standIn = { kind, name: `${figure(rest.length)} more`, tone: alike[0]!.tone };
    for (const box of rest) standIns.set(box, standIn);
  }
  const shown = (box: Box): Box => standIns.get(box) ?? box;
  const targets = new Map<Box, Box[]>();
  for (const [from, to] of arrows) if (shown(from) !== shown(to)) addTo(targets, shown(from), shown(to));
  return {
    boxes: [...new Set(boxes.map(shown))],
    arrows: [...targets].flatMap(([from, all]) => [...new Set(all)].map((to): [Box, Box] => [from, to])),
  };
}

/** In Mermaid a character's number is the one escape that holds everywhere. */
const mermaidText = (text: string): string =>
  text.replace(/[^\p{L}\p{N} .,-]/gu, (character) => `#${character.codePointAt(0)};`);

export function mermaidLines({ boxes, arrows }: Diagram): string[] {
  const id = (box: Box): string => `n${boxes.indexOf(box)}`;
  return [
    'flowchart LR',
    ...boxes.map(
      (box) =>
        `  ${id(box)}["${linesOf(box)
          .map(({ text }) => mermaidText(text))
          .join('<br>')}"]`,
    ),
    ...arrows.map(([from, to]) => `  ${id(from)} --> ${id(to)}`),
  ];
}
