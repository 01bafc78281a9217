import type { FormTemplate } from '../../resources/infopath/model.js';
import { expectRoot, inputOf, openCabinet, readXml, type Input } from '../../../../src/kit-internal.js';
import { RevdscError } from '../../../../src/kit.js';
import { defined, given, required } from '../xml-file.js';

/** The name and version of an .xsn file. */
export function readFormTemplate(input: Input): Pick<FormTemplate, 'solutionName' | 'solutionVersion'> {
  const isCabinet = input.head.toString('latin1', 0, 4) === 'MSCF';
  const manifest = isCabinet ? openCabinet(input.bytes(), input.name).find('manifest.xsf') : undefined;
  if (!manifest)
    throw new RevdscError('is not an InfoPath form template: it holds no manifest.xsf', { file: input.name });
  const root = expectRoot(readXml(inputOf(manifest)), 'xDocumentClass');
  return defined({ solutionName: given(root, 'name'), solutionVersion: required(root, 'solutionVersion') });
}
