import { isIP } from 'node:net';
import type { ConnectionOptions } from 'node:tls';
import { Client, Control, FilterParser, PagedResultsControl, ResultCodeError, SearchRequest } from 'ldapts';
import { StatusCodeParser, type BerWriter, type SearchEntry, type SearchResponse } from 'ldapts';
import { RevdscError } from '../../../src/kit.js';
import type { Settings } from './settings.js';

/** LDAP_SERVER_SD_FLAGS_OID. Asked for a descriptor's audit list too, a server gives an ordinary account none of it. */
class AccessListOnly extends Control {
  constructor() {
    super('1.2.840.113556.1.4.801');
  }

  protected override writeControl(writer: BerWriter): void {
    const sequenceOfDaclFlag = Buffer.from([0x30, 3, 2, 1, 4]);
    writer.writeBuffer(sequenceOfDaclFlag, 4);
  }
}

/**
 * Searches go below ldapts' own `search`, which would give a short result without a word: it stops at an empty page
 * although a cookie says that more follow, and after a lost connection it goes on anonymously.
 */
interface Transport {
  _nextMessageId(): number;
  _send(request: SearchRequest): Promise<SearchResponse>;
}

export interface Query {
  base: string;
  scope: 'base' | 'sub';
  filter: string;
  attributes: string[];
}

const ADVICE_BY_RESULT: Record<number, string> = {
  3: 'the server stopped the search at its time limit, so entries are missing; try a smaller --page-size',
  4: 'the server stopped the search at its size limit, so entries are missing',
  8: 'the server wants an encrypted connection; use ldaps://, or ldap:// without --allow-cleartext',
  10: 'the base lies in another domain; ask one of its own controllers',
  11: 'the server stopped the search at an administrative limit, so entries are missing',
  32: 'the base does not exist, or the account may not see it',
  34: 'the base or account is not a valid distinguished name',
  49: 'the name or password is wrong, or the account is locked, disabled or expired',
};

function causeOf(error: unknown, { timeoutSeconds }: Settings): string {
  const { code, message } = error as { code?: unknown; message: string };
  // The server's own words are not repeated: it has seen the password.
  if (error instanceof ResultCodeError)
    return ADVICE_BY_RESULT[error.code] ?? `the server answered with LDAP result ${error.code}`;
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID')
    return "its certificate is for another name; use the controller's full name, or give that with --server-name";
  if (typeof code === 'string' && /CERT|SIGNATURE|ISSUER/.test(code))
    return `its certificate is not trusted (${message}); give the issuing authority's with --ca-file`;
  if (/timed out|timeout/i.test(message))
    return `no answer in ${timeoutSeconds} seconds; --timeout sets how long to wait`;
  if (code === 'ECONNREFUSED') return 'nothing listens there';
  if (code === 'ENOTFOUND' || code === 'EAI_AGAIN') return 'that host name is not known';
  return /socket|closed|ECONNRESET|EPIPE/i.test(message) ? 'the connection was lost' : message.split('\n')[0]!;
}

/** A signed-in connection that only reads. Every failure is a `RevdscError`. */
export class Connection {
  readonly #client: Client;
  readonly #tls: ConnectionOptions;

  constructor(private readonly settings: Settings) {
    const { url, host, security, ca, serverName, timeoutSeconds } = settings;
    const name = serverName ?? host;
    // Stated, so that NODE_TLS_REJECT_UNAUTHORIZED cannot turn the check off.
    this.#tls = { host, ca, rejectUnauthorized: true, ...(!isIP(name) && { servername: name }) };
    const timeout = timeoutSeconds * 1000;
    this.#client = new Client({
      url,
      timeout,
      connectTimeout: timeout,
      ...(security === 'ldaps' && { tlsOptions: this.#tls }),
    });
  }

  async signIn(password: string): Promise<void> {
    const { security, bindDn } = this.settings;
    if (security === 'startTls') await this.#attempt('start TLS', () => this.#client.startTLS({ ...this.#tls }));
    await this.#attempt(`sign in as ${bindDn}`, () => {
      // `bind` would connect again, and this time in the clear.
      if (security === 'startTls' && !this.#client.isConnected) throw new Error('socket closed');
      return this.#client.bind(bindDn, password);
    });
  }

  async *pages({ base, scope, filter, attributes }: Query): AsyncIterable<SearchEntry[]> {
    const transport = this.#client as unknown as Transport;
    let cookie: Buffer | undefined;
    do {
      const paging = new PagedResultsControl({ value: { size: this.settings.pageSize, cookie } });
      const request = new SearchRequest({
        messageId: transport._nextMessageId(),
        baseDN: base,
        scope,
        filter: FilterParser.parseString(filter),
        attributes,
        timeLimit: 0,
        controls: scope === 'sub' ? [paging, new AccessListOnly()] : [],
      });
      const response = await this.#attempt(`search ${base || 'the root'}`, async () => {
        const answer = await transport._send(request);
        if (answer.status !== 0) throw StatusCodeParser.parse(answer);
        return answer;
      });
      cookie = response.controls?.find((control) => control instanceof PagedResultsControl)?.value?.cookie;
      yield response.searchEntries;
    } while (cookie?.length);
  }

  async entry(dn: string, attributes: string[]): Promise<SearchEntry | undefined> {
    for await (const [found] of this.pages({ base: dn, scope: 'base', filter: '(objectClass=*)', attributes }))
      return found;
    return undefined;
  }

  async close(): Promise<void> {
    // All that was wanted has been read, or has failed already. A dead connection never confirms the farewell.
    const farewell = this.#client.unbind().catch(() => undefined);
    await Promise.race([farewell, new Promise((resolve) => setTimeout(resolve, 1000).unref())]);
  }

  /** ldapts has no time limit of its own for the handshake of StartTLS. */
  async #attempt<T>(what: string, work: () => Promise<T>): Promise<T> {
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(new Error('timed out')), this.settings.timeoutSeconds * 1000);
    });
    try {
      return await Promise.race([work(), late]);
    } catch (error) {
      throw new RevdscError(`cannot ${what}: ${causeOf(error, this.settings)}`, { file: this.settings.url });
    } finally {
      clearTimeout(timer);
    }
  }
}
