import type { Resource } from '../../../../src/kit.js';
import { dataConnectionFile } from './connection-file.js';

export const connectionResources: readonly Resource[] = [dataConnectionFile];
