// What DSC itself prints of a server's current state.
import { firstJsonNames } from '../table/columns.js';
import { syntaxOf } from '../dsc3/syntax.js';
import type { FileFormat } from '../format.js';

// A dump may have a section that is called results, so the shape of an item counts too.
const RESULTS_IN_JSON = /"results"\s*:\s*\[/;
const RESULTS_IN_YAML = /^["']?results["']?\s*:/m;
const SIGN_OF_RESULTS = /\b(hadErrors|(actual|before|after|desired)State)["']?\s*:/;
const LONE_RESULT = /^\s*(\{\s*"|(---\s+)?)(actual|before|desired)State"?\s*:/;

const STARTS_AS_CIM = /^\s*(\{\s*"value"\s*:\s*)?(\[\s*)?\{\s*"CimClass"\s*:/;

function isFromLcm(head: string): boolean {
  const names = new Set(firstJsonNames(head).map((name) => name.toLowerCase()));
  if (names.has('resourceid') && ['configurationname', 'modulename', 'cimclassname'].some((name) => names.has(name)))
    return true;
  // At a high -Depth, the description of the class fills all that is looked at.
  return STARTS_AS_CIM.test(head) && head.includes('OMI_BaseResource');
}

export const resultFormats: readonly FileFormat[] = [
  {
    name: 'results of dsc',
    detect({ headText }) {
      const syntax = syntaxOf(headText);
      if (!syntax) return false;
      const results = syntax === 'json' ? RESULTS_IN_JSON : RESULTS_IN_YAML;
      return LONE_RESULT.test(headText) || (results.test(headText) && SIGN_OF_RESULTS.test(headText));
    },
    read: async (input, context) => [{ document: await (await import('./dsc.js')).readDscResults(input, context) }],
  },
  {
    name: 'Get-DscConfiguration as JSON',
    detect: ({ headText }) => isFromLcm(headText),
    read: async (input, context) => [{ document: (await import('./lcm.js')).readLcmResults(input, context) }],
  },
];
