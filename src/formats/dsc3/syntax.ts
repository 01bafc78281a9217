const FIRST_CONTENT = /^[ \t]*(?![#%\s]|\/\/|---\s*$)(.*)/m;

/** Whether a document is written as JSON, or else as YAML; undefined if it is neither. */
export function syntaxOf(text: string): 'json' | 'yaml' | undefined {
  const first = FIRST_CONTENT.exec(text)?.[1] ?? '';
  return first.startsWith('{') ? 'json' : /^["']?\$?\w+["']?[ \t]*:(\s|$)/.test(first) ? 'yaml' : undefined;
}
