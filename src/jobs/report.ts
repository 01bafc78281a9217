import { dependenciesOf } from '../engine/dependencies.js';
import { describeLeftOut } from '../engine/select.js';
import type { Selection } from '../model/configuration.js';
import { Diagnostics } from '../model/problems.js';
import { contentsOf, type Contents } from '../reports/environment/contents.js';
import { environmentSheets, settingRows } from '../reports/environment/rows.js';
import type { Rendered } from '../reports/formats.js';
import { AMPLE, WHOLE } from '../reports/show.js';
import { load, type LoadOptions } from '../sources/load.js';
import type { Source } from '../sources/read-source.js';
import { selectLoaded } from './export.js';

type TextFormat = 'markdown' | 'html' | 'csv';

export interface ReportOptions<Format = TextFormat> extends LoadOptions, Partial<Selection> {
  format?: Format;
  /** The default is the name that the source gives itself. */
  title?: string;
  /** Shortens no list or text. */
  verbose?: boolean;
}

async function render(contents: Contents, format: TextFormat | 'xlsx'): Promise<Rendered<typeof format>> {
  switch (format) {
    case 'markdown':
      return (await import('../reports/environment/markdown.js')).environmentMarkdown(contents);
    case 'html':
      return (await import('../reports/environment/html.js')).environmentHtml(contents);
    case 'csv':
      return (await import('../reports/writers/csv.js')).writeCsv(settingRows(contents));
    case 'xlsx':
      return (await import('../formats/xlsx/write.js')).workbookBytes(environmentSheets(contents));
  }
}

/** The documentation of one environment, in pieces that are to be written as they come or joined. */
export async function report<Format extends TextFormat | 'xlsx' = TextFormat>(
  sources: Source | readonly Source[],
  options: ReportOptions<Format>,
): Promise<Rendered<Format>> {
  const { format = 'markdown', diagnostics = new Diagnostics() } = options;
  const { configuration, leftOut } = selectLoaded(
    await load(sources, { ...options, diagnostics }),
    options,
    diagnostics,
  );
  const contents = contentsOf(
    {
      title: options.title ?? configuration.name ?? 'Environment',
      configuration,
      dependencies: dependenciesOf(configuration.instances),
      leftOut: describeLeftOut(leftOut),
      platforms: options.registry.platforms,
    },
    options.verbose || format === 'csv' || format === 'xlsx' ? WHOLE : AMPLE,
  );
  return render(contents, format) as Promise<Rendered<Format>>;
}
