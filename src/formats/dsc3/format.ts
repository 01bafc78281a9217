import type { FileFormat } from '../format.js';
import { syntaxOf } from './syntax.js';

const SCHEMA_URI = String.raw`\s*:\s*["']?https:\S{0,60}dsc\S{0,10}/schemas\S{0,40}/document\b`;
const IN_JSON = new RegExp(String.raw`"\$schema"${SCHEMA_URI}`, 'i');
const IN_YAML = new RegExp(String.raw`^["']?\$schema["']?${SCHEMA_URI}`, 'im');

export const dsc3Format: FileFormat = {
  name: 'DSC v3',
  detect({ name, headText }) {
    const syntax = syntaxOf(headText);
    if (!syntax) return false;
    if (syntax === 'json' ? IN_JSON.test(headText.replaceAll('\\/', '/')) : IN_YAML.test(headText)) return true;
    // Its $schema may come after the part that is looked at.
    return /\.dsc(\.config)?\.(ya?ml|json)$/i.test(name) && /\btype["']?\s*:\s*["']?[\w.]+\/\w/.test(headText);
  },
  read: async (input, context) => [{ document: await (await import('./read.js')).readDsc3(input, context) }],
};
