import { canonicalXmlWithout } from '../../../src/kit-internal.js';

/** Equal for two texts of XML that mean the same. SharePoint stamps a document with the time of its last change. */
export const canonicalXml = canonicalXmlWithout('LastModified');
