import type { OutputFile } from '../io/output.js';
import type { Configuration, Instance, Selection } from '../model/configuration.js';
import type { ConcernRules } from '../model/concerns.js';
import type { Environment } from '../model/environment.js';
import type { Diagnostics } from '../model/problems.js';
import type { ReadOptions } from '../formats/format.js';
import type { Box, Diagram } from '../reports/environment/diagram.js';
import type { Sketch } from '../reports/environment/sketch.js';
import type { PlatformCheck } from './checks.js';
import type { CommandLine } from './command-line.js';
import type { Platform } from './platform.js';

export interface WriterOptions extends ReadOptions, Partial<Selection> {
  /** The configuration's name. */
  name: string;
  diagnostics: Diagnostics;
}

/** A format of `revdsc export` that is written from a dump, and not from instances. */
export interface Writer {
  /** Its name after `--format`. */
  format: string;
  /** What it writes, for messages: "a package". */
  writes: string;
  write(environment: Environment, options: WriterOptions): Promise<OutputFile[]>;
}

/** What `revdsc report` draws from. */
export interface Pictured {
  configuration: Configuration;
  /** The prerequisites of each instance. */
  dependencies: Map<Instance, Instance[]>;
  /** The present instances of a type, or of all whose names match. */
  ofType(type: string | RegExp): Instance[];
}

export interface Picture {
  title: string;
  caption: string;
  /** A diagram without boxes is left out. */
  draw(pictured: Pictured): Diagram;
}

export interface CommandParts {
  /** `revdsc check` runs these beside the checks of resources. */
  checks?: readonly PlatformCheck[];
  /** The changes that a report for people shows first. */
  concerns?: ConcernRules;
  /** Imports the parts that `--help` does not need, as a built-in platform's index.ts loads on every start. */
  load?: () => Promise<{ default: Partial<Platform> }>;
  /** Belongs in index.ts. A plugin has none, as it is loaded after the command line is read. */
  cli?: CommandLine;
  /** Belong in index.ts, as the help lists their formats. */
  writers?: readonly Writer[];
  /** Adds to the picture of the servers, whose boxes come by their names in lower case. */
  drawTopology?(sketch: Sketch, servers: Map<string, Box>, pictured: Pictured): void;
  pictures?: readonly Picture[];
}
