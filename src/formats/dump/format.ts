import { asList } from '../../model/coerce.js';
import { RevdscError } from '../../model/problems.js';
import { isObject } from '../../model/values.js';
import type { FileFormat } from '../format.js';
import { parseJson } from '../json.js';

export const DUMP_FORMAT = 'dump';

/** Any JSON that no other format claims. `sections` are named in a message. */
export const dumpFormat = (sections: readonly string[]): FileFormat => ({
  name: DUMP_FORMAT,
  detect: (input) => /^\s*(\{|\[\s*[{\]"\d]|\/[/*])/.test(input.headText),
  async read(input) {
    const file = input.name;
    const items = asList(parseJson(input.text(), file));
    const [data] = items;
    if (items.length !== 1 || !isObject(data)) {
      const parts = ['nodes', ...sections].join(', ');
      throw new RevdscError(`is a JSON list; a dump is one object with ${parts} or resources`, { file });
    }
    return [{ dump: { file, data } }];
  },
});
