// The same jobs by revdsc and by the tools that people use today.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { usersOnly, writeDump } from './generate.js';
import { OUTPUT, measure, type Job } from './measure.js';
import { prepare, projectFile, revdsc, type Setting } from './setting.js';
import { shown, table, times, verdict } from './table.js';

export interface Peers {
  reversedsc?: string;
  dscparser?: string;
  compiler?: boolean;
}

function peer(name: string, source: string, count: number, module?: string): Job {
  const script = [
    '-File',
    projectFile('bench/peers.ps1'),
    name,
    source,
    String(count),
    ...(module ? [resolve(module)] : []),
  ];
  return { name, command: ['pwsh', '-NoProfile', '-NonInteractive', ...script] };
}

export async function peersTable({ reversedsc, dscparser, compiler }: Peers, setting: Setting): Promise<string> {
  const { folder, runs } = setting;
  for (const users of [2000, 10_000]) {
    await writeDump(join(folder, `${users}.json`), usersOnly(users));
    prepare(`export ${users}.json -o ${users} --format ps1`, setting);
  }
  const [node, ...words] = revdsc('get 10000.json ADUser --format json');
  writeFileSync(join(folder, 'users.json'), execFileSync(node!, words, { cwd: folder, maxBuffer: 1 << 30 }));

  const contests = [
    {
      job: { name: 'export 10,000 users as a script', command: revdsc(`export 10000.json -o ${OUTPUT} --format ps1`) },
      rival: reversedsc ? peer('ReverseDSC', 'users.json', 10_000, reversedsc) : undefined,
      least: 15,
    },
    {
      job: {
        name: 'read a script of 10,000 users',
        command: revdsc('get 10000/Bench.ps1 ADOrganizationalUnit --format yaml'),
      },
      rival: dscparser ? peer('DSCParser', '10000/Bench.ps1', 10_000, dscparser) : undefined,
      least: 12,
    },
    {
      job: { name: 'write the MOF of 2,000 users', command: revdsc(`export 2000.json -o ${OUTPUT} --format mof`) },
      rival: compiler ? peer('Compiler', './2000/Bench.ps1', 2000) : undefined,
      least: 100,
    },
  ];
  const results = measure(
    contests.flatMap(({ job, rival }) => (rival ? [job, rival] : job)),
    folder,
    runs,
  );
  return table(
    ['Job', 'revdsc', 'Other tool', 'As fast', 'Target'],
    contests.map(({ job, rival, least }) => {
      const [ours, theirs] = [results.get(job.name)!, rival && results.get(rival.name)];
      if (!theirs) return [job.name, shown(ours), 'not given', '', ''];
      const ratio = theirs.seconds / ours.seconds;
      return [
        job.name,
        shown(ours),
        `${rival!.name}: ${shown(theirs)}`,
        times(ratio),
        verdict(`${least}×`, ratio >= least),
      ];
    }),
  );
}
