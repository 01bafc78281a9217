import { platforms } from '../../resources/index.js';

export const SOURCE_FLAGS = platforms.flatMap(({ cli }) => cli?.sourceFlags ?? []);
export const LIVE_FLAGS = platforms.flatMap(({ cli }) => cli?.liveFlags?.flags ?? []);
