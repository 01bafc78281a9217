// Each command and reader at each size.
import { join } from 'node:path';
import { directoryOnly, mixed, writeCsvde, writeDump, writeLdif } from './generate.js';
import { OUTPUT, measure, type Job, type Measurement } from './measure.js';
import { floor, prepare, revdsc, type Setting } from './setting.js';
import { count, shown, table, times, verdict } from './table.js';

interface SizedJob extends Job {
  target?: { floor: string; most: number; megabytes?: number };
}

const [ONE, BOTH] = ['floor', 'floor, two files'];
const MOST_GROWTH = 12;

const reader = (format: string, source: string): Job => ({
  name: `read ${format}`,
  command: revdsc(`get ${source} ADOrganizationalUnit --format yaml`),
});

const JOBS: SizedJob[] = [
  { name: ONE, command: floor('a.json') },
  { name: BOTH, command: floor('a.json', 'b.json') },
  { name: 'export', command: revdsc(`export a.json -o ${OUTPUT}`), target: { floor: ONE, most: 3, megabytes: 1500 } },
  {
    name: 'export, anonymized',
    command: revdsc(`export a.json -o ${OUTPUT}/sent --anonymize ${OUTPUT}/new.key`),
    target: { floor: 'export', most: 2 },
  },
  { name: 'diff of dumps', command: revdsc('diff a.json b.json'), status: 1, target: { floor: BOTH, most: 1.5 } },
  {
    name: 'diff of snapshots',
    command: revdsc('diff a/snapshot.yaml b/snapshot.yaml'),
    status: 1,
    target: { floor: BOTH, most: 4 },
  },
  {
    name: 'test',
    command: revdsc('test b.json --desired a/snapshot.yaml'),
    status: 1,
    target: { floor: BOTH, most: 4 },
  },
  {
    name: 'apply to an empty dump',
    command: revdsc('apply empty.json --desired a/snapshot.yaml'),
    fresh: { 'empty.json': '{}' },
    target: { floor: ONE, most: 6 },
  },
  { name: 'onboard', command: revdsc(`onboard a.json -o ${OUTPUT}`) },
  { name: 'import', command: revdsc(`import a.json -o ${OUTPUT}/imported.json`) },
  { name: 'check', command: revdsc('check a.json') },
  { name: 'report', command: revdsc('report a.json --format html'), target: { floor: ONE, most: 4 } },
  {
    name: 'export of a part',
    command: revdsc(`export a.json -o ${OUTPUT} --under DC=contoso,DC=example --include ADGroup --with-dependencies`),
  },
  { name: 'tree', command: revdsc('tree a.json') },
  { name: 'find', command: revdsc('find a.json ab0') },
  reader('script', 'a/Bench.ps1'),
  reader('MOF', 'a/localhost.mof'),
  reader('DSC v3', 'a/Bench.dsc.yaml'),
  reader('LDIF', 'a.ldif'),
  reader('csvde', 'a.csv'),
];

async function writeInputs(size: number, setting: Setting): Promise<void> {
  const path = (name: string): string => join(setting.folder, name);
  await writeDump(path('a.json'), mixed(size));
  await writeDump(path('b.json'), mixed(size), true);
  await writeLdif(path('a.ldif'), directoryOnly(size));
  await writeCsvde(path('a.csv'), directoryOnly(size));
  prepare('export a.json -o a --format ps1,yaml,mof,dsc3', setting);
  prepare('export b.json -o b --format yaml', setting);
}

function targetCells({ name, target }: SizedJob, results: Map<string, Measurement>): string[] {
  if (!target) return ['', ''];
  const { seconds, megabytes } = results.get(name)!;
  const ratio = seconds / results.get(target.floor)!.seconds;
  const memory = target.megabytes ? [verdict(`${count(target.megabytes)} MB`, megabytes < target.megabytes)] : [];
  return [times(ratio), [verdict(`${target.most}×`, ratio <= target.most), ...memory].join('; ')];
}

export async function sizesTable(sizes: readonly number[], setting: Setting, only?: RegExp): Promise<string> {
  const asked = JOBS.filter(({ name }) => name.startsWith(ONE) || (only?.test(name) ?? true));
  const jobs = JOBS.filter((job) => asked.some((other) => other === job || other.target?.floor === job.name));
  const results: Map<string, Measurement>[] = [];
  for (const size of sizes) {
    process.stderr.write(`${count(size)} instances\n`);
    await writeInputs(size, setting);
    results.push(measure(jobs, setting.folder, setting.runs));
  }
  const growthOf = (name: string): string => {
    const [small, large] = results.slice(-2).map((result) => result.get(name)!);
    if (!large || sizes.at(-1) !== sizes.at(-2)! * 10) return '';
    const ratios = [large.seconds / small!.seconds, large.megabytes / small!.megabytes];
    const text = ratios.map(times).join(', ');
    return ratios.every((ratio) => ratio <= MOST_GROWTH) ? text : `**${text}**`;
  };
  return table(
    ['Job', ...sizes.map(count), 'Growth', 'Of the floor', 'Target'],
    jobs.map((job) => [
      job.name,
      ...results.map((result) => shown(result.get(job.name)!)),
      growthOf(job.name),
      ...targetCells(job, results.at(-1)!),
    ]),
  );
}
