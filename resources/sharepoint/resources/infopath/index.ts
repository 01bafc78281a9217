import type { Resource } from '../../../../src/kit.js';
import { formLink } from './form-link.js';
import { formTemplate } from './form-template.js';

export const infoPathResources: readonly Resource[] = [formTemplate, formLink];
