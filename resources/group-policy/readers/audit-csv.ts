// audit.csv, as MS-GPAC defines it, and what `auditpol /backup` writes. Its words may be translated, but not its columns.
import { CsvError, parse } from 'csv-parse/sync';
import { RevdscError, own, sameName, type Place } from '../../../src/kit.js';
import { GUID_ENDING, SUBCATEGORIES } from '../tables/audit-subcategories.js';
import type { Policy, ReadFile } from './policy.js';

const COLUMNS = 7;
const FLAGS = ['No Auditing', 'Success', 'Failure', 'Success And Failure', 'No Auditing'];
const OPTIONS = ['CrashOnAuditFail', 'FullPrivilegeAuditing', 'AuditBaseObjects', 'AuditBaseDirectories'];

type Cells = [
  machine: string,
  target: string,
  name: string,
  guid: string,
  inclusion: string,
  exclusion: string,
  value: string,
];

function parseRows(text: string, file: string): { cells: Cells; place: Place }[] {
  try {
    const options = {
      info: true,
      trim: true,
      skip_records_with_empty_values: true,
      relax_column_count: true,
      relax_quotes: true,
    };
    const records = parse(text.replace(/\r\n?/g, '\n'), options) as unknown as {
      record: Cells;
      info: { lines: number };
    }[];
    return records.map(({ record, info }) => {
      const place = { file, line: info.lines };
      if (record.length === COLUMNS) return { cells: record, place };
      throw new RevdscError(
        `has ${record.length as number} fields; expected the ${COLUMNS} of an audit policy, with commas between them`,
        place,
      );
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new RevdscError('has a quotation mark that is not closed in its place', { file, line: Number(error.lines) });
  }
}

function readOption([, , written, , , , value]: Cells, policy: Policy, place: Place): void {
  const Name = OPTIONS.find((option) => sameName(`Option:${option}`, written));
  const Value = ['Disabled', 'Enabled'][Number(value)];
  if (Name && Value) policy.set('AuditPolicyOption', Name, { Name, Value }, place);
  else policy.byHand(written, Number(value), 'AuditPolicyDsc has no such option or value', place);
}

function readSubcategory([machine, , written, guid, inclusion, , value]: Cells, policy: Policy, place: Place): void {
  const number = Number(value);
  if (number === 0 && sameName(inclusion, 'Not Specified')) return;
  const id = guid.toLowerCase().replace(/^\{|\}$/g, '');
  const Name = id.endsWith(GUID_ENDING) ? own(SUBCATEGORIES, id.slice(0, -GUID_ENDING.length)) : undefined;
  const AuditFlag = FLAGS[number];
  if (!Name || !AuditFlag)
    return policy.byHand(`${written} ${guid}`, number, 'AuditPolicyDsc has no such subcategory or value', place);
  // Only auditpol fills in the machine's name, and only there is a 0 sure to mean that auditing is off.
  if (number === 0 && machine === '' && !sameName(inclusion, 'No Auditing'))
    policy.context.warn(
      `${written} is 0, read as No Auditing; delete the row if "${inclusion}" means Not Specified`,
      place,
    );
  policy.set('AuditPolicyGUID', Name, { Name, AuditFlag, Ensure: 'Present' }, place);
}

export const read: ReadFile = (file, policy) => {
  const [heading, ...rows] = parseRows(file.text(), file.name);
  if (heading && /^\d+$/.test(heading.cells[6])) rows.unshift(heading);
  const isEnglish = rows.some(({ cells: [, target] }) => sameName(target, 'System'));
  for (const { cells, place } of rows) {
    const [, target, name, guid, , exclusion, value] = cells;
    if (name === '' && guid === '') throw new RevdscError('names no subcategory or option', place);
    const isOption = /^Option:/i.test(name);
    if (!isOption && guid === '') {
      policy.byHand(name, value, 'AuditPolicyDsc has no such setting', place);
      continue;
    }
    if (!/^\d{1,9}$/.test(value)) throw new RevdscError(`${name} has no number as its Setting Value`, place);
    const isAccount = isEnglish ? !/^(System)?$/i.test(target) : /^\*?S-1-|[\\@]/i.test(target) || exclusion !== '';
    if (isOption) readOption(cells, policy, place);
    else if (!isAccount) readSubcategory(cells, policy, place);
    else policy.byHand(`${name} for ${target}`, Number(value), 'AuditPolicyDsc cannot audit a single account', place);
  }
};
