// A small LDAP server on loopback, for what Samba cannot be made to do: ranges, empty pages and failures.
import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';

const [SEQUENCE, SET, TEXT, INTEGER, ENUMERATED] = [0x30, 0x31, 0x04, 0x02, 0x0a];
const [BIND, SEARCH, EXTENDED] = [0x60, 0x63, 0x77];

function element(tag: number, ...parts: (Buffer | string)[]) {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const head = Buffer.from([tag, 0x84, 0, 0, 0, 0]);
  head.writeUInt32BE(body.length, 2);
  return Buffer.concat([head, body]);
}

function elementsOf(bytes: Buffer) {
  const found: { tag: number; body: Buffer }[] = [];
  for (let at = 0; at < bytes.length;) {
    const size = bytes[at + 1]! & 0x80 ? bytes[at + 1]! & 0x7f : 0;
    const length = size ? bytes.readUIntBE(at + 2, size) : bytes[at + 1]!;
    found.push({ tag: bytes[at]!, body: bytes.subarray(at + 2 + size, (at += 2 + size + length)) });
  }
  return found;
}

export type Entry = Record<string, string | Buffer | string[]>;

const result = (tag: number, code: number) =>
  element(tag, element(ENUMERATED, Buffer.from([code])), element(TEXT), element(TEXT));

function entryMessage({ dn, ...attributes }: Entry) {
  const list = Object.entries(attributes).map(([name, values]) =>
    element(SEQUENCE, element(TEXT, name), element(SET, ...[values].flat().map((value) => element(TEXT, value)))),
  );
  return element(0x64, element(TEXT, dn as string), element(SEQUENCE, ...list));
}

function pagingControl(cookie: string) {
  const value = element(SEQUENCE, element(INTEGER, '\0'), element(TEXT, cookie));
  return element(0xa0, element(SEQUENCE, element(TEXT, '1.2.840.113556.1.4.319'), element(TEXT, value)));
}

export interface Answer {
  entries?: Entry[];
  cookie?: string;
  code?: number;
  instead?: 'hang up' | 'say nothing';
}

/** Gives the answers to one search after another. `startTls` is its result code; after 0 it is silent. */
export async function startStandIn(answers: Answer[], { startTls = 2 } = {}) {
  const received: Buffer[] = [];
  const requested: string[][] = [];
  const sockets = new Set<Socket>();
  const server = createServer((socket) => {
    sockets.add(socket.on('error', () => undefined));
    socket.on('data', (data: Buffer) => {
      received.push(data);
      if (data[0] !== SEQUENCE) return;
      const [id, operation] = elementsOf(elementsOf(data)[0]!.body);
      const send = (...parts: Buffer[]) => socket.write(element(SEQUENCE, element(INTEGER, id!.body), ...parts));
      if (operation!.tag === BIND) send(result(BIND + 1, 0));
      if (operation!.tag === EXTENDED) send(result(EXTENDED + 1, startTls));
      if (operation!.tag !== SEARCH) return;

      requested.push(elementsOf(elementsOf(operation!.body)[7]!.body).map(({ body }) => body.toString()));
      const { entries = [], cookie = '', code = 0, instead } = answers.shift() ?? {};
      for (const entry of entries) send(entryMessage(entry));
      if (instead === 'hang up') socket.end();
      else if (!instead) send(result(SEARCH + 2, code), pagingControl(cookie));
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `ldap://127.0.0.1:${(server.address() as AddressInfo).port}/DC=fernhill,DC=test`,
    requested,
    received: () => Buffer.concat(received).toString('latin1'),
    stop() {
      for (const socket of sockets) socket.destroy();
      server.close();
    },
  };
}
