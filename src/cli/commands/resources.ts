import { Option, type Command } from 'commander';
import type { ReferenceFormat } from '../../jobs/resources/reference.js';
import { RevdscError } from '../../model/problems.js';
import { EXIT, perform, withExamples } from '../command.js';
import type { Run } from '../run.js';

interface Flags {
  format: ReferenceFormat;
  module?: string;
  new?: string;
  jsonSchema?: boolean;
  writeModule?: string;
  writeCatalog?: string;
  modulePath?: string[];
}

async function generate(run: Run, flags: Flags): Promise<void> {
  const { scaffoldResource, writeCatalog, writeModule } = await import('../../jobs/resources/generate.js');
  if (flags.new !== undefined) return run.print(scaffoldResource(run.registry, flags.new, flags.module));
  if (flags.writeModule !== undefined && flags.module === undefined)
    throw new RevdscError('--write-module needs --module, the name of the module to write');
  const folder = flags.writeModule ?? flags.writeCatalog!;
  const written = await (flags.writeModule === undefined
    ? writeCatalog(flags.modulePath ?? [], folder, run.diagnostics)
    : writeModule(run.registry, flags.module!, folder, run.diagnostics));
  run.note(`Wrote ${written.length} files to ${folder}.`);
}

export function addResourcesCommand(parent: Command): void {
  const tasks = ['new', 'jsonSchema', 'writeModule', 'writeCatalog'] as const;
  const task = (flag: string, description: string): Option => {
    const option = new Option(flag, description);
    return option.conflicts(['format', ...tasks.filter((name) => name !== option.attributeName())]);
  };
  const command = parent
    .command('resources')
    .description('list the resource types, describe one, or start a new one')
    .argument('[type]', 'a type to describe, or a glob over the types to list')
    .addOption(new Option('--format <format>', 'how to print').choices(['text', 'json', 'markdown']).default('text'))
    .option('--module <name>', 'the DSC module to list, to write, or to put a new resource in')
    .addOption(task('--new <name>', 'print a plugin with a new resource'))
    .addOption(task('--json-schema', "print the dump's JSON Schema, for editors").conflicts('module'))
    .addOption(task('--write-module <dir>', "write the DSC module for a plugin's resources"))
    .addOption(task('--write-catalog <dir>', 'write the modules of --module-path as a catalog').conflicts('module'));
  withExamples(
    command,
    'revdsc resources --new Printer > Printer.ts',
    'revdsc resources --plugin Printer.ts --module PrinterDsc --write-module Modules',
  ).action((type: string | undefined) =>
    perform(command, async (run) => {
      const flags = command.optsWithGlobals<Flags>();
      if (tasks.every((name) => flags[name] === undefined)) {
        const { resourceReference } = await import('../../jobs/resources/reference.js');
        const { pipedJson } = await import('../piped-json.js');
        const text = resourceReference(run.registry, { type, module: flags.module }, flags.format);
        await run.print(flags.format === 'json' ? pipedJson(text) : text);
      } else if (type !== undefined) throw new RevdscError(`a type (${type}) can only be listed or described`);
      else if (!flags.jsonSchema) await generate(run, flags);
      else {
        const { dumpJsonSchema } = await import('../../jobs/resources/json-schema.js');
        await run.print(`${JSON.stringify(dumpJsonSchema(run.registry))}\n`);
      }
      return EXIT.fine;
    }),
  );
}
