import type { Resource } from '../../../src/kit.js';
import { environment } from './environment.js';
import { windowsFeature } from './feature.js';
import { group } from './group.js';
import { registry } from './registry.js';
import { service } from './service.js';
import { user } from './user.js';

export const windowsResources: readonly Resource[] = [windowsFeature, service, registry, environment, user, group];
