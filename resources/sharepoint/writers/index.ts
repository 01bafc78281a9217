import type { Writer } from '../../../src/kit-internal.js';

export const featureWriter: Writer = {
  format: 'feature',
  writes: 'a feature',
  async write(environment, { url, name, include = [], exclude = [], diagnostics }) {
    if (include.length + exclude.length > 0)
      diagnostics.warn('the feature has the whole site, whatever --include and --exclude say');
    const { featureFiles } = await import('./feature/write.js');
    return featureFiles(environment, { url, name, diagnostics });
  },
};
