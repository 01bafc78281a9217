import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readAuthorities } from '../../../../resources/active-directory/ldap/authorities.js';
import { scratch } from '../../../support/cli.js';
import { describeWith } from '../../../support/needs.js';

describeWith(['openssl'], '--ca-file', () => {
  it('takes a certificate or a bundle, as DER or PEM', () => {
    const cwd = scratch();
    const openssl = (line: string) => execFileSync('openssl', line.split(' '), { cwd, stdio: 'ignore' });
    const text = (name: string) => readFileSync(join(cwd, name), 'utf8');
    for (const name of ['root', 'issuing'])
      openssl(
        `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -subj /CN=${name} -out ${name}`,
      );
    for (const form of ['DER', 'PEM'])
      openssl(`crl2pkcs7 -nocrl -certfile root -certfile issuing -outform ${form} -out ${form}`);
    openssl('x509 -in root -outform DER -out root.cer');
    openssl('crl2pkcs7 -nocrl -out empty');
    writeFileSync(join(cwd, 'windows'), `\ufeff${text('PEM').replaceAll('PKCS7', 'CERTIFICATE')}`, 'utf16le');

    for (const name of ['DER', 'PEM', 'windows'])
      expect(readAuthorities(join(cwd, name))).toBe(text('root') + text('issuing'));
    expect(readAuthorities(join(cwd, 'root.cer'))).toBe(text('root'));
    for (const name of ['empty', 'key']) expect(() => readAuthorities(join(cwd, name))).toThrow('holds no certificate');
  });
});
