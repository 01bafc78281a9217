import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir, totalmem, type } from 'node:os';
import { join } from 'node:path';
import { Command, Option } from 'commander';
import { loopTable } from './loop.js';
import { millionTable } from './million.js';
import { peersTable, type Peers } from './peers.js';
import { sizesTable } from './sizes.js';
import { startTable } from './start.js';
import { tenantsTable } from './tenants.js';

interface Flags extends Peers {
  parts: string[];
  sizes: string[];
  loopSize: string;
  tenantSize: string;
  runs: string;
  only?: string;
}

const flags = new Command('npm run bench --')
  .description('Times whole processes on made-up environments, and prints tables in Markdown.')
  .addOption(
    new Option('--parts <parts...>', 'the tables')
      .choices(['sizes', 'start', 'loop', 'peers', 'tenants', 'million'])
      .default(['sizes', 'start', 'loop', 'peers', 'tenants']),
  )
  .option('--sizes <counts...>', 'how many instances', ['1000', '10000', '100000'])
  .option('--loop-size <count>', 'how many instances the drift loop has', '25000')
  .option('--tenant-size <count>', 'how many instances a tenant has', '25000')
  .option('--runs <count>', 'how often each job runs', '3')
  .option('--only <pattern>', 'of the first table, only the jobs whose names match')
  .option('--reversedsc <path>', "ReverseDSC's folder or manifest")
  .option('--dscparser <path>', "DSCParser's folder or manifest")
  .option('--compiler', "time PowerShell's own compiler, which needs ActiveDirectoryDsc")
  .parse()
  .opts<Flags>();

const setting = { folder: mkdtempSync(join(tmpdir(), 'revdsc-bench-')), runs: Number(flags.runs) };
const parts: Record<string, () => string | Promise<string>> = {
  sizes: () => sizesTable(flags.sizes.map(Number), setting, flags.only ? new RegExp(flags.only) : undefined),
  start: () => startTable(setting),
  loop: () => loopTable(Number(flags.loopSize), setting),
  peers: () => peersTable(flags, setting),
  tenants: () => tenantsTable(Number(flags.tenantSize), setting),
  million: () => millionTable(setting),
};

try {
  const machine = `${cpus().length} cores (${cpus()[0]?.model}), ${Math.round(totalmem() / 2 ** 30)} GB`;
  console.log(`Node ${process.version} on ${type()}, ${machine}.\n`);
  for (const part of flags.parts) console.log(await parts[part]!());
} finally {
  rmSync(setting.folder, { recursive: true, force: true });
}
