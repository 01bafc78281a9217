import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { moduleFiles } from '../../../../src/formats/module/write-module.js';
import { quote } from '../../../../src/formats/script/quote.js';
import { createRegistry } from '../../../../src/index.js';
import { findTypes } from '../../../../src/jobs/resources/describe.js';
import { compareProperties } from '../../../../src/model/differences.js';
import { scratch } from '../../../support/cli.js';
import { standIn } from '../stand-ins/farm.js';
import { runPowerShell } from '../../../support/powershell.js';

export const MODULE = 'SharePointContentDsc';
export const EXAMPLE = 'examples/production.json';
export const INTRANET = 'https://intranet.contoso.example';
export const HUB = `${INTRANET}/sites/hub`;
export const DEALS = 'https://teams.contoso.example/sites/deals';

export const schemas = findTypes(await createRegistry(), { module: MODULE });
export const schemaOf = (type: string) => schemas.find(({ name }) => name === type)!;

export interface Step {
  type?: string;
  properties?: object;
  verbs?: string[];
  /** PowerShell that runs after the verbs. `Open-Web` gives it a web. */
  script?: string;
}

const moduleFolder = (data: unknown) =>
  scratch({
    ...Object.fromEntries(moduleFiles(MODULE, schemas).map(({ path, content }) => [path, content])),
    'data.json': data,
  });

/** Runs PowerShell inside the module, where it finds `data` as $Data. */
export function askModule(script: string, data: unknown): any[] {
  const output = runPowerShell(
    `$module = Import-Module ./${MODULE}/Shared.psm1 -PassThru -DisableNameChecking
    $data = Get-Content data.json -Raw | ConvertFrom-Json -AsHashtable
    ConvertTo-Json -EscapeHandling EscapeNonAscii -InputObject @(& $module { param ($Data) ${script} } $data)`,
    { cwd: moduleFolder(data) },
  );
  return JSON.parse(output);
}

/** Runs steps in one PowerShell, on the stand-in farm of a dump. */
export function runSteps(steps: Step[], dump = EXAMPLE): any[] {
  const folder = moduleFolder(steps);
  const [module, input, output] = [MODULE, 'data.json', 'results.json'].map((name) => join(folder, name));
  const runner = join(import.meta.dirname, 'run-steps.ps1');
  runPowerShell(`${standIn(dump)}\n& ${[runner, module, input, output].map((path) => quote(path)).join(' ')}`);
  return JSON.parse(readFileSync(output, 'utf8'));
}

/** What revdsc's own `test` finds wrong with a state. */
export const drift = (type: string, state: any, desired: any) =>
  compareProperties(schemaOf(type), state, desired, { partial: true });

export const members = (className: string, ...items: object[]) => items.map((item) => ({ $class: className, ...item }));

/** Tests that happen one after another on one farm. Each is declared as it is added; all run before the first. */
export function story(dump: () => string = () => EXAMPLE) {
  const steps: Step[] = [];
  let results: any[];
  beforeAll(() => void (results = runSteps(steps, dump())), 300_000);
  const add = (title: string, step: Step, check: (result: any) => void) => {
    const at = steps.push(step) - 1;
    it(title, () => {
      check(results[at]);
      expect(results[at].open, 'objects left open').toBe(0);
    });
  };
  const succeeded = ({ error, stack }) => expect(error, `${error}\n${stack}`).toBeUndefined();

  return {
    /** Test false, Set, Test true, and a second Set that writes nothing. `unseen` are properties that Get does not give back. */
    converges(title: string, type: string, properties: any, unseen: string[] = []) {
      add(`${type}: ${title}`, { type, properties, verbs: ['Test', 'Set', 'Test', 'Set', 'Get'] }, (result) => {
        succeeded(result);
        expect(result.outputs.slice(0, 4)).toEqual([false, null, true, null]);
        expect(result.writes.map(Boolean)).toEqual([false, true, false, false, false]);
        const state = result.outputs[4];
        if (properties.Ensure === 'Absent') expect(state.Ensure).toBe('Absent');
        else expect(drift(type, state, properties).map(({ path }) => path)).toEqual(unseen);
      });
    },
    passes(title: string, type: string, properties: object, verdict = true) {
      add(`${type}: ${title}`, { type, properties, verbs: ['Test'] }, (result) => {
        succeeded(result);
        expect(result.outputs).toEqual([verdict]);
      });
    },
    refuses(title: string, type: string, properties: object, message: string, { verb = 'Set', writes = false } = {}) {
      add(`${type}: refuses ${title}`, { type, properties, verbs: [verb] }, (result) => {
        expect(result.error).toMatch(new RegExp(`^${type} `));
        expect(result.error, result.error).toContain(message);
        expect(result.writes[0] > 0).toBe(writes);
      });
    },
    /** Asks the stand-in itself. */
    shows(title: string, script: string, expected: unknown) {
      add(title, { script }, (result) => {
        succeeded(result);
        expect(result.value).toEqual(expected);
      });
    },
    /** Prepares the farm for the next test, which fails if this did. */
    given(script: string) {
      const at = steps.push({ script: `$null = & { ${script} }` }) - 1;
      beforeAll(() => succeeded(results[at]));
    },
  };
}
