// Each format loads only when it is asked for.
import type { Comparison, Matrix } from '../model/comparison.js';
import type { Finding } from '../model/findings.js';
import { comparisonJsonText, jsonText, matrixJsonText } from './comparison/json.js';
import { comparisonRows, matrixRows } from './comparison/rows.js';
import type { OutputFormat, RenderOptions, Rendered, ReportFormat } from './formats.js';
import { AMPLE, BRIEF, WHOLE, visible, type Limits } from './show.js';
import type { View } from './view.js';
import { comparisonView } from './views/comparison.js';
import { findingRows, findingsView, sortFindings, tally } from './views/findings.js';
import { matrixView } from './views/matrix.js';
import { inOrganizationTerms } from './views/organizations.js';
import type { CsvRow } from './writers/csv.js';

interface Subject {
  json(): Iterable<string>;
  rows(): Iterable<CsvRow>;
  view(limits: Limits): View;
}

async function render(
  subject: Subject,
  format: OutputFormat,
  { color, verbose, title }: RenderOptions,
): Promise<Rendered<OutputFormat>> {
  const view = (limits: Limits): View => ({
    ...subject.view(verbose ? WHOLE : limits),
    ...(title && { title: visible(title) }),
  });
  switch (format) {
    case 'json':
      return subject.json();
    case 'csv':
      return (await import('./writers/csv.js')).writeCsv(subject.rows());
    case 'xlsx':
      return (await import('./writers/workbook.js')).writeWorkbook(view(BRIEF), subject.rows());
    case 'text':
      return (await import('./writers/text.js')).writeText(view(BRIEF), color, Boolean(title));
    case 'markdown':
      return (await import('./writers/markdown.js')).writeMarkdown(view(BRIEF), verbose);
    case 'junit':
      return (await import('./writers/junit.js')).writeJunit(view(BRIEF));
    case 'html':
      return (await import('./writers/html.js')).writeHtml(view(AMPLE));
  }
}

/** The report in pieces, to be written as they come or joined. */
export function renderComparison<Format extends OutputFormat = ReportFormat>(
  comparison: Comparison,
  format = 'text' as Format,
  options: RenderOptions = {},
): Promise<Rendered<Format>> {
  const forManager = format === 'html' || (format === 'markdown' && options.title !== undefined);
  const subject: Subject = {
    json: () => comparisonJsonText(comparison),
    rows: () => comparisonRows(comparison),
    view: (limits) =>
      inOrganizationTerms(
        comparisonView(comparison, { ...options, forManager }, limits, limits !== BRIEF),
        comparison.organizations,
      ),
  };
  return render(subject, format, options) as Promise<Rendered<Format>>;
}

export function renderMatrix<Format extends OutputFormat = ReportFormat>(
  matrix: Matrix,
  format = 'text' as Format,
  options: RenderOptions = {},
): Promise<Rendered<Format>> {
  const subject: Subject = {
    json: () => matrixJsonText(matrix),
    rows: () => matrixRows(matrix),
    view: (limits) => inOrganizationTerms(matrixView(matrix, limits), matrix.organizations),
  };
  return render(subject, format, options) as Promise<Rendered<Format>>;
}

export function renderFindings<Format extends OutputFormat = ReportFormat>(
  unsorted: readonly Finding[],
  format = 'text' as Format,
  options: RenderOptions = {},
): Promise<Rendered<Format>> {
  const findings = sortFindings(unsorted);
  const subject: Subject = {
    json: () => jsonText({ summary: tally(findings), findings }),
    rows: () => findingRows(findings),
    view: () => findingsView(findings, options),
  };
  return render(subject, format, options) as Promise<Rendered<Format>>;
}
