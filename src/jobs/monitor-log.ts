import { appendFileSync } from 'node:fs';
import { stringifyJson } from '../formats/json.js';
import { fileError } from '../io/file-errors.js';
import { comparisonJson } from '../reports/comparison/json.js';
import type { MonitorEvent } from './monitor.js';

/** One line of JSON, with `summary` and `changes` as `test --format json` has them. */
export function logLine({ time, event, mode, comparison, errors, note, warnings }: MonitorEvent): string {
  const line = {
    time: time.toISOString(),
    event,
    mode,
    note,
    ...(comparison && comparisonJson(comparison)),
    errors,
    warnings: warnings.length > 0 ? warnings : undefined,
  };
  return `${stringifyJson(line, 0)}\n`;
}

/** The file is opened for each line, so that it can be rotated. */
export function appendToLog(file: string, line: string): void {
  try {
    appendFileSync(file, line);
  } catch (error) {
    throw fileError(error, 'write it', file);
  }
}
