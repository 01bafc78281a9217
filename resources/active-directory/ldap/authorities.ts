import { X509Certificate } from 'node:crypto';
import { fromBER, type BaseBlock, type Constructed } from 'asn1js';
import { Input, decodeText } from '../../../src/kit-internal.js';
import { RevdscError } from '../../../src/kit.js';

const PKCS7_SIGNED_DATA = '1.2.840.113549.1.7.2';
const CONTEXT_SPECIFIC = 3;

const partsOf = (block: BaseBlock | undefined): BaseBlock[] => (block as Constructed).valueBlock.value;

/** The certificate itself, or those of a PKCS #7 bundle (RFC 2315, section 9.1). */
function certificatesIn(der: Buffer): Uint8Array[] {
  const [type, content] = partsOf(fromBER(der).result);
  if (!type!.toString().endsWith(PKCS7_SIGNED_DATA)) return [der];
  const certificates = partsOf(partsOf(content)[0]).find(
    ({ idBlock }) => idBlock.tagClass === CONTEXT_SPECIFIC && idBlock.tagNumber === 0,
  );
  return partsOf(certificates).map(({ valueBeforeDecodeView }) => valueBeforeDecodeView);
}

/** A Windows certification authority labels its bundle CERTIFICATE too, so the label does not tell the kind. */
function pemBlocks(text: string): Buffer[] {
  const blocks = text.matchAll(/-----BEGIN (CERTIFICATE|PKCS7|PKCS #7 SIGNED DATA|CMS)-----([^-]+)-----END \1-----/g);
  return [...blocks].map((block) => Buffer.from(block[2]!, 'base64'));
}

/** The certificates of a file as PEM. Windows exports one as DER, and a chain as a .p7b bundle, unless asked for base64. */
export function readAuthorities(file: string): string {
  const bytes = Input.ofFile(file).bytes();
  try {
    const blocks = bytes[0] === 0x30 ? [bytes] : pemBlocks(decodeText(bytes, file).text);
    const certificates = blocks.flatMap(certificatesIn).map((der) => new X509Certificate(der).toString());
    if (certificates.length > 0) return certificates.join('');
  } catch {
    // Told below, like a file with no certificate.
  }
  throw new RevdscError('holds no certificate in PEM, DER or PKCS #7 (.p7b) form', { file });
}
