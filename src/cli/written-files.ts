import { listFiles } from '../io/file-list.js';

/** Names the files that a command wrote. Those in a folder are named by that folder. */
export function describeFiles(paths: readonly string[]): string {
  return listFiles([...new Set(paths.map((path) => path.replace(/([\\/]).*/, '$1')))]);
}

export function describeRemoved(paths: readonly string[]): string[] {
  return paths.length > 0 ? [`Removed what an earlier run left and this one does not have: ${listFiles(paths)}`] : [];
}
