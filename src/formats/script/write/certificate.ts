import { X509Certificate } from 'node:crypto';
import { existsSync } from 'node:fs';
import { Input } from '../../../io/input.js';
import { RevdscError, type Diagnostics } from '../../../model/problems.js';

const DOCUMENT_ENCRYPTION = '1.3.6.1.4.1.311.80.1';

/** The key usage extension in DER: its identifier, perhaps the mark "critical", and then the first byte of its bits. */
const KEY_USAGE = /\x06\x03\x55\x1d\x0f(?:\x01\x01.)?\x04.\x03..(.)/s;
const KEY_ENCIPHERMENT = 0x20;
const DATA_ENCIPHERMENT = 0x10;

/** What DSC asks of a certificate that encrypts passwords, and this one lacks. */
function lacksOf({ raw, keyUsage: purposes }: X509Certificate): string[] {
  // Node's `keyUsage` is the extended one, and it has no way to read the plain one.
  const usage = KEY_USAGE.exec(raw.toString('latin1'))?.[1]!.charCodeAt(0) ?? 0;
  return [
    ...(usage & KEY_ENCIPHERMENT ? [] : ['the key usage Key Encipherment']),
    ...(usage & DATA_ENCIPHERMENT ? [] : ['the key usage Data Encipherment']),
    ...(purposes?.includes(DOCUMENT_ENCRYPTION) ? [] : [`the purpose Document Encryption (${DOCUMENT_ENCRYPTION})`]),
  ];
}

function readCertificate(file: string): X509Certificate {
  const bytes = Input.ofFile(file).bytes();
  try {
    return new X509Certificate(bytes);
  } catch {
    throw new RevdscError('is not a certificate; expected the public part alone, as Export-Certificate writes it', {
      file,
    });
  }
}

/** Warns of a certificate that DSC will not take. The path may be one on the machine that compiles, so a missing file is no error. */
export function thumbprintOf(file: string, diagnostics: Diagnostics): string | undefined {
  if (!existsSync(file)) {
    const message =
      "is not here, so its thumbprint is unknown; set CertificateID in each node's Local Configuration Manager";
    diagnostics.warnOnce('certificate', message, () => ({ file }));
    return undefined;
  }
  const certificate = readCertificate(file);
  const lacks = lacksOf(certificate);
  if (lacks.length > 0 && !diagnostics.warnings.some(({ place }) => place?.file === file)) {
    diagnostics.warn(
      `lacks ${new Intl.ListFormat('en-GB').format(lacks)}, which DSC requires to encrypt a password. ` +
        'New-SelfSignedCertificate -Type DocumentEncryptionCertLegacyCsp makes a certificate that fits',
      { file },
    );
  }
  return certificate.fingerprint.replaceAll(':', '');
}
