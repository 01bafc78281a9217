// What a built-in platform adds to the command line, and what its commands are handed.
import type { Command } from 'commander';
import type { Registry } from '../engine/registry.js';
import type { Session } from '../engine/session.js';
import type { ReadOptions } from '../formats/format.js';
import type { Content } from '../io/output.js';
import type { ConfigurationDocument } from '../model/configuration.js';
import type { Environment } from '../model/environment.js';
import type { Diagnostics } from '../model/problems.js';

export interface DumpChange<Result> {
  result: Result;
  changed: boolean;
  /** The file that was written, if any. */
  written?: string;
  /** Where that file's earlier content is. */
  backup?: string;
}

/** What a platform's command works with. Errors in `diagnostics` are printed at the end, and fail the command. */
export interface CommandRun {
  registry: Registry;
  diagnostics: Diagnostics;
  /** Writes lines for people to standard output. */
  printLines(lines: readonly string[]): Promise<void>;
  printJson(json: Content): Promise<void>;
  /** Writes a line to standard error. */
  note(line: string): void;
  /** Shows on a terminal how far long work has come. */
  showActivity(text: string): void;
  /** Reads sources as one. Those that are not current state come as `documents`. */
  load(
    sources: readonly string[],
    options?: ReadOptions,
  ): Promise<{ environment?: Environment; documents: ConfigurationDocument[] }>;
  /** Changes a dump under a lock, and keeps a backup. If `change` throws, nothing is written. */
  changeDump<Result>(
    dump: string,
    options: { whatIf?: boolean; output?: string },
    change: (session: Session) => Result,
  ): Promise<DumpChange<Result>>;
}

/** What a platform defines its commands with. */
export interface CommandTools {
  /** Does a command's work: prints its warnings and errors, and sets the exit status. */
  perform(command: Command, work: (run: CommandRun) => Promise<void>): Promise<void>;
  withExamples(command: Command, ...examples: string[]): Command;
  /** The parser of a flag that may be given more than once. */
  repeatable(value: string, earlier?: string[]): string[];
}

/** A flag whose value reaches the platform's readers as an option: `--ca-file <file>` as `caFile`. */
export interface SourceFlag {
  usage: string;
  description: string;
  /** How an onboarded folder records the value, if it does. A path is recorded relative to the folder. */
  recorded?: 'text' | 'path';
}

/** The words with which the help of revdsc's own commands names what platforms cover. */
export interface HelpWords {
  /** "find what is wrong in …" */
  checked?: readonly string[];
  /** "read a live …" */
  live?: readonly string[];
  /** What the collector's script reads besides servers, in short and in full. */
  collected?: readonly string[];
  collectedInFull?: readonly string[];
  /** "a resource type, such as …" */
  type?: readonly string[];
  /** The same, for a type that can be read on any server. */
  serverType?: readonly string[];
}

export interface CommandLine {
  /** Adds commands to `revdsc`. They import their work only when it runs. */
  addCommands?(program: Command, tools: CommandTools): void;
  /** Adds commands to `revdsc collect`. */
  addCollectCommands?(collect: Command, tools: CommandTools): void;
  /** The flags of every command that reads sources. */
  sourceFlags?: readonly SourceFlag[];
  /** The flags of the commands that read a live source. An onboarded folder records them under `setting`. */
  liveFlags?: { setting: string; comment: string; flags: readonly SourceFlag[] };
  /** For revdsc's own commands, such as `collect resource`: each example by its place among all, counted from 1. */
  examples?: Readonly<Record<string, Readonly<Record<number, string>>>>;
  words?: HelpWords;
}
