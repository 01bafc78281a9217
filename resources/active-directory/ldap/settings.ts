import { RevdscError } from '../../../src/kit.js';
import { readAuthorities } from './authorities.js';

/** Each but the password has a flag; each has an environment variable. */
export interface DirectoryOptions {
  /** `user@domain`, `DOMAIN\user` or a distinguished name. */
  bindDn?: string;
  /** For programs. The default is `REVDSC_LDAP_PASSWORD`, or else a prompt. */
  password?: string;
  /** The certificates to trust, in place of Node's own. */
  caFile?: string;
  /** The name to expect in the server's certificate, where the URL has an address or alias. */
  serverName?: string;
  /** The default is the URL's path, or else the server's domain. */
  base?: string;
  /** Seconds to wait for each answer. */
  timeout?: number | string;
  pageSize?: number | string;
  /** Use `ldap://` without StartTLS. */
  allowCleartext?: boolean;
}

export interface Settings {
  /** Scheme, host and port. */
  url: string;
  host: string;
  security: 'ldaps' | 'startTls' | 'none';
  bindDn: string;
  ca: string | undefined;
  serverName: string | undefined;
  base: string | undefined;
  timeoutSeconds: number;
  pageSize: number;
}

const DEFAULT_TIMEOUT_SECONDS = 120;
const MAX_TIMEOUT_SECONDS = 86_400;
/** Active Directory's MaxPageSize. */
const MAX_PAGE_SIZE = 1000;
const GLOBAL_CATALOG_PORTS = ['3268', '3269'];

const fromEnvironment = (name: string): string | undefined => process.env[`REVDSC_LDAP_${name}`] || undefined;

/** No message quotes the address, in case a password was put into it. */
function parseUrl(address: string): { url: URL; base: string } {
  const written = /^\w+:\/\//.test(address) ? address : `ldaps://${address}`;
  if (/^\w+:\/\/[^=]*@/.test(written))
    throw new RevdscError(
      'the address of a directory takes no name or password; use --bind-dn and REVDSC_LDAP_PASSWORD',
    );
  try {
    const url = new URL(written);
    const isPlain = !url.search && !url.hash && !url.username && !url.password;
    if (/^ldaps?:$/.test(url.protocol) && url.hostname && isPlain)
      return { url, base: decodeURIComponent(url.pathname.slice(1)) };
  } catch {
    // Told below, like any other wrong address.
  }
  throw new RevdscError('the address of a directory is ldaps://host[:port][/base], or the same with ldap://');
}

function positive(written: number | string, flag: string, most: number): number {
  const number = Number(written);
  if (number > 0 && number <= most) return number;
  throw new RevdscError(`${flag} must be a number above 0 and at most ${most}`);
}

export function settingsOf(address: string, options: DirectoryOptions): Settings {
  const { url, base } = parseUrl(address);
  if (GLOBAL_CATALOG_PORTS.includes(url.port))
    throw new RevdscError(
      `port ${url.port} is the global catalog, which lacks most attributes and members; use 636 or 389`,
    );
  const bindDn = options.bindDn ?? fromEnvironment('BIND_DN');
  if (!bindDn)
    throw new RevdscError('name the account to read the directory with: --bind-dn user@domain, or REVDSC_LDAP_BIND_DN');
  const caFile = options.caFile ?? fromEnvironment('CA_FILE');
  const cleartext = options.allowCleartext ?? /^(1|true)$/i.test(fromEnvironment('ALLOW_CLEARTEXT') ?? '');
  const timeout = options.timeout ?? fromEnvironment('TIMEOUT') ?? DEFAULT_TIMEOUT_SECONDS;
  return {
    url: `${url.protocol}//${url.host}`,
    host: url.hostname.replace(/^\[|\]$/g, ''),
    security: url.protocol === 'ldaps:' ? 'ldaps' : cleartext ? 'none' : 'startTls',
    bindDn,
    ca: caFile === undefined ? undefined : readAuthorities(caFile),
    serverName: options.serverName ?? fromEnvironment('SERVER_NAME'),
    base: options.base || base || fromEnvironment('BASE'),
    timeoutSeconds: positive(timeout, '--timeout', MAX_TIMEOUT_SECONDS),
    pageSize: Math.ceil(
      positive(options.pageSize ?? fromEnvironment('PAGE_SIZE') ?? MAX_PAGE_SIZE, '--page-size', MAX_PAGE_SIZE),
    ),
  };
}

/** So that `monitor` asks once, and two servers each for their own. */
const typedPasswords = new Map<string, string>();

export async function passwordFor({ url, bindDn }: Settings, options: DirectoryOptions): Promise<string> {
  const account = `${bindDn} at ${url}`;
  let password = options.password ?? fromEnvironment('PASSWORD') ?? typedPasswords.get(account);
  if (password === undefined) {
    if (!process.stdin.isTTY)
      throw new RevdscError('set REVDSC_LDAP_PASSWORD, as there is no terminal to ask for it on');
    const { default: prompt } = await import('@inquirer/password');
    password = await prompt({ message: `Password of ${account}` }, { output: process.stderr }).catch(() => '');
    typedPasswords.set(account, password);
  }
  // A server takes an empty password as an anonymous sign-in, and shows little or nothing.
  if (password === '') throw new RevdscError('no password was given');
  return password;
}
