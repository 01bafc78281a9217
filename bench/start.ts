import { OUTPUT, measure } from './measure.js';
import { projectFile, revdsc, type Setting } from './setting.js';
import { shown, table, times, verdict } from './table.js';

const JOBS = [
  { name: '`node -e 0`', command: [process.execPath, '-e', '0'] },
  { name: '`--help`', command: revdsc('--help'), most: 2 },
  {
    name: 'export of the example',
    command: [...revdsc(`export -o ${OUTPUT}`), projectFile('examples/production.json')],
    most: 3,
  },
].map((job) => ({ ...job, brief: true }));

export function startTable({ folder, runs }: Setting): string {
  const results = measure(JOBS, folder, runs * 7);
  const bare = results.get(JOBS[0]!.name)!.seconds;
  return table(
    ['Job', 'Time', 'Of `node -e 0`', 'Target'],
    JOBS.map(({ name, most }) => {
      const ratio = results.get(name)!.seconds / bare;
      return [name, shown(results.get(name)!), times(ratio), most ? verdict(`${most}×`, ratio <= most) : ''];
    }),
  );
}
