export const SNAPSHOT_FORMAT_VERSION = 1;

/** In a split snapshot, this file holds all but the instances. */
export const SPLIT_HEAD_FILE = '_environment.yaml';
