import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { WITHHELD, withhold, withholdData } from '../../src/model/secrets/index.js';
import { partText, rejoin } from '../../src/model/secrets/text.js';
import { SECRET_NAMES, TEXTS_WITH_A_SECRET } from '../support/secrets.js';
import '../support/seed.js';

describe('a secret inside a text', () => {
  it.each(TEXTS_WITH_A_SECRET)('is all that is withheld of %s', (text) => {
    const shown = text.replaceAll('§', WITHHELD);
    expect(withhold(text.replaceAll('§', 'Tr0ub4dor-x9'))).toBe(shown);
    expect(withhold(shown)).toBe(shown);
  });

  it.each([
    ['Password="a;""b";x=1', 'Password="§";x=1'],
    ["Password='a;b';x=1", "Password='§';x=1"],
    ['PWD={a;}}b};x=1', 'PWD={§};x=1'],
    ['Password="never;closed', 'Password="§'],
    ['Server=a;Password=correct horse battery;x=1', 'Server=a;Password=§;x=1'],
    ['Server=a;Password=$ecret1;x=1', 'Server=a;Password=§;x=1'],
    ['Server=a;Password=letmein', 'Server=a;Password=§'],
    ['run.exe -password "two words" -x', 'run.exe -password "§" -x'],
    ['https://ana:a@b@host.test:8443/x?user=a', 'https://ana:§@host.test:8443/x?user=a'],
    ['pwd: letmein', 'pwd: §'],
    ['Server=a;Password=********;x=1', 'Server=a;Password=§;x=1'],
    ['password=(withheld)', '§'],
    [`see ${'ghp_'}${'a1'.repeat(18)} here`, 'see § here'],
    [`use abc8${'Q~'}${'x1.'.repeat(11)}y now`, 'use § now'],
    ['id eyJhbGciOiJIUzI1.eyJzdWIiOiIxMjM0.SflKxwRJ_x end', 'id § end'],
    ["$k = 'x'; ConvertTo-SecureString $k -AsPlainText", '§'],
  ])('is found in %s', (text, shown) => expect(withhold(text)).toBe(shown.replaceAll('§', WITHHELD)));

  it.each([
    'Password reset desk',
    'Password expires 2026-01-31',
    'Password: see the vault',
    'The password is never shown',
    'C:\\Claims\\web.exe -port 8080 -passive',
    'web.exe -u svc -p 8080',
    'msbuild a.sln /p:Configuration=Release',
    'app.exe --password-file C:\\keys\\a.txt --token-lifetime 30',
    'Server=sql-a;Integrated Security=SSPI;Persist Security Info=True;Password=;x=1',
    'Password="";Pwd=',
    'Claims.Web, Version=1.0.0.0, Culture=neutral, PublicKeyToken=71e9bce111e9429c',
    'https://hub.test:8443/password?mail=desk@hub.test&key=Title',
    'https://token:8443/x@y',
    'CN=Password Admins,OU=Token Services,DC=a,DC=test',
    '<keyType>passPhrase</keyType><requirePassword>true</requirePassword>',
    '<Field Name="Password" Type="Text" DisplayName="Password" />',
    'Get-Thing -Password $password -Token $env:BUILD_TOKEN',
    '"Server=a;Password=$($credential.GetNetworkCredential().Password);x=1"',
    'net use S: \\\\files\\claims /persistent:yes',
    'net user guest /active:no',
    'ProxyBypass=intranet;Compass=north',
    'TokenLifetime=3600;PasswordLength=14',
  ])('is not seen in %s', (text) => expect(withhold(text)).toBe(text));

  it('can be put back, whatever the text', () => {
    const piece = fc.oneof(fc.constantFrom(...TEXTS_WITH_A_SECRET, 'pwd', '=', ':', ';', '"', ' '), fc.string());
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 5 }), (pieces) => {
        const text = pieces.join('').replaceAll('§', 'a1b2c3d4');
        const parted = partText(text);
        if (parted) expect(rejoin(parted)).toBe(text);
      }),
    );
  });
});

describe('a value with a name', () => {
  it.each(SECRET_NAMES)('is a secret as %s', (name) => expect(withhold('k9-Xw2-aa71', name)).toBe(WITHHELD));

  it.each([
    ['TokenLifetime', '3600'],
    ['PASSWORD_FILE', 'secrets.txt'],
    ['PWD', 'C:\\Users\\ana'],
    ['SavePassword', 'no'],
    ['ProxyBypass', 'intranet'],
    ['PublicKey', 'k9-Xw2-aa71'],
    ['SortKey', 'Title'],
    ['DB_PASSWORD', '%VAULT_PASSWORD%'],
  ])('is none as %s = %s', (name, value) => expect(withhold(value, name)).toBe(value));

  it('is found in data of any shape, unless its type is a number', () => {
    const data = {
      smtp: { host: 'mail', passwords: ['a', 'b'], pinPassword: 482913 },
      values: [
        { name: 'AdminPassword', type: 'String', data: ['x'] },
        { name: 'AdminPassword', type: 'DWord', data: ['2048'] },
      ],
    };
    expect(withholdData(data)).toEqual({
      smtp: { host: 'mail', passwords: [WITHHELD, WITHHELD], pinPassword: WITHHELD },
      values: [{ ...data.values[0], data: [WITHHELD] }, data.values[1]],
    });
  });
});
