// What an onboarded folder records of the platforms' flags, so that its source is later read in the same way.
import { z } from 'zod';
import { platforms } from '../../../resources/index.js';
import type { SourceFlag } from '../../platform/command-line.js';
import { optionName } from '../../platform/source-flags.js';

type Values = Record<string, string | undefined>;

const isRecorded = ({ recorded }: SourceFlag): boolean => recorded !== undefined;

/** These are settings of their own. */
const SOURCE_FLAGS = platforms.flatMap(({ cli }) => cli?.sourceFlags ?? []).filter(isRecorded);

/** These stand together under one setting for each platform. */
export const FLAG_GROUPS = platforms
  .flatMap(({ cli }) => cli?.liveFlags ?? [])
  .map((group) => ({ ...group, flags: group.flags.filter(isRecorded) }))
  .map((group) => ({ ...group, shape: shapeOf(group.flags) }));

function shapeOf(flags: readonly SourceFlag[]): Record<string, z.ZodType> {
  return Object.fromEntries(flags.map((flag) => [optionName(flag), z.string().optional()]));
}

export const flagsShape = {
  ...shapeOf(SOURCE_FLAGS),
  ...Object.fromEntries(FLAG_GROUPS.map(({ setting, shape }) => [setting, z.object(shape).optional()])),
};

function valuesOf(flags: readonly SourceFlag[], holder: object = {}, mapPath = (path: string): string => path): Values {
  return Object.fromEntries(
    flags.map((flag) => {
      const value = (holder as Values)[optionName(flag)];
      return [optionName(flag), value && flag.recorded === 'path' ? mapPath(value) : value];
    }),
  );
}

/** The settings that record these options. */
export function flagSettings(options: object, mapPath: (path: string) => string): object {
  const groups = FLAG_GROUPS.map(({ setting, flags }) => {
    const values = valuesOf(flags, options, mapPath);
    return [setting, Object.values(values).some(Boolean) ? values : undefined];
  });
  return { ...valuesOf(SOURCE_FLAGS, options, mapPath), ...Object.fromEntries(groups) };
}

/** The options that these settings record. */
export function flagOptions(settings: object): object {
  const groups = FLAG_GROUPS.map(({ setting, flags }) =>
    valuesOf(flags, (settings as Record<string, object>)[setting]),
  );
  return Object.assign(valuesOf(SOURCE_FLAGS, settings), ...groups);
}
