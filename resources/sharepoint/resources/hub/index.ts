import type { Resource } from '../../../../src/kit.js';
import { publishedContentType } from './published-content-type.js';

export const hubResources: readonly Resource[] = [publishedContentType];
