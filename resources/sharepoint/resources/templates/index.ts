import type { Resource } from '../../../../src/kit.js';
import { documentTemplate } from './document-template.js';
import { targetedTemplate } from './targeted-template.js';

export const templateResources: readonly Resource[] = [documentTemplate, targetedTemplate];
