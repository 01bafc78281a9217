import type { Change } from '../model/comparison.js';
import type { Concern } from '../model/concerns.js';

export const REPORT_FORMATS = ['text', 'json', 'markdown', 'html', 'csv', 'junit'] as const;
export type ReportFormat = (typeof REPORT_FORMATS)[number];

/** A workbook is bytes, where the other formats are pieces of text. */
export type OutputFormat = ReportFormat | 'xlsx';
export type Rendered<Format> = Format extends 'xlsx' ? Uint8Array : Iterable<string>;

export interface RenderOptions {
  /** What to call the sources, in their order: their file names, say. */
  names?: readonly string[];
  /** The heading. Markdown with a title is worded for a manager, as HTML always is. */
  title?: string;
  /** Tells the changes that a report for a manager shows first. */
  concernOf?: (change: Change) => Concern | undefined;
  /** Colours `text`. */
  color?: boolean;
  /** Shortens no list or text, and shows the properties of added and removed instances. */
  verbose?: boolean;
  /** Words the differences as the changes that `apply` makes. */
  plan?: boolean;
}
