// A DSC v3 document configures the one machine that it runs on. Ours can serve several: a parameter says which this is.
import { argument } from './expressions.js';

export const NODE_PARAMETER = 'node';

/** Marks a document for one node that was written beside the document for all. */
export const NODE_DOCUMENT_HEADING = '# One node of the combined document.';

const CONDITION = new RegExp(String.raw`^\[equals\(parameters\('${NODE_PARAMETER}'\), *'((?:[^']|''){1,1000})'\)\]$`);

export function conditionFor(node: string): string {
  return `[equals(parameters('${NODE_PARAMETER}'), ${argument(node)})]`;
}

export function nodeOfCondition(condition: unknown): string | undefined {
  return typeof condition === 'string' ? CONDITION.exec(condition)?.[1]!.replaceAll("''", "'") : undefined;
}
