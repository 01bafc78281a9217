// Microsoft365DSC types its dates and times as text, and writes them as the service or the exporter's culture has them.
import { isoDate, type PropertySchema, type Roles } from '../../../src/kit.js';

const TIME_OF_DAY = /^(\d{1,2})[:.](\d\d)(?:[:.](\d\d)(?:\.(\d+))?)?(?:\s*([ap])\.?\s?m\.?)?$/i;

/** `6:00 PM`, `18:00`, `18.00` and `18:00:00.0000000` are one time. */
function timeOfDay(text: string): string | undefined {
  const [, written, minute, second = '00', fraction = '', half] = TIME_OF_DAY.exec(text) ?? [];
  if (written === undefined || (half && Number(written) > 12)) return undefined;
  const hour = half ? (Number(written) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(written);
  return `${hour}:${minute}:${second}.${fraction.replace(/0+$/, '')}`;
}

const MOMENT: Roles = { text: (text) => isoDate(text) ?? timeOfDay(text) ?? text };

export function timeRoles({ name, type, values, key }: Readonly<PropertySchema>): Roles | undefined {
  return type === 'string' && !values && !key && /(Date|Time(OfDay|Stamp)?)(Utc)?$|^ActiveHours(Start|End)$/i.test(name)
    ? MOMENT
    : undefined;
}
