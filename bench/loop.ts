// The jobs of keeping an environment in line: a snapshot that was edited, accepting drift, and a fleet.
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mixed, writeDump } from './generate.js';
import { OUTPUT, measure, type Job } from './measure.js';
import { floor, prepare, revdsc, type Setting } from './setting.js';
import { count, shown, table, times, verdict } from './table.js';

const [SERVERS, SETTINGS] = [300, 100];
const KEY = 'HKLM:\\Software\\Bench';

const numbered = <Item>(length: number, item: (at: number) => Item): Item[] =>
  Array.from({ length }, (_, at) => item(at));

/** Half of the settings are services and half registry values. One server in ten has drifted. */
function writeFleet(folder: string): void {
  const half = SETTINGS / 2;
  const nodes = numbered(SERVERS, (server) => {
    const drifts = (at: number): boolean => server % 10 === 0 && at === server % half;
    return {
      name: `web${String(server).padStart(3, '0')}`,
      services: numbered(half, (at) => ({
        name: `Svc${at}`,
        startType: drifts(at) ? 'Manual' : 'Disabled',
        status: 'Stopped',
      })),
      registry: numbered(half, (at) => ({ key: KEY, name: `Value${at}`, type: 'DWord', data: drifts(at) ? 99 : at })),
    };
  });
  const resources = {
    Service: numbered(half, (at) => ({ Name: `Svc${at}`, StartupType: 'Disabled' })),
    Registry: numbered(half, (at) => ({ Key: KEY, ValueName: `Value${at}`, ValueType: 'DWord', ValueData: [`${at}`] })),
  };
  writeFileSync(join(folder, 'fleet.json'), JSON.stringify({ nodes }, null, 2));
  writeFileSync(join(folder, 'baseline.json'), JSON.stringify({ resources }));
}

export async function loopTable(size: number, setting: Setting): Promise<string> {
  const { folder, runs } = setting;
  const read = (name: string): string => readFileSync(join(folder, name), 'utf8');
  await writeDump(join(folder, 'monday.json'), mixed(size));
  await writeDump(join(folder, 'friday.json'), mixed(size), true);
  prepare('export monday.json -o monday --format yaml', setting);
  prepare('onboard monday.json -o desired', setting);
  const edited = read('monday/snapshot.yaml')
    .replace('Enabled: true', 'Enabled: true # Checked in March.')
    .replace(/^( *)GroupScope: (\w+)$/m, "$1GroupScope:\n$1  '$2'");
  writeFileSync(join(folder, 'edited.yaml'), edited);
  writeFleet(folder);

  const onboarded = readdirSync(join(folder, 'desired'), { withFileTypes: true }).flatMap((entry) =>
    entry.isFile() ? `desired/${entry.name}` : [],
  );
  const pairs: { base: Job; job: Job; most: number; megabytes?: number }[] = [
    {
      base: {
        name: `test of ${count(size)}`,
        command: revdsc('test friday.json --desired monday/snapshot.yaml'),
        status: 1,
      },
      job: {
        name: 'test with an edited snapshot',
        command: revdsc('test friday.json --desired edited.yaml'),
        status: 1,
      },
      most: 1.3,
    },
    {
      base: { name: `onboard of ${count(size)}`, command: revdsc(`onboard friday.json -o ${OUTPUT}`) },
      job: {
        name: 'accept all drift',
        command: revdsc('onboard friday.json -o desired --accept *'),
        fresh: Object.fromEntries(onboarded.map((name) => [name, read(name)])),
      },
      most: 2,
      megabytes: 400,
    },
    {
      base: { name: 'floor of the fleet', command: floor('fleet.json') },
      job: {
        name: `test of ${SERVERS} servers with ${SETTINGS} settings`,
        command: revdsc('test fleet.json --desired baseline.json --each-node'),
        status: 1,
      },
      most: 5,
    },
  ];
  const results = measure(
    pairs.flatMap(({ base, job }) => [base, job]),
    folder,
    runs,
  );
  return table(
    ['Job', 'Takes', 'Against', 'Which takes', 'Ratio', 'Target'],
    pairs.map(({ base, job, most, megabytes }) => {
      const [own, other] = [results.get(job.name)!, results.get(base.name)!];
      const ratio = own.seconds / other.seconds;
      const memory = megabytes ? [verdict(`${megabytes} MB`, own.megabytes <= megabytes)] : [];
      const targets = [verdict(`${most}×`, ratio <= most), ...memory].join('; ');
      return [job.name, shown(own), base.name, shown(other), times(ratio), targets];
    }),
  );
}
