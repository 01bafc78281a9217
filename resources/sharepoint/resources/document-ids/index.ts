import type { Resource } from '../../../../src/kit.js';
import { documentIdSettings } from './document-id-settings.js';

export const documentIdResources: readonly Resource[] = [documentIdSettings];
