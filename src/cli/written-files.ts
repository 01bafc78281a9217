const MOST_NAMED = 20;

/** Names the files that a command wrote. Those in a folder are named by that folder. */
export function describeFiles(paths: readonly string[]): string {
  const names = [...new Set(paths.map((path) => path.replace(/([\\/]).*/, '$1')))];
  const more = names.length - MOST_NAMED;
  return names.slice(0, MOST_NAMED).join(', ') + (more > 0 ? ` and ${more.toLocaleString('en-US')} more` : '');
}
