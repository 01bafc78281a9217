// The JSON that New-M365DSCReportFromConfiguration writes: an export's blocks, with its variables left in the text.
import { isObject, openConfigurationData, type TextPart } from '../../../src/kit-internal.js';
import { ownInAnyCase, type ReaderContext, type ReaderResult } from '../../../src/kit.js';
import { documentOf, propertiesOf, type Block, type Spelling } from './rows.js';

const ENTRY = String.raw`\$(?:OrganizationName|ConfigurationData\.NonNodeData\.\w+)\b`;
/** An export spells the first label of the tenant's name as `$($OrganizationName.Split('.')[0])`. */
const REFERENCE = new RegExp(String.raw`(\$\(${ENTRY}(?:\.Split\('\.'\)\[0\])?\)|${ENTRY})`, 'i');

/** The fields that describe the block, and the comments that the parser found beside its properties. */
const NO_PROPERTY = /^(ResourceName|ResourceInstanceName|NodeName|DependsOn|_metadata_.*)$/i;

function partsOf(text: string, field: string): TextPart[] {
  const parts = text.split(REFERENCE).map((piece, at) => {
    if (at % 2 === 0) return piece;
    const code = piece.startsWith('$(') ? piece.slice(2, -1) : piece;
    return { code: code.replace(/^\$OrganizationName/i, '$$ConfigurationData.NonNodeData.OrganizationName') };
  });
  // The report has lost the quotes. An export has none around an entry of the data, nor around its TenantId.
  const wasBare = /^TenantId$/i.test(field) || /^\$ConfigurationData/i.test(text);
  return wasBare ? parts.filter((part) => part !== '') : parts;
}

export async function readReport(items: unknown[], file: string, context: ReaderContext): Promise<ReaderResult> {
  const valueOf = await openConfigurationData(file, context);
  const spelling: Spelling = {
    nameOf: (field) => (/^CIMInstance$/i.test(field) ? '$class' : field),
    text(text, field) {
      if (REFERENCE.test(text)) return valueOf(partsOf(text, field));
      return /^Credential$/i.test(field) && /^\$\w+$/.test(text) ? { $credential: text.slice(1) } : text;
    },
  };
  const blocks: Block[] = [];
  items.forEach((item, at) => {
    const place = { file, path: `[${at}]` };
    const type = isObject(item) && ownInAnyCase(item, 'ResourceName');
    if (!isObject(item) || typeof type !== 'string' || !/^[A-Za-z]\w*$/.test(type))
      return context.error('has no ResourceName that names its type', place);
    const name = ownInAnyCase(item, 'ResourceInstanceName');
    const settings = Object.fromEntries(Object.entries(item).filter(([field]) => !NO_PROPERTY.test(field)));
    blocks.push({
      type,
      name: typeof name === 'string' ? name : undefined,
      properties: propertiesOf(settings, spelling, place, context),
      dependsOn: [ownInAnyCase(item, 'DependsOn')].flat().filter((need) => typeof need === 'string'),
      place: () => place,
    });
  });
  return documentOf(blocks);
}
