export const REPORT_FORMATS = ['text', 'json', 'markdown', 'html', 'csv', 'junit'] as const;
export type ReportFormat = (typeof REPORT_FORMATS)[number];

/** A workbook is bytes, where the other formats are pieces of text. */
export type OutputFormat = ReportFormat | 'xlsx';
export type Rendered<Format> = Format extends 'xlsx' ? Uint8Array : Iterable<string>;

export interface RenderOptions {
  /** What to call the sources, in their order: their file names, say. */
  names?: readonly string[];
  /** Colours `text`. */
  color?: boolean;
  /** Shortens no list or text, and shows the properties of added and removed instances. */
  verbose?: boolean;
  /** Words the differences as the changes that `apply` makes. */
  plan?: boolean;
}
